"""The header row of a CSV matrix, which may say where the X, Z and sign columns are."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten
from stabenc.base.wording import counted
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.syntax.bit_rows import bit_of
from stabenc.formats.codes.syntax.remarks import left_of_cells

_COLUMN = re.compile(r"([A-Za-z]{0,12})[_ ]?\[?([0-9]{1,9})\]?")
_LABELS = {"", "name", "label", "id", "index", "row", "generator", "stabilizer", "check", "type", "role", "kind"}
_SIGNS = {"sign", "signs", "phase", "r", "eigenvalue", "coefficient"}
_REMARKS = re.compile(r"(remark|comment|note|description|source|reference|weight|name|label|type)s?")


@dataclass(frozen=True)
class MatrixHeader:
    """A header, which says where each row below it has its bits and sign. A `separator` of None means blanks."""

    separator: str | None
    width: int
    order: list[int]  # The columns that hold bits: the X half then the Z half, where they are named so.
    has_halves: bool
    sign_column: int | None
    sign_name: str
    has_remarks: bool  # Columns after `width`, which are passed over.
    left: list[Leftover]  # Those of them that are not plainly remarks.

    def apply(self, row: str, line: int, position: int) -> "HeadedRow":
        """Returns a row's cells as the header sorts them. `position` is the number of rows before this one."""
        cells = _cells(row, self.separator)
        left = []
        if self.separator is None and len(cells) == self.width + 1 and not self.has_halves:
            index = cells.pop(0)  # pandas prints an index column with nothing above it.
            if index in ("0", "1") and int(index) not in (position, position + 1):
                left.append(Leftover(line, f"the first cell, {index},", "the header has no column for it"))
            left += left_of_cells([index], line)
        if len(cells) < self.width or (len(cells) > self.width and not self.has_remarks):
            raise InputError(f"this row has {counted(len(cells), 'cell')}, but the header has {self.width}", line)
        bits = "".join(bit_of(cells[column], line) for column in self.order)
        words = [cell for column, cell in enumerate(cells) if column not in self._used_columns]
        sign = None if self.sign_column is None else cells[self.sign_column]
        return HeadedRow(bits, sign, words, left)

    @cached_property
    def _used_columns(self) -> set[int | None]:
        return {*self.order, self.sign_column}


class HeadedRow(NamedTuple):
    """A row's bits in the header's order, its cell in any column of signs, its other cells, and what was not used."""

    bits: str
    sign: str | None
    words: list[str]
    left: list[Leftover]


def _cells(row: str, separator: str | None) -> list[str]:
    cells = [cell.strip(" \t\"'") for cell in (row.split(separator) if separator else row.replace("|", " ").split())]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_other_column(name: str) -> bool:
    return not _COLUMN.fullmatch(name) and name.lower() not in _SIGNS


def parse_header(row: str, line: int) -> MatrixHeader | None:
    """The header in this row, or None if it is none: names must end in numbers, and bare numbers must count up."""
    if not row.strip("01 \t,;|&.[]"):
        return None
    separator = next((char for char in "&;\t," if char in row), "|" if row.count("|") > 2 else None)
    cells = _cells(row, separator)
    given = len(cells)
    unused = []
    names_halves = any(re.fullmatch(r"[xzXZ]_?[01]", cell) for cell in cells)
    while cells and (_REMARKS.fullmatch(cells[-1].lower()) or (names_halves and _is_other_column(cells[-1]))):
        name = cells.pop()
        if not _REMARKS.fullmatch(name.lower()):
            unused.append(Leftover(line, f"the column '{shorten(name)}'"))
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
    prefixes = {prefix for prefix, _ in columns.values()}
    numbers = [number for _, number in columns.values()]
    if len(columns) < 2 or len(set(columns.values())) < len(columns):
        return None
    if "" in prefixes and (
        len(prefixes) > 1 or numbers[0] > 1 or numbers != list(range(numbers[0], numbers[0] + len(numbers)))
    ):
        return None
    has_halves = prefixes == {"x", "z"}
    if has_halves:
        xs, zs = (sorted(number for prefix, number in columns.values() if prefix == half) for half in "xz")
        if xs != zs or xs[0] > 1 or xs[-1] - xs[0] >= len(xs):
            raise InputError("the header must name an x and a z column for each qubit, without gaps", line)
    return MatrixHeader(
        separator=separator,
        width=len(cells),
        order=sorted(columns, key=columns.__getitem__) if has_halves else list(columns),
        has_halves=has_halves,
        sign_column=sign_column,
        sign_name="sign" if sign_column is None else cells[sign_column],
        has_remarks=given > len(cells),
        left=unused[::-1],
    )
