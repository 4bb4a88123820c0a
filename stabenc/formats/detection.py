"""Recognising a code file's format from its content."""

import json
import re
from collections.abc import Iterable
from itertools import islice

from stabenc.formats import table
from stabenc.formats.json_codes import is_one_code
from stabenc.formats.lines import content_of
from stabenc.formats.source import Source

_BIT_ROW = re.compile(r"(?<![\w.])(?:[01]+(?:[.,]0*)?(?:e[-+]0+)?|true|false)(?![\w.])", re.IGNORECASE)
_PAULI_ROW = re.compile(r"(?<![A-Za-z])(?:[IXYZ_]+|[ixyz_]+)(?![A-Za-z])")


def detect_format(source: Source, file_name: str) -> str:
    if source.head.startswith(b"\x93NUMPY"):
        return "npy"
    if source.head.startswith(b"PK\x03\x04") or source.head.startswith(b"PK\x05\x06"):
        return "npz"
    return detect_text_format(source.lines(), file_name)


def detect_text_format(lines: Iterable[str], file_name: str) -> str:
    suffix = file_name.lower().removesuffix(".gz").rpartition(".")[2]
    head = list(
        islice(
            (line.strip() for line in lines if line.strip() and not line.lstrip().startswith(("#", "//", "```"))), 200
        )
    )
    if not head:
        return "paulis"
    if head[0].lower().startswith("%%matrixmarket"):
        return "mtx"
    is_line_by_line = len(head) > 1 and any(map(_is_json_code, head[:2])) and head[0][-1] in "]}"
    if is_line_by_line or (suffix in ("jsonl", "ndjson") and not re.match(r"\[\s*(\{|$)", head[0])):
        return "jsonl"
    opening = "".join(line[:200] for line in head[:3])
    if re.match(r"[\[\s]*\{\s*(['\"][^'\"]*['\"]\s*:|\})|\[\s*\[\s*(\"[^\"]{2}|\[)", opening) or suffix == "json":
        return "json"
    rows = [piece for line in head for piece in content_of(line[:2000])]
    if suffix == "alist" or _is_alist([line.split() for line in head[:4] if len(line) < 10**6]):
        return "alist"
    if _is_table(rows):
        return "table"
    # A row votes for the kind of symbol that makes up most of it, so that one slip does not change the verdict.
    bits = paulis = 0
    for row in rows:
        symbols = len(re.findall(r"[^\W]", row))
        bits += 2 * len(re.sub(r"\W", "", "".join(_BIT_ROW.findall(row)))) > symbols > 0 and not _PAULI_ROW.search(row)
        paulis += bool(_PAULI_ROW.search(row)) and not re.search(r"[A-HJ-Wa-hj-w]{3}", row)
    is_page = any(re.fullmatch(r"stabili[sz]er matrix:?", row, re.IGNORECASE) for row in rows)
    return (
        "matrix"
        if bits and (bits >= paulis or is_page or _BIT_ROW.search(rows[-1]) and not _PAULI_ROW.search(rows[-1]))
        else "paulis"
    )


def _is_json_code(line: str) -> bool:
    if line[0] not in "[{" or line[-1] not in "]}":
        return False
    try:
        return is_one_code(json.loads(line))
    except (ValueError, RecursionError):
        return False


def _is_alist(head: list[list[str]]) -> bool:
    if len(head) < 4 or not all(word.isdigit() for words in head for word in words):
        return False
    sizes = [str(len(head[2])), str(len(head[3]))]
    return len(head[1]) == 2 and head[0] == sizes


def _is_table(rows: list[str]) -> bool:
    """`1,1,0` may be a header or a row of CSV: it is a header if n is above 1, or if bare bits follow."""
    for row, following in zip(rows[:3], [*rows[1:], ""], strict=False):
        header = table.HEADER.fullmatch(row)
        if header and (int(header[1]) > 1 or re.fullmatch("[01]+", following)):
            return True
    return False
