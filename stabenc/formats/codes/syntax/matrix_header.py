"""The header row of a CSV matrix, which may say where the X, Z and sign columns are."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from stabenc.errors import InputError, shorten

_COLUMN = re.compile(r"([A-Za-z]{0,12})[_ ]?\[?([0-9]{1,9})\]?")
_LABELS = {"", "name", "label", "id", "index", "row", "generator", "stabilizer", "check"}
_SIGNS = {"sign", "signs", "phase", "r", "eigenvalue", "coefficient"}
_REMARKS = re.compile(r"(remark|comment|note|description|source|reference|weight|name|label|type)s?")


@dataclass(frozen=True)
class Header:
    separator: str | None
    width: int
    order: list[int]  # The columns that hold bits: the X half then the Z half, where they are named so.
    has_halves: bool
    sign_column: int | None
    has_remarks: bool = False  # Columns after `width`, which are passed over.

    def apply(self, row: str, line: int, bit_of: Callable[[str, int], str]) -> tuple[str, bool]:
        """A row's bits in order, and whether it is negative."""
        cells = _cells(row, self.separator)
        if self.separator is None and len(cells) == self.width + 1 and not self.has_halves:
            cells = cells[1:]  # pandas prints an index column with nothing above it.
        if len(cells) < self.width or (len(cells) > self.width and not self.has_remarks):
            raise InputError(f"this row has {len(cells)} cells, but the header has {self.width}", line)
        bits = "".join(bit_of(cells[column], line) for column in self.order)
        return bits, self.sign_column is not None and is_negative(cells[self.sign_column], line)


def is_negative(sign: str, line: int) -> bool:
    if sign == "1":
        raise InputError("a sign of 1 may mean +1, or the bit for minus; write + or -", line)
    if sign not in ("+", "+1", "0", "-", "-1", "−", "−1"):
        raise InputError(f"'{shorten(sign)}' is not a sign; write + or -", line)
    return sign[0] in "-−"


def _cells(row: str, separator: str | None) -> list[str]:
    cells = [cell.strip(" \t\"'") for cell in (row.split(separator) if separator else row.replace("|", " ").split())]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def parse_header(row: str, line: int) -> Header | None:
    """The header in this row, or None if it is none: names must end in numbers, and bare numbers must count up."""
    if not row.strip("01 \t,;|&.[]"):
        return None
    separator = next((char for char in "&;\t," if char in row), "|" if row.count("|") > 2 else None)
    cells = _cells(row, separator)
    given = len(cells)
    while cells and _REMARKS.fullmatch(cells[-1].lower()):
        cells.pop()
    columns: dict[int, tuple[str, int]] = {}
    sign_column = None
    for position, cell in enumerate(cells):
        named = _COLUMN.fullmatch(cell)
        if named:
            columns[position] = named[1].lower(), int(named[2])
        elif cell.lower() in _SIGNS and sign_column is None:
            sign_column = position
        elif columns or cell.lower() not in _LABELS:
            return None
    prefixes, numbers = {prefix for prefix, _ in columns.values()}, [number for _, number in columns.values()]
    if len(columns) < 2 or len(set(columns.values())) < len(columns):
        return None
    if "" in prefixes and (
        len(prefixes) > 1 or numbers[0] > 1 or numbers != list(range(numbers[0], numbers[-1] + 1)[: len(numbers) + 1])
    ):
        return None
    if prefixes != {"x", "z"}:
        return Header(separator, len(cells), list(columns), False, sign_column, given > len(cells))
    halves = [sorted(number for prefix, number in columns.values() if prefix == half) for half in "xz"]
    if halves[0] != halves[1] or halves[0][0] > 1 or halves[0][-1] - halves[0][0] >= len(halves[0]):
        raise InputError("the header must name an x and a z column for each qubit, without gaps", line)
    return Header(
        separator, len(cells), sorted(columns, key=columns.__getitem__), True, sign_column, given > len(cells)
    )
