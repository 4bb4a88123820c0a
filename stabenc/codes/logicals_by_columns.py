"""A second derivation of the standard logical operators, which shares nothing with the row reduction of synthesis.

It works on the syndromes of single letters. From the last qubit down, a Z whose syndrome is new makes its qubit a
primary pivot. Then, among the other qubits, an X whose syndrome is new makes a secondary one. The rest are inputs. A
logical operator is X or Z on an input, times the one product of the pivots' letters that has the same syndrome.
"""

import numpy as np

from stabenc.gf2.bits import Ints, Words
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import bit, helper, quick_kernel

_X, _Z = range(2)  # The halves of a row.


@helper
def _cancel_syndrome(target: Words, syndromes: Words, pivots: Words, leads: Ints, letter: int) -> None:
    """Fills `target` with a letter's syndrome and then its row, and multiplies in the pivots that fit."""
    words = syndromes.shape[1]
    for word in range(len(target)):
        target[word] = syndromes[letter, word] if word < words else 0
    target[words + (letter >> 6)] = bit(letter)
    for slot in range(len(leads)):
        if (target[leads[slot] >> 6] >> (leads[slot] & 63)) & 1:
            source = pivots[slot]
            for word in range(len(target)):
                target[word] ^= source[word]


@quick_kernel
def logicals_by_columns(generators: Words, n: int) -> Words:
    """Returns the rows of every standard logical X and then of every Z, for generators that commute."""
    count, half = len(generators), generators.shape[1] >> 1
    words = (count + 63) >> 6
    syndromes = np.zeros((128 * half, words), np.int64)  # Of each letter, by its bit in a row.
    for row in range(count):
        for word in range(2 * half):
            left, other_half = generators[row, word], (word + half) % (2 * half)
            while left:
                place = lowest_bit(left)
                syndromes[64 * other_half + place, row >> 6] |= bit(row)
                left ^= bit(place)

    pivots = np.zeros((min(count, n) + 1, words + 2 * half), np.int64)
    leads, is_pivot, rank = np.zeros(len(pivots), np.int64), np.zeros(n, np.uint8), 0
    for side in (_Z, _X):
        for qubit in range(n - 1, -1, -1):
            if is_pivot[qubit]:
                continue
            _cancel_syndrome(pivots[rank], syndromes, pivots, leads[:rank], 64 * half * side + qubit)
            for word in range(words):
                if pivots[rank, word]:
                    leads[rank], is_pivot[qubit] = 64 * word + lowest_bit(pivots[rank, word]), 1
                    rank += 1
                    break

    logicals, filled, spare = np.zeros((2 * (n - rank), 2 * half), np.int64), 0, pivots[rank]
    for side in (_X, _Z):
        for qubit in range(n):
            if not is_pivot[qubit]:
                _cancel_syndrome(spare, syndromes, pivots, leads[:rank], 64 * half * side + qubit)
                for word in range(2 * half):
                    logicals[filled, word] = spare[words + word]
                filled += 1
    return logicals
