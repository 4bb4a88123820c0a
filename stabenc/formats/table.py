"""Tables of many codes: blocks of a line `n,k,distance` and rows of 2n bits, the X half first."""

import re
from collections.abc import Iterable, Iterator

from stabenc.errors import InputError
from stabenc.formats.lines import content_of
from stabenc.formats.matrix_text import read_matrix_text
from stabenc.formats.options import ReadOptions
from stabenc.formats.parsed import Claim, ParsedCode, from_symplectic

HEADER = re.compile(r"\s*([0-9]{1,18})\s*,\s*([0-9]{1,18})\s*,\s*([0-9]{1,9})\s*(?:#.*)?")


def split_table(lines: Iterable[str]) -> Iterator[tuple[int, str, str]]:
    """Each block's first line number, name and text."""
    start, name = 0, ""
    block: list[str] = []
    for number, line in enumerate(lines, 1):
        header = HEADER.fullmatch(line) if "," in line else None
        if header:
            if block:
                yield start, name, "\n".join(block).rstrip()
            start, name, block = number, ",".join(header.groups()), []
        elif not block and re.fullmatch(r"[01 |]+", "".join(content_of(line))):
            raise InputError("these bits come before any line n,k,distance", number)
        if header or block:
            block.append(line)
    if block:
        yield start, name, "\n".join(block).rstrip()


def read_block(text: str, options: ReadOptions, first_line: int) -> ParsedCode:
    first, _, body = text.partition("\n")
    header = HEADER.fullmatch(first)
    if header is None:
        raise InputError("a block starts with a line n,k,distance", first_line)
    n, k = int(header[1]), int(header[2])
    options.limits.check_qubits(n, first_line)
    matrix = read_matrix_text(body, options.limits, first_line + 1).get("")
    if matrix is None or (not matrix.lines and n != k):
        raise InputError("this block has no rows of 2n bits", first_line)
    matrix.claim = Claim(n, k, first_line)
    return from_symplectic(matrix, options) if matrix.lines else ParsedCode([], n)
