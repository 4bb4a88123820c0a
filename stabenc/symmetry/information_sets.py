"""Listing a group's elements of one weight by Brouwer and Zimmermann's method, which suits short dense codes.

Elimination splits the generators into *digits*: the one or two rows whose pivots are on a qubit. A sum of t digits
acts on t of those qubits. So with several disjoint sets of such qubits, a light element has few digits in one of them.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from stabenc.gf2.bits import Bits, Words
from stabenc.symmetry.group import PauliGroup
from stabenc.symmetry.meter import CALL, Meter

_MOST_SETS = 8
_MOST_WORDS_IN_A_TABLE = 2**22
_MOST_WORDS_IN_A_CHUNK = 2**16  # So that it stays in the cache.
_WORK_PER_WORD = 0.1


def weights_of(rows: Words) -> Bits:
    """Returns the weight of each packed operator."""
    xs, zs = np.hsplit(rows.view(np.uint64), 2)
    return np.bitwise_count(xs | zs).sum(axis=1)


class Elimination:
    """Row reduction that takes its pivots from whichever qubits it is given."""

    def __init__(self, group: PauliGroup, meter: Meter) -> None:
        meter.spend(25 * CALL * group.n + group.rank * group.rows.size / 8)
        self.rows, self.is_free = group.rows.copy(), np.ones(group.rank, bool)

    def _column(self, qubit: int, half: int) -> Bits:
        return (self.rows[:, half * (self.rows.shape[1] // 2) + (qubit >> 6)] >> (qubit & 63)) & 1 > 0

    def has_two_pivots(self, qubit: int) -> bool:
        xs, zs = self._column(qubit, 0)[self.is_free], self._column(qubit, 1)[self.is_free]
        return bool(xs.any() and zs.any() and (xs != zs).any())

    def pivot_on(self, qubit: int) -> list[int]:
        """Eliminates on this qubit, and returns the rows that get a pivot there."""
        pivots = []
        for half in (0, 1):
            column = self._column(qubit, half)
            row = int((column & self.is_free).argmax())
            if column[row] and self.is_free[row]:
                self.is_free[row] = column[row] = False
                self.rows[column] ^= self.rows[row]
                pivots.append(row)
        return pivots


class _Split:
    """One split of the generators. `spare` of its digits have no qubit, since the rows outnumber the pivots."""

    def __init__(self, group: PauliGroup, qubits: Sequence[int], meter: Meter) -> None:
        elimination = Elimination(group, meter)
        pivots = {qubit: elimination.pivot_on(qubit) for qubit in qubits if elimination.has_two_pivots(qubit)}
        pivots |= {qubit: rows for qubit in qubits if (rows := elimination.pivot_on(qubit))}
        free = np.flatnonzero(elimination.is_free).tolist()
        spare = [free[start : start + 2] for start in range(0, len(free), 2)]
        self.qubits, self.spare = set(pivots), len(spare)
        self.values = [_sums_of(elimination.rows[rows]) for rows in [*pivots.values(), *spare]]
        # By number of digits, the sums in the order of their last digit, and how many come before each digit.
        self._tables = [(np.zeros((group.rows.shape[1], 1), np.int64), [1] * (len(self.values) + 1))]

    def count(self, size: int) -> int:
        """How many sums have so many digits."""
        wide = sum(len(values) > 1 for values in self.values)
        narrow = len(self.values) - wide
        return sum(math.comb(wide, some) * 3**some * math.comb(narrow, size - some) for some in range(size + 1))

    def sums(self, size: int) -> Iterator[Words]:
        """Yields the sums of so many digits in chunks, with a column for each sum."""
        words = len(self._tables[0][0])
        while len(self._tables) <= size and self.count(len(self._tables)) * words <= _MOST_WORDS_IN_A_TABLE:
            table, before = self._tables[-1]
            by_digit = [
                np.hstack([table[:, : before[digit]] ^ value[:, None] for value in values])
                for digit, values in enumerate(self.values)
            ]
            self._tables.append((np.hstack(by_digit), [0, *np.cumsum([each.shape[1] for each in by_digit])]))
        return self._sums_below(size, len(self.values), np.zeros(words, np.int64))

    def _sums_below(self, size: int, end: int, offset: Words) -> Iterator[Words]:
        if size < len(self._tables):
            table, before = self._tables[size]
            wanted, at_once = table[:, : before[end]], _MOST_WORDS_IN_A_CHUNK // len(table)
            for start in range(0, before[end], at_once):
                yield wanted[:, start : start + at_once] ^ offset[:, None]
            return
        for digit in range(size - 1, end):
            for value in self.values[digit]:
                yield from self._sums_below(size - 1, digit, offset ^ value)


def _sums_of(rows: Words) -> Words:
    return rows if len(rows) == 1 else np.vstack([rows, rows[0] ^ rows[1]])


class InformationSets:
    """A lister of a group's elements of one weight, from disjoint information sets."""

    def __init__(self, group: PauliGroup, meter: Meter) -> None:
        self._words = group.rows.shape[1]
        self._sets: list[_Split] = []
        # Neighbours in a file tend to share a check, and qubits that hold a whole check make a poor set.
        unused = sorted(range(group.n), key=lambda qubit: qubit * (math.sqrt(5) - 1) / 2 % 1)
        while len(self._sets) < _MOST_SETS and 4 * len(unused) > group.rank:
            digits = _Split(group, unused, meter)
            if not digits.qubits:
                break
            self._sets.append(digits)
            unused = [qubit for qubit in unused if qubit not in digits.qubits]

    def _depths(self, weight: int) -> list[int]:
        """For each set, the most digits to add up, so that every element that is missed is heavier than this."""
        depths = [-1] * len(self._sets)
        for _ in range(weight + 1):
            deeper = [max(depth + 1, digits.spare) for depth, digits in zip(depths, self._sets, strict=True)]
            cheapest = min(range(len(depths)), key=lambda index: self._count_up_to(index, deeper[index]))
            depths[cheapest] = deeper[cheapest]
            if depths[cheapest] >= len(self._sets[cheapest].values):  # That is the whole group.
                return [depth if index == cheapest else -1 for index, depth in enumerate(depths)]
        return depths

    def _count_up_to(self, index: int, depth: int) -> int:
        return sum(self._sets[index].count(size) for size in range(1, depth + 1))

    def work(self, weight: int) -> float:
        """The steps that `elements` takes."""
        sums = sum(self._count_up_to(index, depth) for index, depth in enumerate(self._depths(weight)))
        return 100 * CALL * weight + min(sums, 2**200) * (self._words + 1) * _WORK_PER_WORD

    def elements(self, weight: int, meter: Meter) -> Iterator[Words]:
        """Yields the elements of this weight, packed, in chunks, and some more than once."""
        meter.spend(self.work(weight))
        half = self._words // 2
        for digits, depth in zip(self._sets, self._depths(weight), strict=True):
            for size in range(1, depth + 1):
                for sums in digits.sums(size):
                    supports = (sums[:half] | sums[half:]).view(np.uint64)
                    found = np.flatnonzero(np.bitwise_count(supports).sum(axis=0, dtype=np.uint16) == weight)
                    if len(found):
                        yield np.ascontiguousarray(sums[:, found].T)
