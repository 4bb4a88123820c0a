"""Whether a verified state circuit tolerates faults, by trying every set of them that no check would see.

Only sets with no unseen part matter: if two unseen parts each leave a light error, then so does their union.
"""

from collections.abc import Callable
from numbers import Integral

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.operations import Operation, operations_of, unrolled
from stabenc.circuits.screening import Screened, screen
from stabenc.codes.code import StabilizerCode, independent_generators
from stabenc.errors import InputError, LimitError, StabencError, SynthesisError, check_choice, check_work
from stabenc.faults.effects import Cause, distinct_faults, fault_sites
from stabenc.faults.errors import Errors, as_pauli, as_vector, of_one_letter
from stabenc.faults.subsets import Plan, SubsetSearch
from stabenc.faults.verdict import FaultVerdict
from stabenc.faults.witness import as_fault, with_faults
from stabenc.gf2.span import Span, combine, mask_of
from stabenc.limits import MOST_WORK, NO_LIMITS
from stabenc.verifier.judgement import certify
from stabenc.verifier.verdict import Verdict

PARTS = ("X", "Z", "whole")
_WORK_UNASKED = 10**8  # What is done before a refusal, in case few faults already settle it.
_WORK_PER_LIGHT_ERROR = 250  # Far above its time, so that the limit on work also bounds memory.
_MOST_FAULTS = 100

Progress = Callable[[float], object]


def check_request(faults: object, part: str | None, max_work: float) -> None:
    if not isinstance(faults, Integral) or not 0 <= int(faults) <= _MOST_FAULTS:
        raise StabencError(f"faults must be a whole number from 0 to {_MOST_FAULTS}, not {faults!r}")
    check_choice("part", part, (None, *PARTS))
    check_work(max_work)


def tolerance(
    code: StabilizerCode,
    screened: Screened,
    verdict: Verdict,
    faults: int,
    part: str | None = None,
    max_work: float = MOST_WORK,
    progress: Progress | None = None,
) -> FaultVerdict:
    if code.k and verdict.state is None:
        raise StabencError(
            "fault tolerance is proved for a state, so give --state zero or --state plus: no encoder of unknown inputs "
            "is fault tolerant, as one fault on an input, before any gate, is already a logical error"
        )
    if not screened.given.has_gates:
        raise InputError("a tableau has no gates that could be faulty; give the circuit itself")
    if not verdict:
        return FaultVerdict(verdict, faults)
    n, width = code.n, max(code.n, screened.given.circuit.num_qubits)
    operations = [each for step in unrolled(screened.all_steps()) for each in operations_of(step)]
    stabilizers = list(map(as_vector, independent_generators(code)))
    group = stabilizers + list(map(as_vector, verdict.fixed_by))
    seeing = {"X": of_one_letter(group, "Z", n), "Z": of_one_letter(group, "X", n), "whole": group}
    names = [part] if part else _usual_parts(stabilizers, group, n)
    checks = Span((mask_of(check.measurements), 0) for check in verdict.checks).reduced_basis()
    parts = [_Part(name, operations, width, checks, seeing[name], n, faults) for name in names]
    _search(parts, faults, max_work, progress)
    orders = {each.name: faults if each.culprits is None else len(each.culprits) - 1 for each in parts}
    worst = min(parts, key=lambda each: orders[each.name])
    if worst.culprits is None:
        return FaultVerdict(verdict, faults, orders)
    causes = sorted((worst.causes[item] for item in worst.culprits), key=lambda cause: cause.site.position)
    syndrome = combine(worst.loads, mask_of(worst.culprits))
    error, least = worst.errors.lightest_with(syndrome, len(causes) + 1, _WORK_UNASKED)
    named = [as_fault(cause, operations, screened.given) for cause in causes]
    witness, marked = (with_faults(operations, causes, width, gate) for gate in ("{}", "{}_ERROR(1)"))
    return FaultVerdict(verdict, faults, orders, named, witness, as_pauli(error, n), least, marked)


def _usual_parts(of_code: list[int], of_state: list[int], n: int) -> list[str]:
    """X and Z apart only if both groups are CSS: a code that is not CSS does not decode them apart."""
    for group in (of_code, of_state):
        if len(of_one_letter(group, "X", n)) + len(of_one_letter(group, "Z", n)) < len(group):
            return ["whole"]
    return ["X", "Z"]


class _Part:
    def __init__(
        self,
        name: str,
        operations: list[Operation],
        width: int,
        checks: list[int],
        seeing: list[int],
        n: int,
        faults: int,
    ) -> None:
        self.name, self.bits = name, len(seeing)
        self.errors = Errors.against(seeing, "XZY" if name == "whole" else name, n)
        by_effect = distinct_faults(fault_sites(operations, width, checks, seeing, n), len(checks))
        self.causes: list[Cause] = list(by_effect.values())
        self.loads = [effect >> len(checks) for effect in by_effect]
        self.search = SubsetSearch([effect & ((1 << len(checks)) - 1) for effect in by_effect], self.loads, self.bits)
        self.plans = [self.search.plan(size) for size in range(1, faults + 1)]
        self.culprits: list[int] | None = None

    def cost(self, plan: Plan) -> float:
        return plan.work + _WORK_PER_LIGHT_ERROR * self.errors.count_up_to(plan.size) if self.has_sets(plan) else 0.0

    def has_sets(self, plan: Plan) -> bool:
        return self.search.has_candidates(plan.size)

    def run(self, plan: Plan, report: Callable[[float], None]) -> None:
        if self.has_sets(plan):
            self.culprits = self.search.find(plan, self.errors.light_syndromes(plan.size, self.bits), report)


def _search(parts: list[_Part], faults: int, max_work: float, progress: Progress | None) -> None:
    spent, total = 0.0, sum(plan.work for each in parts for plan in each.plans)

    def report(work: float) -> None:
        nonlocal spent
        spent += work
        if progress is not None:
            progress(min(1.0, spent / max(total, 1)))

    for index in range(faults):
        holding = [each for each in parts if each.culprits is None]
        left = sum(each.cost(plan) for each in holding for plan in each.plans[index:])
        if left > max_work and sum(each.cost(each.plans[index]) for each in holding) > min(_WORK_UNASKED, max_work):
            broken = "".join(
                f"; the {each.name} part already breaks at {len(each.culprits)}" for each in parts if each.culprits
            )
            raise LimitError(
                f"checking {faults} faults would take about {left:.1e} steps of some 10 ns, past the limit of "
                f"{max_work:.1e}; raise it with --max-work (in Python, max_work=...){broken}"
            )
        for each in holding:
            each.run(each.plans[index], report)


def certify_faults(code: StabilizerCode, given: GivenCircuit, faults: int, max_work: float) -> Verdict:
    """The last step before a fault-tolerant circuit of our own is handed out."""
    found = tolerance(code, screen(given, code.n, NO_LIMITS), certify(code, given), faults, max_work=max_work)
    if not found:
        raise SynthesisError(
            f"a circuit failed the check of faults and was withheld; this is a bug in stabenc\n{found}"
        )
    return found.verdict
