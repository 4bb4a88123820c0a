"""Whether a verified state circuit tolerates faults, and if not, what breaks it and which checks would help."""

from dataclasses import replace
from numbers import Integral

from stabenc.base.errors import (
    LimitError,
    StabencError,
    SynthesisError,
    check_choice,
    check_work,
    short_repr,
)
from stabenc.base.limits import MOST_WORK
from stabenc.base.options import argument_name, option
from stabenc.base.wording import counted
from stabenc.circuits.basis import Operators
from stabenc.circuits.given import Check, GivenCircuit, check_text, completed
from stabenc.circuits.parts import operations_in
from stabenc.codes.code import StabilizerCode, independent_generators
from stabenc.codes.vectors import as_pauli, as_vector
from stabenc.faults.errors import of_one_letter
from stabenc.faults.kept_runs import Selection, selection_for
from stabenc.faults.verdict import PART_NAMES, FaultVerdict
from stabenc.faults.weighing import BRIEF_WORK, PartSearch, Progress, Subject, weigh
from stabenc.faults.witness import as_fault, with_faults
from stabenc.gf2.span import combine, mask_of
from stabenc.verifier.judgement import Judgement, certified, measuring_ancillas
from stabenc.verifier.verdict import Verdict

PARTS = tuple(PART_NAMES)
_MOST_FAULTS = 100
_MOST_CHECKS_PRUNED = 24  # Each costs a search of its own.


def check_request(faults: object, part: str | None, max_work: float) -> None:
    """Refuses bad arguments before any circuit is read or built."""
    if not isinstance(faults, Integral) or not 0 <= int(faults) <= _MOST_FAULTS:
        raise StabencError(
            f"{argument_name('faults')} must be a whole number from 0 to {_MOST_FAULTS}, not {short_repr(faults)}"
        )
    check_choice("part", part, (None, *PARTS))
    check_work(max_work)


def tolerance(
    judged: Judgement,
    faults: int,
    *,
    part: str | None = None,
    max_work: float = MOST_WORK,
    progress: Progress | None = None,
) -> FaultVerdict:
    """Returns whether a state tolerates so many faults. Its hint says if measuring the open ancillas would help."""
    found = _as_judged(judged, faults, part, max_work, progress)
    if found or not judged.verdict or judged.proof.asked.measure_ancillas:
        return found
    measured = measuring_ancillas(judged)
    if measured is judged:
        return found
    measuring = option("measure_ancillas")
    try:
        best = _as_judged(measured, faults, part, max_work, None).orders
    except LimitError:
        hint = f"ancillas are left unmeasured in known states, and it was too much work to try {measuring}"
    else:
        if best == found.orders:
            return found
        hint = f"ancillas are left unmeasured in known states; with {measuring}, {_gain(found.orders, best)}"
    return replace(found, hint="; or, ".join(filter(None, [hint, found.hint])))


def _as_judged(
    judged: Judgement, faults: int, part: str | None, max_work: float, progress: Progress | None
) -> FaultVerdict:
    verdict, screened, proof = judged
    code, given = proof.code, screened.given
    if code.k and verdict.state is None:
        raise StabencError(
            f"fault tolerance is proved for a state, so give one, such as {option('state', 'zero')}: no encoder of "
            "unknown inputs is fault tolerant, as one fault on an input, before any gate, is already a logical error"
        )
    given.check_has_gates()
    if not verdict:
        return FaultVerdict(verdict, faults, hint=verdict.hint)
    width, operations = max(code.n, given.width), [*operations_in(screened.parts), *screened.added]
    code_qubits = completed(given.layout.ends, width)[: code.n]
    subject = Subject(operations, given.names, width, code_qubits, _seeing(code, verdict, part), faults)
    selection = selection_for(screened, operations, verdict.checks)
    parts = weigh(subject, selection.counted, max_work, progress)
    if all(each.malignant_set is None for each in parts):
        return FaultVerdict(verdict, faults, _orders(parts))
    return replace(
        _refutation(verdict, subject, parts),
        hint=_hint(subject, selection, _orders(parts), max_work),
        _all_checks_count=len(selection.counted) == len(verdict.checks),
    )


def _seeing(code: StabilizerCode, verdict: Verdict, part: str | None) -> dict[str, list[int]]:
    """Returns, for each part of the error to weigh, the state's stabilizers that see it.

    No gauge operator flips any of these, so errors are weighed up to those as well.
    """
    group = list(map(as_vector, independent_generators(code) + verdict.fixed_by))
    seeing = {"X": of_one_letter(group, "Z", code.n), "Z": of_one_letter(group, "X", code.n), "whole": group}
    # A code that is not CSS does not decode X and Z apart, even in a state that is.
    is_css = code.is_css and len(seeing["X"]) + len(seeing["Z"]) == len(group)
    usual = ["X", "Z"] if is_css else ["whole"]
    return {name: seeing[name] for name in ([part] if part else usual)}


def _orders(parts: list[PartSearch]) -> dict[str, int]:
    return {each.name: each.order for each in parts}


def _refutation(verdict: Verdict, subject: Subject, parts: list[PartSearch]) -> FaultVerdict:
    worst = min(parts, key=lambda each: each.order)
    assert worst.malignant_set is not None
    causes = sorted((worst.causes[item] for item in worst.malignant_set), key=lambda cause: cause.site.position)
    syndrome = combine(worst.residual_syndromes, mask_of(worst.malignant_set))
    vector, least_weight = worst.errors.lightest_with(syndrome, len(causes) + 1, BRIEF_WORK)
    n = len(subject.code_qubits)
    (error,) = (
        Operators.of([as_pauli(vector, n)], n).moved_to(subject.code_qubits, max(subject.code_qubits) + 1).paulis()
    )
    return FaultVerdict(
        verdict,
        subject.faults,
        _orders(parts),
        faults=[as_fault(cause, subject.operations, subject.names) for cause in causes],
        witness=with_faults(subject.operations, causes, subject.width),
        error=error,
        least_weight=least_weight,
        _marked=with_faults(subject.operations, causes, subject.width, "{}_ERROR(1)"),
    )


def _hint(subject: Subject, selection: Selection, orders: dict[str, int], max_work: float) -> str | None:
    """Names checks that do not count and would help, having searched again with them."""

    def orders_with(checks: list[Check], work: float) -> dict[str, int] | None:
        try:
            return _orders(weigh(subject, selection.counted + [mask_of(each.measurements) for each in checks], work))
        except LimitError:
            return None

    needed = selection.spare
    best = orders_with(needed, max_work) if needed else orders
    if best is None:
        return f"{selection.reason}; it was too much work to try its {counted(len(needed), 'other check')}"
    if best == orders:
        return None
    for check in selection.spare[::-1] if len(needed) <= _MOST_CHECKS_PRUNED else ():
        fewer = [each for each in needed if each != check]
        if fewer and orders_with(fewer, min(max_work, BRIEF_WORK)) == best:
            needed = fewer
    checks = ", ".join(check_text(check, subject.names) for check in needed)
    return f"{selection.reason}; if runs are kept on {checks} as well, {_gain(orders, best)}"


def _gain(orders: dict[str, int], best: dict[str, int]) -> str:
    if min(best.values()) > min(orders.values()):
        return f"it tolerates {counted(min(best.values()), 'fault')}"
    name = next(name for name in best if best[name] > orders[name])
    return f"{PART_NAMES[name]} tolerates {counted(best[name], 'fault')}"


def certify_faults(code: StabilizerCode, given: GivenCircuit, faults: int, max_work: float) -> Verdict:
    """Returns the verdict on a fault-tolerant circuit of our own, or withholds one that fails the check of faults."""
    found = tolerance(certified(code, given), faults, max_work=max_work)
    if not found:
        raise SynthesisError(
            f"a circuit failed the check of faults and was withheld; this is a bug in stabenc\n{found}"
        )
    return found.verdict
