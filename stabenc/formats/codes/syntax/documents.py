"""Documents of JSON or YAML: cutting them into codes, and finding the lines of what they hold."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import starmap

from stabenc.base.errors import InputError, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import CodeSection, Parsed
from stabenc.formats.codes.syntax.field_operators import Places
from stabenc.formats.codes.syntax.fields import from_fields, unused_keys
from stabenc.formats.codes.syntax.keys import CHECKS, field_name, gauge_field

_KEY = re.compile(r"""(?:^|[{,])[ \t-]{0,99}(?:"([^"\n]{1,99})"|'([^'\n]{1,99})'|(\w[\w .-]{0,99})) ?:""", re.MULTILINE)
_ROW_OF_NUMBERS = re.compile(r"""(?:\[\s*|- +- +)(?=[0-9tf])|["'](?=[01])|- +(?=[01][01 |])""")
_MOST_MISSES = 10  # A search that fails runs to the end of the text.


class _TextPlaces(Places):
    """The lines of a document's keys and operators, found by searching its text."""

    def __init__(self, text: str, first_line: int) -> None:
        self._text, self._first_line = text, first_line
        self._position, self._line = 0, first_line
        self._misses = 0

    def of_operator(self, operator: str) -> int:
        found = self._text.find(operator, self._position) if self._misses < _MOST_MISSES else -1
        if found < 0:
            self._misses += 1
        else:
            self._line += self._text.count("\n", self._position, found)
            self._position = found + len(operator)
        return self._line

    def of_key(self, key: str) -> int | None:
        return self._key_lines.get(key)

    def go_to(self, keys: Sequence[str]) -> None:
        self._position, self._line = 0, self._first_line
        found = _KEY.finditer(self._text)
        for key in keys:
            match = next((each for each in found if each[each.lastindex or 0] == key), None)
            if match is None:
                return
            self._line += self._text.count("\n", self._position, match.end())
            self._position = match.end()

    def of_rows(self, count: int) -> list[int]:
        following = _KEY.search(self._text, self._position)
        end = following.start() if following else len(self._text)
        lines, position, line = [], self._position, self._line
        for row in _ROW_OF_NUMBERS.finditer(self._text, position, end):
            line += self._text.count("\n", position, row.end())
            position = row.end()
            lines.append(line)
        return lines if len(lines) == count else [self._line] * count  # An alias has only its key's line.

    @cached_property
    def _key_lines(self) -> dict[str, int]:
        lines: dict[str, int] = {}
        position, line = 0, self._first_line
        for key in _KEY.finditer(self._text):
            line += self._text.count("\n", position, key.start())
            position = key.start()
            lines.setdefault(key[key.lastindex or 0], line)
        return lines


def is_one_code(value: object) -> bool:
    """Whether a list item is a whole code, rather than a generator spelled out in bits or single letters."""
    if isinstance(value, list):
        return any(isinstance(item, list) or (isinstance(item, str) and len(item) > 1) for item in value)
    return isinstance(value, dict)


def _is_named_code(key: str, item: object) -> bool:
    if not isinstance(item, dict):
        return False
    # A code may be called "gauge", and then has fields of its own.
    return field_name(key) is None or (bool(gauge_field(key)) and any(field_name(each) in CHECKS for each in item))


def split_document(value: object, text: str, left: tuple[Leftover, ...] = ()) -> Iterator[CodeSection]:
    """Each code of a document, as JSON. A document that is one code stays as it is.

    What lies outside the codes could bear on any of them, so each part reports it, together with `left`.
    """
    if isinstance(value, dict) and isinstance(value.get("codes"), list | dict):
        beside = {key: item for key, item in value.items() if key != "codes"}
        left += tuple(unused_keys(beside, _TextPlaces(text, 1)))
        value = value["codes"]
    if isinstance(value, list) and any(map(is_one_code, value)):
        yield from (CodeSection(str(position), json.dumps(item), None, left) for position, item in enumerate(value, 1))
    elif isinstance(value, dict) and value and all(starmap(_is_named_code, value.items())):
        yield from (CodeSection(key, json.dumps(item), None, left) for key, item in value.items())
    else:
        yield CodeSection(None, text)


def from_document(value: object, text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    """Reads one code from a document's value. `first_line` is None for one cut from a list, whose lines are unknown."""
    if isinstance(value, list):
        if any(isinstance(row, list) and any(isinstance(cell, str) for cell in row) for row in value):
            value = [_joined(row, first_line) if isinstance(row, list) else row for row in value]
        value = {"generators": value}
    if not isinstance(value, dict):
        raise InputError(f"a code is an object or a list, not {shorten(json.dumps(value))}", first_line)
    return from_fields(value, options, Places() if first_line is None else _TextPlaces(text, first_line))


def _joined(cells: list[object], line: int | None) -> str:
    words = [str(cell).strip() for cell in cells]
    if not all(words):
        raise InputError(f"the row {shorten(cells)} has an empty cell; write I for the identity", line)
    return " ".join(words)
