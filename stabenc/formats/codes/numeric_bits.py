"""Rows of bits that a spreadsheet took for numbers, which lose their leading zeros and all but 15 of their digits."""

import re
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from stabenc.base.errors import InputError, shorten

if TYPE_CHECKING:
    from stabenc.formats.codes.containers.xlsx import Cell

_DIGITS_KEPT = 15
_ADVICE = "format the cells as text and enter the bits again"
_BITS = re.compile("-?([01]+)")
_SIZE_LABEL = re.compile(r"(?:[nkdr]|distance|rank|weight|qubits|num_\w+)\W*", re.IGNORECASE)
_MOST_PIECES = 3  # Of a row that is not a bit to each cell: its X half, its Z half and its sign.


class _Bits(NamedTuple):
    """A cell that shows only bits, and how many."""

    cell: "Cell"
    digits: int


class NumericBits:
    """A watch over a sheet's rows for cells of bits that are stored as numbers."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._rounded: Cell | None = None
        self._not_bits: set[int] = set()  # Columns with other numbers, such as those of the rows.
        # By column: the longest bits of any kind, the longest that are shown in full, and the shortest bare number.
        self._longest: dict[int, int] = {}
        self._longest_in_full: dict[int, int] = {}
        self._shortest: dict[int, _Bits] = {}

    def add_row(self, cells: list["Cell"]) -> None:
        found, others, previous = [], [], ""
        for cell in cells:
            text = cell.shown or ""
            if cell.number is not None and abs(cell.number) >= 10**_DIGITS_KEPT:
                if _BITS.fullmatch(f"{Decimal(cell.number):.{_DIGITS_KEPT - 1}e}".partition("e")[0].replace(".", "")):
                    self._rounded = self._rounded or cell
            elif _SIZE_LABEL.fullmatch(previous):
                pass
            elif bits := _BITS.fullmatch(text):
                found.append(_Bits(cell, len(bits[1])))
            elif cell.number is not None:
                others.append(cell.column)
            previous = text
        if len(others) > _MOST_PIECES:  # It numbers the columns.
            return
        self._not_bits.update(others)
        if sum(each.digits == 1 for each in found) > _MOST_PIECES:
            return
        for each in found:
            column = each.cell.column
            self._longest[column] = max(each.digits, self._longest.get(column, 0))
            if each.cell.number is None or each.cell.is_padded:
                self._longest_in_full[column] = max(each.digits, self._longest_in_full.get(column, 0))
            elif column not in self._shortest or each.digits < self._shortest[column].digits:
                self._shortest[column] = each

    def problem(self) -> InputError | None:
        """Returns the error for a cell that has lost bits or may have had them rounded, if there is one."""
        if self._rounded is not None:
            cause = f"a number of over {_DIGITS_KEPT} digits, and a spreadsheet does not keep the others"
            return InputError(f"{self._place(self._rounded)} holds {cause}; {_ADVICE}")
        for column, (cell, digits) in self._shortest.items():
            if column not in self._not_bits and digits < self._longest[column]:
                cause = f"but others in its column have {self._longest[column]} bits, so it may have lost leading zeros"
                return InputError(f"{self._place(cell)} holds the number {cell.shown}, {cause}; {_ADVICE}")
        return None

    def doubt(self) -> str | None:
        """Returns the warning for a column whose numbers could all have lost the same leading zeros, if any."""
        for column, (cell, digits) in self._shortest.items():
            if column not in self._not_bits and digits > max(1, self._longest_in_full.get(column, 0)):
                cause = f"which was read as {digits} bits; if it had leading zeros, {_ADVICE}"
                return f"{self._place(cell)} holds the number {cell.shown}, {cause}"
        return None

    def _place(self, cell: "Cell") -> str:
        return f"cell {cell.reference} of sheet '{shorten(self._title)}'"
