"""A workbook's sheets of signs, and of logical and gauge operators, each read alone and then added to the code."""

from stabenc.base.errors import InputError, StabencError, located, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, Parsed
from stabenc.formats.codes.readers.markdown import read_rows
from stabenc.formats.codes.syntax.keys import GAUGE_FIELDS, field_name
from stabenc.formats.codes.syntax.signs import SignCollector, sign_words

FIELDS = ("signs", "logical_x", "logical_z", *GAUGE_FIELDS)


def add_sheet(parsed: Parsed, title: str, text: str, options: ReadOptions) -> None:
    """Adds a sheet to the code. `title` names one of the `FIELDS`, and the first cell may name it again."""
    field, (first_cell, *_) = field_name(title), text.split("\n", 1)[0].split("\t")
    if field_name(first_cell) == field:
        text = text.removeprefix(first_cell).removeprefix("\t")
    try:
        if field == "signs":
            _add_signs(parsed, title, text)
        elif field in GAUGE_FIELDS:
            _add_gauge(parsed, field, read_rows(text, options))
        else:
            _add_logicals(parsed, "X" if field == "logical_x" else "Z", read_rows(text, options))
    except StabencError as error:
        raise located(error, f"sheet '{shorten(title)}'") from None


def _add_signs(parsed: Parsed, title: str, text: str) -> None:
    if parsed.signs is not None:
        raise InputError("this gives the signs a second time")
    signs = SignCollector(title)
    for line, row in enumerate(text.split("\n"), 1):
        words = sign_words(row)
        if words is None:
            raise InputError(f"'{shorten(row)}' is no list of signs", line)
        signs.add(words, line)
    parsed.signs = signs.negatives(parsed.warnings)


def _add_gauge(parsed: Parsed, field: str, sheet: Parsed) -> None:
    roles = {field if role == "matrix" else role: block for role, block in sheet.blocks.items() if block.lines}
    has_other_roles = roles.keys() - GAUGE_FIELDS or {each.role for each in sheet.paulis} - {"", GAUGE}
    is_repeated = roles.keys() & parsed.blocks.keys() or sheet.blocks.keys() >= {"matrix", field}
    if has_other_roles or is_repeated or sheet.signs is not None or sheet.gauge_guess:
        raise InputError("this must hold just gauge operators, and those of one kind must be on one sheet")
    parsed.paulis += [each._replace(role=GAUGE) for each in sheet.paulis]
    parsed.blocks |= roles
    parsed.claim, parsed.gauge_claim = parsed.claim or sheet.claim, parsed.gauge_claim or sheet.gauge_claim
    parsed.is_qiskit_order |= sheet.is_qiskit_order
    parsed.left += sheet.left
    parsed.warnings += sheet.warnings


def _add_logicals(parsed: Parsed, letter: str, sheet: Parsed) -> None:
    role = f"logical_{letter.lower()}"
    has_other_roles = sheet.blocks.keys() - {"matrix", role} or {each.role for each in sheet.paulis} - {"", letter}
    if has_other_roles or sheet.signs is not None or role in parsed.blocks:
        raise InputError(f"this must hold just the logical {letter} operators, and no other sheet may")
    if bool(sheet.paulis) != bool(parsed.paulis) and not parsed.has_gauge:
        raise InputError("this must have bits if the code's sheet has, and Pauli strings if that has")
    parsed.paulis += [each._replace(role=letter) for each in sheet.paulis]
    for block in sheet.blocks.values():
        if block.lines:
            parsed.blocks[role] = block
    parsed.left += sheet.left
    parsed.warnings += sheet.warnings
