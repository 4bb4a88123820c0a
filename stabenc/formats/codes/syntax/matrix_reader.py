"""One binary matrix, read line by line: its titles, header, brackets and rows."""

import re
from collections.abc import Iterator

import numpy as np

from stabenc.base.errors import InputError, LimitError, shorten
from stabenc.base.limits import Limits, longest_row, too_wide
from stabenc.base.options import option
from stabenc.formats.codes.parsed import Claim, MatrixBlock, Parsed
from stabenc.formats.codes.syntax.bit_rows import parts_of, without_words
from stabenc.formats.codes.syntax.labels import gauge_label
from stabenc.formats.codes.syntax.markup import LONGEST_TITLE, MOST_TITLES, PARAMETERS, UNKNOWN_LENGTH, is_title
from stabenc.formats.codes.syntax.matrix_header import MatrixHeader, parse_header
from stabenc.formats.codes.syntax.remarks import left_of_cells, left_of_words
from stabenc.formats.codes.syntax.signs import SignCollector

_WRAPPERS = re.compile(
    r",? ?(?:dtype=[\w.'^]+|order=(?:2|'[CF]')(?![\w^])|shape=\([0-9, ]*\))|^\s*[A-Za-z]\w*\s*[=:]"
    r"|(?:np\.|numpy\.|galois\.)?(?:array|[Mm]atrix|GF2?)\((?:GF\(2\),\s*)?|\);?\s*$"
)

_ONE_HALF = re.compile(r"\b([XZ])(?=[- ](?:type|checks?|parity|stabili[sz]ers?|generators?|and)\b)")


def unwrapped(piece: str) -> str:
    """Returns the piece without the name and the calls that a program prints around a matrix."""
    return _WRAPPERS.sub("", piece)


class MatrixReader:
    """A reader of one matrix. What it learns besides the matrix, and what it leaves, goes to `parsed`."""

    def __init__(self, parsed: Parsed, limits: Limits, *, is_page: bool) -> None:
        self.parsed, self.limits, self.is_page = parsed, limits, is_page
        self.rows: list[str] = []
        self.lines: list[int] = []
        self.signs: list[bool] = []
        self.gauge_rows: list[int] = []  # Those that a cell beside them marks as gauge operators.
        self.column_signs: SignCollector | None = None
        self.unread: list[tuple[str, int, InputError]] = []
        self.header: MatrixHeader | None = None
        self.shape: tuple[int, int, int] | None = None
        self.layout: tuple[int, list[int]] | None = None  # The first row's empty cells, and the parts that | makes.
        self.depth, self.is_closed = 0, False
        self.wrapped: list[str] = []
        self.footer_line = self.last_line = 0

    def read(self, piece: str, line: int) -> None:
        """Takes one piece of a line. What is no row is kept for later if it may be a title."""
        self.last_line = line
        if not self.rows and not self.depth and self._read_heading(piece, line):
            return
        before = self.depth, self.is_closed, self.wrapped
        wrapped_before = len(self.wrapped)
        try:
            for row in self._split_rows(piece, line):
                self._add_row(row, line)
        except LimitError:
            raise
        except InputError as error:
            if self.rows and self.is_page and re.match(r"[^\W\d]{3}", piece):
                self.footer_line = self.footer_line or line
                self.parsed.left += left_of_words(piece, line)
            elif self.rows or len(self.unread) > MOST_TITLES or ("..." in piece and "[" in piece):
                raise
            else:
                self.unread.append((piece, line, error))
            self.depth, self.is_closed, self.wrapped = before
            del self.wrapped[wrapped_before:]

    def read_commented_header(self, comment: str, line: int) -> None:
        """Takes a header from a comment, where numpy.savetxt writes it, if it reorders the columns."""
        header = parse_header(comment, line) if re.match(r"[xz]_?[0-9]", comment, re.IGNORECASE) else None
        if header is not None and header.order != sorted(header.order):
            self.header = header
            self.parsed.left += header.left

    def _read_heading(self, piece: str, line: int) -> bool:
        shape = re.fullmatch(r"\s*([0-9]{1,18})[\s,x]+([0-9]{1,18})\s*", piece)
        if shape and max(int(shape[1]), int(shape[2])) > 1 and not re.fullmatch(r"\s*([01]{2,})\W+[01]{2,}\s*", piece):
            self.shape = int(shape[1]), int(shape[2]), line
            self.limits.check_rows(self.shape[0], self.shape[1] // 2, line)
            return True
        header = parse_header(piece, line)
        if header is not None:
            self.header = header
            self.parsed.left += header.left
        return header is not None

    def _split_rows(self, piece: str, line: int) -> Iterator[str]:
        """Yields the rows that end in this piece: inside double brackets at a closing one, else with the line."""
        if re.search("[a-z=:()]", piece):
            piece = unwrapped(piece)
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
        if len(row) > longest_row(self.limits):
            raise too_wide(self.limits, line)
        negative = False
        if self.header is not None:
            bits, sign, words, left = self.header.apply(row, line, len(self.rows))
            indent, parts = 0, [bits]
            if sign is not None:
                self.column_signs = self.column_signs or SignCollector(self.header.sign_name, is_column=True)
                self.column_signs.add([sign], line)
        else:
            cells, words = without_words(row)
            indent, parts = parts_of(cells, line)
            left = []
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
        others = [word for word in words if "auge" not in word.lower() or gauge_label(word) is None]
        if len(others) < len(words):
            self.gauge_rows.append(len(self.rows))
        self.parsed.left += left + left_of_cells(others, line)
        self.rows.append("".join(parts))
        self.lines.append(line)
        self.signs.append(negative)
        self.limits.check_rows(len(self.rows), len(self.rows[0]) // 2, line)

    def pass_over_titles(self) -> None:
        """Raises the error of any line before the first row that is not clearly a title."""
        for piece, line, error in self.unread:
            if not is_title(piece, "01", len(self.rows[0]) if self.rows else UNKNOWN_LENGTH):
                raise error
            parameters = PARAMETERS.search(piece)
            if parameters:
                self.parsed.claim = Claim(int(parameters[1]), int(parameters[2]), line)
            self.parsed.left += left_of_words(piece, line)
            if len(set(_ONE_HALF.findall(piece[:LONGEST_TITLE]))) == 1 and self.rows:
                self.parsed.warnings_if_alone.append(
                    f"line {line}: '{shorten(piece)}' suggests half of a CSS code, but the rows were read as [X|Z]; "
                    f"give the other half with {option('hz')}"
                )

    def finish(self) -> MatrixBlock:
        """The matrix, once every line has been read."""
        self.pass_over_titles()
        if self.unread and not self.rows:
            raise self.unread[-1][2]
        if self.depth:
            raise InputError("a bracket is opened and never closed; is the file cut short?", self.last_line)
        width = len(self.rows[0]) if self.rows else 0
        matrix = np.frombuffer("".join(self.rows).encode(), np.uint8).reshape(len(self.rows), width) - np.uint8(
            ord("0")
        )
        has_halves = (self.layout is not None and len(self.layout[1]) == 2) or (self.header and self.header.has_halves)
        signs = self.signs if self.column_signs is None else self.column_signs.negatives(self.parsed.warnings)
        if self.shape and self.shape[:2] not in (matrix.shape, (len(matrix), width // 2)):
            self.parsed.warnings.append(
                f"line {self.shape[2]}: the header says {self.shape[0]} by {self.shape[1]}, "
                f"but the matrix is {len(matrix)} by {width}; going by the matrix"
            )
        return MatrixBlock(matrix, self.lines, np.array(signs, np.uint8), bool(has_halves))
