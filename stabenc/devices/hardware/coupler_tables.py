"""A text file with a coupler on each line, perhaps under a title and a row of headings."""

import csv
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten
from stabenc.base.wording import counted
from stabenc.devices.hardware.coupler_columns import (
    UNNAMED,
    CouplerColumns,
    columns_for,
    names_qubits,
    names_two_qubits,
)

FORM = "a coupler is two qubits and, if you like, an error rate"

_SEPARATORS = ";\t|,"  # The comma is last, as beside another it is a decimal mark.
_STATED_SEPARATOR = re.compile(r'\s*"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
_COMMENT = re.compile(r"^\s*#.*|#(?:\s.*|$)")  # A spreadsheet's #N/A is no comment.
_QUBIT = re.compile(r"[qQ]([0-9]{1,9})")
_PAIR = re.compile(r"[\[(]?[qQ]?([0-9]{1,9}) ?[-_,;: ] ?[qQ]?([0-9]{1,9})[\])]?")
_SUMMARY = re.compile(r"(?:grand |sub)?totals?:?|sum:?|mean:?|average:?|median:?", re.IGNORECASE)
_MOST_LINES_ABOVE, _LONGEST_HEADING = 50, 5000

Row = list[float]


class _NumberedLine(NamedTuple):
    """A line of the file, with its number."""

    number: int
    text: str


class _TableShape(NamedTuple):
    """The row at which a table starts, its columns, and what separates them."""

    first_row: int  # Among the lines with content.
    columns: CouplerColumns = UNNAMED
    separator: str | None = None  # None where each line has its own.


def read_table(text: str) -> tuple[Iterator[tuple[int, Row]], list[str]]:
    """Each row with its line number, and the warnings."""
    lines: list[_NumberedLine] = []
    comment = separator = None
    for number, line in enumerate(text.split("\n"), 1):
        content = _COMMENT.sub("", line)
        if not lines and (stated := _STATED_SEPARATOR.fullmatch(line)):
            separator = stated[1]
        elif re.search(r"""[^\s,;|()\[\]"']""", content):
            lines.append(_NumberedLine(number, content))
        elif not lines and "#" in line:
            comment = _NumberedLine(number, line.lstrip("# \t"))
    layout = _layout(lines, comment, separator)
    return ((line.number, _row(line, layout)) for line in lines[layout.first_row :]), list(layout.columns.warnings)


def _layout(lines: list[_NumberedLine], comment: _NumberedLine | None, separator: str | None) -> _TableShape:
    # numpy writes headings as a comment. It counts only where the rows could not be read without it.
    if comment and lines and len(_numbers(lines[0].text) or ()) > UNNAMED.width:
        found = _under_headings(comment, lines[0], separator, 0)
        if found:
            return found
    for position, (line, following) in enumerate(pairwise(lines[:_MOST_LINES_ABOVE]), 1):
        found = _under_headings(line, following, separator, position)
        if found:
            return found
        if not _is_title(line.text):
            return _TableShape(position - 1, UNNAMED, separator)
        if not _is_title(following.text):
            return _TableShape(position, UNNAMED, separator)
    return _TableShape(0, UNNAMED, separator)


def _under_headings(line: _NumberedLine, row: _NumberedLine, stated: str | None, position: int) -> _TableShape | None:
    """The layout, if the line has a heading for each of the row's cells."""
    if len(line.text) > _LONGEST_HEADING or _numbers(line.text) is not None:
        return None
    separator = stated or _separator_in(line.text)
    cells = _cells(row, separator)
    # Where spaces part the columns, a heading may have one inside it.
    for headings in (_cells(line, separator), re.split(r"\s{2,}", line.text.strip())):
        may_be_short = separator != " " and names_qubits(headings)
        is_as_wide = len(headings) == len(cells) or (may_be_short and len(headings) > len(cells))
        if len(headings) < 2 or not is_as_wide or any(_numbers(heading) for heading in headings):
            continue
        numbers = sum(map(_numbers_in, cells))
        is_over_rows = numbers > 1 and (names_qubits(headings) or not _is_title(row.text))
        # Under headings that are beyond doubt, a row of units must be refused, not taken for the headings.
        if is_over_rows or (separator != " " and names_two_qubits(headings)):
            try:
                layout = _TableShape(position, columns_for(headings), separator)
            except InputError as error:
                if _is_coupler(_numbers(row.text)) and not names_qubits(headings):
                    return None
                raise error.at(line.number) from None
            return None if _is_title_after_all(headings, row, layout) else layout
    return None


def _is_title_after_all(headings: list[str], row: _NumberedLine, layout: _TableShape) -> bool:
    """Whether the headings are a title, such as "CZ error rates", since the row makes sense only without them."""
    if not _is_coupler(_numbers(row.text)):
        return False
    try:
        return not _is_coupler(_row(row, layout)) or (layout.columns.is_plain and not names_qubits(headings))
    except InputError:
        return True


def _is_coupler(row: Row | None) -> bool:
    if row is None or len(row) not in (2, UNNAMED.width):
        return False
    return all(isinstance(end, int) for end in row[:2]) and not any(rate < 0 or rate >= 1 for rate in row[2:])


def _is_title(text: str) -> bool:
    """Whether a line is mostly words. A row with a slip in it is no title, and so is refused rather than lost."""
    words = _words(text)
    if all(word[0].isalpha() for word in words):
        return True
    are_numbers = list(map(_is_number, words))
    if all(are_numbers[:2]):
        return False
    return 2 * sum(are_numbers) < len(words) or (sum(are_numbers) == 1 and not are_numbers[0])


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=\d),(?=\d)", ".", text) if ";" in text else text
    return re.findall(r"""[^\s,;|()\[\]"']+""", re.sub(r"^(\s*\d+)\s*-\s*(?=\d+(?![-\d]))", r"\1 ", text))


def _numbers(text: str) -> Row | None:
    """The line's numbers, if it has nothing else."""
    try:
        return [_whole_if_it_is(float(word)) for word in _words(text)]
    except ValueError:
        return None


def _whole_if_it_is(value: float) -> float:
    return int(value) if value.is_integer() else value


def _is_number(cell: str) -> bool:
    return bool(_numbers(cell) or _QUBIT.fullmatch(cell))


def _numbers_in(cell: str) -> int:
    if _PAIR.fullmatch(cell):
        return 2
    return 1 if _is_number(cell) else 0


def _separator_in(text: str) -> str:
    unquoted = re.sub(r'"[^"]*"', "", text.strip())
    return next((mark for mark in _SEPARATORS if mark in unquoted), " ")


def _cells(line: _NumberedLine, separator: str) -> list[str]:
    """Returns a line's cells, without the empty ones at the end."""
    text = " ".join(line.text.split()) if separator == " " else line.text
    try:
        cells = [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(f"this row cannot be read: {error}", line.number) from None
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _row(line: _NumberedLine, layout: _TableShape) -> Row:
    columns, numbers = layout.columns, _numbers(line.text)
    separator = layout.separator or _separator_in(line.text)
    if columns.is_plain and numbers is not None and len(numbers) in (2, UNNAMED.width):
        return numbers
    cells = _cells(line, separator)
    if any(map(_SUMMARY.fullmatch, cells)):
        raise InputError("this row sums up the others, and is no coupler; remove it", line.number)
    # Between spaces, nothing shows which cell is the missing one.
    is_short = len(cells) < columns.width and separator == " " and not columns.is_plain
    if columns != UNNAMED and (len(cells) > columns.width or is_short):
        raise InputError(f"this row has {counted(len(cells), 'cell')}, under {columns.width} headings", line.number)
    try:
        if len(cells) <= columns.width:
            return _from_cells(cells + [""] * (columns.width - len(cells)), columns)
    except ValueError:
        pass
    raise InputError(f"{FORM}, as in '0 1 0.004', not '{shorten(line.text.strip())}'", line.number)


def _from_cells(cells: list[str], columns: CouplerColumns) -> Row:
    ends = [cells[index] for index in columns.qubits]
    if len(ends) == 1:
        pair = _PAIR.fullmatch(ends[0])
        if pair is None:
            raise ValueError(ends[0])
        ends = list(pair.groups())
    row = [_whole_if_it_is(_decimal(end.lower().removeprefix("q"))) for end in ends]
    if columns.rate is None or not cells[columns.rate]:
        return row
    rate = cells[columns.rate]
    return [*row, _decimal(rate.removesuffix("%")) / (100 if columns.is_percent or rate.endswith("%") else 1)]


def _decimal(cell: str) -> float:
    if "_" in cell:  # Python would read 4_5, a qubit on a grid, as 45.
        raise ValueError(cell)
    return float(cell.replace(",", "."))
