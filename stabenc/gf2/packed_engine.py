"""Row reduction on 64-bit words, in numba."""

import numpy as np

from stabenc.gf2.bits import Bits, Ints, Words
from stabenc.kernels.intrinsics import popcount
from stabenc.kernels.jit import helper, quick_kernel

_PRIMARY, _SECONDARY = range(2)  # Kinds of generator, and the halves of a row that their pivots are in.


@helper
def _count_ys(rows: Words, row: int) -> int:
    half = rows.shape[1] >> 1
    total = 0
    for word in range(half):
        total += popcount(rows[row, word] & rows[row, half + word])
    return total


@helper
def _clear_column(rows: Words, phases: Ints, pivot_row: int, word: int, bit: int) -> None:
    """Multiplies the pivot row into each other row that has the bit. A row is i^phase X^x Z^z."""
    half = rows.shape[1] >> 1
    source = rows[pivot_row]
    for row in range(len(rows)):
        if row != pivot_row and (rows[row, word] >> bit) & 1:
            target = rows[row]
            target_z = target[half:]
            crossings = 0
            for index in range(half):
                crossings ^= target_z[index] & source[index]
            for index in range(len(target)):
                target[index] ^= source[index]
            phases[row] += (phases[pivot_row] & 3) + 2 * (popcount(crossings) & 1)


@quick_kernel
def reduce_packed(given: Words, signs: Bits, n: int) -> tuple[Words, Bits, Ints, int]:
    """The fields of a `Reduction`, for commuting rows. Those given are left as they are."""
    rows = given.copy()
    count, half = len(rows), rows.shape[1] >> 1
    phases = np.empty(count, np.int64)
    for row in range(count):
        phases[row] = 2 * np.int64(signs[row]) + _count_ys(rows, row)

    is_pivot_row = np.zeros(count, np.uint8)
    row_of = np.full((2, n), -1, np.int64)  # By kind and pivot qubit.
    d = 0
    for kind in (_PRIMARY, _SECONDARY):
        for qubit in range(n - 1, -1, -1):
            if row_of[_PRIMARY, qubit] >= 0:
                continue
            word, bit = kind * half + (qubit >> 6), qubit & 63
            for row in range(count):
                if not is_pivot_row[row] and (rows[row, word] >> bit) & 1:
                    _clear_column(rows, phases, row, word, bit)
                    is_pivot_row[row] = 1
                    row_of[kind, qubit] = row
                    d += 1
                    break

    reduced = np.empty((d, 2 * half), np.int64)
    reduced_signs = np.empty(d, np.uint8)
    pivots = np.empty(d, np.int64)
    position = b = 0
    for kind in (_PRIMARY, _SECONDARY):
        for qubit in range(n):
            row = row_of[kind, qubit]
            if row >= 0:
                for word in range(2 * half):
                    reduced[position, word] = rows[row, word]
                reduced_signs[position] = ((phases[row] - _count_ys(rows, row)) >> 1) & 1
                pivots[position] = qubit
                position += 1
                if kind == _PRIMARY:
                    b += 1
    return reduced, reduced_signs, pivots, b
