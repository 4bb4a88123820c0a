"""Codes in JSON: an object of fields, a list of Pauli strings or of rows of bits, or a list of many codes."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from functools import partial

from stabenc.base.errors import InputError, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import CodeSection, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.documents import from_document, split_document
from stabenc.formats.source import Source, tidied

_LONGEST_PYTHON_LITERAL = 1 << 20
_LONGEST_OPENING = 200


def load_json(text: str, first_line: int = 1) -> object:
    """Parses JSON, or the same written as a Python literal. Nothing is evaluated."""
    without_repeats = partial(_without_repeats, text, first_line)
    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        failure = InputError(
            f"this is not valid JSON: {error.msg} at column {error.colno}", first_line + error.lineno - 1
        )
    except (RecursionError, ValueError):
        raise InputError("this JSON is nested too deeply, or has a number that is too long", first_line) from None
    if tidied(text) != text:  # Pasted from a word processor, with its quotation marks.
        return load_json(tidied(text), first_line)
    # Python would join strings that lack a comma between them.
    if len(text) > _LONGEST_PYTHON_LITERAL or re.search(r"['\"]\s+['\"]", text):
        raise failure
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text.strip(), mode="eval")
        for node in ast.walk(tree):
            if isinstance(node, ast.Dict):
                without_repeats([(ast.literal_eval(key or node), None) for key in node.keys])
        return json.loads(json.dumps(ast.literal_eval(tree)))
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        raise failure from None


def _without_repeats(text: str, first_line: int, pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            # The parser does not say where it is, but a key that is in the text just twice gives the place away.
            spelled = json.dumps(key)
            line = first_line + text.count("\n", 0, text.rfind(spelled)) if text.count(spelled) == 2 else None
            raise InputError(f"the key '{shorten(key)}' appears twice in one object", line)
        found[key] = value
    return found


def recognises(sample: Sample) -> bool:
    opening = "".join(line[:_LONGEST_OPENING] for line in sample.lines[:3])
    starts_so = re.match(r"[\[\s]*\{\s*(['\"][^'\"]*['\"]\s*:|\})|\[\s*\[\s*(\"[^\"]{2}|\[)", opening)
    return bool(opening) and (bool(starts_so) or sample.suffix == "json")


def split(source: Source) -> Iterator[CodeSection]:
    text = re.sub(r"(?m)^[ \t]*(#|//|```).*", "", source.read_text(tidy=False))
    return split_document(load_json(text), text)


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    return from_document(load_json(text, first_line or 1), text, options, first_line)
