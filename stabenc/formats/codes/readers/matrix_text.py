"""Binary matrices as text: bare bits, CSV, numpy and MATLAB prints, LaTeX, and pages of codetables.de."""

import re
from collections.abc import Iterator

import numpy as np

from stabenc.errors import InputError, LimitError
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Block, Claim, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.bit_rows import BIT_ROW, bit_of, parts_of, without_words
from stabenc.formats.codes.syntax.markup import PARAMETERS, content_of, is_title, numbered_lines
from stabenc.formats.codes.syntax.matrix_header import Header, parse_header
from stabenc.limits import Limits

_PAGE_MARKER = re.compile(r"^\s*stabili[sz]er matrix:?\s*$", re.IGNORECASE | re.MULTILINE)
_HALF = re.compile(r"[#%/\s]*H_?\{?([XZ])\}?\s*(?:[=:]\s*|$)", re.IGNORECASE)
_WRAPPERS = re.compile(
    r",?\s*(?:dtype|order)=[\w.'^]+|,?\s*shape=\([0-9, ]*\)|^\s*[A-Za-z]\w*\s*[=:]"
    r"|(?:np\.|numpy\.|galois\.)?(?:array|[Mm]atrix|GF2?)\((?:GF\(2\),\s*)?|\);?\s*$"
)
_PAULI_ROW = re.compile(r"(?<![A-Za-z])(?:[IXYZ_]+|[ixyz_]+)(?![A-Za-z])")


def recognises(sample: Sample) -> bool:
    return are_bits(sample.rows)


def are_bits(rows: list[str]) -> bool:
    """A row votes for the kind of symbol that makes up most of it, so that one slip does not change the verdict."""
    bits = paulis = 0
    rows = [without_words(_WRAPPERS.sub("", row)) for row in rows]
    for row in rows:
        symbols = len(re.findall(r"[^\W]", row))
        bits += 2 * len(re.sub(r"\W", "", "".join(BIT_ROW.findall(row)))) > symbols > 0 and not _PAULI_ROW.search(row)
        paulis += bool(_PAULI_ROW.search(row)) and not re.search(r"[A-HJ-Wa-hj-w]{3}", row)
    is_page = any(re.fullmatch(r"stabili[sz]er matrix:?", row, re.IGNORECASE) for row in rows)
    return bits > 0 and (
        bits >= paulis or is_page or bool(BIT_ROW.search(rows[-1]) and not _PAULI_ROW.search(rows[-1]))
    )


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    """One matrix, or two where the text labels them Hx and Hz."""
    limits, first_line = options.limits, first_line or 1
    plain = _bare_bits(text, first_line, limits)
    if plain is not None:
        return Parsed(blocks={"matrix": plain})
    if re.search(r"\{\s*\{\s*[01]", text):  # Mathematica's and C's braces.
        text = text.replace("{", "[").replace("}", "]")
    claim, marker = None, _PAGE_MARKER.search(text)
    if marker and not re.search(r"^[\s\[]*[01][01 |,\]]*$", text[: marker.start()], re.MULTILINE):
        parameters = PARAMETERS.search(text, 0, marker.start())
        if parameters:
            claim = Claim(int(parameters[1]), int(parameters[2]), first_line + text.count("\n", 0, parameters.start()))
        text, first_line = text[marker.end() :], first_line + text.count("\n", 0, marker.end())
    readers = {"": _Reader(limits, claim, is_page=marker is not None)}
    half = ""
    for number, line in numbered_lines(text, first_line):
        label = _HALF.match(line)
        if label:
            half, line = label[1].upper(), line[label.end() :]
            if half in readers or readers[""].rows:
                raise InputError(f"H{half.lower()} starts a second matrix that has no place in the code", number)
            readers[half] = _Reader(limits, None, is_page=False)
        if line.startswith("#") and not readers[half].rows:
            readers[half].read_commented_header(line[1:].strip(), number)
        for piece in content_of(line):
            readers[half].read(piece, number)
    if half:
        del readers[""]
    parsed = Parsed()
    for key, reader in readers.items():
        parsed.blocks[f"h{key.lower()}" if key else "matrix"] = reader.finish(parsed)
    return parsed


def _bare_bits(text: str, first_line: int, limits: Limits) -> Block | None:
    """Rows of nothing but bits, as large tables have them, taken in one step."""
    data, width = text.rstrip("\n").encode(errors="replace") + b"\n", text.find("\n")
    height = data.count(b"\n")
    if width < 1 or data.translate(None, b"01\n") or data[width :: width + 1] != b"\n" * height:
        return None
    limits.check_rows(height, width // 2, first_line)
    matrix = np.frombuffer(data, np.uint8).reshape(height, width + 1)[:, :width] & 1
    return Block(matrix, list(range(first_line, first_line + height)))


class _Reader:
    def __init__(self, limits: Limits, claim: Claim | None, *, is_page: bool) -> None:
        self.limits, self.claim, self.is_page = limits, claim, is_page
        self.rows: list[str] = []
        self.lines: list[int] = []
        self.signs: list[bool] = []
        self.unread: list[tuple[str, int, InputError]] = []
        self.header: Header | None = None
        self.shape: tuple[int, int, int] | None = None
        self.layout: tuple[int, list[int]] | None = None  # The first row's empty cells, and the parts that | makes.
        self.depth, self.is_closed = 0, False
        self.wrapped: list[str] = []
        self.footer_line = self.last_line = 0

    def read(self, piece: str, line: int) -> None:
        self.last_line = line
        if not self.rows and not self.depth and self._read_heading(piece, line):
            return
        before = self.depth, self.is_closed, list(self.wrapped) if not self.rows else self.wrapped
        try:
            for row in self._split_rows(piece, line):
                self._add_row(row, line)
        except LimitError:
            raise
        except InputError as error:
            if self.rows and self.is_page and re.match(r"[^\W\d]{3}", piece):
                self.footer_line = self.footer_line or line
            elif self.rows or len(self.unread) > 20 or "..." in piece and "[" in piece:
                raise
            else:
                self.unread.append((piece, line, error))
            self.depth, self.is_closed, self.wrapped = before

    def read_commented_header(self, comment: str, line: int) -> None:
        """numpy.savetxt writes the header as a comment. It matters only if it reorders the columns."""
        header = parse_header(comment, line) if re.match(r"[xz]_?[0-9]", comment, re.IGNORECASE) else None
        if header is not None and header.order != sorted(header.order):
            self.header = header

    def _read_heading(self, piece: str, line: int) -> bool:
        shape = re.fullmatch(r"\s*([0-9]{1,18})[\s,x]+([0-9]{1,18})\s*", piece)
        if shape and max(int(shape[1]), int(shape[2])) > 1 and not re.fullmatch(r"\s*([01]{2,})\W+[01]{2,}\s*", piece):
            self.shape = int(shape[1]), int(shape[2]), line
            self.limits.check_rows(self.shape[0], self.shape[1] // 2, line)
            return True
        header = parse_header(piece, line)
        self.header = header or self.header
        return header is not None

    def _split_rows(self, piece: str, line: int) -> Iterator[str]:
        """Inside double brackets a row runs to its closing bracket; anywhere else it ends with the line."""
        if re.search("[a-z=:()]", piece):
            piece = _WRAPPERS.sub("", piece)
        if "[" not in piece and "]" not in piece and not self.depth:
            yield piece
            return
        for part in re.finditer(r"[\[\]]|[^\[\]]+", piece):
            if part[0] == "[":
                if self.depth == 2 or self.is_closed:
                    raise InputError("there is more than one matrix here, or it has more than two dimensions", line)
                self.depth += 1
            elif part[0] == "]":
                if self.depth == 0:
                    raise InputError("a bracket is closed that was never opened", line)
                self.is_closed = self.depth == 1 and self.wrapped == [""]
                if self.depth == 2:
                    yield " ".join(self.wrapped)
                    self.wrapped = [""]
                self.depth -= 1
            elif self.depth == 2:
                self.wrapped.append(part[0])
            else:
                yield from part[0].split(";")

    def _add_row(self, row: str, line: int) -> None:
        if not row.strip(" \t,;"):
            return
        if "..." in row or "…" in row:
            raise InputError("'...' stands for entries left out of the print; save the matrix with numpy.savetxt", line)
        if len(row) > 64 * self.limits.max_qubits:
            raise LimitError(f"this row is too long for {self.limits.max_qubits:,} qubits; see --max-qubits", line)
        if self.header is not None:
            indent, (bits, negative) = 0, self.header.apply(row, line, bit_of)
            parts = [bits]
        else:
            (indent, parts), negative = parts_of(without_words(row), line), False
            if len(parts) == 3 and len(parts[2]) == 1:
                negative = parts.pop() == "1"
        layout = indent, list(map(len, parts))
        if self.footer_line:
            raise InputError("this text is in the middle of the matrix", self.footer_line)
        if len(parts) > 2 or len(parts[0]) != len(parts[-1]):
            raise InputError(f"| must part two halves of equal length, but the parts have {layout[1]} bits", line)
        if self.layout not in (None, layout):
            width = sum(layout[1])
            if width == len(self.rows[0]):
                raise InputError(f"this row is laid out unlike the one on line {self.lines[0]}", line)
            raise InputError(
                f"this row has {width} bits, but the one on line {self.lines[0]} has {len(self.rows[0])}", line
            )
        self.layout = layout
        self.rows.append("".join(parts))
        self.lines.append(line)
        self.signs.append(negative)
        self.limits.check_rows(len(self.rows), len(self.rows[0]) // 2, line)

    def finish(self, parsed: Parsed) -> Block:
        for piece, line, error in self.unread:
            if not is_title(piece, "01", len(self.rows[0]) if self.rows else 10**6):
                raise error
            parameters = PARAMETERS.search(piece)
            self.claim = Claim(int(parameters[1]), int(parameters[2]), line) if parameters else self.claim
        if self.unread and not self.rows:
            raise self.unread[-1][2]
        if self.depth:
            raise InputError("a bracket is opened and never closed; is the file cut short?", self.last_line)
        width = len(self.rows[0]) if self.rows else 0
        matrix = np.frombuffer("".join(self.rows).encode(), np.uint8).reshape(len(self.rows), width) - np.uint8(48)
        has_halves = (self.layout is not None and len(self.layout[1]) == 2) or (self.header and self.header.has_halves)
        parsed.claim = parsed.claim or self.claim
        if self.shape and self.shape[:2] not in (matrix.shape, (len(matrix), width // 2)):
            parsed.warnings.append(
                f"line {self.shape[2]}: the header says {self.shape[0]} by {self.shape[1]}, "
                f"but the matrix is {len(matrix)} by {width}; going by the matrix"
            )
        return Block(matrix, self.lines, np.array(self.signs, np.uint8), bool(has_halves))
