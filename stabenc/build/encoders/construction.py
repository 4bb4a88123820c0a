"""The construction of Cleve and Gottesman (quant-ph/9607030), with Gottesman's errata.

docs/construction.md explains the four places where it differs from the paper as printed.
"""

import numpy as np

from stabenc.circuits.gates import CONTROLLED, Gates
from stabenc.codes.logicals import entry
from stabenc.gf2.bits import Bits, Ints, Words, X, Y, Z
from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.jit import bit, helper, quick_kernel


@helper
def _put(gates: Gates, count: int, gate: int, first: int, second: int) -> int:
    gates[count, 0], gates[count, 1], gates[count, 2] = gate, first, second
    return count + 1


@quick_kernel
def paper_gates(rows: Words, signs: Bits, pivots: Ints, b: int, inputs: Ints, prepare: Ints) -> Gates:
    """Returns the paper's gates for a `Reduction`'s fields.

    `prepare` has the gate that makes each letter's state of each sign.
    """
    d, half = len(rows), rows.shape[1] >> 1
    most = d
    for row in range(d):
        for word in range(half):
            most += popcount(rows[row, word] | rows[row, half + word])
    gates = np.empty((most, 3), np.int32)
    count = 0

    for row in range(b, d):
        if signs[row]:
            count = _put(gates, count, prepare[Z, 1], pivots[row], 0)
    for qubit in inputs:
        for row in range(b, d):
            if entry(rows, row, half, qubit):
                count = _put(gates, count, CONTROLLED + X, qubit, pivots[row])

    still_zero = np.zeros(half, np.int64)  # Primary pivots not yet past their turn: Z on them does nothing.
    for row in range(b):
        still_zero[pivots[row] >> 6] |= bit(pivots[row])
    for row in range(b):
        pivot = pivots[row]
        count = _put(gates, count, prepare[Y if entry(rows, row, half, pivot) else X, signs[row]], pivot, 0)
        for letter in range(1, 4):
            for word in range(half):
                x, z = rows[row, word], rows[row, half + word]
                targets = (x if letter & X else ~x) & (z if letter & Z else ~z) & ~still_zero[word]
                while targets:
                    count = _put(gates, count, CONTROLLED + letter, pivot, 64 * word + lowest_bit(targets))
                    targets &= targets - 1
        still_zero[pivot >> 6] ^= bit(pivot)
    return gates[:count]
