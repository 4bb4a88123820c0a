"""Tables of many codes: blocks of a line `n,k,distance` and rows of 2n bits, the X half first."""

import re
from collections.abc import Iterator

from stabenc.base.errors import InputError
from stabenc.base.limits import most_rows, too_many_rows
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Claim, CodeSection, Parsed
from stabenc.formats.codes.readers import matrix_text
from stabenc.formats.codes.row_counters import MatrixCounter, checked_lines
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.markup import content_of
from stabenc.formats.codes.syntax.remarks import left_of_words
from stabenc.formats.source import Source

HEADER = re.compile(r"\s*([0-9]{1,18})\s*,\s*([0-9]{1,18})\s*,\s*([0-9]{1,9})\s*(?:#.*)?")


def recognises(sample: Sample) -> bool:
    """Whether a header comes early. `1,1,0` may be CSV, so a header has n above 1, or bare bits after it."""
    for row, following in zip(sample.rows[:3], [*sample.rows[1:], ""], strict=False):
        header = HEADER.fullmatch(row)
        if header and (int(header[1]) > 1 or re.fullmatch("[01][01 |]*", following)):
            return True
    return False


def split(source: Source) -> Iterator[CodeSection]:
    repeats: dict[str, int] = {}
    left: list[Leftover] = []
    for line, name, text in _blocks(source, left):
        repeats[name] = repeats.get(name, 0) + 1
        yield CodeSection(name if repeats[name] == 1 else f"{name}#{repeats[name]}", text, line, tuple(left))
        left.clear()
    if not repeats:
        raise InputError("there is no line n,k,distance to start a block", 1)


def _blocks(source: Source, left: list[Leftover]) -> Iterator[tuple[int, str, str]]:
    """Each block's first line number, name and text. What comes before the first, but for titles, goes to `left`."""
    start, name = 0, ""
    block: list[str] = []
    rows = 0
    row_limit = most_rows(source.limits, 0)
    for number, line in enumerate(checked_lines(source, MatrixCounter, tidy=True), 1):
        header = HEADER.fullmatch(line) if "," in line else None
        if header:
            if block:
                yield start, name, "\n".join(block).rstrip()
            start, name = number, ",".join(header.groups())
            block, rows = [], 0
        elif not block and re.fullmatch(r"[01 |]+", "".join(content_of(line))):
            raise InputError("these bits come before any line n,k,distance", number)
        elif not block:
            for piece in content_of(line):
                left += left_of_words(piece, number)
        if header or block:
            block.append(line)
        if line.lstrip(" [").startswith(("0", "1")) and not header:
            rows += 1
            if rows > row_limit:
                raise too_many_rows(source.limits, 0, number)
    if block:
        yield start, name, "\n".join(block).rstrip()


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    first_line = first_line or 1
    first, _, body = text.partition("\n")
    header = HEADER.fullmatch(first)
    if header is None:
        raise InputError("a block starts with a line n,k,distance", first_line)
    n, k = int(header[1]), int(header[2])
    options.limits.check_qubits(n, first_line)
    parsed = matrix_text.read(body, options, first_line + 1)
    block = parsed.blocks.get("matrix")
    if parsed.has_gauge:
        parsed.claim = Claim(n, k, first_line)
        return parsed
    if block is None or (not block.lines and n != k):
        raise InputError("this block has no rows of 2n bits", first_line)
    parsed.claim = Claim(n, k, first_line)
    return parsed if block.lines else Parsed(n=n, left=parsed.left)
