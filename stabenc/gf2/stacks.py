"""Many short lists of operators side by side, so that one step of numpy works on them all."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stabenc.gf2.bits import Bits, Ints, Words

Unsigned = NDArray[np.uint64]  # numpy counts the bits of a signed word's absolute value, which will not do.


class Stack(NamedTuple):
    """Lists of operators as arrays, by row and then by list.

    Each half of a row is one word, and shorter lists are filled up with +I.
    """

    xs: Unsigned
    zs: Unsigned
    signs: Unsigned


def stacked(lists: Sequence[tuple[Words, Bits]]) -> Stack:
    """Returns the stack of the rows and sign bits of one or more lists, each on at most 64 qubits."""
    lengths = np.array([len(signs) for _, signs in lists])
    is_given = np.arange(lengths.max()) < lengths[:, None]
    stack = Stack(*np.zeros((3, lengths.max(), len(lists)), np.uint64))
    stack.xs.T[is_given], stack.zs.T[is_given] = np.concatenate([rows for rows, _ in lists]).view(np.uint64).T
    stack.signs.T[is_given] = np.concatenate([signs for _, signs in lists])
    return stack


def ranks(stack: Stack) -> tuple[Ints, Ints]:
    """The rank of each list, and that of its X halves alone."""
    xs, zs = stack.xs.copy(), stack.zs.copy()
    for row, (x, z) in enumerate(zip(xs, zs, strict=True)):
        x_pivot, z_pivot = x & -x, (z & -z) * (x == 0)
        later_xs, later_zs = xs[row + 1 :], zs[row + 1 :]
        has_pivot = ((later_xs & x_pivot) | (later_zs & z_pivot)) != 0
        later_xs ^= has_pivot * x
        later_zs ^= has_pivot * z
    return np.count_nonzero(xs | zs, axis=0), np.count_nonzero(xs, axis=0)


def commute(stack: Stack) -> NDArray[np.bool_]:
    """Whether all the operators commute, for each list."""
    crossings = np.bitwise_count(stack.xs[:, None] & stack.zs)
    return np.count_nonzero((crossings ^ crossings.swapaxes(0, 1)) & 1, axis=(0, 1)) == 0
