"""Reading many small codes at once, where their text is so plain that a reader would have nothing to decide.

Only the rows are picked out of each text, and all are then packed in one step. Nothing is refused or warned of here:
whatever is not plain is left to its reader. A test holds the two to the same result.
"""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stabenc.codes.paulis import PLAIN
from stabenc.formats.codes.entries import Entry
from stabenc.formats.codes.syntax.keys import FIRST, bare, field_name, is_plain_key
from stabenc.gf2.bits import Bits, Words, pack_halves

MOST_QUBITS = 64  # So that each half of a row is one word.

_ONE = ord("1")
_X_BITS, _Z_BITS = (str.maketrans("I_XYZ", bits) for bits in ("00110", "00011"))
_PAULI_LINES = re.compile(rf"(?:{PLAIN.pattern}\n)+")
_OPENING_COMMENTS = re.compile(r"(?:# [ -\[\]-~]*\n)+")  # Of printable ASCII, but for the backslash of LaTeX.
_TABLE_HEADER = re.compile("([0-9]{1,2}),([0-9]{1,2}),[0-9]{1,2}\n")
_WITHOUT_BITS = str.maketrans("", "", "01\n")
_JSON = json.JSONDecoder(object_pairs_hook=tuple)  # A dict would hide a key that is given twice.


@dataclass(slots=True)
class PlainCode:
    """A code as text of X bits and of Z bits, with each row filled up to `MOST_QUBITS`, and a bit for each sign."""

    n: int
    xs: str
    zs: str
    signs: str
    name: str | None = None
    claimed_k: int | None = None  # Only validation can tell whether this is right.


def packed(codes: Sequence[PlainCode]) -> list[tuple[Words, Bits]]:
    """The rows and sign bits of each."""
    xs = _as_bits([code.xs for code in codes]).reshape(-1, MOST_QUBITS)
    zs = _as_bits([code.zs for code in codes]).reshape(-1, MOST_QUBITS)
    rows, signs = pack_halves(xs, zs), _as_bits([code.signs for code in codes])
    found, start = [], 0
    for code in codes:
        end = start + len(code.signs)
        found.append((rows[start:end], signs[start:end]))
        start = end
    return found


def _as_bits(texts: list[str]) -> Bits:
    return (np.frombuffer("".join(texts).encode(), np.uint8) == _ONE).view(np.uint8)


def plain_entry(entry: Entry) -> PlainCode | None:
    """Returns the code of an entry that is read with no options, or None unless it is plain."""
    content = entry.content
    if content is None or content.left or entry.hz or entry.half or entry.doubt or not isinstance(content.data, str):
        return None
    text, code = content.data, None
    if content.format == "table":
        code = _from_table(text)
    elif content.format == "matrix":
        code = _from_bit_lines(text)
    elif content.format == "paulis":
        code = _from_pauli_lines(text)
    elif content.format in ("json", "jsonl"):
        code = _from_json(text)
    if code is not None and not code.name:
        code.name = entry.name
    return code


def plain_strings(strings: object) -> PlainCode | None:
    """Returns the code of a list of dense Pauli strings of one length, or None for anything else."""
    if not isinstance(strings, list) or set(map(type, strings)) != {str}:
        return None
    lines = "\n".join(strings) + "\n"
    return _from_paulis(strings) if lines.count("\n") == len(strings) and _PAULI_LINES.fullmatch(lines) else None


def _from_pauli_lines(text: str) -> PlainCode | None:
    comments = _OPENING_COMMENTS.match(text)
    if comments and not _are_only_remarks(comments[0]):
        return None
    lines = text[comments.end() if comments else 0 :].strip("\n") + "\n"
    return _from_paulis(lines.split()) if _PAULI_LINES.fullmatch(lines) else None


def _are_only_remarks(comments: str) -> bool:
    """Whether the reader would neither take any of them for a heading, nor rewrite or doubt anything in them."""
    from stabenc.formats.codes.syntax.labels import is_role_comment
    from stabenc.formats.codes.syntax.notations import in_plain_notation

    return not any(map(is_role_comment, comments.splitlines())) and in_plain_notation(comments) == (comments, [])


def _from_paulis(strings: list[str]) -> PlainCode | None:
    rows = [string.lstrip("+-") for string in strings]
    n = len(rows[0])
    if n > MOST_QUBITS or len(set(map(len, rows))) > 1:
        return None
    letters = _filled(rows, n, "I")
    signs = "".join(["1" if string[0] == "-" else "0" for string in strings])
    return PlainCode(n, letters.translate(_X_BITS), letters.translate(_Z_BITS), signs)


def _filled(rows: list[str], n: int, filler: str) -> str:
    filling = filler * (MOST_QUBITS - n)
    return filling.join(rows) + filling


def _from_table(text: str) -> PlainCode | None:
    header = _TABLE_HEADER.match(text)
    code = header and _from_bit_lines(text[header.end() :])
    if header is None or code is None or code.n != int(header[1]):
        return None
    code.claimed_k = int(header[2])
    return code


def _from_bit_lines(text: str) -> PlainCode | None:
    """Returns the code, or None unless each row is 2n bare bits, or each has a bar after the first n."""
    lines = text.rstrip("\n")
    rows = lines.split("\n")
    width = len(rows[0])
    n, has_bars = divmod(width, 2)
    if not 0 < n <= MOST_QUBITS or len(set(map(len, rows))) > 1:
        return None
    bars = "|" * len(rows) * has_bars
    if lines.translate(_WITHOUT_BITS) != bars or (has_bars and lines[n :: width + 1] != bars):
        return None
    xs, zs = [row[:n] for row in rows], [row[-n:] for row in rows]
    return PlainCode(n, _filled(xs, n, "0"), _filled(zs, n, "0"), "0" * len(rows))


def _from_json(text: str) -> PlainCode | None:
    try:
        value = _JSON.decode(text)
    except (ValueError, RecursionError):
        return None
    return _from_object(value) if isinstance(value, tuple) else plain_strings(value)


def _from_object(pairs: tuple[tuple[str, object], ...]) -> PlainCode | None:
    fields: dict[str, object] = {}
    for key, value in pairs:
        field = _plain_field(key)
        if field is None or field in fields or (field != "generators" and not isinstance(value, str | int | float)):
            return None
        fields[field] = value
    code = plain_strings(fields.get("generators"))
    if code is None:
        return None
    n, k, name = fields.get("n", code.n), fields.get("k"), fields.get("name", "")
    if type(n) is not int or n != code.n or not (k is None or type(k) is int):
        return None
    code.name, code.claimed_k = str(name), k
    return code


@lru_cache(maxsize=256)
def _plain_field(key: str) -> str | None:
    """The field that a key gives, if that is the generators, the name, n, k or a description."""
    field = FIRST.get(bare(key))
    if field in ("generators", "name", "n", "k"):
        return field
    return f"description {key}" if field_name(key) is None and is_plain_key(key) else None
