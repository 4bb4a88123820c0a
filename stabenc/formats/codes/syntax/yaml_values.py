"""YAML as lists and dicts. Scalars are taken as they are written, so that 0110 is no octal number and Y no yes."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from stabenc.base.errors import InputError, import_extra, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.syntax.keys import OPERATOR_FIELDS, field_name

_WORDS = {"null": None, "~": None, "": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?(?:[01]|[2-9][0-9]{0,17}|1[0-9]{0,16}[2-9][0-9]{0,16})(?:\.0)?")
_MERGE_KEY = "<<"
_MOST_DEPTH = 50
_MOST_DIGITS = 18  # So that a number fits in 64 bits.
_MOST_GROWTH = 8  # Aliases may make a document this many times as large, and a little more.
_SPARE_SIZE = 1 << 20


class _BitString(str):
    """A scalar of only 0s and 1s: a row of bits in a list of rows, and a number anywhere else."""


class _Anchored(NamedTuple):
    """The value at an anchor, and its size with its aliases written out."""

    value: object
    size: int


@dataclass
class _Collection:
    """A list or a mapping that is still open."""

    anchor: str | None
    start: int  # The size of the document before it.
    is_mapping: bool
    items: list[object] = field(default_factory=list)
    key_lines: list[int] = field(default_factory=list)


def load_yaml(text: str) -> tuple[object, list[Leftover]]:
    """The value, and the tags that were passed over. Building it from events bounds its depth and its size."""
    yaml = import_extra("yaml", "files")
    builder = _ValueBuilder(_MOST_GROWTH * len(text) + _SPARE_SIZE)
    left = []
    try:
        for event in yaml.parse(text, yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader):
            line = event.start_mark.line + 1
            if isinstance(event, yaml.ScalarEvent | yaml.CollectionStartEvent) and (event.tag or "").startswith("!"):
                left.append(Leftover(line, f"the tag '{shorten(event.tag)}'"))
            if isinstance(event, yaml.ScalarEvent):
                value = event.value if event.style else _scalar(event.value)
                builder.add(value, len(event.value) + 1, event.anchor, line)
            elif isinstance(event, yaml.CollectionStartEvent):
                builder.open(event.anchor, isinstance(event, yaml.MappingStartEvent), line)
            elif isinstance(event, yaml.CollectionEndEvent):
                builder.close(line)
            elif isinstance(event, yaml.AliasEvent):
                builder.repeat(event.anchor, line)
    except yaml.YAMLError as error:
        is_marked = isinstance(error, yaml.MarkedYAMLError) and error.problem_mark is not None
        cause, line = (error.problem, error.problem_mark.line + 1) if is_marked else (error, None)
        raise InputError(f"this is not valid YAML: {shorten(cause, 100)}", line) from None
    return builder.finish(), left


class _ValueBuilder:
    """A builder of a document's value from the parser's events, within bounds on depth and size."""

    def __init__(self, most_size: int) -> None:
        self._most_size = most_size
        self._size = 0  # About the characters that the document would have with its aliases written out.
        self._stack = [_Collection(None, 0, is_mapping=False)]
        self._anchors: dict[str, _Anchored] = {}
        self._holders: dict[str, str] = {}  # For an anchor, the document's own key whose value it is on.
        self._aliased_keys: set[str] = set()

    def open(self, anchor: str | None, is_mapping: bool, line: int) -> None:
        if len(self._stack) >= _MOST_DEPTH:
            raise InputError("this YAML is nested too deeply", line)
        self._stack.append(_Collection(anchor, self._size, is_mapping))

    def close(self, line: int) -> None:
        closed = self._stack.pop()
        value = _mapping(closed) if closed.is_mapping else closed.items
        if len(self._stack) == 1 and isinstance(value, dict):
            value = self._without_holders(value)
        size, self._size = self._size - closed.start + 1, closed.start
        self.add(value, size, closed.anchor, line)

    def repeat(self, anchor: str, line: int) -> None:
        if anchor not in self._anchors:
            raise InputError(f"the alias *{shorten(anchor)} has no anchor before it", line)
        if anchor in self._holders:
            self._aliased_keys.add(self._holders[anchor])
        self.add(*self._anchors[anchor], None, line)

    def add(self, value: object, size: int, anchor: str | None, line: int) -> None:
        self._size += size
        if self._size > self._most_size:
            raise InputError("the aliases of this YAML expand too far; write the values out", line)
        parent = self._stack[-1]
        is_key = parent.is_mapping and len(parent.items) % 2 == 0
        if is_key:
            if isinstance(value, list | dict):
                raise InputError("a key must be a word, not a list or a mapping", line)
            parent.key_lines.append(line)
        if anchor is not None:
            self._anchors[anchor] = _Anchored(value, size)
            self._holders.pop(anchor, None)
            if len(self._stack) == 2 and parent.is_mapping and not is_key:
                self._holders[anchor] = str(parent.items[-1])
        parent.items.append(value)

    def finish(self) -> object:
        documents = [document for document in self._stack[0].items if document is not None]
        return documents[0] if len(documents) == 1 else documents

    def _without_holders(self, document: dict[str, object]) -> dict[str, object]:
        """Returns the document without keys such as `defaults: &defaults`, which were used where their aliases are.

        A key that is one code of many stays.
        """
        has_many = not _is_code(document)
        return {
            key: value
            for key, value in document.items()
            if key not in self._aliased_keys or key == "codes" or field_name(key) or (has_many and _is_code(value))
        }


def _is_code(value: object) -> bool:
    return isinstance(value, dict) and any(field_name(key) in OPERATOR_FIELDS for key in value)


def _scalar(word: str) -> object:
    if _INTEGER.fullmatch(word):
        return int(word.removesuffix(".0"))
    return _BitString(word) if re.fullmatch("[01]+", word) else _WORDS.get(word.lower(), word)


def _mapping(collection: _Collection) -> dict[str, object]:
    own: dict[str, object] = {}
    merged: dict[str, object] = {}
    keys, values = map(str, collection.items[::2]), collection.items[1::2]
    for key, value, line in zip(keys, values, collection.key_lines, strict=True):
        if key in own:
            raise InputError(f"the key '{shorten(key)}' appears twice in one mapping", line)
        own[key] = value if field_name(key) in ("name", "signs") else _numbers(value)
        if key == _MERGE_KEY:
            merged = _merged(value, line)
    own.pop(_MERGE_KEY, None)
    return merged | own


def _merged(value: object, line: int) -> dict[str, object]:
    """Returns the mappings under a merge key as one. The first that has a key gives it."""
    merged: dict[str, object] = {}
    for mapping in reversed(value) if isinstance(value, list) else [value]:
        if not isinstance(mapping, dict):
            raise InputError(f"{_MERGE_KEY} takes a mapping, or a list of mappings", line)
        merged |= mapping
    return merged


def _numbers(value: object) -> object:
    if isinstance(value, list):
        return [list(map(_number, row)) if isinstance(row, list) else row for row in value]
    return _number(value)


def _number(item: object) -> object:
    return int(item) if isinstance(item, _BitString) and len(item) <= _MOST_DIGITS else item
