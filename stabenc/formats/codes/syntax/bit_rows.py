"""One row of a binary matrix as text."""

import re

from stabenc.base.errors import InputError, shorten
from stabenc.formats.codes.syntax.markup import split_cells

BIT_ROW = re.compile(r"(?<![\w.])(?:[01]+(?:[.,]0*)?(?:e[-+]0+)?|true|false)(?![\w.])", re.IGNORECASE)
_LABEL_CELL = re.compile(r"\"?([A-Za-z]{1,12}[_ ]?[0-9]{1,9}|(?i:gauge|stabili[sz]er))\"?[,;\t] ?")
_CELLS_OF_BITS = re.compile(r"[01,;\t ]*")
_REMARK = re.compile(r"\"?[^\W\d_]{2}")
_BIT = re.compile(r"\+?([01])(?:[.,]0*)?(?:[eE][-+]?0+)?")
_WORDS = {"true": "1", "false": "0", "-0.0": "0", "-0.": "0"}


def without_words(row: str) -> tuple[str, list[str]]:
    """A spreadsheet's row of bits, and apart from it any label before it and remark after it."""
    label = _LABEL_CELL.match(row)
    cells = _CELLS_OF_BITS.match(row, label.end() if label else 0)
    assert cells is not None
    bits, remark = cells[0].rstrip(",;\t "), row[cells.end() :]
    if not label and not remark:
        return row, []
    if not re.match(r"[01][,;\t] ?[01]", bits):
        return row, []
    if remark and (cells[0][len(bits) :].strip(" ") == "" or not _REMARK.match(remark) or BIT_ROW.match(remark)):
        return row, []
    return bits, [label[1], remark] if label else [remark]


def bit_of(cell: str, line: int) -> str:
    """The text "0" or "1", from a cell that has it as an integer, a float or a truth value."""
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
