"""A code from named fields, as JSON, YAML, numpy archives and MATLAB files hold them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeGuard

import numpy as np

from stabenc.codes.matrices import Matrix, as_binary
from stabenc.codes.paulis import PauliText
from stabenc.errors import InputError, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Block, Claim, Listed, Parsed
from stabenc.formats.codes.syntax.keys import CHECKS, FIRST, SECOND, bare, field_name, is_plain_key, may_change_the_code
from stabenc.formats.codes.syntax.operators import Operators
from stabenc.formats.codes.syntax.signs import Signs, sign_words
from stabenc.limits import Limits

_UNSORTED_LOGICALS = ("logical", "logicals", "logicalops", "logicaloperators")


class Places:
    """The lines of a file's keys and operators. A file of arrays has none."""

    def of_operator(self, operator: str) -> int | None:
        """Operators are asked for in the order of the file."""
        return None

    def of_key(self, key: str) -> int | None:
        return None


def from_fields(given: Mapping[str, object], options: ReadOptions, places: Places | None = None) -> Parsed:
    """Keys may have any of their spellings. Those that name no field go to `left`, unless they only describe."""
    places = places or Places()
    keys = _chosen_keys(given, places)
    fields = {field: given[key] for field, key in keys.items()}
    unused = {key: value for key, value in given.items() if key not in keys.values()}
    for key, value in unused.items():
        _check_can_be_passed_over(str(key), value, places)
    by_type = fields.get("generators")
    if isinstance(by_type, dict) and sorted(map(bare, by_type)) == ["x", "z"] and not {"hx", "hz"} & fields.keys():
        del fields["generators"]
        fields |= {f"h{bare(key)}": value for key, value in by_type.items()}
    n, k = (_whole_number(field, fields[field], keys[field], places) if field in fields else None for field in "nk")
    options.limits.check_qubits(n or 0)
    if fields.keys() & CHECKS not in ({"generators"}, {"hx", "hz"}):
        found = shorten(", ".join(map(str, given)) or "nothing", 100)
        raise InputError(f"a code needs either 'generators', or both 'hx' and 'hz'; this has {found}")
    parsed = Parsed(n=n, left=list(unused_keys(unused, places)))
    if "n" in fields or "k" in fields:
        parsed.claim = Claim(n, k, None)
    if "name" in fields:
        parsed.name = str(fields["name"])
    if "signs" in fields:
        parsed.signs_line = places.of_key(keys["signs"])
        signs = Signs(keys["signs"])
        signs.add(_listed_signs(fields["signs"]), parsed.signs_line)
        parsed.signs = signs.negatives(parsed.warnings)
    _add_operators(parsed, fields, options, places)
    return parsed


def _whole_number(field: str, value: object, key: str, places: Places) -> int:
    if type(value) is not int or value < 0:
        raise InputError(f"'{field}' must be a whole number, not {shorten(repr(value))}", places.of_key(key))
    return value


def _chosen_keys(given: Mapping[str, object], places: Places) -> dict[str, str]:
    """The key that gives each field."""
    keys: dict[str, str] = {}
    for spellings in (FIRST, SECOND):
        settled = set(keys) | set(CHECKS) if keys.keys() & CHECKS else set(keys)
        for key, value in given.items():
            field = spellings.get(bare(key))
            if field is None or field in settled or value is None:
                continue
            if spellings is SECOND and field == "signs" and isinstance(value, int | float):
                continue  # One number, as in "phase: 2", is no list of signs.
            if field in keys:
                raise InputError(f"'{shorten(key)}' gives the {field} a second time", places.of_key(key))
            keys[field] = key
    return keys


def unused_keys(unused: dict[str, object], places: Places) -> Iterator[Leftover]:
    """Those of the keys that are neither empty nor plain descriptions."""
    for key, value in unused.items():
        is_empty = value is None or (isinstance(value, list | dict) and not value)
        if is_empty or (is_plain_key(key) and not _hides_fields(value)):
            continue
        is_logical = "logical" in bare(key) and not isinstance(value, int | float)
        advice = "to pin logical operators, list them under logical_x and logical_z" if is_logical else ""
        yield Leftover(places.of_key(key), f"the key '{shorten(key)}'", advice)


def _hides_fields(description: object) -> bool:
    """Whether signs or operators are nested in it."""
    waiting = [description]
    while waiting:
        value = waiting.pop()
        if isinstance(value, list):
            waiting += value
        elif isinstance(value, dict):
            for key, item in value.items():
                is_field = field_name(key) is not None and not is_plain_key(key)
                if (is_field or re.search("logical|gauge", bare(key))) and isinstance(item, list | dict | str):
                    return True
            waiting += value.values()
    return False


def _check_can_be_passed_over(key: str, value: object, places: Places) -> None:
    if isinstance(value, int | float | None) or not may_change_the_code(key):
        return
    size = len(value) if isinstance(value, list | dict | str | np.ndarray) else 1
    if key.lower().startswith("gauge") and size:
        cause = f"'{shorten(key)}' makes this a subsystem code; remove it to read the stabilizers alone"
        raise InputError(cause, places.of_key(key))
    # Databases list 2k logical operators without saying which are Xs, so such a list pins nothing.
    if size and not (bare(key) in _UNSORTED_LOGICALS and size % 2 == 0):
        cause = f"cannot tell what '{shorten(key)}' holds; use logical_x, logical_z or signs"
        raise InputError(cause, places.of_key(key))


def _listed_signs(value: object) -> list[object]:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, str):
        return list(sign_words(value) or [value])
    return value if isinstance(value, list) else [value]


def _add_operators(parsed: Parsed, fields: dict[str, object], options: ReadOptions, places: Places) -> None:
    values = {key: _rows(fields[key], options.limits) for key in (*CHECKS, "logical_x", "logical_z") if key in fields}
    checks = [values[key] for key in ("hx", "hz") if key in values]
    supports = list(filter(_is_index_lists, checks))
    are_supports = len(supports) == len(checks) and any(map(_is_no_matrix, supports))
    are_strings = all(map(_is_text, checks))
    operators = Operators(options)
    for key, value in values.items():
        role = key[-1].upper() if key.startswith("logical") else ""
        if checks and are_supports and _is_index_lists(value) and (not role or _is_no_matrix(value)):
            parsed.paulis += [Listed(_on_support(row, key[-1].upper(), options), None, role) for row in value]
        elif _is_text(value) and (are_strings or role):
            for text in value:
                operators.add([text], places.of_operator(text), role)
        elif key == "generators":
            parsed.blocks["matrix"] = Block(_matrix(value, "the matrix"))
        else:
            parsed.blocks[key] = Block(_matrix(value, key))
    parsed.paulis += operators.finish(parsed.warnings)


def _matrix(value: object, name: str) -> Matrix:
    # Among strings, numpy would make every entry as long as the longest of them.
    for row in value if isinstance(value, list) else ():
        if not isinstance(row, list) or not set(map(type, row)) <= {int, float, bool}:
            raise InputError(
                f"{name} must be all Pauli strings or all rows of 0 and 1, but it has {shorten(repr(row))}"
            )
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
