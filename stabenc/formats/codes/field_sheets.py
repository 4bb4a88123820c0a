"""A workbook's sheets of signs and of logical operators, each read alone and then added to the code."""

from stabenc.errors import InputError, StabencError, located, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.readers.markdown import read_rows
from stabenc.formats.codes.syntax.keys import field_name
from stabenc.formats.codes.syntax.signs import Signs, sign_words

FIELDS = ("signs", "logical_x", "logical_z")


def add_sheet(parsed: Parsed, title: str, text: str, options: ReadOptions) -> None:
    """`title` names one of the `FIELDS`. The sheet's first cell may name it again."""
    field, (first_cell, *_) = field_name(title), text.split("\n", 1)[0].split("\t")
    if field_name(first_cell) == field:
        text = text.removeprefix(first_cell).removeprefix("\t")
    try:
        if field == "signs":
            _add_signs(parsed, title, text)
        else:
            _add_logicals(parsed, "X" if field == "logical_x" else "Z", read_rows(text, options))
    except StabencError as error:
        raise located(error, f"sheet '{shorten(title)}'") from None


def _add_signs(parsed: Parsed, title: str, text: str) -> None:
    if parsed.signs is not None:
        raise InputError("this gives the signs a second time")
    signs = Signs(title)
    for line, row in enumerate(text.split("\n"), 1):
        words = sign_words(row)
        if words is None:
            raise InputError(f"'{shorten(row)}' is no list of signs", line)
        signs.add(words, line)
    parsed.signs = signs.negatives(parsed.warnings)


def _add_logicals(parsed: Parsed, letter: str, sheet: Parsed) -> None:
    role = f"logical_{letter.lower()}"
    has_other_roles = sheet.blocks.keys() - {"matrix", role} or {each.role for each in sheet.paulis} - {"", letter}
    if has_other_roles or sheet.signs is not None or role in parsed.blocks:
        raise InputError(f"this must hold just the logical {letter} operators, and no other sheet may")
    if bool(sheet.paulis) != bool(parsed.paulis):
        raise InputError("this must have bits if the code's sheet has, and Pauli strings if that has")
    parsed.paulis += [each._replace(role=letter) for each in sheet.paulis]
    for block in sheet.blocks.values():
        if block.lines:
            parsed.blocks[role] = block
    parsed.left += sheet.left
    parsed.warnings += sheet.warnings
