"""Trying the layouts that the search proposes: at length for `--layout find`, and briefly after any failure."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import stim

from stabenc.api.relaying import TriedAdvice, needs_notes_removed, trials
from stabenc.base.errors import shorten
from stabenc.base.options import option, options_text
from stabenc.circuits.operations import ADDED, Operation
from stabenc.circuits.screening import last_measurements
from stabenc.inference.layouts import LayoutSearch, Proposal
from stabenc.inference.output import work_to_eliminate
from stabenc.inference.readings import used_qubits
from stabenc.symmetry.gates import one_qubit_gates, pauli_gates
from stabenc.symmetry.meter import Meter, OutOfWork
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.hints import layout_hint, makes_the_code
from stabenc.verifier.judgement import Judgement, judge
from stabenc.verifier.verdict import Failure

_BRIEF_WORK = 2e7
_SHARE_OF_MAX_WORK = 0.25
# Of the work that is left when each begins.
_SHARE_AS_ASKED, _SHARE_AS_SOMETHING_ELSE = 0.75, 0.5
_SHARE_ONCE_CLOSE = 0.1


class _Result(NamedTuple):
    """The best that was found: a layout in which it is right, or else nearly so, or else after one-qubit gates."""

    trial: TriedAdvice | None = None
    gates: str | None = None


def with_layout_found(first: Judgement, max_work: float, progress: Callable[[float], object] | None) -> Judgement:
    """Returns the judgement in the best layout found for a failed circuit. It never says that there is no other."""
    search = LayoutSearch(first.proof)
    trial, gates = _best(first, search, Meter.with_progress(max_work * _SHARE_OF_MAX_WORK, progress))
    if trial is not None and gates is None:
        verdict = trial.judged.verdict
        if verdict:
            return with_layout_named(trial)
        judged, rest = trial.judged, f"what follows is in the closest, {options_text(trial.options)}"
    else:
        judged, rest = first, "what follows is in the circuit's own order"
    limit = f" (see {option('max_work')})" if search.is_unfinished else ""
    if first.proof.code.gauge_qubits:
        limit += ", and only the code's plain gauges were tried"
    failure = Failure("layout", None, f"a layout in which it is right was not found within the limit{limit}; {rest}")
    verdict = replace(judged.verdict, failures=[failure, *judged.verdict.failures])
    if trial is not None and gates is not None:
        verdict = replace(verdict, hint=_advice(_Result(trial, gates), first))
    return judged._replace(verdict=verdict)


def with_no_read_out(first: Judgement, max_work: float) -> Judgement:
    """Returns the judgement of a right circuit on qubits that it does not measure, if there is one.

    The qubits that it measures may only be the check of a state that it keeps.
    """
    proof = first.proof
    if len(used_qubits(proof)) - len(last_measurements(proof.screened.parts)) < proof.code.n:
        return first
    meter = Meter(max_work * _SHARE_OF_MAX_WORK)
    for _, trial in _tried(proof, LayoutSearch(proof).as_asked(meter), meter):
        if trial.judged.screened.read_out_positions():
            break
        if trial.judged.verdict:
            return with_layout_named(trial)
    return first


def with_layout_named(trial: TriedAdvice) -> Judgement:
    """Returns the trial's judgement, with the layout that was found among its allowances."""
    verdict, _, proof = trial.judged
    idle = sorted(set(proof.ends[: proof.code.n]) - used_qubits(proof))
    found = f"a layout that was found: {options_text(trial.options)}"
    if idle:
        found += f", with qubits that the circuit never uses ({shorten(proof.names.qubit_list(idle))})"
    return trial.judged._replace(verdict=replace(verdict, allowances=[found, *verdict.allowances]))


def hint_after_a_search(first: Judgement) -> str | None:
    """Returns the hint of a circuit that has failed, with what a brief search for a layout adds."""
    hint, search = first.verdict.hint, LayoutSearch(first.proof)
    advice = _advice(_best(first, search, Meter(_BRIEF_WORK)), first)
    if advice is None and hint is None:
        advice = layout_hint(first.proof)
        if search.is_unfinished:
            longer = option("layout", "find")
            unfinished = f"a brief search for another order of its qubits did not finish; {longer} is a longer one"
            advice = "; ".join(filter(None, [advice, unfinished]))
    return "; or, ".join(filter(None, [hint, advice])) or None


def _best(first: Judgement, search: LayoutSearch, meter: Meter) -> _Result:
    closest = None
    methods = [(search.as_asked, _SHARE_AS_ASKED), (search.as_something_else, _SHARE_AS_SOMETHING_ELSE)]
    for proposals_for, share in methods:
        part = meter.part(meter.left * share)
        for _, trial in _tried(first.proof, proposals_for(part), part):
            if trial.judged.verdict:
                return _Result(trial)
            if _closeness(trial.judged) > max(_closeness(first), _closeness(closest.judged) if closest else 0):
                closest = trial
            if closest is not None or first.verdict.repair is not None:  # There is little left to gain.
                part.left = min(part.left, max(_BRIEF_WORK, part.left * _SHARE_ONCE_CLOSE))
        if closest is not None or first.verdict.repair is not None:
            return _Result(closest)
    if first.verdict.hint is not None or makes_the_code(first.proof):  # A nearer cause is known already.
        return _Result()
    for proposal, trial in _tried(first.proof, search.after_one_qubit_gates(meter), meter):
        gates = _gates_that_mend(trial.judged, proposal)
        if gates is not None:
            return _Result(trial, gates)
    return _Result()


def _closeness(judged: Judgement) -> int:
    if judged.verdict.repair is not None:
        return 2
    return int(makes_the_code(judged.proof))


def _tried(first: EncoderProof, proposals: Iterator[Proposal], meter: Meter) -> Iterator[tuple[Proposal, TriedAdvice]]:
    for proposal in proposals:
        for trial in trials(first, proposal):
            yield proposal, trial
        try:
            meter.spend(work_to_eliminate(first.dilation.size))
        except OutOfWork:
            return


def _gates_that_mend(judged: Judgement, proposal: Proposal) -> str | None:
    """Returns the one-qubit gates that a proposal needs, in words, once the circuit has passed with them."""
    assert proposal.turns is not None
    layout, names = proposal.layout, judged.proof.names
    gates = [(name, [layout[each] for each in qubits]) for name, qubits in one_qubit_gates(proposal.turns).items()]
    verdict = _followed_by(judged, gates).verdict
    if isinstance(verdict.repair, stim.PauliString):
        gates += pauli_gates(verdict.repair).items()
        verdict = _followed_by(judged, gates).verdict
    if not verdict or not gates:
        return None
    return ", then ".join(f"{name} {names.qubit_list(sorted(qubits))}" for name, qubits in gates)


def _followed_by(judged: Judgement, gates: list[tuple[str, list[int]]]) -> Judgement:
    proof = judged.proof
    added = ([Operation("gate", name, (qubit,), ADDED) for qubit in qubits] for name, qubits in gates)
    screened = proof.screened._replace(parts=[*proof.screened.parts, *chain.from_iterable(added)])
    return judge(proof.code, screened, proof.asked)


def _advice(result: _Result, first: Judgement) -> str | None:
    trial, gates = result
    if trial is None:
        return None
    verdict, options = trial.judged.verdict, options_text(trial.options)
    if gates is not None:
        where = "before its read-out" if trial.judged.screened.read_out_positions() else "at its end"
        is_same = verdict.layout == first.verdict.layout and trial.options.keys() == {"layout"}
        condition = "" if is_same else f" with {options}"
        return f"it is right only after one-qubit Cliffords; it verifies{condition} once it has {gates} {where}"
    if verdict:
        proviso = ", once its stabenc notes are removed" if needs_notes_removed(trial, first.proof) else ""
        return f"it verifies with {options}{proviso}"
    if verdict.hint is not None:
        return f"with {options}, {verdict.hint}"
    if verdict.repair is not None:
        return f"with {options}, only signs are wrong, and there is a repair"
    return f"with {options}, it is in the code, but {verdict.failures[0]}"
