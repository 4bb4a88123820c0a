"""The construction of Cleve and Gottesman (quant-ph/9607030), with Gottesman's errata.

docs/construction.md explains the four places where it differs from the paper as printed.
"""

import numpy as np

from stabenc.circuits.gates import CONTROLLED, Gates
from stabenc.gf2.bits import Bits, Ints, Words, X, Y, Z
from stabenc.gf2.jit import helper, kernel, lowest_bit, popcount


@helper
def _bit(rows: Words, row: int, offset: int, qubit: int) -> int:
    return (rows[row, offset + (qubit >> 6)] >> (qubit & 63)) & 1


@helper
def _put(gates: Gates, count: int, gate: int, first: int, second: int) -> int:
    gates[count, 0], gates[count, 1], gates[count, 2] = gate, first, second
    return count + 1


@kernel
def input_qubits(pivots: Ints, n: int) -> Ints:
    is_pivot = np.zeros(n, np.uint8)
    for pivot in pivots:
        is_pivot[pivot] = 1
    inputs = np.empty(n - len(pivots), np.int64)
    count = 0
    for qubit in range(n):
        if not is_pivot[qubit]:
            inputs[count] = qubit
            count += 1
    return inputs


@kernel
def paper_gates(rows: Words, signs: Bits, pivots: Ints, b: int, inputs: Ints, prepare: Ints) -> Gates:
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
            if _bit(rows, row, half, qubit):
                count = _put(gates, count, CONTROLLED + X, qubit, pivots[row])

    still_zero = np.zeros(half, np.int64)  # Primary pivots not yet past their turn: Z on them does nothing.
    for row in range(b):
        still_zero[pivots[row] >> 6] |= 1 << (pivots[row] & 63)
    for row in range(b):
        pivot = pivots[row]
        count = _put(gates, count, prepare[Y if _bit(rows, row, half, pivot) else X, signs[row]], pivot, 0)
        for letter in range(1, 4):
            for word in range(half):
                x, z = rows[row, word], rows[row, half + word]
                targets = (x if letter & X else ~x) & (z if letter & Z else ~z) & ~still_zero[word]
                while targets:
                    count = _put(gates, count, CONTROLLED + letter, pivot, 64 * word + lowest_bit(targets))
                    targets &= targets - 1
        still_zero[pivot >> 6] ^= 1 << (pivot & 63)
    return gates[:count]


@kernel
def logical_rows(rows: Words, pivots: Ints, b: int, inputs: Ints) -> Words:
    """Logical X for each input, then logical Z. Each is the input's Pauli, mended on the pivots to commute."""
    k, half = len(inputs), rows.shape[1] >> 1
    logicals = np.zeros((2 * k, 2 * half), np.int64)
    for index in range(k):
        qubit = inputs[index]
        logicals[index, qubit >> 6] = logicals[k + index, half + (qubit >> 6)] = 1 << (qubit & 63)
        for row in range(len(rows)):
            word, shift = (pivots[row] >> 6) + (half if row < b else 0), pivots[row] & 63
            logicals[index, word] |= _bit(rows, row, half, qubit) << shift
            logicals[k + index, word] |= _bit(rows, row, 0, qubit) << shift
    return logicals
