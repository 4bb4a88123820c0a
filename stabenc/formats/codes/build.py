"""From what a reader found to a code, with errors that name the file's lines."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import stim

from stabenc.codes.code import StabilizerCode, code_from_rows
from stabenc.codes.matrices import SparseBits, css_rows, symplectic_rows
from stabenc.errors import CodeError, InputError, shorten
from stabenc.formats.codes.generator_rows import generator_rows, with_listed_signs
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Block, Parsed
from stabenc.formats.codes.pauli_list import listed_operators
from stabenc.gf2.bits import to_paulis

_NO_ROWS = np.zeros((0, 0), np.uint8)


def build_code(parsed: Parsed, name: str, options: ReadOptions) -> StabilizerCode:
    """Validates the code. A header that disagrees with it, and an option that did nothing, add to the warnings."""
    if len(parsed.blocks) == 2 and all(block.may_be_transposed for block in parsed.blocks.values()):
        return _either_way_up(parsed, name, options)
    rows, signs, n, lines = generator_rows(parsed, options)
    signs = with_listed_signs(signs, parsed)
    if options.qubits is not None and options.qubits < n:
        raise InputError(f"the generators are on {n} qubits, but --qubits is {options.qubits}")
    xs, zs = _logicals(parsed, "X", n, options), _logicals(parsed, "Z", n, options)
    try:
        if xs is None and zs is None and not options.y_is_xz and options.qubits is None and n:
            code = code_from_rows(rows, signs, n, parsed.name or name)
        else:
            generators = to_paulis(rows, n, signs)
            if options.y_is_xz:
                for row, pauli in enumerate([*generators, *(xs or ()), *(zs or ())]):
                    _convert_ys(pauli, lines[row] if row < len(lines) else None)
            code = StabilizerCode(
                generators,
                name=parsed.name or name,
                logical_x=xs,
                logical_z=zs,
                n=options.qubits or n,
                limits=options.limits,
            )
    except CodeError as error:
        advice = _advice(error, parsed, to_paulis(rows, n))
        raise CodeError(_place(error.rows, lines) + str(error) + advice, error.rows) from None
    _add_warnings(parsed, code, n, options)
    return code


def _either_way_up(parsed: Parsed, name: str, options: ReadOptions) -> StabilizerCode:
    """MacKay's alists start with the columns, and the ldpc package's with the rows. Mostly only one gives a code."""
    stated = replace(
        parsed, blocks={key: replace(each, may_be_transposed=False) for key, each in parsed.blocks.items()}
    )
    turned = replace(parsed, blocks={key: _transposed(each) for key, each in parsed.blocks.items()}, warnings=[])
    other = None
    if options.format is None and any(each.matrix.shape[0] > each.matrix.shape[1] for each in parsed.blocks.values()):
        with suppress(CodeError, InputError):
            other = build_code(turned, name, options)
    try:
        code = build_code(stated, name, options)
    except CodeError as error:
        try:
            code = other or build_code(turned, name, options)
        except (CodeError, InputError):
            raise error from None
        parsed.warnings += turned.warnings
        return code
    if other is not None:
        parsed.warnings.append(
            f"read with the columns first, as MacKay writes, which gives n = {code.n}; with the rows first it would "
            f"be a code with n = {other.n}; give --code-format alist to confirm"
        )
    return code


def _transposed(block: Block) -> Block:
    assert isinstance(block.matrix, SparseBits)
    (height, width), rows, columns = block.matrix
    return Block(SparseBits((width, height), columns, rows))


def _logicals(parsed: Parsed, role: str, n: int, options: ReadOptions) -> list[stim.PauliString] | None:
    key = f"logical_{role.lower()}"
    if key not in parsed.blocks:
        return listed_operators(parsed, role, n, options) or None
    matrix, signs = parsed.blocks[key].matrix, parsed.blocks[key].signs
    if matrix.shape[1] not in (n, 2 * n):
        raise InputError(f"{key} must have {n} or {2 * n} columns, not {matrix.shape[1]}")
    options.limits.check_rows(matrix.shape[0], n)
    if matrix.shape[1] == 2 * n:
        rows, width = symplectic_rows(matrix, interleaved=options.interleaved)
    elif role == "X":
        rows, width = css_rows(matrix, _NO_ROWS)
    else:
        rows, width = css_rows(_NO_ROWS, matrix)
    return to_paulis(rows, width, signs)


def _add_warnings(parsed: Parsed, code: StabilizerCode, n: int, options: ReadOptions) -> None:
    claim = parsed.claim
    if claim and (claim.n not in (None, n, code.n) or claim.k not in (None, n - code.d, code.k)):
        said = " and ".join(f"{key} = {value}" for key, value in (("n", claim.n), ("k", claim.k)) if value is not None)
        found = f"the generators give n = {code.n} and k = {code.k}"
        parsed.warnings.append(
            str(InputError(f"the header says {said}, but {found}; going by the generators", claim.line))
        )
    given = {
        "one_based": options.one_based,
        "qiskit_order": options.qiskit_order,
        "interleaved": options.interleaved,
        "gf4": options.gf4,
    }
    for option, value in given.items():
        if value and option not in parsed.options_used:
            flag = option.replace("_", "-")
            parsed.warnings.append(f"--{flag} does not apply to this kind of file, and had no effect")


def _convert_ys(pauli: stim.PauliString, line: int | None) -> None:
    """XZ is -i times our Y."""
    ys = len(pauli.pauli_indices("Y"))
    if ys % 2:
        raise InputError(f"with Y = XZ, {shorten(pauli)} has an odd number of Ys and so squares to -I", line)
    if ys % 4:
        pauli.sign *= -1


def _place(rows: tuple[int, ...], lines: list[int]) -> str:
    numbers = list(dict.fromkeys(str(lines[row]) for row in rows if row < len(lines)))
    if not numbers:
        return ""
    if len(numbers) == 1:
        return f"line {numbers[0]}: "
    return f"lines {shorten(', '.join(numbers[:-1]))} and {numbers[-1]}: "


def _advice(error: CodeError, parsed: Parsed, generators: list[stim.PauliString]) -> str:
    if str(error).endswith("anticommute"):
        is_unmarked = "matrix" in parsed.blocks and not parsed.blocks["matrix"].has_halves
        return "; if the matrix is not [X|Z], see --interleaved and --hz" if is_unmarked else ""
    has_ys = "multiply to -I" in str(error) and any(generators[row].pauli_indices("Y") for row in error.rows)
    return ", or see --y-is-xz" if has_ys else ""
