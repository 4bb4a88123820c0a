"""Bounds on the gates of a code's encoders. docs/construction.md derives them."""

import math
from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Words
from stabenc.kernels.intrinsics import popcount
from stabenc.kernels.jit import quick_kernel

_ODDS = 200  # Of the codes, one in 100 may fall short, and the circuits of all sizes are at most twice the largest.


class GateBounds(NamedTuple):
    """Upper and lower bounds on the gates of a code's encoders."""

    total: int  # The paper's n·d.
    two_qubit: int  # The paper's r·k + (n-1)·b.
    lower: int  # Every encoder has at least so many two-qubit gates.


def paper_bounds(n: int, d: int, b: int) -> tuple[int, int]:
    """Returns the paper's bounds on all gates and on two-qubit gates.

    Of the d reduced generators, b have an X or a Y.
    """
    return n * d, int((d - b) * (n - d) + (n - 1) * b)


def bounds_of(reduced: Words, n: int, b: int) -> GateBounds:
    """Returns the bounds for independent generators in reduced form, of which b have an X or a Y."""
    return GateBounds(*paper_bounds(n, len(reduced), b), int(joining_gates(reduced)))


@quick_kernel
def joining_gates(reduced: Words) -> int:
    """Returns the fewest two-qubit gates that connect the qubits of each of the code's separate blocks.

    Reduced rows never span two blocks, so their overlaps find them.
    """
    half = reduced.shape[1] >> 1
    blocks, count = np.zeros((len(reduced), half), np.int64), 0
    for row in range(len(reduced)):
        for word in range(half):
            blocks[count, word] = reduced[row, word] | reduced[row, half + word]
        for other in range(count - 1, -1, -1):
            overlap = 0
            for word in range(half):
                overlap |= blocks[other, word] & blocks[count, word]
            if overlap:
                for word in range(half):
                    merged = blocks[other, word] | blocks[count, word]
                    blocks[other, word], blocks[count - 1, word] = blocks[count - 1, word], merged
                count -= 1
        count += 1
    qubits = 0
    for block in range(count):
        for word in range(half):
            qubits += popcount(blocks[block, word])
    return qubits - count


def counting_bound(n: int, d: int) -> int:
    """Returns a number of two-qubit gates that at least 99 in 100 codes with n qubits and d generators need."""
    if n < 2:
        return 0
    codes = sum(
        2 * (n - i) + math.log2(1 - 4.0 ** (i - n)) - (i + 1) - math.log2(1 - 2.0 ** -(i + 1)) for i in range(d)
    )
    starts = math.log2(math.comb(n, d)) + d * math.log2(3)
    return max(0, math.floor((codes - starts - math.log2(_ODDS)) / math.log2(9 * math.comb(n, 2))) + 1)
