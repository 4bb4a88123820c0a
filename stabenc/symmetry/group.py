"""A stabilizer group as a matrix of letters, with a row for each operator and a column for each qubit.

A *vertex* is one letter on one qubit: X, Z and Y on qubit q are 3q, 3q + 1 and 3q + 2. A *relabelling* is an array with
the vertex that each vertex goes to. It is a permutation of the qubits with one-qubit Cliffords, signs aside.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from stabenc.codes.logicals import input_qubits, logical_rows
from stabenc.gf2.bits import Bits, Ints, Words, Y, from_letters, product, seeded_bytes, to_letters
from stabenc.gf2.reduction import reduce_generators
from stabenc.gf2.span import as_integers, ones
from stabenc.symmetry.meter import CALL

_PROBES = 4
_PRODUCTS_PER_STEP = 100  # Of two bits, in a product of matrices.


def as_bits(letters: Bits) -> Bits:
    """The matrix [X|Z]."""
    return np.hstack([letters & 1, letters >> 1])


def letters_of_vertices(elements: Ints, n: int) -> Bits:
    """Returns the matrix of letters for rows that each list an operator's vertices."""
    letters = np.zeros((len(elements), n), np.uint8)
    np.put_along_axis(letters, elements // 3, elements % 3 + 1, axis=1)
    return letters


def vertices_of(letters: Bits, weight: int) -> Ints:
    """A row of vertices for each operator. All of them have this weight."""
    qubits = np.nonzero(letters)[1]
    return (3 * qubits + letters[letters > 0] - 1).reshape(len(letters), weight)


def relabelled(letters: Bits, relabelling: Ints, n: int) -> Bits:
    """The operators' images, on n qubits."""
    table = np.zeros((letters.shape[1], 4), np.uint8)
    table[:, 1:] = relabelling.reshape(-1, 3) % 3 + 1
    images = np.zeros((len(letters), n), np.uint8)
    images[:, permutation_of(relabelling)] = table[np.arange(len(table)), letters]
    return images


def permutation_of(relabelling: Ints) -> Ints:
    """The qubit that each qubit goes to."""
    return relabelling[::3] // 3


def clashes(operators: Bits) -> Bits:
    """For each vertex, which of the operators anticommute with it."""
    columns = operators.T[:, None, :]
    return ((columns != 0) & (columns != np.arange(1, 4)[:, None])).reshape(3 * operators.shape[1], len(operators))


class PauliGroup:
    """A stabilizer group, whose generators in reduced form are `letters`.

    A qubit can only be matched with one of its own kind, and only those of kind 0 may change their letters.
    """

    def __init__(self, rows: Words, signs: Bits, n: int, kinds: Ints | None = None) -> None:
        self.rows, self.signs, self._pivots, self._b = reduce_generators(rows, signs, n, "packed")
        self.n, self.rank = n, len(self.rows)
        self.given, self.letters = to_letters(rows, n), to_letters(self.rows, n)
        self.kinds = np.zeros(n, np.int64) if kinds is None else kinds

    @cached_property
    def logicals(self) -> Bits:
        """The logical operators. With the generators, they span all that commutes with the group."""
        inputs = input_qubits(self._pivots, self.n)
        return to_letters(logical_rows(self.rows, self._pivots, self._b, inputs), self.n)

    @cached_property
    def probes(self) -> Bits:
        """A few random elements. A relabelling that is wrong on any generator is most likely wrong on one of these."""
        factors = seeded_bytes("probes", _PROBES * self.rank).reshape(_PROBES, self.rank) & 1
        return product(factors, self.letters & 1) | product(factors, self.letters >> 1) << 1

    @cached_property
    def _bits(self) -> Bits:
        return as_bits(self.letters)

    def _factors(self, elements: Bits) -> Bits:
        """Which generators each element is the product of."""
        return np.hstack([elements[:, self._pivots[: self._b]] & 1, elements[:, self._pivots[self._b :]] >> 1])

    def contains(self, operators: Bits) -> bool:
        """Whether all of them are elements, signs aside."""
        return np.array_equal(product(self._factors(operators), self._bits), as_bits(operators))

    def signs_of(self, elements: Bits) -> Bits:
        """Returns a sign bit for each element: 1 where the group has it with a minus sign."""
        factors = self._factors(elements)
        own_phases = (2 * self.signs + (self.letters == Y).sum(axis=1)) % 4
        crossings = (product(factors, self._crossings) & factors).sum(axis=1, dtype=np.int64)
        phases = factors @ own_phases.astype(np.int64) + 2 * crossings - (elements == Y).sum(axis=1)
        return (phases % 4 // 2).astype(np.uint8)

    @cached_property
    def _crossings(self) -> Bits:
        """Whether a later generator's Xs change sign as they move left past an earlier one's Zs."""
        return np.triu(product(self.letters >> 1, (self.letters & 1).T), 1)

    def work_to_test(self, count: int) -> float:
        """The steps that `contains` or `signs_of` takes for so many operators."""
        return 30 * CALL + count * self.n * (2 + 2 * self.rank / _PRODUCTS_PER_STEP)

    def blocks(self) -> Iterator[list[int]]:
        """The smallest sets of qubits such that the group is a product of groups on them."""
        merged: list[int] = []
        for support in as_integers(from_letters((self.letters > 0).astype(np.uint8))):
            apart = [block for block in merged if not block & support]
            merged = [*apart, support | sum(block for block in merged if block & support)]
        idle = [1 << qubit for qubit in np.flatnonzero(~self.letters.any(axis=0)).tolist()]
        for block in sorted(merged + idle, key=lambda block: block & -block):
            yield list(ones(block))

    def on(self, qubits: list[int]) -> "PauliGroup":
        """Returns the group's factor on these qubits, which make up some of its `blocks`."""
        if qubits == list(range(self.n)):
            return self
        own = self.letters[:, qubits].any(axis=1)
        part = PauliGroup(from_letters(self.letters[own][:, qubits]), self.signs[own], len(qubits), self.kinds[qubits])
        given = self.given[:, qubits]
        part.given = given[given.any(axis=1)]
        return part
