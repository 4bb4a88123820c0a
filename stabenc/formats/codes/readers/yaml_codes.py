"""YAML, with the keys of JSON. Scalars are taken as they are written, so that 0110 is no octal number and Y no yes."""

import re
from collections.abc import Iterator
from typing import Any

from stabenc.errors import InputError, import_extra, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed, Part
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.fields import field_name, from_document, split_document
from stabenc.formats.source import Source

_KEY = re.compile(r"\s*([\w ]+):(?: +(\S.*))?\s*")
_WORDS = {"null": None, "~": None, "": None, "true": True, "false": False}


def recognises(sample: Sample) -> bool:
    """Without the suffix, a list of dashed rows under a heading could as well be one of minus signs."""
    items = [line for line in sample.indented if re.match(r"\s*- ", line)]
    keys = [key for key in map(_KEY.fullmatch, sample.lines) if key]
    if sample.suffix in ("yaml", "yml"):
        return (
            bool(items) or any(field_name(key[1]) in ("name", "n", "k") for key in keys) or "{" in "".join(sample.lines)
        )
    has_settings = any(key[2] and field_name(key[1]) in ("name", "n", "k") for key in keys)
    has_lists = any(field_name(key[1]) in ("generators", "hx", "hz") for key in keys)
    return has_lists and bool(items) and (has_settings or any(re.match(r"\s*- [\[-]", line) for line in items))


def split(source: Source) -> Iterator[Part]:
    text = source.read_text(tidy=False)
    return split_document(_load(text), text)


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    return from_document(_load(text), text, options, first_line)


def _load(text: str) -> Any:
    """Builds the value from the parser's events, which bounds its depth and what aliases can expand to."""
    yaml = import_extra("yaml", "files")
    stack: list[tuple[list[Any], str | None, int]] = [([], None, 0)]
    anchors: dict[str | None, tuple[Any, int]] = {}
    size = 0
    try:
        for event in yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
            line, size = event.start_mark.line + 1, size + 1
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append(([], event.anchor, size))
            elif isinstance(event, yaml.CollectionEndEvent):
                items, anchor, start = stack.pop()
                value = _mapping(items, line) if isinstance(event, yaml.MappingEndEvent) else items
                stack[-1][0].append(value)
                anchors[anchor] = value, size - start
            elif isinstance(event, yaml.ScalarEvent):
                stack[-1][0].append(event.value if event.style else _scalar(event.value))
                anchors[event.anchor] = stack[-1][0][-1], 1
            elif isinstance(event, yaml.AliasEvent):
                if event.anchor not in anchors:
                    raise InputError(f"the alias *{shorten(event.anchor)} has no anchor before it", line)
                stack[-1][0].append(anchors[event.anchor][0])
                size += anchors[event.anchor][1]
            if len(stack) > 50 or size > 8 * len(text) + 100:
                raise InputError("this YAML is nested too deeply, or its aliases expand too far", line)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = shorten(getattr(error, "problem", error), 100)
        raise InputError(f"this is not valid YAML: {cause}", mark and mark.line + 1) from None
    documents = [document for document in stack[0][0] if document is not None]
    return documents[0] if len(documents) == 1 else documents


def _scalar(word: str) -> Any:
    if re.fullmatch(r"[-+]?(?:[01]|[2-9][0-9]{0,17}|1[0-9]{0,16}[2-9][0-9]{0,16})(?:\.0)?", word):
        return int(word.removesuffix(".0"))
    return _Digits(word) if re.fullmatch("[01]+", word) else _WORDS.get(word.lower(), word)


class _Digits(str):
    """Only 0s and 1s: a row of bits in a list of rows, and a number anywhere else."""


def _mapping(items: list[Any], line: int) -> dict[str, Any]:
    keys = list(map(str, items[::2]))
    if len(set(keys)) < len(keys):
        raise InputError(f"the key '{shorten(max(keys, key=keys.count))}' appears twice in one mapping", line)
    return {key: _numbers(value, field_name(key) == "name") for key, value in zip(keys, items[1::2], strict=True)}


def _numbers(value: Any, is_text: bool) -> Any:
    def number(item: Any) -> Any:
        return int(item) if isinstance(item, _Digits) and len(item) < 19 and not is_text else item

    if isinstance(value, list):
        return [list(map(number, row)) if isinstance(row, list) else row for row in value]
    return number(value)
