"""Spreadsheets with a whole Pauli string in one named column."""

import csv
import re
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.syntax.keys import gauge_field, is_plain_key
from stabenc.formats.codes.syntax.labels import LONGEST_LABEL, gauge_label
from stabenc.formats.codes.syntax.markup import LONGEST_TITLE
from stabenc.formats.codes.syntax.remarks import left_of_cells

_OPERATOR = re.compile(r"(pauli|generator|stabili[sz]er|operator)s?([ _]?(string|operator|generator)s?)?")
_SIGN = ("sign", "signs", "phase", "phases", "coefficient", "coeff", "eigenvalue")
_LABEL = ("name", "label", "id", "type", "role", "kind", "")
_REMARK = ("index", "weight", "remark", "remarks", "comment", "comments", "note", "notes")


class OperatorRow(NamedTuple):
    """A row below a header, with its `text` as `label = operator`."""

    text: str
    sign: str | None
    left: list[Leftover]


class PauliColumns(NamedTuple):
    """A header: its names in lower case, and the positions of the operator and of any sign."""

    separator: str
    names: list[str]
    operator: int
    sign: int | None

    def unused(self, line: int) -> list[Leftover]:
        """The columns that are no operator, sign, label or remark."""
        return [
            Leftover(line, f"the column '{shorten(name)}'")
            for column, name in enumerate(self.names)
            if column not in (self.operator, self.sign) and name not in _LABEL + _REMARK and not is_plain_key(name)
        ]

    def row(self, text: str, line: int) -> OperatorRow:
        """Reads one of the rows below the header."""
        cells = _cells(text, self.separator)
        if len(cells) <= self.operator or not cells[self.operator] or any(cells[len(self.names) :]):
            raise InputError(f"'{shorten(text)}' does not fit the header's columns", line)
        cells += [""] * (len(self.names) - len(cells))
        named = list(zip(self.names, cells, strict=False))
        labels = [re.sub("[=:,;]", " ", cell) for name, cell in named if name in _LABEL and not cell.isdigit()]
        label = " ".join(filter(None, labels))
        remarks = [cell for name, cell in named if name in _REMARK] + [label[LONGEST_LABEL:]]
        sign = None if self.sign is None else cells[self.sign]
        if gauge_field(self.names[self.operator]):
            label, remarks = "gauge", [*remarks, "" if gauge_label(label) else label]
        return OperatorRow(
            f"{label[:LONGEST_LABEL] or 'g'} = {cells[self.operator]}", sign, left_of_cells(remarks, line)
        )


def _cells(row: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([row], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return []


def parse_columns(row: str) -> PauliColumns | None:
    """The header in this row, if it has a column of operators beside one of signs or labels."""
    for separator in ",;\t|":
        names = [cell.lower() for cell in _cells(row[:LONGEST_TITLE], separator)]
        operators = [index for index, name in enumerate(names) if _OPERATOR.fullmatch(name)]
        operators = operators or [index for index, name in enumerate(names) if gauge_field(name)]
        if len(operators) == 2 and names[operators[0]].startswith(("gen", "stab")) and names[operators[1]][0] in "op":
            names[operators.pop(0)] = "name"  # As in "Generator | Operator".
        if len(operators) == 1 and any(name in _SIGN + _LABEL[:-1] + _REMARK for name in names):
            sign = next((column for column, name in enumerate(names) if name in _SIGN), None)
            return PauliColumns(separator, names, operators[0], sign)
    return None
