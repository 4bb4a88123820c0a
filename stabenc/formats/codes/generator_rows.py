"""The generators that a reader found, as packed rows."""

from typing import NamedTuple

import numpy as np

from stabenc.base.errors import InputError
from stabenc.base.options import option
from stabenc.base.wording import counted
from stabenc.codes.matrices import css_rows, symplectic_rows
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.other_operators import qubits_of_gauge_matrices
from stabenc.formats.codes.parsed import MatrixBlock, Parsed
from stabenc.formats.codes.pauli_list import common_length, listed_operators
from stabenc.gf2.bits import Bits, Words, from_paulis


class Rows(NamedTuple):
    """Packed generators, with the line of each where the file has lines."""

    words: Words
    signs: Bits
    n: int
    lines: list[int]


def generator_rows(parsed: Parsed, options: ReadOptions) -> Rows:
    """Returns the generators. There may be none, where gauge operators or the number of qubits are given."""
    blocks = parsed.blocks
    if "matrix" in blocks:
        parsed.options_used.add("interleaved")
        return _symplectic(blocks["matrix"], options)
    if "hx" in blocks and "hz" in blocks:
        return _css(blocks["hx"], blocks["hz"], options)
    if "hx" in blocks or "hz" in blocks:
        role = "hx" if "hx" in blocks else "hz"
        line = blocks[role].first_line
        raise InputError(
            f"these are only the {role[1].upper()} checks of a CSS code; give the Z checks with {option('hz')}", line
        )
    n = common_length(parsed, options, qubits_of_gauge_matrices(parsed) if blocks else None)
    lines = [item.line for item in parsed.paulis if not item.role and item.line]
    rows, signs = from_paulis(listed_operators(parsed, "", n, options), n)
    return Rows(rows, signs, n, lines)


def _symplectic(block: MatrixBlock, options: ReadOptions) -> Rows:
    height, width = block.matrix.shape
    first_line = block.first_line
    if block.may_be_transposed and not options.interleaved:
        raise InputError(f"an alist is one half of a CSS code; give the Z checks with {option('hz')}", 1)
    if width == 0:
        raise InputError("the matrix is empty", first_line or 1)
    if width % 2:
        raise InputError(
            f"the rows have {counted(width, 'column')}, but [X|Z] has an even number; "
            f"if these are the X checks of a CSS code, give its Z checks with {option('hz')}",
            first_line,
        )
    options.limits.check_rows(height, width // 2, first_line)
    if options.interleaved and block.has_halves:
        raise InputError(f"the file marks its X and Z halves, which contradicts {option('interleaved')}", first_line)
    rows, n = symplectic_rows(block.matrix, interleaved=options.interleaved)
    return Rows(rows, signs_of(block), n, block.lines)


def _css(hx: MatrixBlock, hz: MatrixBlock, options: ReadOptions) -> Rows:
    (x_checks, x_width), (z_checks, z_width) = hx.matrix.shape, hz.matrix.shape
    options.limits.check_rows(x_checks + z_checks, max(x_width, z_width))
    if hx.has_halves or hz.has_halves:
        raise InputError("a half of a CSS pair cannot have both X and Z columns")
    rows, n = css_rows(hx.matrix, hz.matrix)
    lines = hx.lines + hz.lines
    return Rows(rows, np.concatenate([signs_of(hx), signs_of(hz)]), n, lines if len(lines) == len(rows) else [])


def signs_of(block: MatrixBlock) -> Bits:
    """A bit for each row, with 1 for minus."""
    return np.zeros(block.matrix.shape[0], np.uint8) if block.signs is None else block.signs


def with_listed_signs(signs: Bits, parsed: Parsed) -> Bits:
    """The rows' own sign bits, times those that the file lists apart from them."""
    if parsed.signs is None:
        return signs
    if len(parsed.signs) != len(signs):
        cause = f"signs must have one entry for each of the {len(signs)} rows, but there are {len(parsed.signs)}"
        raise InputError(cause, parsed.signs_line)
    listed = np.array(parsed.signs, np.uint8)
    doubled = np.flatnonzero(signs & listed)
    if len(doubled):
        doubt = f"generator {doubled[0]} has a minus sign of its own and one in the list, which were multiplied to plus"
        parsed.warnings.append(str(InputError(doubt, parsed.signs_line)))
    return signs ^ listed
