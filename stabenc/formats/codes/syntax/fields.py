"""A code from named fields, as JSON, YAML, numpy archives and MATLAB files hold them."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from stabenc.codes.matrices import as_binary
from stabenc.codes.paulis import PauliText, parse_pauli
from stabenc.errors import InputError, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Block, Claim, Listed, Parsed, Part
from stabenc.formats.codes.syntax.keys import FIRST, SECOND, bare, field_name

LineOf = Callable[[str], int | None]

_UNSORTED_LOGICALS = ("logical", "logicals", "logicalops", "logicaloperators")


def is_one_code(value: Any) -> bool:
    """Whether a list item is a whole code, rather than a generator spelled out in bits or single letters."""
    if isinstance(value, list):
        return any(isinstance(item, list) or (isinstance(item, str) and len(item) > 1) for item in value)
    return isinstance(value, dict)


def split_document(value: Any, text: str) -> Iterator[Part]:
    """Each code of a document, as JSON. A document that is one code stays as it is."""
    if isinstance(value, dict) and isinstance(value.get("codes"), list | dict):
        value = value["codes"]
    if isinstance(value, list) and any(map(is_one_code, value)):
        yield from (Part(str(position), json.dumps(item), None) for position, item in enumerate(value, 1))
    elif (
        isinstance(value, dict)
        and value
        and all(field_name(key) is None and isinstance(item, dict) for key, item in value.items())
    ):
        yield from (Part(key, json.dumps(item), None) for key, item in value.items())
    else:
        yield Part(None, text)


def from_document(value: Any, text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    """`first_line` is None for a code cut from a list, whose lines are not known."""
    position, line = 0, first_line

    def line_of(pauli: str) -> int | None:
        nonlocal position, line
        found = text.find(pauli, position)
        if found >= 0 and line is not None:
            position, line = found + len(pauli), line + text.count("\n", position, found)
        return line

    if isinstance(value, list):
        if any(isinstance(row, list) and any(isinstance(cell, str) for cell in row) for row in value):
            value = [" ".join(map(str, row)) if isinstance(row, list) else row for row in value]
        value = {"generators": value}
    if not isinstance(value, dict):
        raise InputError(f"a code is an object or a list, not {shorten(json.dumps(value))}", first_line)
    return from_fields(value, options, line_of)


def from_fields(given: dict[str, Any], options: ReadOptions, line_of: LineOf = lambda _: None) -> Parsed:
    fields = _known_fields(given)
    for key in ("n", "k"):
        if type(fields.get(key, 0)) is not int or fields.get(key, 0) < 0:
            raise InputError(f"'{key}' must be a whole number, not {shorten(repr(fields[key]))}")
    options.limits.check_qubits(fields.get("n", 0))
    if ("hx" in fields or "hz" in fields) == ("generators" in fields) or ("hx" in fields) != ("hz" in fields):
        found = shorten(", ".join(map(str, given)) or "nothing", 100)
        raise InputError(f"a code needs either 'generators', or both 'hx' and 'hz'; this has {found}")
    parsed = Parsed(signs=fields.get("signs"), n=fields.get("n"), claim=Claim(fields.get("n"), fields.get("k"), None))
    parsed.name = str(fields["name"]) if "name" in fields else None
    values = {key: _rows(fields[key]) for key in ("generators", "hx", "hz", "logical_x", "logical_z") if key in fields}
    checks = [values[key] for key in ("hx", "hz") if key in values]
    are_supports = all(map(_is_index_lists, checks)) and any(_is_no_matrix(each) for each in checks)
    are_strings = all(map(_is_text, checks))
    for key, value in values.items():
        role = key[-1].upper() if key.startswith("logical") else ""
        if checks and are_supports and _is_index_lists(value) and (not role or _is_no_matrix(value)):
            parsed.paulis += [Listed(_on_support(row, key[-1].upper(), options), None, role) for row in value]
        elif _is_text(value) and (are_strings or role):
            for text in value:
                line = line_of(text)
                pauli = parse_pauli(text, options.limits, first_index=options.one_based, line=line)
                parsed.paulis.append(Listed(pauli, line, role))
        else:
            name = "the matrix" if key == "generators" else key
            parsed.blocks["matrix" if key == "generators" else key] = Block(as_binary(value, name))
    return parsed


def _known_fields(given: dict[str, Any]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in given.items():
        field = FIRST.get(bare(key))
        if field in fields:
            raise InputError(f"'{shorten(key)}' gives the {field} a second time")
        if field is not None and value is not None:
            fields[field] = value
        elif field is None and bare(key) not in SECOND:
            _check_can_be_passed_over(str(key), value)
    has_checks = {"generators", "hx", "hz"} & fields.keys()
    for key, value in () if has_checks else given.items():
        if bare(key) in SECOND and value is not None and fields.setdefault(SECOND[bare(key)], value) is not value:
            raise InputError(f"'{shorten(key)}' gives the {SECOND[bare(key)]} a second time")
    by_type = fields.get("generators")
    if isinstance(by_type, dict) and sorted(map(bare, by_type)) == ["x", "z"]:
        fields |= {f"h{bare(key)}": value for key, value in fields.pop("generators").items()}
    return fields


def _check_can_be_passed_over(key: str, value: Any) -> None:
    if isinstance(value, int | float | None) or not re.search(r"^logical|_logical|^sign$|^phases?$|^gauge", key, re.I):
        return
    size = len(value) if hasattr(value, "__len__") else 1
    if key.lower().startswith("gauge") and size:
        raise InputError(f"'{shorten(key)}' makes this a subsystem code; remove it to read the stabilizers alone")
    # Databases list 2k logical operators without saying which are Xs, so such a list pins nothing.
    if size and not (bare(key) in _UNSORTED_LOGICALS and size % 2 == 0):
        raise InputError(f"cannot tell what '{shorten(key)}' holds; use logical_x, logical_z or signs")


def _rows(value: Any) -> Any:
    """Operators in one string as a list, and rows that are strings of bits as numbers."""
    if isinstance(value, str):
        separators = "[,;\n]" if re.search("[XYZ]_?[0-9]|(?<![IXYZ_])[IXYZ_] [IXYZ_]|[01] [01]", value) else r"[,;\s]"
        value = [word.strip() for word in re.split(separators, re.sub("([+-]) +", r"\1", value)) if word.strip()]
    if _is_text(value) and value and all(re.fullmatch("[01][01 |]*", row) for row in value):
        return [[int(bit) for bit in row if bit in "01"] for row in value]
    return value


def _is_text(value: object) -> bool:
    return isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)


def _is_index_lists(value: Any) -> bool:
    return isinstance(value, list) and all(
        isinstance(row, list) and row and set(map(type, row)) == {int} and len(set(row)) == len(row) for row in value
    )


def _is_no_matrix(lists: list[list[int]]) -> bool:
    return any(max(row) > 1 for row in lists)


def _on_support(qubits: list[int], letter: str, options: ReadOptions) -> PauliText:
    if min(qubits) < options.one_based:
        raise InputError(f"the check {shorten(qubits)} names a qubit below {int(options.one_based)}")
    options.limits.check_qubits(max(qubits) + 1 - options.one_based)
    return PauliText(False, {qubit - options.one_based: letter for qubit in qubits})
