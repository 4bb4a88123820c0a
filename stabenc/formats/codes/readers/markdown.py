"""Markdown notes: bullets, tables and code spans are unwrapped, line for line, and the rest is read as plain text."""

import re

from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.readers import matrix_text, pauli_text
from stabenc.formats.codes.sample import LONGEST_ROW, MOST_LINES, Sample
from stabenc.formats.codes.syntax.gauge_comments import mentions_gauge
from stabenc.formats.codes.syntax.labels import heading_words, is_gauge_heading
from stabenc.formats.codes.syntax.markup import content_of, is_title
from stabenc.formats.codes.syntax.remarks import left_of_words

_BULLET = re.compile(r"^[\s>]*[-*+•]\s+")
_BOLD = re.compile(r"(?<![\w*])\*\*([^*\s][^*]*)\*\*(?![\w*])")
_ROLE_HEADING = re.compile(
    r"logical|(?:de)?stabili[sz]er|generator|check|gauge|^H_?[xz]$|^(?:signs|phases|errors)$", re.IGNORECASE
)


def recognises(sample: Sample) -> bool:
    return sample.suffix in ("md", "markdown") or any(
        re.match(r"[-*+•] +(`|\$|\*\*[^*]+\*\*)", line) or (line[0] == "|" and _is_rule(line)) for line in sample.lines
    )


def _is_rule(line: str) -> bool:
    """Whether this is the line under a table's header."""
    return not line.strip(" \t|:-") and re.search(r"-[: ]*\|", line) is not None


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    plain, is_fenced = [], False
    left: list[Leftover] = []
    headings: dict[int, int] = {}  # The depth of each, by its position.
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith(("```", "~~~")):
            is_fenced = not is_fenced
            left += left_of_words(line, number)
            plain.append("")
        else:
            if not is_fenced and line.startswith("#"):
                headings[len(plain)] = len(line) - len(line.lstrip("#"))
            plain.append(line if is_fenced else _unwrapped(line, number, left))
    if mentions_gauge(text):
        _end_gauge_sections(plain, headings)
    parsed = read_rows("\n".join(plain), options)
    parsed.left += left
    return parsed


def _end_gauge_sections(plain: list[str], headings: dict[int, int]) -> None:
    """Ends each section of gauge operators at the next heading that is no deeper, as any rows would pass for them."""
    gauge_depth = 0
    for position, depth in headings.items():
        if is_gauge_heading(plain[position].removesuffix(":")):
            gauge_depth = depth
        elif depth <= gauge_depth:
            plain[position], gauge_depth = plain[position] or "generators:", 0


def read_rows(text: str, options: ReadOptions) -> Parsed:
    """Reads text that is either a binary matrix or Pauli strings."""
    first_lines = text.split("\n", MOST_LINES)[:MOST_LINES]
    rows = [piece for line in first_lines for piece in content_of(line[:LONGEST_ROW])]
    read_as = matrix_text.read if matrix_text.are_bits(rows) else pauli_text.read
    return read_as(text, options, 1)


def _unwrapped(line: str, number: int, left: list[Leftover]) -> str:
    """The line as plain text. Prose is taken out, and goes to `left` if it may say something about the code."""
    if _is_rule(line):
        return ""
    bare = re.sub("<br */?>", ",", _BOLD.sub(r"\1", line.replace("`", ""))).strip()
    if bare.startswith("|"):
        cells = [cell.strip(" \t,") for cell in re.split(r"(?<!\\)\|", bare.removeprefix("|").removesuffix("|"))]
        return "\t".join("index" if cell == "#" else cell.replace("\\|", " ").replace("\\_", "_") for cell in cells)
    if re.match("#+ ", bare):  # A heading may say what the rows below it are.
        return _heading(bare.lstrip("# "))
    if _BULLET.match(bare):
        return _BULLET.sub("", bare)
    is_prose = len(bare.split()) > 3 and is_title(bare, "IXYZ_01")
    if is_prose and not re.search(r"\b[IXYZ]{3,}\b|[XYZ]_?\{?[0-9]|[01][ ,][01][ ,][01]", bare):
        left += left_of_words(bare, number)
        return _heading(bare) if bare.endswith(":") else ""
    return line[: len(line) - len(line.lstrip(" "))] + bare


def _heading(words: str) -> str:
    role = _ROLE_HEADING.search(words)
    if role is None:
        return ""
    if is_gauge_heading(heading_words(words)):
        return f"{heading_words(words)}:"
    if role[0].lower() == "gauge":  # As in "A gauge colour code": a title above the rows, and refused among them.
        return "section on gauge:"
    letter = re.search(r"\b[XZ](?=s?\b)", words) if role[0].lower() == "logical" else None
    return f"{role[0]}{letter[0] if letter else ''}:"
