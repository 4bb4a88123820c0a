"""Logical operators, kept as packed rows: on small codes, Pauli strings take as long to make as a whole encoder."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import stim

from stabenc.base.states import FIXED_BY, letters_of
from stabenc.codes.code import StabilizerCode, standard_basis
from stabenc.gf2.bits import Bits, Words, from_letters, from_paulis, to_letters, to_paulis, word_count

_ROWS_AT_ONCE = 1024  # Unpacked, a row takes a byte for each qubit.


class Operators(NamedTuple):
    """Signed Pauli operators on n qubits."""

    rows: Words
    signs: Bits
    n: int

    @classmethod
    def of(cls, paulis: Sequence[stim.PauliString], n: int) -> "Operators":
        return cls(*from_paulis(paulis, n), n)

    def paulis(self) -> list[stim.PauliString]:
        return to_paulis(self.rows, self.n, self.signs)

    def equals(self, other: "Operators") -> bool:
        return self.n == other.n and np.array_equal(self.rows, other.rows) and np.array_equal(self.signs, other.signs)

    def moved_to(self, qubits: Sequence[int], width: int) -> "Operators":
        """The same operators with qubit i on `qubits[i]`, of `width` in all."""
        rows = np.empty((len(self.rows), 2 * word_count(width)), np.int64)
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            chunk = self.rows[start : start + _ROWS_AT_ONCE]
            letters = np.zeros((len(chunk), width), np.uint8)
            letters[:, qubits] = to_letters(chunk, self.n)
            rows[start : start + _ROWS_AT_ONCE] = from_letters(letters)
        return Operators(rows, self.signs, width)


class Basis(NamedTuple):
    """Logical X and logical Z of each logical qubit."""

    xs: Operators
    zs: Operators

    @classmethod
    def of(cls, xs: Sequence[stim.PauliString], zs: Sequence[stim.PauliString], n: int) -> "Basis":
        return cls(Operators.of(xs, n), Operators.of(zs, n))

    @classmethod
    def from_rows(cls, rows: Words, n: int, signs: Bits | None = None) -> "Basis":
        """Returns the basis whose rows are every X, and then every Z. Without `signs` they are positive."""
        k = len(rows) // 2
        if signs is None:
            signs = np.zeros(2 * k, np.uint8)
        return cls(Operators(rows[:k], signs[:k], n), Operators(rows[k:], signs[k:], n))

    def fixing(self, state: str) -> Operators:
        """For each logical qubit, the operator that is +1 in this state."""
        if state in ("zero", "plus"):
            return self.zs if state == "zero" else self.xs
        fixed = []
        for letter, x, z in zip(letters_of(state, len(self.xs.rows)), self.xs.paulis(), self.zs.paulis(), strict=True):
            axis, is_negated = FIXED_BY[letter]
            operator = {"X": x, "Y": 1j * x * z, "Z": z}[axis]
            fixed.append(-operator if is_negated else operator)
        return Operators.of(fixed, self.xs.n)


def pinned_basis(code: StabilizerCode) -> Basis | None:
    """Returns the code's pinned logical operators, or None if it has none."""
    xs = code.logical_x
    return None if xs is None else Basis.of(xs, code.logical_z or [], code.n)


def basis_of(code: StabilizerCode) -> Basis:
    """Returns the basis in which a code's states are named: its pinned operators, or those of its standard form."""
    pinned = pinned_basis(code)
    if pinned is not None:
        return pinned
    rows, signs = standard_basis(code)
    return Basis.from_rows(rows, code.n, signs)
