"""Binary matrices as text: bare bits, CSV, numpy and MATLAB prints, LaTeX, and pages of codetables.de."""

import re

import numpy as np

from stabenc.errors import InputError, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Block, Claim, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.bit_rows import BIT_ROW, without_words
from stabenc.formats.codes.syntax.keys import field_name
from stabenc.formats.codes.syntax.labels import is_role_comment, left_of_label, role_of, signs_label
from stabenc.formats.codes.syntax.markup import PARAMETERS, content_of, numbered_lines
from stabenc.formats.codes.syntax.matrix_reader import MatrixReader, unwrapped
from stabenc.formats.codes.syntax.remarks import left_of_words
from stabenc.formats.codes.syntax.sign_lines import SignLines
from stabenc.limits import Limits

_PAGE_MARKER = re.compile(r"^[ \t]*stabili[sz]er matrix:?[ \t]*$", re.IGNORECASE | re.MULTILINE)
_HALF = re.compile(r"[#%/\s]*H_?\{?([XZ])\}?\s*(?:[=:]\s*|$)", re.IGNORECASE)
_LABEL = re.compile(r"\s*([A-Za-z][\w ]{0,39}?) {0,9}(?::=|=|:)\s*(?=$|[\[01]|np\.|numpy\.|array|GF)")
_PAULI_ROW = re.compile(r"(?<![A-Za-z])(?:[IXYZ_]+|[ixyz_]+)(?![A-Za-z])")
_PAULI_LIST = re.compile(r"[-+\s\[\]()'\",]*[IXYZ][IXYZ_0-9*][-+\s\[\]()'\",*IXYZ_0-9]*")


def recognises(sample: Sample) -> bool:
    return are_bits(sample.rows)


def are_bits(rows: list[str]) -> bool:
    """A row votes for the kind of symbol that makes up most of it, so that one slip does not change the verdict."""
    if len(rows) > 1 and _names_halves(rows[0]) and re.search(r"\b[01][,;\t][01]\b", rows[1]):
        return True
    is_page = any(_PAGE_MARKER.fullmatch(row) for row in rows)
    rows = [without_words(unwrapped(row))[0] for row in _without_signs(rows)]
    bits, paulis = sum(map(_votes_for_bits, rows)), sum(map(_votes_for_paulis, rows))
    if bits == 0:
        return False
    if bits == 1 and not is_page and any(map(_PAULI_LIST.fullmatch, rows)):
        return False  # Beside a list of operators, one row of bits is likelier their signs than the code.
    return bits >= paulis or is_page or bool(BIT_ROW.search(rows[-1]) and not _PAULI_ROW.search(rows[-1]))


def _votes_for_bits(row: str) -> bool:
    symbols = len(re.findall(r"\w", row))
    in_bits = len(re.sub(r"\W", "", "".join(BIT_ROW.findall(row))))
    return 2 * in_bits > symbols > 0 and not _PAULI_ROW.search(row)


def _votes_for_paulis(row: str) -> bool:
    """Three other letters in a row are a word."""
    return bool(_PAULI_ROW.search(row)) and not re.search(r"[A-HJ-Wa-hj-w]{3}", row)


def _names_halves(row: str) -> bool:
    """Whether this is a header with x and z columns, under which long remarks could outvote the bits."""
    return all(re.search(rf"(?:^|[,;\t])\"?{half}_?[01]\"?[,;\t]", row) for half in "xz")


def _without_signs(rows: list[str]) -> list[str]:
    """Signs may be bits too, and say nothing of what the generators are."""
    kept = []
    signs = SignLines()
    for row in rows:
        if signs_label(row):
            signs = SignLines()  # A second list is for the reader to refuse, with its line.
        try:
            if not signs.take(row, 0):
                kept.append(row)
        except InputError:
            continue
    return kept


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    """One matrix, or several where the text labels them as Hx, Hz and logical operators."""
    first_line = first_line or 1
    plain = _bare_bits(text, first_line, options.limits)
    if plain is not None:
        return Parsed(blocks={"matrix": plain})
    if re.search(r"\{\s*\{\s*[01]", text):  # Mathematica's and C's braces.
        text = text.replace("{", "[").replace("}", "]")
    parsed = Parsed()
    marker = _PAGE_MARKER.search(text)
    if marker and not re.search(r"^[ \t\[]*[01][01 |,\]]*$", text[: marker.start()], re.MULTILINE):
        _read_page_head(text[: marker.start()], first_line, parsed)
        first_line += text.count("\n", 0, marker.end())
        text = text[marker.end() :]
    sections = _Sections(parsed, options, is_page=marker is not None)
    for number, line in numbered_lines(text, first_line):
        sections.read(line, number)
    sections.finish()
    return parsed


def _read_page_head(head: str, first_line: int, parsed: Parsed) -> None:
    """A page of codetables.de tells how its code was made, in rows over GF(4) too. Any other head is a title."""
    parameters = PARAMETERS.search(head)
    if parameters:
        line = first_line + head.count("\n", 0, parameters.start())
        parsed.claim = Claim(int(parameters[1]), int(parameters[2]), line)
    is_construction = "Construction of" in head
    for number, words in numbered_lines(head, first_line):
        for piece in content_of(words):
            if not (is_construction and piece.startswith(("[", "("))):
                parsed.left += left_of_words(piece, number)


class _Sections:
    """Gives each line to the matrix that the last label named."""

    def __init__(self, parsed: Parsed, options: ReadOptions, *, is_page: bool) -> None:
        self.parsed, self.options = parsed, options
        self.current = MatrixReader(parsed, options.limits, is_page=is_page)
        self.readers = {"matrix": self.current}
        self.sign_lines = SignLines()
        self.first_label = ""
        self.role_comment = 0

    def read(self, line: str, number: int) -> None:
        half = _HALF.match(line)
        if half:
            self._start(f"h{half[1].lower()}", f"H{half[1].lower()}", number)
            line = line[half.end() :]
        if line.startswith("#") and not self.current.rows:
            self.current.read_commented_header(line[1:].strip(), number)
        if self.current.rows and is_role_comment(line):
            self.role_comment = self.role_comment or number
        for piece in content_of(line):
            if not self.sign_lines.take(piece, number):
                rest = self._after_label(piece, number)
                if rest:
                    self.current.read(rest, number)

    def _after_label(self, piece: str, line: int) -> str:
        label = _LABEL.match(piece)
        if label is None:
            return piece
        name, field = label[1], field_name(label[1])
        is_heading = label.end() == len(piece)
        if is_heading and " " in name and not self.current.rows and field is None:
            return piece  # A title.
        role = role_of(name, line)[0]
        if role == "?":
            raise InputError("say which logical operators these are, with a label such as Lx or Lz", line)
        if role and self.readers.get(f"logical_{role.lower()}") is not self.current:
            self._start(f"logical_{role.lower()}", name, line)
        elif field in ("hx", "hz"):
            self._start(field, name, line)
        elif not role:
            self._note_label(name, line)
            return piece
        return piece[label.end() :]

    def _note_label(self, name: str, line: int) -> None:
        """Rows may be labelled g1, g2 and so on. Under another name they may be another matrix."""
        stem = name.rstrip("0123456789_ ")
        self.parsed.left += left_of_label(name, line)
        if not self.current.rows:
            self.first_label = stem
        elif stem == name and stem != self.first_label:
            what = f"the label '{shorten(name)}'"
            self.parsed.left.append(
                Leftover(line, what, "its rows were added to those above; a CSS code has Hx and Hz")
            )

    def _start(self, role: str, name: str, line: int) -> None:
        if role in self.readers or (role in ("hx", "hz") and self.readers["matrix"].rows):
            raise InputError(f"{shorten(name)} starts a second matrix that has no place in the code", line)
        self.current = self.readers[role] = MatrixReader(self.parsed, self.options.limits, is_page=False)

    def finish(self) -> None:
        if self.readers.keys() & {"hx", "hz"}:
            self.readers.pop("matrix").pass_over_titles()
        self.parsed.blocks = {role: reader.finish() for role, reader in self.readers.items()}
        self.sign_lines.give_to(self.parsed)
        checks = [block for role, block in self.parsed.blocks.items() if not role.startswith("logical")]
        last_line = max((block.lines[-1] for block in checks if block.lines), default=0)
        if 0 < self.role_comment < last_line and self.options.format is None:
            self.parsed.warnings.append(
                f"line {self.role_comment}: a comment is no heading, so the rows after it were read as generators; "
                "write 'Lz =' to pin them, or give --code-format matrix to confirm"
            )


def _bare_bits(text: str, first_line: int, limits: Limits) -> Block | None:
    """Rows of nothing but bits, as large tables have them, taken in one step."""
    data = text.rstrip("\n").encode(errors="replace") + b"\n"
    height, width = data.count(b"\n"), text.find("\n")
    if width < 1 or data.translate(None, b"01\n") or data[width :: width + 1] != b"\n" * height:
        return None
    limits.check_rows(height, width // 2, first_line)
    matrix = np.frombuffer(data, np.uint8).reshape(height, width + 1)[:, :width] & 1
    return Block(matrix, list(range(first_line, first_line + height)))
