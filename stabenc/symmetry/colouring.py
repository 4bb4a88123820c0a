"""Colouring a group's vertices by what a relabelling must keep, so that it can only match vertices of one colour.

Colours are hashes. Two that collide only leave the search more to try, and each relabelling that it finds is tested.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stabenc.gf2.bits import Bits, Ints, pack
from stabenc.kernels.hashing import FIRST_MIXER, GOLDEN_RATIO, SECOND_MIXER
from stabenc.symmetry.group import PauliGroup, clashes, letters_of_vertices
from stabenc.symmetry.meter import CALL, Meter

Colours = NDArray[np.uint64]


class Rules(NamedTuple):
    """What a relabelling may do. One-qubit Cliffords can mend any sign, so `local` does not go with `signed`."""

    local: bool
    signed: bool = False


EXACT, UP_TO_SIGNS, LOCAL = Rules(False, signed=True), Rules(False), Rules(True)


def _mixed(values: Colours) -> Colours:
    values = (values + GOLDEN_RATIO) * FIRST_MIXER
    values = (values ^ (values >> np.uint64(31))) * SECOND_MIXER
    return values ^ (values >> np.uint64(29))


def qubit_colours(colours: Colours) -> Colours:
    """Returns a colour for each qubit, from those of its three vertices, in any order."""
    return colours[0::3] + colours[1::3] + colours[2::3]


class _Dependence(NamedTuple):
    """Each vertex's syndrome is its `residue` plus those of the vertices that stand alone and add up to its `tag`."""

    residues: Bits
    tags: Colours


class Colouring(NamedTuple):
    """The colours once the vertices in `path` have each been given one of their own."""

    colours: Colours
    path: tuple[int, ...]
    dependence: _Dependence | None

    def is_like(self, other: "Colouring") -> bool:
        return np.array_equal(np.sort(self.colours), np.sort(other.colours))

    def with_colour(self, colour: np.uint64) -> list[int]:
        return np.flatnonzero(self.colours == colour).tolist()


class ElementGraph:
    """A group's vertices, each joined to its qubit's others and to the elements in `levels` that have it.

    With `by_syndromes`, the linear relations among the vertices' syndromes tell them apart too. That costs more, and
    makes up for levels that do not span the group.
    """

    def __init__(self, group: PauliGroup, levels: Sequence[Ints], rules: Rules, *, by_syndromes: bool) -> None:
        self.group, self.rules, self._levels, self._by_syndromes = group, rules, levels, by_syndromes
        self._is_joined = np.zeros(3 * group.n, bool)
        for level in levels:
            self._is_joined[level] = True
        self._signs: list[Colours] = []
        self._work = CALL * (25 + 10 * len(levels)) + 10 * group.n + sum(level.size for level in levels)

    def start(self, meter: Meter) -> Colouring:
        group = self.group
        self._signs = [np.zeros(len(level), np.uint64) for level in self._levels]
        if self.rules.signed:
            meter.spend(sum(group.work_to_test(len(level)) for level in self._levels))
            signs = [group.signs_of(letters_of_vertices(level, group.n)) for level in self._levels]
            self._signs = [each.astype(np.uint64) for each in signs]
        letters = np.where(self.rules.local & (group.kinds[:, None] == 0), 0, np.arange(3))
        colours = _mixed((3 * group.kinds[:, None] + letters).ravel().astype(np.uint64))
        dependence = None
        if self._by_syndromes:
            meter.spend(group.letters.size)
            dependence = _Dependence(pack(clashes(group.letters)).view(np.uint64), np.zeros(len(colours), np.uint64))
        return self._refined(Colouring(colours, (), dependence), meter)

    def singling_out(self, colouring: Colouring, vertex: int, meter: Meter) -> Colouring:
        """Gives the vertex a colour of its own, and follows that through."""
        colours = colouring.colours.copy()
        colours[vertex] = ~colours[vertex]
        return self._refined(Colouring(colours, (*colouring.path, vertex), colouring.dependence), meter)

    def colour_to_split(self, colouring: Colouring) -> np.uint64 | None:
        """The commonest colour, among those of vertices in an element if possible. None once all differ."""
        colours, firsts, counts = np.unique(colouring.colours, return_index=True, return_counts=True)
        if counts.max() == 1:
            return None
        return colours[(counts + len(colouring.colours) * (self._is_joined[firsts] & (counts > 1))).argmax()]

    def _refined(self, colouring: Colouring, meter: Meter) -> Colouring:
        colours, path, dependence = colouring
        count = 0
        while True:
            colours = self._spread(colours, meter)
            before, count = count, len(np.unique(colours))
            if before == count < len(colours) and dependence is not None:
                colours, dependence = _with_dependence(colours, dependence, meter)
                count = len(np.unique(colours))
            if count <= before or count == len(colours):
                return Colouring(colours, path, dependence)

    def _spread(self, colours: Colours, meter: Meter) -> Colours:
        meter.spend(self._work)
        heard = colours.copy()
        for level, signs in zip(self._levels, self._signs, strict=True):
            elements = _mixed(colours[level].sum(axis=1) + signs)
            np.add.at(heard, level.ravel(), np.repeat(elements, level.shape[1]))
        heard = _mixed(heard)
        return _mixed(heard + np.repeat(_mixed(qubit_colours(heard)), 3))


def _with_dependence(colours: Colours, dependence: _Dependence, meter: Meter) -> tuple[Colours, _Dependence]:
    """Returns the colours refined by linear dependence, and that dependence.

    A vertex learns which lone vertices its syndrome is the sum of, or else which others differ from it by such.
    """
    residues, tags = dependence.residues.copy(), dependence.tags.copy()
    _, firsts, counts = np.unique(colours, return_index=True, return_counts=True)
    lone = firsts[counts == 1]
    for vertex in lone[residues[lone].any(axis=1)].tolist():
        meter.spend(8 * CALL + len(colours))
        residue = residues[vertex].copy()
        word = int((residue != 0).argmax())
        if residue[word]:
            has_pivot = residues[:, word] & np.uint64(int(residue[word]) & -int(residue[word])) != 0
            tags[has_pivot] ^= tags[vertex] ^ colours[vertex]
            residues[has_pivot] ^= residue
    meter.spend(40 * CALL + 3 * residues.size + 20 * len(colours))
    word_keys = _mixed(np.arange(residues.shape[1], dtype=np.uint64))
    _, classes = np.unique(_mixed(residues ^ word_keys).sum(axis=1), return_inverse=True)
    by_class = np.zeros(len(colours), np.uint64)
    np.add.at(by_class, classes, colours)
    learnt = np.where(residues.any(axis=1), by_class[classes], tags)
    return _mixed(colours + _mixed(learnt)), _Dependence(residues, tags)
