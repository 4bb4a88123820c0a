"""Listing a group's elements of one weight by growing clusters, which suits long codes with light checks.

An element commutes with every check. So while a part of it breaks some check, the rest has a letter that breaks it too.
"""

import math
import random
from collections.abc import Iterator

import numpy as np

from stabenc.gf2.bits import Bits, Ints, Words, from_letters, pack, to_letters
from stabenc.gf2.span import Span, as_integers
from stabenc.symmetry.group import PauliGroup, clashes, letters_of_vertices
from stabenc.symmetry.information_sets import Elimination, weights_of
from stabenc.symmetry.meter import CALL, Meter

_MOST_IDLE_ROUNDS = 6
_HEAVY_RATIO = 1.5  # A check is heavy past so many times the median weight.
_MOST_CHILDREN_AT_ONCE = 2**15
_LETTERS_PRUNED = 2  # The last few of a cluster have almost no choice.


class LightChecks:
    """A light basis of the group, from eliminations in random orders. A circuit's own generators are often dense."""

    def __init__(self, group: PauliGroup) -> None:
        self._group, self._draw = group, random.Random(0).random
        self._rows = from_letters(group.given)
        self._weight, self._idle_rounds = float("inf"), 0

    def settled(self, meter: Meter) -> Bits:
        """Returns the basis, lightest first, once it stops improving. If work runs out, the next call goes on."""
        group = self._group
        while self._idle_rounds < _MOST_IDLE_ROUNDS:
            elimination = Elimination(group, meter)
            for qubit in sorted(range(group.n), key=lambda _: self._draw()):
                elimination.pivot_on(qubit)
            meter.spend(2 * group.rank * (group.rank + CALL))
            self._keep_lightest(np.vstack([self._rows, elimination.rows]))
        return to_letters(self._rows, group.n)

    def _keep_lightest(self, rows: Words) -> None:
        rows, span = rows[np.argsort(weights_of(rows), kind="stable")], Span()
        self._rows = rows[[len(span) < self._group.rank and span.add(each)[0] > 0 for each in as_integers(rows)]]
        weight = int(weights_of(self._rows).sum())
        self._idle_rounds = 0 if weight < self._weight else self._idle_rounds + 1
        self._weight = weight


class Clusters:
    """A lister of a group's elements of one weight, which grows clusters of letters along the given generators."""

    def __init__(self, group: PauliGroup, generators: Bits) -> None:
        broken = clashes(np.vstack([generators, group.logicals]))
        self._n, self._syndromes = group.n, pack(broken).view(np.uint64)
        # Heavy checks, such as logical operators, would spoil the bound on how many checks one letter can mend.
        weights = broken.sum(axis=0) / 2
        self._typical_weight = float(np.median(weights[: group.rank]))
        is_light = weights <= _HEAVY_RATIO * self._typical_weight
        self._light_checks = pack(is_light[None]).view(np.uint64)
        self._most_mended = int(broken[:, is_light].sum(axis=1).max())
        self._breaking = np.nonzero(broken.T)[1]  # The vertices that break each check in turn.
        self._counts = broken.sum(axis=0)
        self._starts = np.cumsum(self._counts) - self._counts

    def is_hopeless(self, weight: int, steps: float) -> bool:
        """Whether the checks are so heavy that the clusters would surely outnumber the steps."""
        return (weight - _LETTERS_PRUNED) * math.log(self._typical_weight) > math.log(1 + steps / self._n)

    def elements(self, weight: int, meter: Meter) -> Iterator[Words]:
        """Yields the elements of this weight, packed, in chunks, and some more than once.

        One that has a lighter one as a part may be missed.
        """
        for found in self._grown(np.arange(3 * self._n)[:, None], self._syndromes, weight - 1, meter):
            meter.spend(found.size + len(found) * self._n)
            yield from_letters(letters_of_vertices(found, self._n))

    def _grown(self, clusters: Ints, syndromes: Bits, left: int, meter: Meter) -> Iterator[Ints]:
        """Yields the elements that clusters grow into with `left` more letters.

        Each cluster is a row of vertices that starts with its lowest qubit.
        """
        is_open = syndromes.any(axis=1)
        if left == 0:
            yield clusters[~is_open]
            return
        is_open &= np.bitwise_count(syndromes & self._light_checks).sum(axis=1) <= left * self._most_mended
        clusters, syndromes = clusters[is_open], syndromes[is_open]
        checks = _lowest_bits(syndromes)
        at_once = max(1, _MOST_CHILDREN_AT_ONCE // int(self._counts[checks].max(initial=1)))
        for start in range(0, len(clusters), at_once):
            parents, vertices = self._choices(checks[start : start + at_once])
            parents += start
            meter.spend(40 * CALL + len(parents) * (3 + (clusters.shape[1] + syndromes.shape[1]) / 2))
            is_later = vertices // 3 > clusters[parents, 0] // 3
            parents, vertices = parents[is_later], vertices[is_later]
            children = np.column_stack([clusters[parents], vertices])
            is_new = (children[:, :-1] // 3 != vertices[:, None] // 3).all(axis=1)
            changed = syndromes[parents[is_new]] ^ self._syndromes[vertices[is_new]]
            yield from self._grown(children[is_new], changed, left - 1, meter)

    def _choices(self, checks: Ints) -> tuple[Ints, Ints]:
        """Each position in `checks`, beside each vertex that breaks that check."""
        counts = self._counts[checks]
        positions = np.repeat(np.arange(len(checks)), counts)
        offsets = np.arange(len(positions)) - (np.cumsum(counts) - counts)[positions]
        return positions, self._breaking[self._starts[checks][positions] + offsets]


def _lowest_bits(rows: Bits) -> Ints:
    words = (rows != 0).argmax(axis=1)
    lowest = rows[np.arange(len(rows)), words]
    return 64 * words + np.bitwise_count(~lowest & (lowest - np.uint64(1)))
