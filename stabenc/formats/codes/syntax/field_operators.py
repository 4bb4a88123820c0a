"""The operators in the fields of a code: Pauli strings, matrices, or lists of qubits."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeGuard

from stabenc.base.errors import InputError, short_repr, shorten
from stabenc.base.limits import Limits
from stabenc.codes.matrices import Matrix, as_binary
from stabenc.codes.paulis import PauliText
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, Listed, MatrixBlock, Parsed
from stabenc.formats.codes.syntax.keys import CHECKS, GAUGE_FIELDS
from stabenc.formats.codes.syntax.operators import OperatorCollector

_ROLES = dict.fromkeys(CHECKS, "") | dict.fromkeys(GAUGE_FIELDS, GAUGE) | {"logical_x": "X", "logical_z": "Z"}


class Places:
    """The lines of a file's keys and operators. A file of arrays has none."""

    def of_operator(self, operator: str) -> int | None:
        """Returns an operator's line. Operators are asked for in the order of the file."""
        return None

    def of_key(self, key: str) -> int | None:
        return None

    def go_to(self, keys: Sequence[str]) -> None:
        """Goes on from the value under these keys, each of which is nested in the one before."""

    def of_rows(self, count: int) -> list[int]:
        """The lines of the rows of numbers in the value that was last gone to."""
        return []


def add_operators(
    parsed: Parsed, fields: dict[str, object], options: ReadOptions, places: Places, paths: dict[str, list[str]]
) -> None:
    """Reads the fields that hold operators. Those that have the keys to them in `paths` get a line for every row."""
    values = {key: _rows(fields[key], options.limits) for key in _ROLES if key in fields}
    checks = [values[key] for key in ("hx", "hz") if key in values]
    on_supports = _keys_of_supports(values)
    are_strings = all(map(_is_text, checks))
    operators = OperatorCollector(options)
    for key, value in values.items():
        role, has_path = _ROLES[key], key in paths
        if has_path:
            places.go_to(paths[key])
        if key in on_supports and _is_index_lists(value):
            rows = zip_longest(value, places.of_rows(len(value)) if has_path else [])
            parsed.paulis += [Listed(_on_support(row, key[-1].upper(), options), line, role) for row, line in rows]
        elif _is_text(value) and (are_strings or role):
            for text in value:
                operators.add([text], places.of_operator(text), role)
        elif role == GAUGE and isinstance(value, dict):
            raise InputError(f"{key} must be a list of operators, or have just the keys x and z", places.of_key(key))
        else:
            matrix = _matrix(value, "the matrix" if key == "generators" else key)
            lines = places.of_rows(matrix.shape[0]) if has_path else []
            parsed.blocks["matrix" if key == "generators" else key] = MatrixBlock(matrix, lines)
    parsed.paulis += operators.finish(parsed.warnings)


def _keys_of_supports(values: dict[str, object]) -> list[str]:
    """Returns the keys whose rows list qubits. The Xs and the Zs of a kind are judged together."""
    lists = {key: value for key, value in values.items() if key[-1] in "xz" and _is_index_lists(value)}
    certain = [key for key, value in lists.items() if _is_no_matrix(value)]
    keys: list[str] = []
    for pair in (("hx", "hz"), ("gauge_x", "gauge_z")):
        given = [key for key in pair if key in values]
        if all(key in lists for key in given) and any(not key.startswith("logical") for key in certain):
            keys += given
    return keys + [key for key in certain if key.startswith("logical")] if keys else []


def _matrix(value: object, name: str) -> Matrix:
    # Among strings, numpy would make every entry as long as the longest of them.
    for row in value if isinstance(value, list) else ():
        if not isinstance(row, list) or not set(map(type, row)) <= {int, float, bool}:
            raise InputError(f"{name} must be all Pauli strings or all rows of 0 and 1, but it has {short_repr(row)}")
    return as_binary(value, name)


def _rows(value: object, limits: Limits) -> object:
    """Operators in one string as a list, and rows that are strings of bits as numbers."""
    if isinstance(value, str):
        value = _split(re.sub("([+-]) +", r"\1", value))
    if _is_text(value) and value and all(re.fullmatch("[01][01 |]*", row) for row in value):
        limits.check_rows(len(value), len(_bits(value[0])) // 2)
        return list(map(_bits, value))
    return value


def _split(text: str) -> list[str]:
    has_spaced_rows = re.search("[XYZ]_?[0-9]|(?<![IXYZ_])[IXYZ_] [IXYZ_]|[01] [01]", text)
    if re.fullmatch("[XYZ \n]+", text) and "\n" in text and (has_spaced_rows or not re.search("[XYZ] +[XYZ]", text)):
        return [row for row in text.split("\n") if row.strip()]  # Blanks before a row may be identities.
    return [word.strip() for word in re.split("[,;\n]" if has_spaced_rows else r"[,;\s]", text) if word.strip()]


def _bits(row: str) -> list[int]:
    parts = row.replace(" ", "").split("|")
    if len(parts) > 1 and max(map(len, parts)) > 1 and (len(parts) > 2 or len(parts[0]) != len(parts[1])):
        raise InputError(f"| must part two halves of equal length, but does not in '{shorten(row)}'")
    return list(map(int, "".join(parts)))


def _is_text(value: object) -> TypeGuard[Sequence[str]]:
    return isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)


def _is_index_lists(value: object) -> TypeGuard[list[list[int]]]:
    return isinstance(value, list) and all(
        isinstance(row, list) and row and set(map(type, row)) == {int} and len(set(row)) == len(row) for row in value
    )


def _is_no_matrix(lists: list[list[int]]) -> bool:
    return any(max(row) > 1 for row in lists)


def _on_support(qubits: list[int], letter: str, options: ReadOptions) -> PauliText:
    first = 1 if options.one_based else 0
    if min(qubits) < first:
        raise InputError(f"the check {shorten(qubits)} names a qubit below {first}")
    options.limits.check_qubits(max(qubits) + 1 - first)
    return PauliText(False, {qubit - first: letter for qubit in qubits})
