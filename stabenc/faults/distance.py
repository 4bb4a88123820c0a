"""A code's distance: exact where the work allows, and otherwise between a proved bound and a logical operator."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import stim

from stabenc.base.arguments import check_callback
from stabenc.base.copies import hands_out_copies
from stabenc.base.errors import check_work
from stabenc.base.limits import MOST_DISTANCE_WORK
from stabenc.circuits.basis import basis_of
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.codes.vectors import as_pauli, as_vector, weight_of
from stabenc.faults.errors import Errors
from stabenc.faults.subsets import SubsetSearch, table_of
from stabenc.faults.verdict import BoundedDistance
from stabenc.gf2.span import Span, as_words, combine, mask_of

_WORK_PER_SAMPLING_STEP = 20  # The first guess gets one step in so many.


@hands_out_copies("witness")
@dataclass(frozen=True)
class Distance(BoundedDistance):
    """A code's distance, or proved bounds on it.

    A code with k = 0 has no logical operator, so by custom its distance is the least weight of a stabilizer.
    In a subsystem code, an operator of either kind may be multiplied by gauge operators.

    Attributes:
        lower: No logical operator is lighter.
        upper: The weight of the witness.
        witness: The lightest logical operator that was found.

    Examples:
        >>> import stabenc
        >>> found = stabenc.distance(stabenc.named_code("steane"))
        >>> found.is_exact, found.witness.weight
        (True, 3)
    """

    lower: int
    upper: int
    witness: stim.PauliString

    def __str__(self) -> str:
        return self._bounds_text()


def distance(
    code: StabilizerCode, *, max_work: float = MOST_DISTANCE_WORK, progress: Callable[[float], object] | None = None
) -> Distance:
    """Finds the code's distance, or bounds on it where settling it would take too long.

    Args:
        code: Any stabilizer or subsystem code.
        max_work: The most steps to take, of some 10 ns each.
        progress: Is called with the share of that work which is done.

    Returns:
        The proved bounds, and a logical operator that meets the upper one.

    Examples:
        >>> import stabenc
        >>> print(stabenc.distance(stabenc.StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])))
        distance 3
    """
    check_is_code(code)
    check_work(max_work)
    check_callback("progress", progress)
    n, generators, spent = code.n, list(map(as_vector, code.generators)), 0.0
    logicals = [as_vector(pauli) for side in basis_of(code) for pauli in side.paulis()]
    if not logicals:  # With k = 0 any error will do, and these see every one.
        logicals = [1 << bit for bit in range(2 * n)]
    kinds = ["XZY"]
    if code.is_css:
        kinds = ["X", "Z"]
        generators = [part for vector in generators for part in (vector & ((1 << n) - 1), vector >> n << n) if part]
    effects = [Errors.against(logicals, letters, n) for letters in kinds]
    gauge, work = list(map(as_vector, code.gauge)), min(max_work, sys.maxsize) / _WORK_PER_SAMPLING_STEP
    best, light = _sampled(generators, gauge, effects, work, has_logicals=code.k > 0)
    searches = [
        SubsetSearch(Errors.against(light, each.letters, n).syndromes, each.syndromes, len(logicals))
        for each in effects
    ]
    only_zero = table_of(as_words([], searches[0].residual_words), searches[0].residual_words, 0, 1)

    def report(work: float) -> None:
        nonlocal spent
        spent += work
        if progress is not None:
            progress(min(1.0, spent / max_work))

    for size in range(1, weight_of(best, n)):
        plans = [search.plan(size) for search in searches]
        if size > 1 and spent + sum(plan.work for plan in plans) > max_work:
            return Distance(size, weight_of(best, n), as_pauli(best, n))
        for search, plan, errors in zip(searches, plans, effects, strict=True):
            found = search.find(plan, only_zero, report)
            if found is not None:
                return Distance(size, size, as_pauli(combine(errors.vectors, mask_of(found)), n))
    return Distance(weight_of(best, n), weight_of(best, n), as_pauli(best, n))


def _sampled(
    generators: list[int], gauge: list[int], effects: list[Errors], work: float, *, has_logicals: bool
) -> tuple[int, list[int]]:
    """The lightest logical operator seen, and light generators, which keep the exhaustive search narrow."""
    n, seen = effects[0].n, set()
    for each in effects:
        for _, silent in Errors.against(generators, each.letters, n).information_sets(work / len(effects)):
            seen.update(silent)
    group = Span((vector, 0) for vector in generators)
    harmless = Span((vector, 0) for vector in generators + gauge) if gauge else group
    rank, chosen, light, best = len(group), Span(), [], 0
    for vector in sorted(seen.union(generators) - {0}, key=lambda vector: (weight_of(vector, n), vector)):
        is_stabilizer = not group.reduce(vector)[0]
        if not best and bool(harmless.reduce(vector)[0]) == has_logicals:
            best = vector
        if is_stabilizer and chosen.add(vector)[0]:
            light.append(vector)
        if best and len(light) == rank:
            break
    heaviest = max((weight_of(vector, n) for vector in light), default=0)
    # Redundant checks that are as light show more of an error, which ends hopeless branches sooner.
    return best, list(dict.fromkeys(light + [vector for vector in generators if weight_of(vector, n) <= heaviest]))
