"""Row reduction on galois GF(2) arrays."""

import numpy as np

from stabenc.gf2.bits import Bits, Ints, Words, pack_halves, product, unpack_halves
from stabenc.kernels.guarded_galois import galois


def reduce_with_galois(rows: Words, signs: Bits, n: int) -> tuple[Words, Bits, Ints, int]:
    """The fields of a `Reduction`, for commuting rows."""
    x, z = unpack_halves(rows, n)
    # The identity on the right records which generators each row has become the product of.
    matrix = np.hstack([x, z, np.eye(len(rows), dtype=np.uint8)])
    downwards = np.arange(n)[::-1]
    matrix, primary = _reduce_on(matrix, downwards)
    b = len(primary)
    lower, secondary = _reduce_on(matrix[b:], n + downwards[~np.isin(downwards, primary)])
    upper, lower = matrix[:b], lower[: len(secondary)]
    upper ^= product(upper[:, secondary], lower)

    reduced = np.vstack([upper[::-1], lower[::-1]])
    pivots = np.concatenate([primary[::-1], secondary[::-1] - n])
    new_x, new_z, factors = reduced[:, :n], reduced[:, n : 2 * n], reduced[:, 2 * n :]
    # With each row written i^e X^x Z^z, a product adds the exponents, and 2 for each Z that moves past an X.
    exponents = 2 * signs.astype(np.int64) + (x & z).sum(axis=1, dtype=np.int64)
    crossings = (product(factors, np.triu(product(z, x.T), 1)) & factors).sum(axis=1, dtype=np.int64)
    phases = factors @ exponents + 2 * crossings - (new_x & new_z).sum(axis=1, dtype=np.int64)
    return pack_halves(new_x, new_z), ((phases >> 1) & 1).astype(np.uint8), pivots, b


def _reduce_on(matrix: Bits, columns: Ints) -> tuple[Bits, Ints]:
    """Row-reduces with pivots taken from `columns`, in that order. Returns the matrix and its pivot columns."""
    if len(matrix) == 0 or len(columns) == 0:
        return matrix, columns[:0]
    order = np.concatenate([columns, np.setdiff1d(np.arange(matrix.shape[1]), columns)])
    permuted = galois.GF2(np.ascontiguousarray(matrix[:, order]))
    reduced = np.asarray(permuted.row_reduce(ncols=len(columns)))
    leading = reduced[:, : len(columns)]
    return reduced[:, np.argsort(order)], columns[leading[leading.any(axis=1)].argmax(axis=1)]
