"""`fault_distance`, for a noisy circuit or for a round, a gate or a state."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from stabenc.api.accepted import AnyCircuit
from stabenc.api.checking import checked
from stabenc.api.encoded import (
    EncodedOptions,
    EncodedSource,
    Proof,
    gate_proof,
    read_encoded,
    round_proof,
    without_measurement_limit,
)
from stabenc.api.reading import Opened, read_any, request_for
from stabenc.api.verdict_warnings import refuse_if_wrong, warn_of
from stabenc.base.arguments import as_whole_number, check_callback
from stabenc.base.errors import InputError, StabencError, StabencWarning, check_choice, check_work, shorten
from stabenc.base.limits import DEFAULT_LIMITS, MOST_WORK, Limits
from stabenc.base.options import inside, option
from stabenc.build.built import Built
from stabenc.circuits.parts import kinds_in
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.faults.circuit_distance import FaultDistance, distance_of_experiment, distance_of_noisy
from stabenc.faults.experiments import Experiment, repeated
from stabenc.faults.kept_runs import readable_parities
from stabenc.faults.weighing import Progress
from stabenc.formats.circuits.reading import reader_name
from stabenc.formats.circuits.request import Request
from stabenc.formats.circuits.stim_text import as_stim_takes_it
from stabenc.verifier.chunks import chunk_of_encoder
from stabenc.verifier.encoded_verdicts import RoundVerdict, action_text
from stabenc.verifier.judgement import Judgement
from stabenc.verifier.question import Asked

KINDS = ("round", "gate", "state")


def fault_distance(
    circuit: AnyCircuit,
    code: StabilizerCode | None = None,
    rounds: int = 1,
    *,
    kind: str | None = None,
    state: str | None = None,
    blocks: int = 1,
    to: StabilizerCode | None = None,
    qubits: Sequence[object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
    frame: bool = False,
    max_work: float = MOST_WORK,
    progress: Progress | None = None,
) -> FaultDistance:
    """Finds the fewest faults that fire no detector and flip an observable, or bounds where that takes too long.

    With a code, the circuit is verified first, and one that is wrong raises `StabencError`.

    Args:
        circuit: With no code, a noisy Stim circuit with detectors and observables, whose faults are its noise. With
            one, a round, a gate or a state in any form that `verify` takes. Any operation may then be faulty, every
            constant parity that can be read at its end is a detector, and a perfect round follows.
        code: The code of each block.
        rounds: How many times a round or a gate is repeated.
        kind: What the circuit must be: "round", "gate" or "state". By default it is a state if that is stated, a round
            if it verifies as one, and otherwise a gate. The result says which.
        state: The logical state that the circuit prepares, as for `verify`, unless it says so itself.
        blocks: As for `verify_gate`.
        to: Likewise.
        qubits: Likewise.
        limits: The sizes past which the circuit is refused.
        ignore_noise: With a code, whether to leave the circuit's own noise out instead of refusing it.
        frame: With a code, whether to accept signs that depend on outcomes.
        max_work: The most steps to take, of some 10 ns each.
        progress: Is called with the share of that work which is done.

    Returns:
        The proved bounds, and a set of faults that meets the upper one.

    Examples:
        >>> import stabenc
        >>> code = stabenc.named_code("steane")
        >>> stabenc.fault_distance("H 0 1 2 3 4 5 6", code).upper
        3
        >>> stabenc.fault_distance(stabenc.syndrome_circuit(code), code).upper
        2
    """
    check_work(max_work)
    rounds = as_whole_number("rounds", rounds, 1)
    check_callback("progress", progress)
    check_choice("kind", kind, (None, *KINDS))
    reading = EncodedOptions(blocks, to, qubits, limits, ignore_noise, frame).checked()
    if isinstance(circuit, StabilizerCode):
        raise StabencError("fault_distance takes a circuit first, and then any code; distance(code) gives a code's own")
    if code is None and ((rounds, kind, state) != (1, None, None) or reading != EncodedOptions(limits=limits)):
        raise StabencError("with no code, the circuit is taken as it is: only limits, max_work and progress apply")
    if (state is not None and kind not in (None, "state")) or (to is not None and kind == "round"):
        raise StabencError(f"{'to' if state is None else 'state'} does not go with kind={kind!r}")
    with inside("fault_distance"), Opened(circuit, limits) as content:
        if code is None:
            return noisy_distance(content, limits, max_work, progress)
        check_is_code(code)
        if state is not None or kind == "state" or (kind is None and _claims_a_state(content, code, reading)):
            if (rounds, blocks, to) != (1, 1, None):
                raise StabencError("rounds, blocks and to go with a round or a gate, and not with a state")
            request = request_for(code.n, limits, reading.qubits, ignore_noise)
            judged = checked(code, content, request, Asked(None, state, limits, frame), max_work=max_work)
            if not judged.verdict:
                refuse_if_wrong(judged.verdict)
            judged, found = state_distance(judged, request, max_work, progress)
            warn_of(judged.verdict)
            return found
        source = read_encoded(code, content, reading)
        if kind is None and to is None:
            proof = _as_round_or_gate(source)
        else:
            proof = round_proof(source) if kind == "round" else gate_proof(source, None)
        refuse_if_wrong(proof.verdict)
        return proof_distance(proof, rounds, limits, max_work, progress)


def _as_round_or_gate(source: EncodedSource) -> Proof:
    """Returns the proof of a round if it is one. A gate that gives part of the syndrome may be meant for one."""
    as_gate = gate_proof(source, None)
    channel = as_gate.action.channel
    if not channel.tracker.outcomes:
        return as_gate
    if not as_gate.verdict:
        return round_proof(source)  # Its failures say more.
    try:
        as_round = round_proof(source)
    except InputError as refusal:
        cause = str(refusal)
    else:
        if as_round.verdict:
            return as_round
        cause = str(as_round.verdict.failures[0])
    if not any(sensitivity & channel.tracker.input_paulis for sensitivity in channel.tracker.outcomes):
        return as_gate
    warning = f'the circuit was taken for a gate, as it is no syndrome round: {cause}; kind="gate" says that it is one'
    return as_gate._replace(verdict=replace(as_gate.verdict, warnings=[*as_gate.verdict.warnings, warning]))


def _claims_a_state(content: object, code: StabilizerCode, reading: EncodedOptions) -> bool:
    if isinstance(content, Built):
        return content.state is not None
    if reading.blocks != 1 or reading.to is not None:
        return False
    request = request_for(code.n, without_measurement_limit(reading.limits), reading.qubits, reading.ignore_noise)
    with suppress(InputError):  # Its conditions may make sense only on a codeword.
        return read_any(content, request).claims.state is not None
    return False


def noisy_distance(content: object, limits: Limits, max_work: float, progress: Progress | None) -> FaultDistance:
    """Returns the fault distance of a Stim circuit, or of a file's text, under its own noise."""
    if isinstance(content, Built) or reader_name(content) != "stim_text":
        raise InputError("only a Stim circuit has detectors and observables of its own; give any other with its code")
    given = read_any(content, Request(0, without_measurement_limit(limits), ignore_noise=True))
    assert given.stim_source is not None
    for warning in given.warnings:
        warnings.warn(warning, StabencWarning, stacklevel=3)
    if not given.stim_source.num_observables or "noise" not in kinds_in(given.parts):
        lacks = "noise" if given.stim_source.num_observables else "observables"
        raise InputError(f"the circuit has no {lacks}; give its code too, and it needs none")
    text = as_stim_takes_it(content) if isinstance(content, str) else str(content)
    return distance_of_noisy(text, given.width, limits, max_work, progress)


def proof_distance(
    proof: Proof, rounds: int, limits: Limits, max_work: float, progress: Progress | None
) -> FaultDistance:
    """Returns the fault distance of a gate or a round that is right."""
    encoded, logical = proof.action.channel.stage, proof.action.logical
    assert logical is not None
    encoded.given.check_has_gates()
    if rounds > 1 and (encoded.before.code is not encoded.after.code or encoded.before.qubits != encoded.after.qubits):
        raise StabencError("only a circuit that ends in the code and on the qubits that it starts with can be repeated")
    limits.check_gates(rounds * len(encoded.operations))
    experiment = repeated(
        encoded._replace(operations=proof.framed_operations), logical, rounds, readable_parities(proof.screened)
    )
    found = distance_of_experiment(experiment, encoded.given.names, max_work, progress)
    repeats = f", repeated {rounds:,} times" if rounds > 1 else ""
    if isinstance(proof.verdict, RoundVerdict):
        return replace(found, kind="round", _taken_for=f"a syndrome round{repeats}")
    return replace(found, kind="gate", _taken_for=f"a logical gate, {shorten(action_text(logical))}{repeats}")


def state_distance(
    judged: Judgement, request: Request, max_work: float, progress: Progress | None
) -> tuple[Judgement, FaultDistance]:
    """Returns the distance of a right circuit, with the judgement that it goes with. That may have another layout."""
    if not request.finds_layout:
        return judged, _distance_in_layout(judged, max_work, progress)
    from stabenc.api.state_layouts import in_the_worst_layout

    return in_the_worst_layout(judged, partial(_distance_in_layout, progress=progress), max_work)


def _distance_in_layout(judged: Judgement, max_work: float, progress: Progress | None) -> FaultDistance:
    verdict, screened, proof = judged
    code, given = proof.code, screened.given
    if code.k and verdict.state is None:
        kinds = f"{option('state')}, {option('gate')} or {option('round')}"
        raise StabencError(f"an encoder has no fault distance above 1; {option('distance')} goes with {kinds}")
    given.check_has_gates()
    chunk = chunk_of_encoder(code, screened, verdict)
    fixed = chunk.block.logicals()
    closing, width = chunk.block.generators() + fixed, max(code.n, given.width)
    experiment = Experiment(
        [], chunk.operations(), closing, len(fixed), (), width, readable=readable_parities(screened)
    )
    found = distance_of_experiment(experiment, given.names, max_work, progress)
    return replace(found, kind="state", _taken_for=f"a state, {shorten(verdict.state)}" if code.k else "a state")
