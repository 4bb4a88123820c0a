"""A group's light elements, one weight after another. They depend on the group alone, and not on its generators.

An element is left out if a part of it is an element too. The others span as much, and are far fewer.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

import numpy as np

from stabenc.gf2.bits import Bits, Ints, Words, from_letters, to_letters
from stabenc.gf2.span import Span, as_integers
from stabenc.symmetry.clusters import Clusters, LightChecks
from stabenc.symmetry.group import PauliGroup, letters_of_vertices, vertices_of
from stabenc.symmetry.information_sets import InformationSets, weights_of
from stabenc.symmetry.meter import CALL, Meter, OutOfWork

MOST_GENERATORS_LISTED = 14  # Up to this rank, every element is simply listed.
_MOST_LETTERS = 3 * 10**7  # In a matrix of the elements of one weight.
_CHEAP_WORK = 3e6


class LightElements:
    """A group's elements up to some weight, listed on demand.

    `levels[w - 1]` has a row of vertices for each element of weight w. No element is missing from a level.
    """

    def __init__(self, group: PauliGroup) -> None:
        self.group = group
        self.levels: list[Ints] = []
        self.ranks = [0]  # Of the elements up to each weight.
        self._span = Span()
        self._is_too_many = False
        self._sets: InformationSets | None = None
        self._checks: LightChecks | None = None

    def spans_by(self, weight: int) -> bool:
        """Whether the elements up to this weight generate the group."""
        return self.ranks[weight] == self.group.rank

    def sizes(self, weight: int) -> tuple[list[int], list[int]]:
        """Returns the sizes of the levels up to this weight, and their ranks."""
        return list(map(len, self.levels[:weight])), self.ranks[: weight + 1]

    def rising_levels(self, weight: int) -> list[Ints]:
        """Returns the levels up to this weight that add to the rank. The others tell nothing more."""
        return [level for index, level in enumerate(self.levels[:weight]) if self.ranks[index + 1] > self.ranks[index]]

    def reach(self, weight: int, meter: Meter) -> None:
        """Lists the levels up to this weight, or raises `OutOfWork`."""
        while len(self.levels) < weight:
            if self._is_too_many:
                raise OutOfWork
            self._add_level(self._elements(len(self.levels) + 1, meter), meter)

    @cached_property
    def every_element(self) -> Words:
        """All the elements, packed, of a group of small rank."""
        rows = np.zeros((1, self.group.rows.shape[1]), np.int64)
        for generator in self.group.rows:
            rows = np.vstack([rows, rows ^ generator])
        return rows

    @cached_property
    def _every_weight(self) -> Bits:
        return weights_of(self.every_element)

    def _elements(self, weight: int, meter: Meter) -> Bits:
        group = self.group
        if group.rank <= MOST_GENERATORS_LISTED:
            meter.spend(20 * CALL + 2**group.rank * group.rows.shape[1])
            return to_letters(self.every_element[self._every_weight == weight], group.n)
        self._sets = self._sets or InformationSets(group, meter)
        work = self._sets.work(weight)
        if work > _CHEAP_WORK:
            self._checks = self._checks or LightChecks(group)
            with suppress(OutOfWork):
                trial = meter.part(work if work > meter.left else min(work, meter.left - work))
                clusters = Clusters(group, self._checks.settled(trial))
                if not clusters.is_hopeless(weight, trial.left):
                    return self._distinct(clusters.elements(weight, trial), meter)
        return self._distinct(self._sets.elements(weight, meter), meter)

    def _distinct(self, chunks: Iterable[Words], meter: Meter) -> Bits:
        found, count = [self.group.rows[:0]], 0
        for chunk in chunks:
            found.append(chunk)
            count += len(chunk)
            if count * self.group.n > _MOST_LETTERS:
                self._is_too_many = True
                raise OutOfWork
        meter.spend(count * (CALL + self.group.n))
        return to_letters(np.unique(np.vstack(found), axis=0), self.group.n)

    def _add_level(self, letters: Bits, meter: Meter) -> None:
        weight, group = len(self.levels) + 1, self.group
        if len(letters):
            letters = self._without_compounds(letters, weight, meter)
        meter.spend(len(letters) * (group.n + 10 * group.rank))
        for element in as_integers(from_letters(letters)):
            if len(self._span) == group.rank:
                break
            self._span.add(element)
        self.levels.append(vertices_of(letters, weight))
        self.ranks.append(len(self._span))

    def _without_compounds(self, letters: Bits, weight: int, meter: Meter) -> Bits:
        """Returns the elements that have no lighter one as a part. Some part would have at most half the weight."""
        for level in self.levels[: weight // 2]:
            meter.spend(len(level) * (4 * CALL + len(letters) * level.shape[1] / 2))
            columns, is_compound = np.ascontiguousarray(letters.T), np.zeros(len(letters), bool)
            for part in level:
                is_compound |= (columns[part // 3] == (part % 3 + 1).astype(np.uint8)[:, None]).all(axis=0)
            letters = letters[~is_compound]
        return letters

    def letters_at(self, weight: int) -> Bits:
        """Returns the elements of this weight as a matrix of letters."""
        return letters_of_vertices(self.levels[weight - 1], self.group.n)

    def letters_up_to(self, weight: int) -> Bits:
        """Returns the elements up to this weight as one matrix of letters."""
        return np.vstack([self.group.letters[:0], *map(self.letters_at, range(1, weight + 1))])


def common_depth(
    guide: LightElements, other: LightElements, meter: Meter, *, must_agree: bool = False, share: float = 1
) -> int:
    """Lists both until the guide's levels have that share of its rank, or as far as the work allows.

    Returns the weight reached. With `must_agree`, it stops at the first level in which the two differ in size.
    """
    depth = 0
    with suppress(OutOfWork):
        while guide.ranks[depth] < share * guide.group.rank:
            guide.reach(depth + 1, meter)
            other.reach(depth + 1, meter)
            depth += 1
            if must_agree and guide.sizes(depth) != other.sizes(depth):
                break
    return depth


def compositions(letters: Bits, *, local: bool) -> Ints:
    """For each operator a number that no relabelling changes: its weight or, without `local`, that of each letter."""
    if local:
        return (letters > 0).sum(axis=1)
    counts = [(letters == letter).sum(axis=1) for letter in (1, 2, 3)]
    return np.ravel_multi_index(counts, [2**20] * 3)
