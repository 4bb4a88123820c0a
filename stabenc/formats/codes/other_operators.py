"""The logical and gauge operators that a reader found, as Pauli strings with their lines."""

from typing import NamedTuple

import numpy as np
import stim

from stabenc.base.errors import InputError
from stabenc.base.options import option
from stabenc.codes.matrices import css_rows, symplectic_rows
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, MatrixBlock, Parsed
from stabenc.formats.codes.pauli_list import listed_items, listed_operators
from stabenc.formats.codes.syntax.keys import GAUGE_FIELDS
from stabenc.gf2.bits import to_paulis

_NO_ROWS = np.zeros((0, 0), np.uint8)


class WithLines(NamedTuple):
    """Operators, and the line of each where it is known."""

    paulis: list[stim.PauliString]
    lines: list[int | None]


def logical_operators(parsed: Parsed, letter: str, n: int, options: ReadOptions) -> WithLines | None:
    """Returns the logical operators with this letter, or None if the file pins none."""
    key = f"logical_{letter.lower()}"
    if key in parsed.blocks:
        return _of_block(parsed.blocks[key], key, n, options)
    listed = _listed(parsed, letter, n, options)
    return listed if listed.paulis else None


def gauge_operators(parsed: Parsed, n: int, options: ReadOptions) -> WithLines:
    """Returns the gauge operators given as text, and then those of [X|Z], of the X matrix and of the Z matrix."""
    blocks = _gauge_blocks(parsed)
    heights = (block.matrix.shape[0] for block in parsed.blocks.values())
    options.limits.check_rows(len(parsed.paulis) + sum(heights), max(n, options.qubits or 0))
    gauge = _listed(parsed, GAUGE, n, options)
    for key, block in blocks.items():
        paulis, lines = _of_block(block, key, n, options)
        gauge.paulis.extend(paulis)
        gauge.lines.extend(lines)
        if block.matrix.shape[1] == 2 * n:
            parsed.options_used.add("interleaved")
    return gauge


def qubits_of_gauge_matrices(parsed: Parsed) -> int | None:
    """The n of a code that has no other matrices to go by."""
    blocks = _gauge_blocks(parsed)
    if not blocks:
        return None
    key, block = next(iter(blocks.items()))
    width = block.matrix.shape[1]
    if key != "gauge" and len(blocks) == 1 and not parsed.paulis:
        cause = (
            f"these are only the {key[-1].upper()} gauge operators; "
            f"give both gauge_x and gauge_z, or see {option('hz')}"
        )
        raise InputError(cause, block.first_line)
    if key == "gauge" and width % 2:
        cause = f"the gauge operators have {width} columns, but [X|Z] has an even number; see gauge_x and gauge_z"
        raise InputError(cause, block.first_line)
    return width // 2 if key == "gauge" or block.has_halves or width == 2 * (parsed.n or 0) else width


def _gauge_blocks(parsed: Parsed) -> dict[str, MatrixBlock]:
    blocks = parsed.blocks
    return {key: blocks[key] for key in GAUGE_FIELDS if key in blocks and blocks[key].matrix.shape[0]}


def _listed(parsed: Parsed, role: str, n: int, options: ReadOptions) -> WithLines:
    return WithLines(listed_operators(parsed, role, n, options), [item.line for item in listed_items(parsed, role)])


def _of_block(block: MatrixBlock, key: str, n: int, options: ReadOptions) -> WithLines:
    """Returns a matrix's rows as operators. A key that ends in a letter may have n columns, which are that letter's."""
    matrix, (height, width) = block.matrix, block.matrix.shape
    line = block.first_line if key in GAUGE_FIELDS else None
    if key == "gauge" and width != 2 * n:
        advice = "; matrices of X alone and of Z alone go under gauge_x and gauge_z" if width == n else ""
        raise InputError(f"the gauge operators must have the {2 * n} columns of [X|Z], not {width}{advice}", line)
    if width not in (n, 2 * n):
        raise InputError(f"{key} must have {n} or {2 * n} columns, not {width}", line)
    if key in GAUGE_FIELDS and block.has_halves and width == n:
        raise InputError(f"{key} has X and Z halves of {n // 2} columns, but the code has {n} qubits", line)
    if key in GAUGE_FIELDS and block.has_halves and options.interleaved:
        raise InputError(f"the file marks its X and Z halves, which contradicts {option('interleaved')}", line)
    options.limits.check_rows(height, n)
    if width == 2 * n:
        rows, qubits = symplectic_rows(matrix, interleaved=options.interleaved)
    elif key.endswith("x"):
        rows, qubits = css_rows(matrix, _NO_ROWS)
    else:
        rows, qubits = css_rows(_NO_ROWS, matrix)
    return WithLines(to_paulis(rows, qubits, block.signs), [*block.lines] or [None] * height)
