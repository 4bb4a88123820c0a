"""Binary matrices as text: bare bits, CSV, numpy and MATLAB prints, LaTeX, and pages of codetables.de."""

import re

import numpy as np

from stabenc.base.errors import InputError
from stabenc.base.limits import Limits
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Claim, MatrixBlock, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.bit_rows import BIT_ROW, without_words
from stabenc.formats.codes.syntax.gauge_comments import mentions_gauge
from stabenc.formats.codes.syntax.labels import signs_label
from stabenc.formats.codes.syntax.markup import PARAMETERS, content_of, numbered_lines
from stabenc.formats.codes.syntax.matrix_reader import unwrapped
from stabenc.formats.codes.syntax.matrix_sections import Sections
from stabenc.formats.codes.syntax.remarks import left_of_words
from stabenc.formats.codes.syntax.sign_lines import SignLines

_PAGE_MARKER = re.compile(r"^[ \t]*stabili[sz]er matrix:?[ \t]*$", re.IGNORECASE | re.MULTILINE)
_PAULI_ROW = re.compile(r"(?<![A-Za-z])(?:[IXYZ_]+|[ixyz_]+)(?![A-Za-z])")
_PAULI_LIST = re.compile(r"[-+\s\[\]()'\",]*[IXYZ][IXYZ_0-9*][-+\s\[\]()'\",*IXYZ_0-9]*")


def recognises(sample: Sample) -> bool:
    return are_bits(sample.rows)


def are_bits(rows: list[str]) -> bool:
    """Whether the rows are bits rather than Pauli strings.

    A row votes for the kind of symbol that makes up most of it, so that one slip does not change the verdict.
    """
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
    """Whether a row has Pauli letters and no word, which is three other letters in a row."""
    return bool(_PAULI_ROW.search(row)) and not re.search(r"[A-HJ-Wa-hj-w]{3}", row)


def _names_halves(row: str) -> bool:
    """Whether this is a header with x and z columns, under which long remarks could outvote the bits."""
    return all(re.search(rf"(?:^|[,;\t])\"?{half}_?[01]\"?[,;\t]", row) for half in "xz")


def _without_signs(rows: list[str]) -> list[str]:
    """Returns the rows without any list of signs. Those may be bits too, and say nothing of the generators."""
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
    """Reads one matrix, or several where the text labels them as Hx, Hz, gauge and logical operators."""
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
    sections = Sections(parsed, options, is_page=marker is not None, may_have_gauge=mentions_gauge(text))
    for number, line in numbered_lines(text, first_line):
        sections.read(line, number)
    sections.finish()
    return parsed


def _read_page_head(head: str, first_line: int, parsed: Parsed) -> None:
    """Takes the claim from the text above a matrix, and lists what is left of it.

    A page of codetables.de tells how its code was made, in rows over GF(4) too. Any other head is a title.
    """
    parameters = PARAMETERS.search(head)
    if parameters:
        line = first_line + head.count("\n", 0, parameters.start())
        parsed.claim = Claim(int(parameters[1]), int(parameters[2]), line)
    is_construction = "Construction of" in head
    for number, words in numbered_lines(head, first_line):
        for piece in content_of(words):
            if not (is_construction and piece.startswith(("[", "("))):
                parsed.left += left_of_words(piece, number)


def _bare_bits(text: str, first_line: int, limits: Limits) -> MatrixBlock | None:
    """Returns the matrix in one step, or None unless its rows are nothing but bits, as in large tables."""
    data = text.rstrip("\n").encode(errors="replace") + b"\n"
    height, width = data.count(b"\n"), text.find("\n")
    if width < 1 or data.translate(None, b"01\n") or data[width :: width + 1] != b"\n" * height:
        return None
    limits.check_rows(height, width // 2, first_line)
    matrix = np.frombuffer(data, np.uint8).reshape(height, width + 1)[:, :width] & 1
    return MatrixBlock(matrix, list(range(first_line, first_line + height)))
