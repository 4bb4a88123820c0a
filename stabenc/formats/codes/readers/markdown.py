"""Markdown notes: bullets, tables and code spans are unwrapped, line for line, and the rest is read as plain text."""

import re

from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.readers import matrix_text, pauli_text
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.markup import content_of, is_title

_RULE = re.compile(r"\s*\|?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?\s*)?")
_BULLET = re.compile(r"^\s*(?:>\s*)*[-*+•]\s+")
_ROLE_HEADING = re.compile(r"logical|stabili[sz]er|generator|check|gauge|^H_?[xz]$", re.IGNORECASE)


def recognises(sample: Sample) -> bool:
    return sample.suffix in ("md", "markdown") or any(
        re.match(r"[-*+•] +(`|\$|\*\*)", line) or (_RULE.fullmatch(line[:2000]) and line[0] == "|")
        for line in sample.lines
    )


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    plain, is_fenced = [], False
    for line in text.split("\n"):
        is_fence = line.lstrip().startswith(("```", "~~~"))
        is_fenced ^= is_fence
        plain.append("" if is_fence else line if is_fenced else _unwrapped(line))
    return read_rows("\n".join(plain), options)


def read_rows(text: str, options: ReadOptions) -> Parsed:
    """Text that is either a binary matrix or Pauli strings."""
    rows = [piece for line in text.split("\n", 200)[:200] for piece in content_of(line[:2000])]
    return (matrix_text if matrix_text.are_bits(rows) else pauli_text).read(text, options, 1)


def _unwrapped(line: str) -> str:
    if _RULE.fullmatch(line[:2000]):
        return ""
    bare = re.sub(r"`|\*\*|<br */?>", "", line).strip()
    if bare.startswith("|"):
        cells = [cell.strip() for cell in re.split(r"(?<!\\)\|", bare.removeprefix("|").removesuffix("|"))]
        return "\t".join("index" if cell == "#" else cell.replace("\\|", " ").replace("\\_", "_") for cell in cells)
    if re.match("#+ ", bare):  # A heading may say what the rows below it are.
        return _heading(bare.lstrip("# "))
    if _BULLET.match(bare):
        return _BULLET.sub("", bare)
    is_prose = len(bare.split()) > 3 and is_title(bare, "IXYZ_01", 10**6)
    if is_prose and not re.search(r"\b[IXYZ]{3,}\b|[XYZ]_?\{?[0-9]|[01][ ,][01][ ,][01]", bare):
        return _heading(bare) if bare.endswith(":") else ""
    return bare


def _heading(words: str) -> str:
    role = _ROLE_HEADING.search(words)
    if role is None:
        return ""
    letter = re.search(r"\b[XZ](?=s?\b)", words) if role[0].lower() == "logical" else None
    return f"{role[0]}{letter[0] if letter else ''}:"
