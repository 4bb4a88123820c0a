"""Pauli operators as rows of 64-bit words: the X half, then the Z half, with qubit q at bit q % 64 of word q // 64.

One qubit's part of a row is a *letter*: x + 2z.
"""

import hashlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import stim
from numpy.typing import NDArray

Words = NDArray[np.int64]
Bits = NDArray[Any]  # Of uint8. numpy's stubs lose the type at each shift or mask.
Ints = NDArray[np.signedinteger[Any]]
Binary = NDArray[np.integer | np.bool_]  # Zeros and ones, in any width.

X, Z, Y = 1, 2, 3
LETTERS = "IXZY"

# Stim finds numpy at its first conversion, and deadlocks if two threads make that at once. An import runs on one.
stim.PauliString(1).to_numpy()


def word_count(bits: int) -> int:
    """How many 64-bit words hold so many bits."""
    return (bits + 63) >> 6


def pack(bits: Binary) -> Words:
    """Each row of a binary matrix as words, with zeros past its last column."""
    rows, columns = bits.shape
    packed = np.zeros((rows, 8 * word_count(columns)), np.uint8)
    packed[:, : (columns + 7) >> 3] = np.packbits(bits, axis=1, bitorder="little")
    return packed.view(np.int64)


def unpack(words: Words, columns: int) -> Bits:
    """The inverse of `pack`, for a matrix with so many columns."""
    return np.unpackbits(np.ascontiguousarray(words).view(np.uint8), axis=1, count=columns, bitorder="little")


def pack_halves(x: Binary, z: Binary) -> Words:
    """Rows from the matrices of X bits and of Z bits. Each half starts a new word."""
    return np.hstack([pack(x), pack(z)])


def unpack_halves(rows: Words, n: int) -> tuple[Bits, Bits]:
    """The matrices of X bits and of Z bits, with a column for each qubit."""
    half = word_count(n)
    return unpack(rows[:, :half], n), unpack(rows[:, half:], n)


def to_letters(rows: Words, n: int) -> Bits:
    """A matrix of letters, with a row for each operator and a column for each qubit."""
    x, z = unpack_halves(rows, n)
    return x | (z << 1)


def from_letters(letters: Bits) -> Words:
    """The inverse of `to_letters`."""
    return pack_halves(letters & 1, letters >> 1)


def anticommuting(letters: Bits, letter: int | Bits) -> Bits:
    """Where the letters anticommute with the other, or with the others that they are broadcast against."""
    return (letters != 0) & (letters != letter) & (letter != 0)


def from_paulis(paulis: Sequence[stim.PauliString], n: int) -> tuple[Words, Bits]:
    """The rows of operators on n qubits, and a sign bit for each: 1 where it is negative."""
    count, used = len(paulis), (n + 7) >> 3
    packed = np.zeros((2 * count, 8 * word_count(n)), np.uint8)
    halves = b"".join([half for pauli in paulis for half in pauli.to_numpy(bit_packed=True)])  # type: ignore[misc]
    packed[:, :used] = np.frombuffer(halves, np.uint8).reshape(2 * count, used)
    signs = np.array([pauli.sign == -1 for pauli in paulis], np.uint8)
    return packed.view(np.int64).reshape(count, 2 * word_count(n)), signs


def to_paulis(rows: Words, n: int, signs: Bits | None = None) -> list[stim.PauliString]:
    """The inverse of `from_paulis`. Without `signs`, every operator is positive."""
    half, used = 8 * word_count(n), (n + 7) >> 3
    packed = np.ascontiguousarray(rows).view(np.uint8)
    build = stim.PauliString.from_numpy
    paulis = [
        build(xs=xs, zs=zs, num_qubits=n)
        for xs, zs in zip(packed[:, :used], packed[:, half : half + used], strict=True)
    ]
    if signs is not None:
        for row in np.flatnonzero(signs):
            paulis[row].sign = -1
    return paulis


def product(left: Binary, right: Binary) -> Bits:
    """A matrix product over GF(2). BLAS does it in float32, which is exact for sums below 2**24."""
    return ((left.astype(np.float32) @ right.astype(np.float32)).astype(np.int32) & 1).astype(np.uint8)


def seeded_bytes(label: str, count: int) -> Bits:
    """Random bytes from a hash, since numpy's streams may change between versions and ours must not."""
    return np.frombuffer(hashlib.shake_128(label.encode()).digest(count), np.uint8)
