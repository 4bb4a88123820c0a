"""The value of a manifest's cell, as people, spreadsheets and pandas write it.

Each function takes text or a value from JSON, and raises `UnfitCell` with what it expected.
"""

import math
import re
from collections.abc import Callable, Collection
from typing import Literal

from stabenc.api.reading import parse_inputs, qubit_list
from stabenc.base.errors import StabencError
from stabenc.base.states import SPELLINGS, is_state

_TRUTH_WORDS = {"true": True, "yes": True, "false": False, "no": False}
_TRUTHS = {**_TRUTH_WORDS, "1": True, "0": False}
_NO_VALUE = frozenset(["", "NaN", "nan", "NA", "N/A", "n/a", "<NA>", "null", "NULL", "None"])
_ZERO_FRACTION = re.compile(r"(?<![\w.])([0-9]+)\.0+(?![\w.])")
_SCIENTIFIC = re.compile(r"[0-9]+(\.[0-9]+)?[Ee][+-][0-9]+")


class UnfitCell(ValueError):
    """The error for a cell that is no value of its column. The message says what would be."""


def is_blank(cell: object, *, is_free_text: bool = False) -> bool:
    """Whether the cell gives no value. In free text, a word such as NaN is taken as it stands."""
    if isinstance(cell, str):
        return not cell if is_free_text else cell in _NO_VALUE
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def _without_fractions(cell: object) -> str:
    """Returns the cell's text with 1 for 1.0, as pandas writes it, and for a spreadsheet's 1.00E+00."""
    written = str(cell).strip()
    if _SCIENTIFIC.fullmatch(written) and float(written).is_integer():
        return str(int(float(written)))
    return _ZERO_FRACTION.sub(r"\1", written) if "." in written else written


def as_it_is(cell: object) -> object:
    return cell


def name_or_position(cell: object) -> str:
    written = _without_fractions(cell)
    return written if written.isdigit() else str(cell)


def switch(cell: object) -> bool:
    return _truth(_without_fractions(cell), _TRUTHS)


def switch_in_words(cell: object) -> bool:
    """Returns the truth of a word such as "yes", for a column in which 1 would be a number."""
    return _truth(str(cell), _TRUTH_WORDS)


def _truth(word: str, truths: dict[str, bool]) -> bool:
    if word.lower() not in truths:
        raise UnfitCell("true or false")
    return truths[word.lower()]


def whole_number(least: int, digits: int = 3) -> Callable[[object], int]:
    """Returns a parser of whole numbers from `least` that have up to so many digits."""

    def parse(cell: object) -> int:
        written = _without_fractions(cell)
        if not (written.isascii() and written.isdigit() and len(written) <= digits and int(written) >= least):
            raise UnfitCell(f"a whole number from {least}" if least else "a whole number")
        return int(written)

    return parse


def one_of(choices: Collection[str]) -> Callable[[object], str]:
    """Returns a parser of these words, in any case."""
    by_lower_case = {choice.lower(): choice for choice in choices}

    def parse(cell: object) -> str:
        if str(cell).lower() not in by_lower_case:
            raise UnfitCell(f"one of {', '.join(choices)}")
        return by_lower_case[str(cell).lower()]

    return parse


def steps(cell: object) -> float:
    try:
        if float(str(cell)) >= 1:
            return float(str(cell))
    except ValueError:
        pass
    raise UnfitCell("a number of steps such as 1e9")


def inputs(cell: object) -> list[int]:
    try:
        return parse_inputs(_without_fractions(cell))
    except StabencError:
        raise UnfitCell("qubit numbers such as 0,1,2") from None


def state(cell: object) -> str:
    word = _without_fractions(cell).lower()
    if not is_state(word):
        raise UnfitCell(SPELLINGS)
    return word


def layout(cell: object) -> tuple[str, ...]:
    return qubit_list(_without_fractions(" ".join(map(str, cell)) if isinstance(cell, list) else cell))


def gate(cell: object) -> str | Literal[False]:
    """The gate, an empty text for any gate, or False for a circuit that is no gate."""
    try:
        return "" if switch(cell) else False
    except UnfitCell:
        return str(cell)
