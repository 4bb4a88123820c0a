"""MacKay's alist format: sizes, largest weights, weights, then each column's rows and each row's columns, from 1."""

import re
from collections.abc import Iterator

import numpy as np

from stabenc.base.errors import InputError, shorten
from stabenc.codes.matrices import SparseBits
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import MatrixBlock, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.markup import content_of, numbered_lines

_LONGEST_HEAD_LINE = 10**6


def _numbers(text: str) -> Iterator[tuple[int, int]]:
    for line, whole in numbered_lines(text):
        for word in re.finditer(r"\S+", " ".join(content_of(whole))):
            if not re.fullmatch("[0-9]{1,18}", word[0]):
                raise InputError(f"'{shorten(word[0])}' is not a whole number", line)
            yield int(word[0]), line


def recognises(sample: Sample) -> bool:
    """Whether it is an alist. Without the suffix, the first line must give the lengths of the third and fourth."""
    head = [line.split() for line in sample.lines[:4] if len(line) < _LONGEST_HEAD_LINE]
    if sample.suffix == "alist":
        return True
    if len(head) < 4 or not all(word.isdigit() for words in head for word in words):
        return False
    sizes, largest_weights, column_weights, row_weights = head
    return len(largest_weights) == 2 and sizes == [str(len(column_weights)), str(len(row_weights))]


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    numbers = _numbers(text)

    def take(*, skip_padding: bool = False) -> tuple[int, int]:
        for value, line in numbers:
            if value or not skip_padding:
                return value, line
        raise InputError("the alist ends early", text.count("\n"))

    width, line = take()
    height, _ = take()
    for _ in range(2):  # The largest weights, which only set the padding.
        take()
    options.limits.check_rows(height, width, line)
    weights = [[take()[0] for _ in range(count)] for count in (width, height)]
    ones: list[dict[tuple[int, int], int]] = [{}, {}]  # The line of each one, by column and then by row.
    row_lines = [line] * height
    for by_row, bound in enumerate((height, width)):
        for own, weight in enumerate(weights[by_row]):
            for _ in range(weight):
                other, line = take(skip_padding=True)
                position = (own, other - 1) if by_row else (other - 1, own)
                if other > bound or position in ones[by_row]:
                    raise InputError(f"{other} is repeated, or is not between 1 and {bound}", line)
                ones[by_row][position] = row_lines[position[0]] = line
    for value, line in numbers:
        if value:
            raise InputError("there are more entries than the weights allow", line)
    if disputed := ones[0].keys() ^ ones[1].keys():
        row, column = min(disputed)
        line = ones[0].get((row, column)) or ones[1][row, column]
        raise InputError(f"the lists by column and by row disagree about row {row + 1}, column {column + 1}", line)
    rows, columns = np.array(list(ones[1]), np.int64).reshape(-1, 2).T
    return Parsed(
        blocks={"matrix": MatrixBlock(SparseBits((height, width), rows, columns), row_lines, may_be_transposed=True)}
    )
