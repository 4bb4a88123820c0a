"""Binary matrices, dense or sparse, turned into packed rows."""

from typing import NamedTuple

import numpy as np

from stabenc.base.errors import CodeError
from stabenc.base.wording import counted
from stabenc.gf2.bits import Bits, Ints, Words, pack, word_count


class SparseBits(NamedTuple):
    """A binary matrix as the positions of its ones."""

    shape: tuple[int, int]
    rows: Ints
    columns: Ints


Matrix = Bits | SparseBits


def _field_order(values: object) -> int | None:
    """The size of a galois array's field, or None. Importing galois to ask with isinstance would be slow."""
    return getattr(type(values), "order", None)


def as_binary(matrix: object, name: str) -> Matrix:
    """Returns a numpy, galois or scipy.sparse matrix, or a nested list, as bits. It must hold only 0 and 1."""
    if isinstance(matrix, SparseBits):
        return matrix
    if _field_order(matrix) not in (None, 2):
        raise CodeError(f"{name} is over GF({_field_order(matrix)}), and qubit codes are over GF(2)")
    sparse = matrix.tocoo(copy=True) if hasattr(matrix, "tocoo") else None
    if sparse is not None:
        sparse.sum_duplicates()
    try:
        values = np.asarray(matrix if sparse is None else sparse.data)
    except ValueError:
        raise CodeError(f"the rows of {name} differ in length") from None
    shape = values.shape if sparse is None else sparse.shape
    if shape == (0,):
        return np.zeros((0, 0), np.uint8)
    if len(shape) != 2:
        raise CodeError(f"{name} must have two dimensions, but its shape is {shape}")
    if values.dtype.kind not in "biuf":
        raise CodeError(f"{name} must hold the numbers 0 and 1, not values of type {values.dtype}")
    stray = (values != 0) & (values != 1)
    if stray.any():
        first = int(stray.argmax())
        row, column = divmod(first, shape[1]) if sparse is None else (int(sparse.row[first]), int(sparse.col[first]))
        raise CodeError(f"{name} has {values.flat[first]} in row {row}, column {column}; entries are 0 or 1", [row])
    if sparse is None:
        return values.astype(np.uint8, copy=False)
    ones = values != 0
    return SparseBits(shape, sparse.row[ones].astype(np.int64), sparse.col[ones].astype(np.int64))


def pack_columns(matrix: Matrix, columns: range) -> Words:
    """Packs the chosen columns, without ever making a sparse matrix dense."""
    if not isinstance(matrix, SparseBits):
        return pack(matrix[:, columns.start : columns.stop : columns.step])
    position, remainder = np.divmod(matrix.columns - columns.start, columns.step)
    chosen = (remainder == 0) & (position >= 0) & (position < len(columns))
    words = np.zeros((matrix.shape[0], word_count(len(columns))), np.int64)
    np.bitwise_or.at(words, (matrix.rows[chosen], position[chosen] >> 6), np.int64(1) << (position[chosen] & 63))
    return words


def symplectic_rows(matrix: Matrix, *, interleaved: bool = False) -> tuple[Words, int]:
    """The packed rows and n of [X|Z], or of a matrix with columns x0 z0 x1 z1 and so on."""
    width = matrix.shape[1]
    if width % 2:
        raise CodeError(f"an [X|Z] matrix has an even number of columns, but this one has {width}")
    n = width // 2
    halves = (range(0, width, 2), range(1, width, 2)) if interleaved else (range(n), range(n, width))
    return np.hstack([pack_columns(matrix, half) for half in halves]), n


def css_rows(hx: Matrix, hz: Matrix) -> tuple[Words, int]:
    """The packed rows and n of a CSS code: the X checks, then the Z checks."""
    widths = {matrix.shape[1] for matrix in (hx, hz) if matrix.shape != (0, 0)} or {0}
    if len(widths) > 1:
        raise CodeError(
            f"hx has {counted(hx.shape[1], 'column')} and hz has {hz.shape[1]}; both need one for each qubit"
        )
    n = widths.pop()
    half, x_checks = word_count(n), hx.shape[0]
    rows = np.zeros((x_checks + hz.shape[0], 2 * half), np.int64)
    if x_checks:
        rows[:x_checks, :half] = pack_columns(hx, range(n))
    if hz.shape[0]:
        rows[x_checks:, half:] = pack_columns(hz, range(n))
    return rows, n


def sign_bits(signs: object, count: int) -> Bits | None:
    """One bit a row, 1 for minus, from +1 and -1 or from bits."""
    if signs is None:
        return None
    try:
        values = np.asarray(signs)
    except ValueError:  # Its rows are of different lengths.
        values = np.asarray(signs, dtype=object)
    if values.shape != (count,):
        raise CodeError(f"signs must have one entry for each of the {count} rows, but its shape is {values.shape}")
    found = set(values.tolist()) if values.dtype.kind in "biufc" else {None}
    are_bits = values.dtype == bool or _field_order(signs) == 2
    if found <= {1, -1} and not are_bits:
        return (values == -1).astype(np.uint8)
    if found <= {0, 1}:
        return (values == 1).astype(np.uint8)
    raise CodeError("signs must be all +1 and -1, or all bits with 1 for minus")
