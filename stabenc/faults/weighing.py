"""Trying every set of faults that no check would see, for each part of the error that is weighed.

Only sets with no unseen part matter: if two unseen parts each leave a light error, then so does their union.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from stabenc.base.errors import LimitError
from stabenc.base.options import option
from stabenc.base.wording import counted
from stabenc.circuits.names import Names
from stabenc.circuits.operations import Operation
from stabenc.faults.causes import distinct_faults
from stabenc.faults.effects import fault_sites
from stabenc.faults.errors import Errors
from stabenc.faults.subsets import SubsetPlan, SubsetSearch

BRIEF_WORK = 10**8  # What is done before a refusal, in case few faults already settle it.
_WORK_PER_LIGHT_ERROR = 100  # Far above its time, so that the limit on work also bounds memory.

Progress = Callable[[float], object]


class Subject(NamedTuple):
    """A verified state circuit. `seeing` has, for each part to weigh, the state's stabilizers that see it."""

    operations: list[Operation]
    names: Names
    width: int
    code_qubits: Sequence[int]
    seeing: dict[str, list[int]]
    faults: int


class PartSearch:
    """The search for one part of the error. `malignant_set` is a smallest one of `causes`, once one is found."""

    def __init__(self, name: str, subject: Subject, checks: list[int]) -> None:
        seeing = subject.seeing[name]
        self.name, self.bits, self.faults = name, len(seeing), subject.faults
        self.errors = Errors.against(seeing, "XZY" if name == "whole" else name, len(subject.code_qubits))
        sites = fault_sites(subject.operations, subject.width, checks, seeing, subject.code_qubits)
        by_effect, self.too_wide = distinct_faults(
            sites, len(checks), alone=subject.faults <= 1, light_errors=self.errors.count_up_to(1)
        )
        self.causes = list(by_effect.values())
        self.residual_syndromes = [effect >> len(checks) for effect in by_effect]
        self.search = SubsetSearch(
            [effect & ((1 << len(checks)) - 1) for effect in by_effect], self.residual_syndromes, self.bits
        )
        self.plans = [self.search.plan(size) for size in range(1, subject.faults + 1)]
        self.malignant_set: list[int] | None = None

    @property
    def order(self) -> int:
        return self.faults if self.malignant_set is None else len(self.malignant_set) - 1

    def cost(self, plan: SubsetPlan) -> float:
        return plan.work + _WORK_PER_LIGHT_ERROR * self.errors.count_up_to(plan.size) if self.has_sets(plan) else 0.0

    def has_sets(self, plan: SubsetPlan) -> bool:
        return self.search.has_candidates(plan.size)

    def run(self, plan: SubsetPlan, report: Callable[[float], None]) -> None:
        if self.has_sets(plan):
            self.malignant_set = self.search.find(plan, self.errors.light_syndromes(plan.size, self.bits), report)


def weigh(subject: Subject, checks: list[int], max_work: float, progress: Progress | None = None) -> list[PartSearch]:
    """Returns the finished search for each part of the error, where runs are kept on these parities of outcomes."""
    parts = [PartSearch(name, subject, checks) for name in subject.seeing]
    spent, total = 0.0, sum(plan.work for each in parts for plan in each.plans)

    def report(work: float) -> None:
        nonlocal spent
        spent += work
        if progress is not None:
            progress(min(1.0, spent / max(total, 1)))

    for index in range(subject.faults):
        holding = [each for each in parts if each.malignant_set is None]
        obstacle = _width_obstacle(subject, holding) if index else None
        obstacle = obstacle or _work_obstacle(holding, index, max_work)
        if obstacle is not None:
            broken = [
                f"the {each.name} part already breaks at {len(each.malignant_set)}"
                for each in parts
                if each.malignant_set
            ]
            raise LimitError("; ".join([f"checking {counted(subject.faults, 'fault')} {obstacle}", *broken]))
        for each in holding:
            each.run(each.plans[index], report)
    return parts


def _width_obstacle(subject: Subject, holding: list[PartSearch]) -> str | None:
    for site in (each.too_wide for each in holding if each.too_wide is not None):
        place = subject.names.place(subject.operations[site.position].line)
        return f"needs every fault of the operation on {len(site.qubits)} qubits on {place}, and there are too many"
    return None


def _work_obstacle(holding: list[PartSearch], index: int, max_work: float) -> str | None:
    left = sum(each.cost(plan) for each in holding for plan in each.plans[index:])
    if left <= max_work or sum(each.cost(each.plans[index]) for each in holding) <= min(BRIEF_WORK, max_work):
        return None
    return (
        f"would take about {left:.1e} steps of some 10 ns, past the limit of {max_work:.1e}; "
        f"raise it with {option('max_work')}"
    )
