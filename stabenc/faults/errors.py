"""Errors on a code's qubits, as the integers of `codes/vectors.py`."""

import random
from collections.abc import Iterator, Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from stabenc.codes.vectors import weight_of
from stabenc.faults.joining import SumTable
from stabenc.faults.subsets import SubsetSearch, table_of
from stabenc.gf2.bits import word_count
from stabenc.gf2.span import Span, as_words, combine, mask_of, relations, transposed

_WORK_PER_ROW_OPERATION = 10
_SETTING_UP = 8  # Row operations that each error costs before any is done.
_QUBITS_THAT_DOUBLE_A_ROW = 2000  # At this width a row operation takes twice as long.
_MOST_ROUNDS_PER_QUBIT = 20
_WORK_PER_GUESSING_STEP = 30  # The first guess gets one step in so many.


def _one_qubit_error(letter: str, qubit: int, n: int) -> int:
    x, z = 1 << qubit, 1 << (n + qubit)
    return {"X": x, "Z": z, "Y": x | z}[letter]


def of_one_letter(group: list[int], letter: str, n: int) -> list[int]:
    """Generators of the group's elements that are products of this letter alone."""
    others = [vector >> n if letter == "X" else vector & ((1 << n) - 1) for vector in group]
    return [vector for subset in relations(others) if (vector := combine(group, subset))]


class Errors(NamedTuple):
    """The one-qubit errors of some letters ("X", "Z" or "XZY"), and the stabilizers that each anticommutes with."""

    n: int
    letters: str
    vectors: list[int]
    syndromes: list[int]

    @classmethod
    def against(cls, stabilizers: Sequence[int], letters: str, n: int) -> "Errors":
        columns = transposed(stabilizers, 2 * n)
        vectors = [_one_qubit_error(letter, qubit, n) for qubit in range(n) for letter in letters]
        return cls(n, letters, vectors, [combine(columns[n:] + columns[:n], vector) for vector in vectors])

    def count_up_to(self, weight: int) -> int:
        """Returns a bound on how many syndromes the errors up to this weight have."""
        count = sum(comb(self.n, size) * len(self.letters) ** size for size in range(weight + 1))
        return min(count, 1 << max(self.syndromes, default=0).bit_length())

    def light_syndromes(self, weight: int, bits: int) -> SumTable:
        """Returns a table of the syndromes of the errors up to this weight, against so many stabilizers."""
        words = max(1, word_count(bits))
        return table_of(as_words(self.syndromes, words), words, weight, self.count_up_to(weight))

    def information_sets(self, work: float) -> Iterator[tuple[Span, list[int]]]:
        """Eliminates on the qubits in random orders. Yields the syndromes' span, and the silent errors that fell out.

        Tags in the span are errors, so it solves for an error with a given syndrome. These tend to be light.
        """
        draw, each = random.Random(0).random, len(self.letters)
        operations = _SETTING_UP + self.n * (1 + self.n / _QUBITS_THAT_DOUBLE_A_ROW) / 2
        one_round = _WORK_PER_ROW_OPERATION * self.n * min(each, 2) * operations
        for _ in range(max(1, min(int(work / one_round), _MOST_ROUNDS_PER_QUBIT * self.n))):
            span, silent = Span(), []
            for qubit in sorted(range(self.n), key=lambda _: draw()):
                for item in sorted(range(each * qubit, each * qubit + each), key=lambda _: draw())[:2]:
                    left, error = span.add(self.syndromes[item], self.vectors[item])
                    if not left:
                        silent.append(error)
            yield span, silent

    def lightest_with(self, syndrome: int, at_least: int, work: float) -> tuple[int, int]:
        """A light error with this syndrome, and a proved lower bound on the weight of all: its own, if work allows."""
        candidates = (span.reduce(syndrome)[1] for span, _ in self.information_sets(work / _WORK_PER_GUESSING_STEP))
        best = min(candidates, key=lambda error: weight_of(error, self.n))
        search = SubsetSearch(self.syndromes, [1] * len(self.syndromes), 1, syndrome)
        nothing = SumTable(np.zeros((1, 1), np.int64), np.full(1, -1, np.int32), *np.zeros((2, 1), np.int32))
        for size in range(at_least, weight_of(best, self.n)):
            plan = search.plan(size)
            if plan.work > work:
                return best, size
            found = search.find(plan, nothing, lambda _: None)
            if found is not None:
                return combine(self.vectors, mask_of(found)), size
        return best, weight_of(best, self.n)
