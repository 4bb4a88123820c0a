"""Codes in JSON: an object of fields, a list of Pauli strings or of rows of bits, or a list of many codes."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any

from stabenc.codes.matrices import as_binary
from stabenc.errors import InputError, shorten
from stabenc.formats.fields import field_name, from_fields
from stabenc.formats.options import ReadOptions
from stabenc.formats.parsed import ParsedCode, ParsedMatrix

_LONGEST_PYTHON_LITERAL = 1 << 20


def load_json(text: str, first_line: int = 1) -> Any:
    """Parses JSON, or the same written as a Python literal. Nothing is evaluated."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        failure = InputError(
            f"this is not valid JSON: {error.msg} at column {error.colno}", first_line + error.lineno - 1
        )
    except (RecursionError, ValueError):
        raise InputError("this JSON is nested too deeply, or has a number that is too long", first_line) from None
    # Python would join strings that lack a comma between them.
    if len(text) > _LONGEST_PYTHON_LITERAL or re.search(r"['\"]\s+['\"]", text):
        raise failure
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text.strip(), mode="eval")
        for node in ast.walk(tree):
            if isinstance(node, ast.Dict):
                _without_repeats([(ast.literal_eval(key or node), None) for key in node.keys])
        return json.loads(json.dumps(ast.literal_eval(tree)))
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        raise failure from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key '{shorten(key)}' appears twice in one object")
        found[key] = value
    return found


def is_one_code(value: Any) -> bool:
    """Whether a list item is a whole code, rather than a generator spelled out in bits or single letters."""
    if isinstance(value, list):
        return any(isinstance(item, list) or (isinstance(item, str) and len(item) > 1) for item in value)
    return isinstance(value, dict)


def split_json(text: str) -> Iterator[tuple[str | None, str]]:
    """The name and text of each code in a JSON document. A document that is one code has no name."""
    text = re.sub(r"(?m)^[ \t]*(#|//|```).*", "", text)
    value = load_json(text)
    if isinstance(value, dict) and isinstance(value.get("codes"), list):
        value = value["codes"]
    if isinstance(value, list) and any(map(is_one_code, value)):
        yield from ((str(position), json.dumps(item)) for position, item in enumerate(value, 1))
    elif (
        isinstance(value, dict)
        and value
        and all(field_name(key) is None and isinstance(item, dict) for key, item in value.items())
    ):
        yield from ((key, json.dumps(item)) for key, item in value.items())
    else:
        yield None, text


def read_json(text: str, options: ReadOptions, first_line: int | None) -> ParsedCode | ParsedMatrix:
    """`first_line` is None for a code cut from a list, whose lines are not known."""
    value = load_json(text, first_line or 1)
    position, line = 0, first_line

    def line_of(pauli: str) -> int | None:
        nonlocal position, line
        found = text.find(json.dumps(pauli, ensure_ascii=False), position)
        if found >= 0 and line is not None:
            position, line = found + 1, line + text.count("\n", position, found)
        return line

    if isinstance(value, list):
        if any(isinstance(row, list) and any(isinstance(cell, str) for cell in row) for row in value):
            value = [" ".join(map(str, row)) if isinstance(row, list) else row for row in value]
        if not all(isinstance(row, str) for row in value):
            return ParsedMatrix(as_binary(value, "the matrix"))
        value = {"generators": value}
    if not isinstance(value, dict):
        raise InputError(f"a code is an object or a list, not {shorten(json.dumps(value))}", first_line)
    return from_fields(value, options, line_of)
