"""Excel workbooks. Each sheet is a code, read as its CSV would be; sheets named Hx and Hz are one CSS code.

Beside a code, a sheet named for its signs, logical operators or gauge operators gives those. A sheet of notes is
passed over with a warning.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from stabenc.base.errors import InputError, LimitError, StabencError, import_extra, shorten
from stabenc.base.limits import Limits
from stabenc.formats.codes.build import build_code
from stabenc.formats.codes.containers.arrays import damage_reported
from stabenc.formats.codes.containers.variables import quoted
from stabenc.formats.codes.field_sheets import FIELDS, add_sheet
from stabenc.formats.codes.numeric_bits import NumericBits
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import CodeSection, Parsed
from stabenc.formats.codes.readers.markdown import read_rows
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.fields import field_name
from stabenc.formats.codes.syntax.keys import CHECKS_OR_GAUGE, GAUGE_FIELDS, bare
from stabenc.formats.source import Source, tidied

if TYPE_CHECKING:
    from stabenc.formats.codes.containers.xlsx import Cell

# A part is only text. After its code's rows come sections, each of which starts with this, which no cell's text has.
_NEW_SECTION = "\f"
_WARNING = "warning"  # The first line of such a section. That of any other is its sheet's title.
_ROWS_SAMPLED, _CHARACTERS_SAMPLED = 200, 2000
_WIDEST_CHARACTER_BYTES = 4
_OPERATOR = re.compile(
    r"(?<!\w)(?:[IXYZ_]{2,}|[ixyz]{3,}|[XYZ]_?[0-9]+[* \t]*[XYZ]_?[0-9]+|[IXYZ]\s+[IXYZ])(?!\w)"
    r"|(?<![\w.])(?:[01]{4,}|[01][\s,;|]+[01])(?![\w.])"
)
_SHEETS_OF_ONE_CODE = (["hx", "hz"], ["gx", "gz"], ["gx", "hz"], ["gz", "hx"], ["gx", "gz", "hx", "hz"])
_PROSE = re.compile(r"[^\W\d_IXYZixyz]{2}\w*\W+\w*[^\W\d_IXYZixyz]{2}")  # Two words in a row.


class _Sheet(NamedTuple):
    """A worksheet as text, with tabs between its cells."""

    title: str
    text: str
    problem: InputError | None  # It counts only if the sheet is used.
    doubt: str | None


def recognises(sample: Sample) -> bool:
    is_office = any(
        name in sample.start for name in (b"[Content_Types].xml", b"xl/workbook", b"xl/_rels", b"docProps/")
    )
    return sample.start.startswith(b"PK\x03\x04") and (is_office or sample.suffix in ("xlsx", "xlsm"))


def split(source: Source) -> Iterator[CodeSection]:
    sheets = _sheets_in(source)
    fields = [sheet for sheet in sheets if field_name(sheet.title) in FIELDS] if len(sheets) > 1 else []
    named_gauge = [sheet for sheet in sheets if field_name(sheet.title) in GAUGE_FIELDS]
    gauge = [sheet for sheet in named_gauge if _is_meant_as_code(sheet, source.limits)]
    fields = gauge + [sheet for sheet in fields if sheet not in named_gauge]  # Gauge sheets may be the whole code.
    others = [sheet for sheet in sheets if sheet not in fields]
    codes, notes = _codes_and_notes(others, source.limits, has_gauge=bool(gauge))
    for sheet in codes + fields:
        if sheet.problem is not None:
            raise sheet.problem
    texts = list(_keyed_texts(codes, has_notes=bool(notes)))
    if fields and len(texts) > 1:
        raise InputError(f"cannot tell which code the sheet '{shorten(fields[0].title)}' belongs to")
    sections = [f"{' '.join(sheet.title.split())}\n{sheet.text}" for sheet in fields]
    if notes:
        sections.append(f"{_WARNING}\npassed over what holds no generators: sheet {quoted(notes)}")
    doubted = [sheet for sheet in codes + fields if sheet.doubt]
    for key, text in texts:
        doubts = [sheet.doubt for sheet in doubted if sheet in fields or sheet.text in text]
        yield CodeSection(key, _NEW_SECTION.join([text, *sections, *(f"{_WARNING}\n{doubt}" for doubt in doubts)]))


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    rows, *sections = text.split(_NEW_SECTION)
    parsed = read_rows(rows, options) if rows else Parsed()
    for title, _, body in (section.partition("\n") for section in sections):
        if title == _WARNING:
            parsed.warnings.append(body)
        else:
            add_sheet(parsed, title, body, options)
    return parsed


def _keyed_texts(codes: list[_Sheet], *, has_notes: bool) -> Iterator[tuple[str | None, str]]:
    halves = [sheet for sheet in codes if field_name(sheet.title) in ("hx", "hz")]
    labels = [bare(each.title) if bare(each.title) in CHECKS_OR_GAUGE else field_name(each.title) for each in halves]
    if sorted(map(str, labels)) in _SHEETS_OF_ONE_CODE:
        key = None if len(codes) == len(halves) else "+".join(sheet.title for sheet in halves)
        yield key, "".join(f"{label} = {sheet.text}" for label, sheet in zip(labels, halves, strict=True))
        yield from ((sheet.title, sheet.text) for sheet in codes if sheet not in halves)
    # Beside notes, a sheet can still be selected by its title. Bare bits go without, as they may be half of a pair.
    elif len(codes) > 1 or (has_notes and codes and re.search("[XYZ]", codes[0].text)):
        yield from ((sheet.title, sheet.text) for sheet in codes)
    else:
        yield None, "".join(sheet.text for sheet in codes)


def _codes_and_notes(sheets: list[_Sheet], limits: Limits, *, has_gauge: bool) -> tuple[list[_Sheet], list[str]]:
    """The sheets to read, and the titles of the others. If none has a code, all are read, to say what is wrong."""
    codes, notes = [], []
    for sheet in sheets:
        if (len(sheets) == 1 and not has_gauge) or _is_meant_as_code(sheet, limits):
            codes.append(sheet)
        else:
            notes.append(sheet.title)
    return (codes, notes) if codes or has_gauge else (sheets, [])


def _is_meant_as_code(sheet: _Sheet, limits: Limits) -> bool:
    """Whether a sheet holds a code. One with a slip in it counts, so that it is refused and not taken for notes."""
    if field_name(sheet.title) in ("hx", "hz"):
        return True
    rows = [row[0][:_CHARACTERS_SAMPLED] for row in islice(re.finditer(".+", sheet.text), _ROWS_SAMPLED)]
    with_operators = [row for row in rows if _OPERATOR.search(row) and not _PROSE.search(row)]
    if 2 * len(with_operators) >= len(rows):
        return True
    options = ReadOptions(limits=limits)
    try:
        parsed = read_rows(sheet.text, options)
        return len(parsed.paulis) > 1 or build_code(parsed, sheet.title, options).d > 0
    except LimitError:
        return True
    except StabencError:
        return False


def _sheets_in(source: Source) -> list[_Sheet]:
    """Returns the workbook's sheets that are not empty."""
    import_extra("openpyxl", "files")
    from stabenc.formats.codes.containers.xlsx import Workbook

    sheets, size = [], 0
    with damage_reported("workbook"), zipfile.ZipFile(io.BytesIO(source.read_bytes())) as archive:
        source.limits.check_bytes(sum(member.file_size for member in archive.infolist()))
        book = Workbook(archive)
        for title, member in book.sheets:
            source.limits.check_rows(book.least_rows(member), 1)
            sheets.append(_sheet(title, book.cells(member), source.limits, size))
            size += len(sheets[-1].text)
    return [sheet for sheet in sheets if sheet.text]


def _sheet(title: str, cells: Iterable["Cell"], limits: Limits, size: int) -> _Sheet:
    """Returns a sheet with a line for each row. `size` is that of the earlier sheets, which share the limit."""
    lines: list[str] = []
    problem, last_row, numbers = None, 0, NumericBits(title)
    for row, in_row in groupby(cells, attrgetter("row")):
        if row <= last_row:
            raise ValueError("its rows are out of order")
        pieces: list[str] = []
        filled = []
        last_column = 1
        for cell in in_row:
            if text := _cell_text(cell):
                if cell.column < last_column or (pieces and cell.column == last_column):
                    raise ValueError("its cells are out of order")
                pieces.append("\t" * (cell.column - last_column) + text)
                size += len(pieces[-1]) * (1 if text.isascii() else _WIDEST_CHARACTER_BYTES)
                last_column = cell.column
                filled.append(cell)
                limits.check_bytes(size)
            if problem is None and cell.shown is None and text.startswith("="):
                cause = f"the formula {shorten(text)} has no stored value; save the workbook from a spreadsheet"
                problem = InputError(cause, row)
        if pieces:
            numbers.add_row(filled)
            lines.append("\n" * (row - last_row - 1) + "".join(pieces) + "\n")
            size += row - last_row
            last_row = row
            limits.check_rows(len(lines), 1, row)
    limits.check_bytes(size)
    text, lost, doubt = "".join(lines), numbers.problem(), numbers.doubt()
    if (lost or doubt) and _has_pauli_strings(text, limits):  # Then its numbers are labels or remarks.
        lost = doubt = None
    return _Sheet(title, text, problem or lost, doubt)


def _has_pauli_strings(text: str, limits: Limits) -> bool:
    try:
        return bool(read_rows(text, ReadOptions(limits=limits)).paulis)
    except StabencError:
        return re.search(r"\b[IXYZ_]{2,}\b", text) is not None


def _cell_text(cell: "Cell") -> str:
    typed = cell.formula or cell.shown or ""
    if typed.startswith("=") and re.fullmatch(r"=[+-][IXYZ_]+", typed):  # What Excel makes of a typed -XZZX.
        return typed[1:]
    return " ".join(tidied(typed if cell.shown is None else cell.shown).split())
