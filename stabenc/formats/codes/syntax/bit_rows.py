"""One row of a binary matrix as text."""

import re

from stabenc.errors import InputError, shorten
from stabenc.formats.codes.syntax.markup import split_cells

BIT_ROW = re.compile(r"(?<![\w.])(?:[01]+(?:[.,]0*)?(?:e[-+]0+)?|true|false)(?![\w.])", re.IGNORECASE)
_BETWEEN_WORDS = re.compile(
    r"(?:\"?[A-Za-z]{1,12}[_ ]?[0-9]{1,9}\"?[,;\t] ?)?(?P<bits>[01](?:[,;\t] ?[01])++)"
    r"(?:[,;\t] ?\"?(?P<remark>[^\W\d_]{2}.*)|[,;\t]*)"
)
_BIT = re.compile(r"\+?([01])(?:[.,]0*)?(?:[eE][-+]?0+)?")
_WORDS = {"true": "1", "false": "0", "-0.0": "0", "-0.": "0"}


def without_words(row: str) -> str:
    """A spreadsheet's row of bits without a label before it or a remark after it."""
    cells = _BETWEEN_WORDS.fullmatch(row)
    return cells["bits"] if cells and not BIT_ROW.match(cells["remark"] or "") else row


def bit_of(cell: str, line: int) -> str:
    number = _BIT.fullmatch(cell)
    bit = number[1] if number else _WORDS.get(cell.lower())
    if bit is None:
        raise InputError(f"'{shorten(cell, 30)}' is not 0 or 1", line)
    return bit


def parts_of(row: str, line: int) -> tuple[int, list[str]]:
    """The empty cells before a row, and its bits: in one string, or one for each part between bars."""
    if not row.strip("01"):
        return 0, [row]
    parts = row.split("|")
    if len(parts) > 3:
        indent, cells = split_cells(row, "|", line)
        return indent, ["".join(bit_of(cell, line) for cell in cells)]
    found = [_bits(part, line) for part in parts if part.strip()]
    if not found:
        raise InputError(f"'{shorten(row)}' has no bits", line)
    return found[0][0], [bits for _, bits in found]


def _bits(part: str, line: int) -> tuple[int, str]:
    separator = next((char for char in "&;\t," if char in part.strip(" ")), None)
    if separator == "\t" and "," in part and "\t" not in part.strip():
        separator = ","
    indent, cells = (0, part.split()) if separator is None else split_cells(part, separator, line)
    joined = "".join(cells)
    if not joined.strip("01") and (len(joined) == len(cells) or min(map(len, cells)) > 1):
        return indent, joined
    return indent, "".join(bit_of(cell, line) for cell in cells)
