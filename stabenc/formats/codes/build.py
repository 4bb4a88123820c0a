"""Building a code from what a reader found, with errors that name the file's lines."""

import warnings
from contextlib import nullcontext, suppress
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
import stim

from stabenc.base.errors import CodeError, InputError, StabencWarning, shorten
from stabenc.base.options import argument_name, option
from stabenc.base.wording import counted
from stabenc.codes.code import StabilizerCode, added_stabilizers_remark, code_from_rows
from stabenc.codes.matrices import SparseBits
from stabenc.formats.codes.generator_rows import generator_rows, with_listed_signs
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.other_operators import WithLines, gauge_operators, logical_operators
from stabenc.formats.codes.parsed import MatrixBlock, Parsed
from stabenc.gf2.bits import to_paulis

_GAUGE_ADVICE = "; if these are a subsystem code's gauge operators, put them under a key or heading 'gauge:'"


class _Others(NamedTuple):
    """The operators that are no generators."""

    gauge: WithLines | None
    xs: WithLines | None
    zs: WithLines | None


def build_code(parsed: Parsed, name: str, options: ReadOptions) -> StabilizerCode:
    """Returns the validated code. A header that disagrees, and an option that did nothing, add to the warnings."""
    if len(parsed.blocks) == 2 and all(block.may_be_transposed for block in parsed.blocks.values()):
        return _either_way_up(parsed, name, options)
    rows, signs, n, lines = generator_rows(parsed, options)
    gauge = gauge_operators(parsed, n, options) if parsed.has_gauge else None
    if gauge is None or len(rows):
        signs = with_listed_signs(signs, parsed)
    elif parsed.signs is not None:
        _sign_as_listed(gauge.paulis, parsed)
    if options.qubits is not None and options.qubits < n:
        given = "generators" if gauge is None or len(rows) else "gauge operators"
        raise InputError(f"the {given} are on {counted(n, 'qubit')}, but {argument_name('qubits')} is {options.qubits}")
    others = _Others(gauge, logical_operators(parsed, "X", n, options), logical_operators(parsed, "Z", n, options))
    try:
        if not any(others) and not options.y_is_xz and options.qubits is None and n:
            code = code_from_rows(rows, signs, n, parsed.name or name)
        else:
            code = _of_paulis(WithLines(to_paulis(rows, n, signs), [*lines]), others, parsed.name or name, n, options)
    except CodeError as error:
        cause = str(error) + _advice(error, parsed, to_paulis(rows, n)) + _renumbering(error, parsed, options)
        message = _place(_lines_at_fault(error, lines, others)) + cause
        raise CodeError(message, error.rows, gauge_rows=error.gauge_rows) from None
    if gauge is not None and len(rows) and (added := code.generators[len(rows) :]):
        parsed.warnings.append(added_stabilizers_remark(added))
    _add_warnings(parsed, code, n, options)
    return code


def _sign_as_listed(paulis: list[stim.PauliString], parsed: Parsed) -> None:
    """Applies the file's list of signs to the gauge operators, for a file in which they are the only rows."""
    negatives = with_listed_signs(np.array([each.sign == -1 for each in paulis], np.uint8), parsed)
    for pauli, is_negative in zip(paulis, negatives, strict=True):
        pauli.sign = -1 if is_negative else 1


def _of_paulis(generators: WithLines, others: _Others, name: str, n: int, options: ReadOptions) -> StabilizerCode:
    if options.y_is_xz:
        for paulis, lines in filter(None, (generators, *others)):
            for pauli, line in zip_longest(paulis, lines[: len(paulis)]):
                _convert_ys(pauli, line)
    gauge, xs, zs = (None if each is None else each.paulis for each in others)
    # The remark on added stabilizers is given with the reader's own warnings, which name the file.
    with warnings.catch_warnings(action="ignore", category=StabencWarning) if gauge else nullcontext():
        return StabilizerCode(
            generators.paulis,
            name=name,
            gauge=gauge,
            logical_x=xs,
            logical_z=zs,
            n=options.qubits or n,
            limits=options.limits,
        )


def _either_way_up(parsed: Parsed, name: str, options: ReadOptions) -> StabilizerCode:
    """Returns the code of two alists, as they stand or transposed. Mostly only one way gives a code.

    MacKay's alists start with the columns, and the ldpc package's with the rows.
    """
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
            f"be a code with n = {other.n}; give {option('code_format', 'alist')} to confirm"
        )
    return code


def _transposed(block: MatrixBlock) -> MatrixBlock:
    assert isinstance(block.matrix, SparseBits)
    (height, width), rows, columns = block.matrix
    return MatrixBlock(SparseBits((width, height), columns, rows))


def _add_warnings(parsed: Parsed, code: StabilizerCode, n: int, options: ReadOptions) -> None:
    claim = parsed.claim
    if claim and (claim.n not in (None, n, code.n) or claim.k not in (None, code.k - (code.n - n), code.k)):
        said = " and ".join(f"{key} = {value}" for key, value in (("n", claim.n), ("k", claim.k)) if value is not None)
        found = f"the generators give n = {code.n} and k = {code.k}"
        if code.gauge_qubits:
            found += f", which leaves out {counted(code.gauge_qubits, 'gauge qubit')}"
        parsed.warnings.append(
            str(InputError(f"the header says {said}, but {found}; going by the generators", claim.line))
        )
    if parsed.gauge_claim and parsed.gauge_claim.qubits != code.gauge_qubits:
        said = f"the file claims {counted(parsed.gauge_claim.qubits, 'gauge qubit')}"
        found = f"its gauge operators give {code.gauge_qubits}" if parsed.has_gauge else "it has no gauge operators"
        parsed.warnings.append(str(InputError(f"{said}, but {found}; going by the operators", parsed.gauge_claim.line)))
    given = {
        "one_based": options.one_based,
        "qiskit_order": options.qiskit_order,
        "interleaved": options.interleaved,
        "gf4": options.gf4,
    }
    for name, value in given.items():
        if value and name not in parsed.options_used:
            parsed.warnings.append(f"{option(name)} does not apply to this kind of file, and had no effect")


def _convert_ys(pauli: stim.PauliString, line: int | None) -> None:
    """Changes the sign of an operator that was written with Y = XZ, which is -i times our Y."""
    ys = len(pauli.pauli_indices("Y"))
    if ys % 2:
        raise InputError(f"with Y = XZ, {shorten(pauli)} has an odd number of Ys and so squares to -I", line)
    if ys % 4:
        pauli.sign *= -1


def _lines_at_fault(error: CodeError, lines: list[int], others: _Others) -> list[int]:
    found: list[int | None] = [lines[row] for row in error.rows if row < len(lines)]
    if others.gauge is None or not error.gauge_rows:
        return list(filter(None, found))
    row = error.gauge_rows[0]
    if not error.rows:  # It clashes with a logical operator, and the Zs are checked first.
        logicals = (pair for each in filter(None, (others.zs, others.xs)) for pair in zip(*each, strict=True))
        found += [line for pauli, line in logicals if not pauli.commutes(others.gauge.paulis[row])][:1]
    return sorted(filter(None, [*found, others.gauge.lines[row]]))


def _place(lines: list[int]) -> str:
    numbers = list(dict.fromkeys(map(str, lines)))
    if not numbers:
        return ""
    if len(numbers) == 1:
        return f"line {numbers[0]}: "
    return f"lines {shorten(', '.join(numbers[:-1]))} and {numbers[-1]}: "


def _renumbering(error: CodeError, parsed: Parsed, options: ReadOptions) -> str:
    """Returns a remark for a message that numbers or orders qubits unlike the file, or ""."""
    changes = []
    if options.one_based and "one_based" in parsed.options_used:
        changes.append("counts qubits from 0")
    if (options.qiskit_order or parsed.is_qiskit_order) and "qiskit_order" in parsed.options_used:
        changes.append("puts qubit 0 first")
    is_quoting = error.rows or error.gauge_rows
    return f" (unlike the input, this message {' and '.join(changes)})" if changes and is_quoting else ""


def _advice(error: CodeError, parsed: Parsed, generators: list[stim.PauliString]) -> str:
    if str(error).endswith("anticommute"):
        is_unmarked = "matrix" in parsed.blocks and not parsed.blocks["matrix"].has_halves
        on_layout = f"; if the matrix is not [X|Z], see {option('interleaved')} and {option('hz')}"
        return (on_layout if is_unmarked else "") + ("" if parsed.has_gauge else _GAUGE_ADVICE)
    has_ys = "multiply to -I" in str(error) and any(generators[row].pauli_indices("Y") for row in error.rows)
    return f", or see {option('y_is_xz')}" if has_ys else ""
