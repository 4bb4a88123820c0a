"""Cutting a manifest, which is CSV or JSON Lines, into rows."""

import csv
import os
import re
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from stabenc.base.errors import InputError, StabencError
from stabenc.base.limits import Limits
from stabenc.base.wording import counted
from stabenc.batch.manifest_columns import NEEDED, column_named
from stabenc.codes.catalogue import is_catalogue_name
from stabenc.formats.codes.readers.json_codes import load_json
from stabenc.formats.codes.reading import is_pauli_list
from stabenc.formats.source import PathLike, Source, tidied

_SEPARATORS = ",;\t|"
_NO_CONTENT = f' "{_SEPARATORS}'
_NAMED_SEPARATOR = re.compile(f"sep=.?[{_NO_CONTENT}]*")  # Excel's first line.
_NUMBER_HEADING = tuple(f"#{separator}" for separator in _SEPARATORS)
_FILE_NAME = re.compile(r".*\S\.[A-Za-z]\w*")
_LINES_SAMPLED = 3
_LONGEST_HEADER = 1000


class ManifestRow(NamedTuple):
    """A row's first line, and its cells with their headings, or why it cannot be read."""

    line: int
    headings: tuple[str, ...] = ()
    cells: Sequence[object] = ()  # They may end before the headings do.
    problem: StabencError | None = None

    def texts_of(self, *columns: str) -> Iterator[str]:
        """The cells of these columns that hold text."""
        for heading, cell in zip(self.headings, self.cells, strict=False):
            if cell and isinstance(cell, str) and column_named(heading) in columns:
                yield cell


class _Lines:
    """A file's numbered lines, to which some can be given back."""

    def __init__(self, path: PathLike, limits: Limits) -> None:
        self._unread = enumerate(Source(path, limits).lines(tidy=False), 1)
        self.given_back: deque[tuple[int, str]] = deque()

    def __iter__(self) -> "_Lines":
        return self

    def __next__(self) -> tuple[int, str]:
        if self.given_back:
            return self.given_back.popleft()
        number, line = next(self._unread)
        return number, line if line.lstrip().startswith("{") else tidied(line).replace("\n", " ")

    def peek(self) -> Generator[str, None, None]:
        """Yields the lines to come, and leaves them to be read."""
        seen: list[tuple[int, str]] = []
        try:
            for numbered in self:
                seen.append(numbered)
                yield numbered[1]
        finally:
            self.given_back.extendleft(reversed(seen))


def _is_empty(line: str) -> bool:
    return not line.strip(_NO_CONTENT) or ("sep=" in line and _NAMED_SEPARATOR.fullmatch(line.strip()) is not None)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def _is_header(line: str, lines: _Lines) -> bool:
    """Whether the header starts with this line. One that starts with "#," is a comment if a header follows it."""
    if not _is_comment(line):
        return _names_needed_columns(_with_quotes_closed(line, lines))
    if not (line.startswith(_NUMBER_HEADING) and _names_needed_columns(_with_quotes_closed(line, lines))):
        return False
    with closing(lines.peek()) as ahead:
        following = next((each for each in ahead if not _is_empty(each) and not _is_comment(each)), "")
    return not _names_needed_columns(following) and not _is_json_row(following)


def _with_quotes_closed(line: str, lines: _Lines) -> str:
    """Returns the line with those that a quoted heading runs on into, or the line alone if a quote stays open."""
    whole = line
    with closing(lines.peek()) as ahead:
        while whole.count('"') % 2:
            if len(whole) > _LONGEST_HEADER or (more := next(ahead, None)) is None:
                return line
            whole += f"\n{more}"
    return whole


def _names_needed_columns(text: str) -> bool:
    words = re.split(f"[{_SEPARATORS}]", text[:_LONGEST_HEADER])
    return set(NEEDED) <= {column_named(word) for word in words if ":" not in word}


def _is_json_row(line: str) -> bool:
    return all(re.search(rf'^\s*\{{.*"{key}"\s*:', line, re.IGNORECASE) for key in NEEDED)


def is_manifest(path: PathLike, limits: Limits) -> bool:
    """Whether one of the file's first lines names both a code and a circuit."""
    if not os.path.isfile(path):
        return False
    try:
        lines = _Lines(path, limits)
        content = (line for _, line in lines if not _is_empty(line))
        head = islice((line for line in content if not _is_comment(line) or _is_header(line, lines)), _LINES_SAMPLED)
        return any(_is_header(line, lines) or _is_json_row(line) for line in head)
    except StabencError:
        return False


def rows_of(path: Path, limits: Limits, on_doubt: Callable[[int, str], None] | None = None) -> Iterator[ManifestRow]:
    """The rows, of which a bad one does not end the others. `on_doubt` is given each comment that could be a row."""
    lines = _Lines(path, limits)
    table: _CsvTable | None = None
    for number, line in lines:
        if _is_empty(line):
            continue
        try:
            if line.lstrip().startswith("{"):
                yield _json_row(number, line)
            elif table is None and _is_header(line, lines):
                table = _CsvTable(line, lines, path.parent)
            elif _is_comment(line):
                if on_doubt is not None and _could_be_a_row(line, table):
                    on_doubt(number, line)
            elif table is None:
                raise InputError("this comes before the header; start it with # if it is a comment")
            else:
                yield table.row(number, line)
        except StabencError as error:
            yield ManifestRow(number, problem=error)


def _could_be_a_row(comment: str, table: "_CsvTable | None") -> bool:
    """Whether it is a row as it stands, or would be one without its #."""
    bare = comment.lstrip("# ")
    return _is_json_row(bare) or (table is not None and any(any(table.row_signs(each)) for each in (comment, bare)))


def _json_row(number: int, line: str) -> ManifestRow:
    found = load_json(line, number)
    return ManifestRow(number, tuple(found), list(found.values())) if isinstance(found, dict) else ManifestRow(number)


class _CsvTable:
    """A reader of a CSV file's rows, from its header on."""

    def __init__(self, header: str, lines: _Lines, folder: Path) -> None:
        self._lines, self._folder = lines, folder
        self._separator = max(_SEPARATORS, key=re.sub('"[^"]*"', "", _with_quotes_closed(header, lines)).count)
        self._columns: list[str | None] = []
        try:
            headings = self._cells(header)
        except InputError:  # Spaces after a quoted heading are not worth refusing every row for.
            headings = header.split(self._separator)
        self._headings = tuple(heading.strip(' "') for heading in headings)
        self._columns = list(map(column_named, self._headings))

    def row(self, number: int, line: str) -> ManifestRow:
        """The row that starts with this line."""
        cells, width = self._cells(line), len(self._headings)
        if not any(cells[width:]):
            return ManifestRow(number, self._headings, cells[:width])
        cause = f"this row has {counted(len(cells), 'cell')} and the header {width}; quote cells that hold commas"
        return ManifestRow(number, self._headings, cells[:width], InputError(cause))

    def row_signs(self, line: str) -> tuple[bool, bool]:
        """Returns whether the line seems to have a code, and a circuit. Both hold if the circuit's file exists."""
        try:
            cells = next(csv.reader([line], delimiter=self._separator, skipinitialspace=True))
        except csv.Error:
            return False, False
        row = {column: cell.strip() for column, cell in zip(self._columns, cells, strict=False)}
        code, circuit = row.get("code"), row.get("circuit")
        if not code or not circuit:
            return False, False
        if self._is_file(circuit):
            return True, True
        is_code = self._is_file(code) or is_catalogue_name(code) or is_pauli_list(code)
        return is_code, _FILE_NAME.fullmatch(circuit) is not None

    def _is_file(self, name: str) -> bool:
        return os.path.isfile(self._folder / name)

    def _cells(self, line: str) -> list[str]:
        """Returns the row's cells.

        A quoted one may take further lines, which are given back if the row is unreadable.
        """
        if '"' not in line:
            return [cell.strip() for cell in line.split(self._separator)]
        taken: list[tuple[int, str]] = []

        def text() -> Iterator[str]:
            yield f"{line}\n"
            for numbered in self._lines:
                taken.append(numbered)
                yield f"{numbered[1]}\n"

        cause = "a quotation mark in this row is not closed"
        try:
            cells = next(csv.reader(text(), delimiter=self._separator, skipinitialspace=True, strict=True))
        except csv.Error as error:
            if not taken and "end of data" not in str(error):
                cause = f"this row cannot be read: {error}"
        else:
            # Two stray marks make valid CSV, with the rows between them inside one cell.
            if not any(all(self.row_signs(part)) for cell in cells if "\n" in cell for part in cell.split("\n")):
                return [cell.strip() for cell in cells]
            cause += f" until line {taken[-1][0]}, and other rows would be inside its cell"
        self._lines.given_back.extendleft(reversed(taken))
        raise InputError(cause)
