"""Pauli operators without their signs, as integers: X on qubit q is bit q, and Z on it is bit n + q."""

from collections.abc import Iterable

import numpy as np
import stim

from stabenc.gf2.span import combine, ones, transposed


def as_vector(pauli: stim.PauliString) -> int:
    """Returns the operator as an integer, without its sign."""
    xs, zs = (int.from_bytes(half.tobytes(), "little") for half in pauli.to_numpy(bit_packed=True))
    return xs | zs << len(pauli)


def as_pauli(vector: int, n: int) -> stim.PauliString:
    bits = np.zeros(2 * n, bool)
    bits[list(ones(vector))] = True
    return stim.PauliString.from_numpy(xs=bits[:n], zs=bits[n:])


def weight_of(vector: int, n: int) -> int:
    """The number of qubits on which the operator acts."""
    return ((vector | vector >> n) & ((1 << n) - 1)).bit_count()


def exchanged(vector: int, n: int) -> int:
    """Returns the vector with X and Z exchanged.

    That shares an odd number of bits with each operator that anticommutes with the vector.
    """
    return vector >> n | (vector & ((1 << n) - 1)) << n


class AnticommutationTable:
    """A table of which of some operators another anticommutes with. A look-up's time follows its weight."""

    def __init__(self, vectors: Iterable[int], n: int) -> None:
        self._columns = transposed((exchanged(vector, n) for vector in vectors), 2 * n)

    def of(self, vector: int) -> int:
        """Returns a mask of the positions of the operators that anticommute with this one."""
        return combine(self._columns, vector)
