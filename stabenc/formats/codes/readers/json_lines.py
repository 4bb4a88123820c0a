"""JSON Lines: one code a line."""

import json
import re
from collections.abc import Iterator

from stabenc.formats.codes.parsed import CodeSection
from stabenc.formats.codes.readers.json_codes import read
from stabenc.formats.codes.row_counters import JsonCounter, checked_lines
from stabenc.formats.codes.sample import LONGEST_LINE, Sample, is_comment
from stabenc.formats.codes.syntax.documents import is_one_code
from stabenc.formats.source import Source

__all__ = ["read", "recognises", "split"]


def recognises(sample: Sample) -> bool:
    lines = sample.lines
    if len(lines) > 1 and any(map(_is_json_code, lines[:2])) and lines[0][-1] in "]}":
        return True
    return bool(lines) and sample.suffix in ("jsonl", "ndjson") and not re.match(r"\[\s*(\{|$)", lines[0])


def _is_json_code(line: str) -> bool:
    if line[0] not in "[{" or line[-1] not in "]}":
        return False
    if len(line) > LONGEST_LINE:
        return re.match(r'\{\s*"|\[\s*(?:"[^"]{2}|\[)', line) is not None
    try:
        return is_one_code(json.loads(line))
    except (ValueError, RecursionError):
        return False


def split(source: Source) -> Iterator[CodeSection]:
    for number, line in enumerate(checked_lines(source, JsonCounter, tidy=False), 1):
        if line.strip() and not is_comment(line):
            yield CodeSection(str(number), line, number)
