"""A code from named fields, as JSON, YAML, numpy archives and MATLAB files hold them."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from stabenc.base.errors import InputError, LimitError, StabencError, short_repr, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Claim, GaugeClaim, GaugeGuess, Parsed
from stabenc.formats.codes.syntax.field_operators import Places, add_operators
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
from stabenc.formats.codes.syntax.signs import SignCollector, sign_words

_UNSORTED_LOGICALS = ("logical", "logicals", "logicalops", "logicaloperators")


def from_fields(given: Mapping[str, object], options: ReadOptions, places: Places | None = None) -> Parsed:
    """Reads a code from fields under any of their spellings. Other keys go to `left`, unless they only describe."""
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
        signs = SignCollector(keys["signs"])
        signs.add(_listed_signs(fields["signs"]), parsed.signs_line)
        parsed.signs = signs.negatives(parsed.warnings)
    ambiguous = {bare(key): key for key in given if bare(key) in CHECKS_OR_GAUGE and given[key] is not None}
    # Finding the line of each row takes time, which only a clash with a gauge operator repays.
    add_operators(parsed, fields, options, places, paths if has_gauge or len(ambiguous) == 2 else {})
    if len(ambiguous) == 2 and not has_gauge:
        parsed.gauge_guess = _gauge_guess([ambiguous[word] for word in CHECKS_OR_GAUGE], unused, options, places)
    return parsed


def _split_by_letter(fields: dict[str, object], paths: dict[str, list[str]], field: str, prefix: str) -> None:
    """Splits a value such as `{x: ..., z: ...}` into two fields."""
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
    """Returns the guess that gx and gz are gauge operators, or None. `keys` has them as the file spells them."""
    names = " and ".join(f"'{shorten(key)}'" for key in keys)
    spare = {key: unused[key] for key in keys if key in unused}
    if len(spare) < len(keys):
        return None if spare else GaugeGuess(names)
    operators = Parsed(left=list(unused_keys(spare, places)))
    by_field = dict(zip(("gauge_x", "gauge_z"), keys, strict=True))
    fields = {field: spare[key] for field, key in by_field.items()}
    try:
        add_operators(operators, fields, options, places, {field: [key] for field, key in by_field.items()})
    except LimitError:
        raise
    except StabencError:
        return None  # They are something else, and are reported as not used.
    return GaugeGuess(names, operators)


def _whole_number(field: str, value: object, key: str, places: Places) -> int:
    if type(value) is not int or value < 0:
        raise InputError(f"'{field}' must be a whole number, not {short_repr(value)}", places.of_key(key))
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
    """Yields a leftover for each key that is neither empty nor a plain description."""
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
