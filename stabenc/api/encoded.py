"""`verify_gate` and `verify_round`: circuits whose input is already a codeword."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import stim

from stabenc.api.accepted import AnyCircuit
from stabenc.api.reading import Opened, read_any, request_for
from stabenc.api.verdict_warnings import warn_of
from stabenc.base.arguments import as_whole_number, check_switches, check_type
from stabenc.base.errors import StabencError
from stabenc.base.limits import DEFAULT_LIMITS, Limits, check_limits
from stabenc.base.options import option, options_text
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import operations_in
from stabenc.circuits.screening import Screened, screen, with_branches_set_aside
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.formats.circuits.conditions import CodeInput
from stabenc.formats.circuits.logical_gate import AnyGate, read_logical_gate
from stabenc.formats.circuits.reading import reader_name
from stabenc.formats.circuits.statements import statement_starts
from stabenc.verifier.branches import Branches, Rereader
from stabenc.verifier.encoded import EncodedCircuit, on_blocks
from stabenc.verifier.encoded_verdicts import GateVerdict, RoundVerdict, action_text
from stabenc.verifier.gate import LogicalAction, action_of
from stabenc.verifier.input_errors import errors_through_a_gate, errors_through_a_round
from stabenc.verifier.layers import as_circuit, as_operations
from stabenc.verifier.reporting import SourceNames
from stabenc.verifier.round import syndrome_of


class EncodedOptions(NamedTuple):
    """The options for reading a circuit whose input is a codeword."""

    blocks: int = 1
    to: StabilizerCode | None = None
    qubits: Sequence[object] | None = None
    limits: Limits = DEFAULT_LIMITS
    ignore_noise: bool = False
    frame: bool = False

    def checked(self) -> "EncodedOptions":
        """Returns it with Python's own int and a list, after refusing what a caller may have got wrong."""
        check_limits(self.limits)
        check_switches(ignore_noise=self.ignore_noise, frame=self.frame)
        if self.to is not None:
            check_type("to", self.to, StabilizerCode, "a StabilizerCode")
        qubits = list(self.qubits) if isinstance(self.qubits, Iterator) else self.qubits
        return self._replace(blocks=as_whole_number("blocks", self.blocks, 1), qubits=qubits)


class EncodedSource(NamedTuple):
    """A circuit that has been read as a gate or a round, and the means of reading it for another syndrome."""

    encoded: EncodedCircuit
    screened: Screened
    allows_frame: bool
    read_again: Rereader | None = None


class Proof(NamedTuple):
    """The verdict on a gate or a round, the action behind it, and the circuit that it is about."""

    verdict: GateVerdict | RoundVerdict
    action: LogicalAction
    screened: Screened

    @property
    def framed_operations(self) -> list[Operation]:
        """The circuit's operations, and then those of any frame."""
        channel, frame = self.action.channel, self.action.frame
        return channel.stage.operations + ([] if frame is None else as_operations(frame, len(channel.tracker.outcomes)))


def verify_gate(
    code: StabilizerCode,
    circuit: AnyCircuit,
    gate: AnyGate | None = None,
    blocks: int = 1,
    to: StabilizerCode | None = None,
    *,
    qubits: Sequence[object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
    frame: bool = False,
) -> GateVerdict:
    """Proves that a circuit takes every codeword to a codeword, whatever its outcomes, and gives its logical Clifford.

    The logical basis is the code's pinned one, or else that of its standard form.

    Args:
        code: The code of each block.
        circuit: In any form that `verify` takes. The blocks are on its first qubits, and the others start in |0>.
        gate: What it must do: Stim text such as "CX 0 1", a circuit or a tableau, on the logical qubits block by block.
        blocks: How many blocks it acts on.
        to: Another code with as many logical qubits, in which each block must end.
        qubits: The circuit's qubits in the order of the blocks, where they are not its first.
        limits: The sizes past which the circuit is refused.
        ignore_noise: Whether to leave noise out instead of refusing it.
        frame: Whether to accept signs that depend on outcomes. The verdict's `frame` then undoes them.

    Returns:
        A verdict that is true if the circuit is right. Where only a Pauli is wrong, it has the repair.

    Examples:
        >>> import stabenc
        >>> code = stabenc.StabilizerCode(["ZZ"], logical_x=["XX"], logical_z=["ZI"])
        >>> stabenc.verify_gate(code, "CX 0 2 1 3", "CX 0 1", blocks=2).ok
        True
        >>> print(stabenc.verify_gate(code, "S 0", "S_DAG 0").repair)
        Z 1
    """
    check_is_code(code)
    reading = EncodedOptions(blocks, to, qubits, limits, ignore_noise, frame).checked()
    wanted = wanted_gate(gate, code, reading)
    with Opened(circuit, limits) as content:
        verdict = gate_proof(read_encoded(code, content, reading), wanted).verdict
    assert isinstance(verdict, GateVerdict)
    warn_of(verdict)
    return verdict


def verify_round(
    code: StabilizerCode,
    circuit: AnyCircuit,
    *,
    blocks: int = 1,
    qubits: Sequence[object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
    frame: bool = False,
) -> RoundVerdict:
    """Proves that a circuit's outcomes give every generator, whatever the syndrome, and that it changes no codeword.

    Args:
        code: The code whose generators it measures.
        circuit: In any form that `verify` takes. The code is on its first qubits, and the others start in |0>.
        blocks: How many blocks of the code it measures, side by side.
        qubits: The circuit's qubits in the code's order, where they are not its first.
        limits: The sizes past which the circuit is refused.
        ignore_noise: Whether to leave noise out instead of refusing it.
        frame: Whether to accept signs that depend on outcomes. The verdict's `frame` then undoes them.

    Returns:
        A verdict that is true if the circuit is right, and says which outcomes give which generator.

    Examples:
        >>> import stabenc
        >>> code = stabenc.named_code("five")
        >>> stabenc.verify_round(code, stabenc.syndrome_circuit(code)).outcomes
        [[0], [1], [2], [3]]
    """
    check_is_code(code)
    reading = EncodedOptions(blocks, None, qubits, limits, ignore_noise, frame).checked()
    with Opened(circuit, limits) as content:
        verdict = round_proof(read_encoded(code, content, reading)).verdict
    assert isinstance(verdict, RoundVerdict)
    warn_of(verdict)
    return verdict


class _ChannelProofLimits(Limits):
    """The limits for a `ChannelProof`."""

    def check_measurements(self, count: int) -> None:
        """Accepts any number. A measurement costs this proof no qubit, and so counts only as a gate does."""


def without_measurement_limit(limits: Limits) -> Limits:
    """Returns the limits without that on measurements."""
    return _ChannelProofLimits(limits.max_qubits, limits.max_bytes, limits.max_gates)


def read_encoded(code: StabilizerCode, content: object, reading: EncodedOptions) -> EncodedSource:
    """Reads a circuit, or a file's text, with a codeword as its input."""
    to = code if reading.to is None else reading.to
    if to.k != code.k:
        raise StabencError(f"a gate keeps the number of logical qubits, but the two codes have {code.k} and {to.k}")
    size = reading.blocks * max(code.n, to.n)
    reading.limits.check_qubits(size)
    request = request_for(size, without_measurement_limit(reading.limits), reading.qubits, reading.ignore_noise)
    if request.finds_layout:
        raise StabencError("a layout is not searched for with a gate or a round, since many would fit; give it")

    def read(syndrome: int) -> GivenCircuit:
        return read_any(content, request._replace(code_input=CodeInput(generators, code.n, reading.blocks, syndrome)))

    def with_syndrome(syndrome: int) -> EncodedCircuit:
        given = read(syndrome)
        parts = screen(given, 0, ignore_noise=reading.ignore_noise).parts
        return first.encoded._replace(given=given, operations=list(operations_in(parts)))

    generators = code.generators
    first = encoded_source(code, read(0), reading)
    return first._replace(read_again=Rereader(with_syndrome, lambda: statement_starts(content, reader_name(content))))


def encoded_source(code: StabilizerCode, given: GivenCircuit, reading: EncodedOptions) -> EncodedSource:
    """Screens a circuit that has been read, and puts the code's blocks on its qubits."""
    screened = screen(given, 0, ignore_noise=reading.ignore_noise)  # With no code's qubits, nothing is a read-out.
    claims = given.claims
    if claims.inputs or claims.state or claims.helpers or claims.frame:
        screened = screened.setting_aside("what the file says of its inputs or its state", "the input is a codeword")
    to = code if reading.to is None else reading.to
    encoded = on_blocks(given, list(operations_in(screened.parts)), code, to, reading.blocks)
    return EncodedSource(encoded, screened, reading.frame)


def wanted_gate(gate: AnyGate | None, code: StabilizerCode, reading: EncodedOptions) -> stim.Tableau | None:
    """Returns the gate's tableau on all the logical qubits. It is read first, so that no error blames a file."""
    if gate is None:
        return None
    reading.limits.check_qubits(reading.blocks * code.n)
    return read_logical_gate(gate, reading.blocks * code.k, reading.limits)


def _shared_fields(action: LogicalAction, screened: Screened, wanted: stim.Tableau | None) -> dict[str, Any]:
    given, outcomes = screened.given, range(len(action.channel.tracker.outcomes))
    encoded, named = action.channel.stage, given.names.qubits
    warnings = [*given.warnings, *screened.warnings]
    if action.frame is not None:
        warnings += given.names.overwritten("the frame", action.frame.by_outcome)
    needs_frame = (
        action.repair is not None
        and {each.kind for each in action.failures} == {"frame"}
        and not action_of(encoded, wanted, allows_frame=True).failures
    )
    hint = f"it is right up to a Pauli that the outcomes give; {option('frame')} accepts that" if needs_frame else None
    return {
        "repair": None if action.repair is None else as_circuit(action.repair, outcomes),
        "frame": None if action.frame is None else as_circuit(action.frame, outcomes),
        "hint": hint,
        "warnings": warnings,
        "set_aside": list(screened.set_aside),
        "_source": SourceNames(given.names, encoded.width if named is None else len(named), len(outcomes)),
        "_has_gauge": bool(encoded.before.code.gauge_qubits or encoded.after.code.gauge_qubits),
    }


def _basis_text(encoded: EncodedCircuit) -> str:
    first, last = ("standard" if each.code.logical_x is None else "pinned" for each in (encoded.before, encoded.after))
    if encoded.before.code is encoded.after.code:
        return f"the code's {first} logical basis"
    return f"the first code's {first} logical basis and the second's {last} one"


def gate_proof(source: EncodedSource, wanted: stim.Tableau | None) -> Proof:
    """Returns the proof of a logical gate, which must be `wanted` if that is given."""
    encoded, screened, allows_frame, read_again = source
    action = action_of(encoded, wanted, allows_frame=allows_frame)
    verdict = GateVerdict(
        failures=action.failures,
        logical=action.logical,
        checks=action.channel.constant_parities(for_any_syndrome=False),
        _basis=_basis_text(encoded),
        _is_compared=wanted is not None,
        **_shared_fields(action, screened, wanted),
    )
    if verdict:
        miscorrections = errors_through_a_gate(action, Branches(action.channel, read_again))
        verdict = replace(verdict, warnings=verdict.warnings + miscorrections)
    return Proof(verdict, action, screened)


def round_proof(source: EncodedSource) -> Proof:
    """Returns the proof of a round. One that measures no generator may be a gate, and the hint then says so."""
    proof, encoded = _plain_round_proof(source), source.encoded
    assert isinstance(proof.verdict, RoundVerdict)
    if proof.verdict or any(proof.verdict.outcomes) or proof.action.channel.failures:
        return proof
    hint = kind_hint(encoded.before.code, encoded.given, encoded.before.count) or proof.verdict.hint
    return proof._replace(verdict=replace(proof.verdict, hint=hint))


def _plain_round_proof(source: EncodedSource) -> Proof:
    encoded, screened, allows_frame, read_again = source
    identity = stim.Tableau(encoded.before.k)
    action = action_of(encoded, identity, allows_frame=allows_frame)
    channel = action.channel
    branches = Branches(channel, read_again)
    outcomes, checks, failures = syndrome_of(branches)
    if branches.conditions:
        screened = with_branches_set_aside(screened, branches.unfollowed_lines())
    if failures:  # No Pauli mends those.
        action = action._replace(repair=None, frame=None)
    measured = [each for each in action.failures if each.kind == "logical_measured"]
    verdict = RoundVerdict(
        failures=measured + failures + [each for each in action.failures if each not in measured],
        outcomes=outcomes,
        inverted=[index for index, each in enumerate(outcomes) if each and channel.value_on_codewords(each)],
        flags=[check.measurements[0] for check in checks if len(check.measurements) == 1],
        checks=checks,
        **_shared_fields(action, screened, identity),
    )
    warnings = verdict.warnings + channel.names.overwritten("the syndrome", chain.from_iterable(filter(None, outcomes)))
    dependence, miscorrections = errors_through_a_round(action, branches) if verdict else ([], [])
    return Proof(replace(verdict, dependence=dependence, warnings=warnings + miscorrections), action, screened)


def kind_hint(code: StabilizerCode, given: GivenCircuit, blocks: int = 1) -> str | None:
    """Returns the hint, with its options, that a circuit which failed as something else is a round or a gate."""
    whole_blocks = given.width // code.n if given.width % code.n == 0 else 0
    for count in dict.fromkeys([max(whole_blocks, blocks), blocks]):  # The most first: to one, the others are ancillas.
        source = encoded_source(code, given, EncodedOptions(count, ignore_noise=True, frame=True))
        if not source.encoded.operations:
            return None
        found = gate_proof(source, None)
        if not found.verdict or found.action.logical is None:
            continue
        has_look_up = bool(Branches(found.action.channel, None).conditions)  # That cannot be followed from here.
        if (
            found.action.channel.tracker.outcomes
            and not has_look_up
            and (as_round := _plain_round_proof(source).verdict)
        ):
            advice = _kind_advice({"round": ...}, count, as_round)
            return f"it is a syndrome round, whose input is a codeword; {advice} verifies that"
        advice = _kind_advice({"gate": ""}, count, found.verdict)
        action = action_text(found.action.logical)
        return f"it is a logical gate, {action}, whose input is a codeword; {advice} verifies that"
    return None


def _kind_advice(kind: dict[str, object], blocks: int, verdict: GateVerdict | RoundVerdict) -> str:
    """Returns the options that give this verdict."""
    several = {"blocks": blocks} if blocks > 1 else {}
    return options_text({**kind, **several, **({} if verdict.frame is None else {"frame": ...})})
