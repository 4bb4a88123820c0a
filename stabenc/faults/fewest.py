"""The fewest faults that fire no detector and flip an observable, or proved bounds where that is too much work.

Simpler models give lower bounds. A set that is found in one is exact if the circuit's own faults can stand for it.
"""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from stabenc.faults.cycles import shortest_cycle
from stabenc.faults.error_model import Effect, Model, bases, detectors_of, summed_over_time, within
from stabenc.faults.lifting import Lifter
from stabenc.faults.subsets import SubsetPlan, SubsetSearch, table_of
from stabenc.gf2.span import Span, as_words, mask_of, ones

_HOPE = 10  # A size is tried if it takes at most so many times the work that is left, since a find ends it early.
_WORK_PER_GUESSED_FAULT = 3000
_SHARE_FOR_GUESSING, _MOST_GUESSES = 0.1, 200
_SHARE_FOR_LIFTING = 0.3
_ALWAYS_ALLOWED = 10**5  # However little work is left.
_GUESSING_OVERSHOOT = 2  # A guess goes on to so many times the faults that its first find took.


class DistanceBounds(NamedTuple):
    """A lower bound, which is infinite where no set of faults will do, and the smallest set that was found."""

    lower: float
    faults: list[Effect] | None


class _OutOfWorkError(Exception):
    """The end of the work that a step was allowed."""


class _Budget:
    """The work that a search may do, and has done."""

    def __init__(self, most: float, progress: Callable[[float], object] | None) -> None:
        self.most, self.spent, self._progress = most, 0.0, progress

    @property
    def left(self) -> float:
        return self.most - self.spent

    def spend(self, work: float) -> None:
        self.spent += work
        if self._progress is not None:
            self._progress(min(1.0, self.spent / self.most))

    def meter(self, most: float) -> Callable[[float], None]:
        """Returns a function that spends work, and raises once so much more is spent."""
        last_allowed = self.spent + max(most, _ALWAYS_ALLOWED)

        def spend(work: float) -> None:
            self.spend(work)
            if self.spent > last_allowed:
                raise _OutOfWorkError

        return spend


class _Exhaustive:
    """A search of every set of one size. No smaller set of these effects may be a solution."""

    def __init__(self, effects: Sequence[Effect]) -> None:
        self._effects = effects
        observables = sorted({each for effect in effects for each in effect if each < 0}, reverse=True)
        places = {each: place for place, each in enumerate(observables)}  # Their own indices may be far apart.
        flips = [mask_of(places[each] for each in effect if each < 0) for effect in effects]
        signatures = [mask_of(detectors_of(effect)) for effect in effects]
        self._search = SubsetSearch(signatures, flips, max(map(int.bit_length, flips), default=0))
        self._harmless = table_of(as_words([], self._search.residual_words), self._search.residual_words, 0, 1)

    def is_past_all(self, size: int) -> bool:
        return size > 1 and not self._search.has_candidates(size)

    def _plan(self, size: int, budget: _Budget) -> SubsetPlan:
        plan = self._search.plan(size)
        if plan.work > max(_HOPE * budget.left, _ALWAYS_ALLOWED):
            raise _OutOfWorkError
        return plan

    def find(self, size: int, budget: _Budget) -> list[Effect] | None:
        if not self._search.has_candidates(size):
            return None
        found = self._search.find(self._plan(size, budget), self._harmless, budget.meter(budget.left))
        return None if found is None else [self._effects[item] for item in found]

    def find_all(self, size: int, budget: _Budget) -> Iterator[list[Effect]]:
        for found in self._search.find_all(self._plan(size, budget), self._harmless, budget.meter(budget.left)):
            if found is None:
                raise _OutOfWorkError
            yield [self._effects[item] for item in sorted(found)]


def _outwards(effects: Sequence[Effect], having: dict[int, list[int]], rng: random.Random) -> list[int]:
    """The faults in a random order that spreads from one which flips an observable, and then the rest."""
    harmful = [index for index, effect in enumerate(effects) if effect[0] < 0]
    order, reached = [harmful[int(rng.random() * len(harmful))]], set[int]()
    listed = set(order)
    for index in order:
        fresh = {other for each in detectors_of(effects[index]) if each not in reached for other in having[each]}
        reached.update(effects[index])
        order += sorted(sorted(fresh - listed), key=lambda _: rng.random())
        listed |= fresh
    return order + [index for index in range(len(effects)) if index not in listed]


def _guess(effects: Sequence[Effect], order: list[int], budget: _Budget) -> list[Effect] | None:
    """The smallest solution that falls out of an elimination in this order. None proves that there is none at all."""
    span, pivots, best, last = Span(), list[int](), None, len(order)
    observables = -min(effect[0] for effect in effects)  # A tag has their bits, and then one for each pivot.
    for tried, index in enumerate(order):
        flips = mask_of(-1 - each for each in effects[index] if each < 0)
        left, tag = span.add(mask_of(detectors_of(effects[index])), flips | 1 << observables + len(pivots))
        members = tag >> observables
        if left:
            pivots.append(index)
        elif tag & ((1 << observables) - 1) and (best is None or members.bit_count() < len(best)):
            best = [effects[[*pivots, index][place]] for place in ones(members)]
            last = min(last, _GUESSING_OVERSHOOT * tried)
        if tried >= last:
            break
    budget.spend(_WORK_PER_GUESSED_FAULT * min(last + 1, len(order)))
    return best


def _guessed(effects: Sequence[Effect], budget: _Budget) -> list[Effect] | None:
    """A small solution, from as many guesses as a share of the work allows, or None if there is none."""
    having: dict[int, list[int]] = defaultdict(list)
    for index, effect in enumerate(effects):
        for each in detectors_of(effect):
            having[each].append(index)
    rng, best, last_allowed = random.Random(0), None, budget.spent + _SHARE_FOR_GUESSING * budget.most
    for _ in range(_MOST_GUESSES if any(effect[0] < 0 for effect in effects) else 0):
        found = _guess(effects, _outwards(effects, having, rng), budget)
        if found is None:
            return None
        best = min(best or found, found, key=len)
        if budget.spent > last_allowed:
            break
    return best


def _smallest(model: Model, lower: int, upper: float, budget: _Budget) -> DistanceBounds:
    """A lower bound on its distance that goes no further than `upper`, and any solution that meets it."""
    effects = list(model.sources)
    if model.is_graph:
        cycle = shortest_cycle(effects)
        return DistanceBounds(math.inf if cycle is None else len(cycle), cycle)
    search, size = _Exhaustive(effects), lower
    with suppress(_OutOfWorkError):
        while size < upper:
            if search.is_past_all(size):
                return DistanceBounds(math.inf, None)
            found = search.find(size, budget)
            if found is not None:
                return DistanceBounds(size, found)
            size += 1
    return DistanceBounds(size, None)


def _from_sums_over_time(effects: list[Effect], upper: float, budget: _Budget) -> DistanceBounds:
    """Returns the bounds that the model of sums over time gives.

    A solution as small as the sums' smallest has one source for each member of such a one. So if none of those has
    sources that fit together, the distance is greater.
    """
    summed = summed_over_time(effects)
    lower, first = _smallest(summed, 1, upper, budget)
    if first is None or lower >= upper:
        return DistanceBounds(lower, None)
    search, smallest = _Exhaustive(list(summed.sources)), [first]

    def first_lifted(solutions: Iterable[list[Effect]], spare: int) -> list[Effect] | None:
        lifter = Lifter(summed, budget.meter(_SHARE_FOR_LIFTING * budget.left))
        return next(filter(None, (lifter.lifted(each, spare) for each in solutions)), None)

    def all_smallest() -> Iterator[list[Effect]]:
        yield first
        for each in search.find_all(len(first), budget):
            smallest.append(each)
            yield each

    with suppress(_OutOfWorkError):
        if found := first_lifted(all_smallest(), 0):
            return DistanceBounds(lower, found)
        lower += 1
    # What is left is to find a solution, by the smallest first.
    for solutions, spare in ((smallest, 1), (search.find_all(len(first) + 1, budget), 0), (smallest, 2)):
        with suppress(_OutOfWorkError):
            if found := first_lifted(solutions, spare):
                return DistanceBounds(lower, found)
    return DistanceBounds(lower, None)


def _narrowed(model: Model, known: DistanceBounds, upper: float, budget: _Budget) -> DistanceBounds:
    """Searches on between bounds that are known for this model."""
    upper = min(upper, math.inf if known.faults is None else len(known.faults))
    if known.lower >= upper:
        return known
    lower, found = _smallest(model, int(known.lower), upper, budget)
    return DistanceBounds(lower, found or known.faults)


def _lifted(model: Model, solution: list[Effect] | None, budget: _Budget) -> list[Effect] | None:
    with suppress(_OutOfWorkError):
        return solution and Lifter(model, budget.meter(_SHARE_FOR_LIFTING * budget.left)).lifted(solution)
    return None


def _for_basis(effects: list[Effect], basis: set[int], upper: float, budget: _Budget) -> DistanceBounds:
    """Returns the bounds for the sets that flip one of the basis's observables."""
    own = within(effects, basis.__contains__)
    known = DistanceBounds(1, None) if own.is_graph else _from_sums_over_time(list(own.sources), upper, budget)
    lower, found = _narrowed(own, known, upper, budget)
    known = DistanceBounds(lower, _lifted(own, found, budget))
    if found is None or len(found) > lower or known.faults is not None or lower >= upper:
        return known
    whole = within(effects, lambda each: each >= 0 or each in basis)
    lower, found = _narrowed(whole, known, upper, budget)
    return DistanceBounds(lower, _lifted(whole, found, budget))


def fewest_faults(effects: list[Effect], max_work: float, progress: Callable[[float], object] | None) -> DistanceBounds:
    """Returns bounds on the fewest faults that flip an observable unseen. `effects` are distinct, lightest first."""
    budget = _Budget(max_work, progress)
    lower, best = math.inf, None
    groups = list(bases(effects))
    for basis in groups:
        own = _for_basis(effects, basis, math.inf if best is None else len(best), budget)
        lower = min(lower, own.lower)
        if own.faults is not None and (best is None or len(own.faults) < len(best)):
            best = own.faults
    if lower == (math.inf if best is None else len(best)):
        return DistanceBounds(lower, best)
    # Guesses among the faults of one basis are quicker and better, but only one among all can prove that none exists.
    guesses = [_guessed([effect for effect in effects if basis.issuperset(effect)], budget) for basis in groups]
    best = min(filter(None, [best, *guesses]), key=len, default=None) or _guessed(effects, budget)
    return DistanceBounds(math.inf if best is None else min(lower, len(best)), best)
