"""Spreadsheets with a whole Pauli string in one named column."""

import csv
import re
from typing import NamedTuple

from stabenc.errors import InputError, shorten
from stabenc.formats.codes.syntax.matrix_header import is_negative

_OPERATOR = re.compile(r"(pauli|generator|stabili[sz]er|operator)s?([ _]?(string|operator|generator)s?)?")
_SIGN = ("sign", "phase", "coefficient", "coeff", "eigenvalue")
_LABEL = ("name", "label", "id", "type", "role", "kind", "")
_REMARK = ("index", "weight", "remark", "remarks", "comment", "comments", "note", "notes")


class Columns(NamedTuple):
    separator: str
    names: list[str]
    operator: int

    def labelled_operator(self, row: str, line: int) -> str:
        """A row as `label = operator`. Columns that are no operator, sign or label are passed over."""
        cells = _cells(row, self.separator)
        if len(cells) <= self.operator or not cells[self.operator] or any(cells[len(self.names) :]):
            raise InputError(f"'{shorten(row)}' does not fit the header's columns", line)
        cells += [""] * (len(self.names) - len(cells))
        named = list(zip(self.names, cells, strict=False))
        signs = [cell for name, cell in named if name in _SIGN]
        labels = [re.sub("[=:,;]", " ", cell) for name, cell in named if name in _LABEL and not cell.isdigit()]
        minus = "-" * sum(is_negative(sign, line) for sign in signs)
        operator = cells[self.operator].removeprefix("+" * bool(minus))
        return f"{' '.join(filter(None, labels))[:40] or 'g'} = {minus}{operator}"


def _cells(row: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([row], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return []


def parse_columns(row: str) -> Columns | None:
    """The header in this row, if it has a column of operators beside one of signs or labels."""
    for separator in ",;\t|":
        names = [cell.lower() for cell in _cells(row[:1000], separator)]
        operators = [index for index, name in enumerate(names) if _OPERATOR.fullmatch(name)]
        if len(operators) == 2 and names[operators[0]].startswith(("gen", "stab")) and names[operators[1]][0] in "op":
            names[operators.pop(0)] = "name"  # As in "Generator | Operator".
        if len(operators) == 1 and any(name in _SIGN + _LABEL[:-1] + _REMARK for name in names):
            return Columns(separator, names, operators[0])
    return None
