"""The cells of a workbook that hold something, streamed from its XML.

openpyxl makes a value of every cell up to a row's last formatted one, so its time follows a sheet's area. Here it
follows the file's size. Only openpyxl's rules for references and dates are used.
"""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar
from xml.parsers import expat

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.utils.datetime import from_excel

from stabenc.formats.codes.containers.number_formats import padded, padding_of

_CHUNK_BYTES = 1 << 16
_MOST_ROWS, _MOST_COLUMNS = 1 << 20, 1 << 14  # Excel's own.
_MOST_DEPTH = 100
_LONGEST_FORMAT = 255

Attributes = dict[str, str]
Item = TypeVar("Item")


class Cell(NamedTuple):
    """A cell that holds something. Rows and columns count from 1."""

    row: int
    column: int
    shown: str | None  # None for a formula whose value was not stored.
    formula: str | None
    number: float | None = None  # What is stored, if that is a number and no date.
    is_padded: bool = False  # Whether its format shows leading zeros.

    @property
    def reference(self) -> str:
        """The cell's name, such as B3."""
        return f"{get_column_letter(self.column)}{self.row}"


class _Scanner(Generic[Item]):
    """A parser that turns one XML member into items, a chunk at a time. Subclasses see tags without prefixes."""

    def __init__(self) -> None:
        self.found: list[Item] = []
        self.texts: list[str] | None = None  # Where characters go for now.
        self._depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        """Handles the start of an element."""

    def end(self, tag: str) -> None:
        """Handles the end of an element."""

    def scan(self, archive: zipfile.ZipFile, member: str) -> Iterator[Item]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._on_start, self._on_end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = self._on_text, _refuse_doctype
        with archive.open(member) as stream:
            while chunk := stream.read(max(_CHUNK_BYTES, stream.tell() - parser.CurrentByteIndex)):
                parser.Parse(chunk, False)  # expat starts an unfinished tag again, so a long one gets longer chunks.
                yield from self.found
                self.found.clear()
        parser.Parse(b"", True)
        yield from self.found

    def _on_start(self, tag: str, attributes: Attributes) -> None:
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            raise ValueError("its XML is nested too deeply")
        self.start(tag.rpartition(":")[2], attributes)

    def _on_end(self, tag: str) -> None:
        self._depth -= 1
        self.texts = None
        self.end(tag.rpartition(":")[2])

    def _on_text(self, text: str) -> None:
        if self.texts is not None:
            self.texts.append(text)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("its XML declares a document type")


class _Tags(_Scanner[tuple[str, Attributes]]):
    """A scanner for the wanted tags, with their attributes."""

    def __init__(self, *wanted: str) -> None:
        super().__init__()
        self._wanted = wanted

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self._wanted:
            self.found.append((tag, {key.rpartition(":")[2]: value for key, value in attributes.items()}))


class _Strings(_Scanner[str]):
    """A scanner for the table of shared strings."""

    def __init__(self) -> None:
        super().__init__()
        self._runs: list[str] = []
        self._is_phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "t" and not self._is_phonetic:
            self.texts = self._runs
        elif tag == "rPh":
            self._is_phonetic = True

    def end(self, tag: str) -> None:
        if tag == "si":
            self.found.append("".join(self._runs))
            self._runs, self._is_phonetic = [], False


class _Cells(_Scanner[Cell]):
    """A scanner for the cells of a worksheet."""

    def __init__(self, book: "Workbook") -> None:
        super().__init__()
        self._book = book
        self._row = 0
        # A cell need not give its place, so the last that did is kept, with the number of cells since.
        self._reference, self._since = "", 0
        self._attributes: Attributes = {}
        self._value: list[str] | None = None
        self._formula: list[str] | None = None
        self._is_phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._attributes = attributes
            self._value = self._formula = None
            self._is_phonetic = False
            self._since += 1
            if "r" in attributes:
                self._reference, self._since = attributes["r"], 0
        elif tag in ("v", "t") and not self._is_phonetic:
            self.texts = self._value = self._value or []
        elif tag == "row":
            self._row = int(float(attributes["r"])) if "r" in attributes else self._row + 1
            self._reference, self._since = "", 0
        elif tag == "f":
            self.texts = self._formula = ["="]
        elif tag == "rPh":
            self._is_phonetic = True

    def end(self, tag: str) -> None:
        if tag == "c" and (self._value or self._formula):
            column = self._since + (coordinate_to_tuple(self._reference)[1] if self._reference else 0)
            if not (0 < self._row <= _MOST_ROWS and column <= _MOST_COLUMNS):
                raise ValueError("a cell is outside its sheet")
            formula = None if self._formula is None else "".join(self._formula)
            kind, text = self._attributes.get("t", "n"), "".join(self._value or ())
            if kind == "n" and text:
                self.found.append(self._numeric(column, text, formula))
            else:
                self.found.append(Cell(self._row, column, self._shown(kind, text), formula))

    def _shown(self, kind: str, text: str) -> str | None:
        if not text:
            return "" if kind == "str" and self._value is not None else None
        if kind == "s":
            return self._book.shared_string(int(text))
        if kind == "b":
            return str(bool(int(text)))
        return text

    def _numeric(self, column: int, text: str, formula: str | None) -> Cell:
        number = int(text) if text.lstrip("+-").isdigit() else float(text)
        style = int(self._attributes.get("s") or 0)
        if style in self._book.date_styles:
            try:
                return Cell(self._row, column, str(from_excel(number)), formula)
            except (OverflowError, ValueError):
                return Cell(self._row, column, "#VALUE!", formula)
        if isinstance(number, float) and number.is_integer() and number > 1:  # Some programs store 1100 as 1100.0.
            number = int(number)
        padding = self._book.paddings.get(style)
        if padding and number >= 0 and number % 1 == 0:
            return Cell(self._row, column, padded(int(number), padding), formula, number, is_padded=True)
        return Cell(self._row, column, str(number), formula, number)


class Workbook:
    """An open workbook. `sheets` has the title and the archive's member of each worksheet, in order."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        main = next(iter(self._related("", "officeDocument").values()), None)
        if main is None:
            raise ValueError("it names no workbook among its parts")
        members, charts = self._related(main, "worksheet"), self._related(main, "chartsheet")
        self.sheets = [
            (sheet["name"], members[sheet["id"]])
            for _, sheet in _Tags("sheet").scan(archive, main)
            if sheet.get("id") and sheet["id"] not in charts
        ]
        if len({member for _, member in self.sheets}) < len(self.sheets):
            raise ValueError("two sheets are stored in one part")
        styles, strings = (self._related(main, kind).values() for kind in ("styles", "sharedStrings"))
        formats = {index: own for member in styles for index, own in enumerate(self._number_formats(member))}
        dates = set(filter(is_date_format, set(formats.values())))
        paddings = {own: padding_of(own) for own in set(formats.values())}
        self.date_styles = {index for index, own in formats.items() if own in dates}
        self.paddings = {index: paddings[own] for index, own in formats.items() if paddings[own]}
        self._strings: list[str] = []
        self._later_strings = (text for member in strings for text in _Strings().scan(archive, member))

    def cells(self, member: str) -> Iterator[Cell]:
        """Yields the cells of one sheet that have a value or a formula, as they are stored."""
        return _Cells(self).scan(self._archive, member)

    def least_rows(self, member: str) -> int:
        """A quick lower bound on the rows that hold something: those whose last cell does, in the usual spelling."""
        count = 0
        with self._archive.open(member) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                count += chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
        return count

    def shared_string(self, index: int) -> str:
        """Returns a shared string. The table is read only that far, so that a sheet past a limit is refused early."""
        while not 0 <= index < len(self._strings):
            text = next(self._later_strings, None)
            if text is None:
                raise ValueError("a cell refers to a text that is missing")
            self._strings.append(text)
        return self._strings[index]

    def _related(self, member: str, kind: str) -> dict[str, str]:
        """By id, the members of one kind that this one refers to."""
        folder, name = posixpath.split(member)
        links = _Tags("Relationship").scan(self._archive, posixpath.join(folder, "_rels", f"{name}.rels"))
        return {
            link["Id"]: posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
            for _, link in links
            if link["Type"].endswith(f"/{kind}")
        }

    def _number_formats(self, member: str) -> Iterator[str]:
        """Yields the number format of each style that a cell can have."""
        formats, is_for_cells = dict(BUILTIN_FORMATS), False
        for tag, attributes in _Tags("numFmt", "cellXfs", "xf").scan(self._archive, member):
            if tag == "numFmt":
                formats[int(attributes["numFmtId"])] = attributes["formatCode"][:_LONGEST_FORMAT]
            elif tag == "cellXfs":
                is_for_cells = True
            elif is_for_cells:
                yield formats.get(int(attributes.get("numFmtId", 0)), "General")
