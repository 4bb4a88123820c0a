"""A code from named fields, as JSON, YAML, numpy archives and MATLAB files hold them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import TypeGuard

import numpy as np

from stabenc.codes.matrices import Matrix, as_binary
from stabenc.codes.paulis import PauliText
from stabenc.errors import InputError, StabencError, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, Block, Claim, GaugeClaim, GaugeGuess, Listed, Parsed
from stabenc.formats.codes.syntax.keys import (
    CHECKS,
    CHECKS_OR_GAUGE,
    FIRST,
    GAUGE_FIELDS,
    SECOND,
    bare,
    field_name,
    gauge_field,
    is_plain_key,
    may_change_the_code,
)
from stabenc.formats.codes.syntax.operators import Operators
from stabenc.formats.codes.syntax.signs import Signs, sign_words
from stabenc.limits import Limits

_UNSORTED_LOGICALS = ("logical", "logicals", "logicalops", "logicaloperators")
_ROLES = dict.fromkeys(CHECKS, "") | dict.fromkeys(GAUGE_FIELDS, GAUGE) | {"logical_x": "X", "logical_z": "Z"}


class Places:
    """The lines of a file's keys and operators. A file of arrays has none."""

    def of_operator(self, operator: str) -> int | None:
        """Operators are asked for in the order of the file."""
        return None

    def of_key(self, key: str) -> int | None:
        return None

    def go_to(self, keys: Sequence[str]) -> None:
        """Goes on from the value under these keys, each of which is nested in the one before."""

    def of_rows(self, count: int) -> list[int]:
        """The lines of the rows of numbers in the value that was last gone to."""
        return []


def from_fields(given: Mapping[str, object], options: ReadOptions, places: Places | None = None) -> Parsed:
    """Keys may have any of their spellings. Those that name no field go to `left`, unless they only describe."""
    places = places or Places()
    keys = _chosen_keys(given, places)
    fields = {field: given[key] for field, key in keys.items()}
    unused = {key: value for key, value in given.items() if key not in keys.values()}
    for key, value in unused.items():
        _check_can_be_passed_over(str(key), value, places)
    paths = {field: [key] for field, key in keys.items()}
    _split_by_letter(fields, paths, "generators", "h")
    _split_by_letter(fields, paths, "gauge", "gauge_")
    has_gauge = not fields.keys().isdisjoint(GAUGE_FIELDS)
    n, k = (_whole_number(field, fields[field], keys[field], places) if field in fields else None for field in "nk")
    options.limits.check_qubits(n or 0)
    checks = fields.keys() & CHECKS
    if checks not in ({"generators"}, {"hx", "hz"}) and (checks or not has_gauge):
        found = shorten(", ".join(map(str, given)) or "nothing", 100)
        raise InputError(f"a code needs either 'generators', or both 'hx' and 'hz'; this has {found}")
    parsed = Parsed(n=n, left=list(unused_keys(unused, places)))
    if "n" in fields or "k" in fields:
        parsed.claim = Claim(n, k, None)
    if "gauge_qubits" in fields:
        key = keys["gauge_qubits"]
        parsed.gauge_claim = GaugeClaim(_whole_number(key, fields["gauge_qubits"], key, places), places.of_key(key))
    if "name" in fields:
        parsed.name = str(fields["name"])
    if "signs" in fields:
        parsed.signs_line = places.of_key(keys["signs"])
        signs = Signs(keys["signs"])
        signs.add(_listed_signs(fields["signs"]), parsed.signs_line)
        parsed.signs = signs.negatives(parsed.warnings)
    ambiguous = {bare(key): key for key in given if bare(key) in CHECKS_OR_GAUGE and given[key] is not None}
    # Finding the line of each row takes time, which only a clash with a gauge operator repays.
    add_operators(parsed, fields, options, places, paths if has_gauge or len(ambiguous) == 2 else {})
    if len(ambiguous) == 2 and not has_gauge:
        parsed.gauge_guess = _gauge_guess([ambiguous[word] for word in CHECKS_OR_GAUGE], unused, options, places)
    return parsed


def _split_by_letter(fields: dict[str, object], paths: dict[str, list[str]], field: str, prefix: str) -> None:
    """A value such as `{x: ..., z: ...}` gives two fields."""
    by_letter = fields.get(field)
    if not isinstance(by_letter, dict) or {f"{prefix}x", f"{prefix}z"} & fields.keys():
        return
    letters = {
        key: re.sub("^g(?:auge)?|s$|type$", "", bare(key)) if field == "gauge" else bare(key) for key in by_letter
    }
    if sorted(letters.values()) == ["x", "z"]:
        del fields[field]
        for key, letter in letters.items():
            fields[prefix + letter], paths[prefix + letter] = by_letter[key], [*paths[field], key]


def _gauge_guess(keys: list[str], unused: dict[str, object], options: ReadOptions, places: Places) -> GaugeGuess | None:
    """`keys` are gx and gz, as the file spells them."""
    names = " and ".join(f"'{shorten(key)}'" for key in keys)
    spare = {key: unused[key] for key in keys if key in unused}
    if len(spare) < len(keys):
        return None if spare else GaugeGuess(names)
    operators = Parsed(left=list(unused_keys(spare, places)))
    by_field = dict(zip(("gauge_x", "gauge_z"), keys, strict=True))
    fields = {field: spare[key] for field, key in by_field.items()}
    try:
        add_operators(operators, fields, options, places, {field: [key] for field, key in by_field.items()})
    except StabencError:
        return None  # They are something else, and are reported as not used.
    return GaugeGuess(names, operators)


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
            field = spellings.get(bare(key)) or (gauge_field(key) if spellings is FIRST else None)
            if field is None or field in settled or value is None:
                continue
            if field in GAUGE_FIELDS and not _size_of(value):
                continue  # As in "gauge: []" or "gauge: false".
            if field == "gauge_qubits" and type(value) is not int:
                continue
            if spellings is SECOND and field == "signs" and isinstance(value, int | float):
                continue  # One number, as in "phase: 2", is no list of signs.
            if field in keys:
                raise InputError(f"'{shorten(key)}' gives the {field} a second time", places.of_key(key))
            keys[field] = key
    # Without gauge operators, r is as likely to be a rank or a family's parameter.
    if type(given.get("r")) is int and keys.keys() & GAUGE_FIELDS:
        keys.setdefault("gauge_qubits", "r")
    return keys


def _size_of(value: object) -> int:
    """How many items a value has. A number has none."""
    if isinstance(value, int | float | None):
        return 0
    return len(value) if isinstance(value, list | dict | str | np.ndarray) else 1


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
    if not may_change_the_code(key):
        return
    size = _size_of(value)
    if key.lower().startswith("gauge") and size:
        cause = f"cannot tell what '{shorten(key)}' holds; a subsystem code has gauge, or gauge_x and gauge_z"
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


def add_operators(
    parsed: Parsed, fields: dict[str, object], options: ReadOptions, places: Places, paths: dict[str, list[str]]
) -> None:
    """Reads the fields that hold operators. Those that have the keys to them in `paths` get a line for every row."""
    values = {key: _rows(fields[key], options.limits) for key in _ROLES if key in fields}
    checks = [values[key] for key in ("hx", "hz") if key in values]
    on_supports = _keys_of_supports(values)
    are_strings = all(map(_is_text, checks))
    operators = Operators(options)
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
            parsed.blocks["matrix" if key == "generators" else key] = Block(matrix, lines)
    parsed.paulis += operators.finish(parsed.warnings)


def _keys_of_supports(values: dict[str, object]) -> list[str]:
    """Those whose rows list qubits. The Xs and the Zs of a kind are judged together."""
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
