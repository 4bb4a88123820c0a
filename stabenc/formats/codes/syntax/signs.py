"""Signs that are given apart from their rows: as a list, or in a column."""

import re
from collections.abc import Iterable

from stabenc.base.errors import InputError, shorten
from stabenc.codes.paulis import normalised

_NUMBER = re.compile(r"\(?([+-]?[012])(?:\.0*)?(?:e[+-]?0+)?(?:[+-]0j)?\)?")
_WORDS = {
    **dict.fromkeys(("+", "+1", "plus", "positive", "false"), "+"),
    **dict.fromkeys(("-", "-1", "minus", "negative", "true"), "-"),
    **{digit: digit for digit in "012"},
}


def _spelled(value: object) -> str | None:
    """A sign as + or -, or as the digit whose meaning depends on the other signs."""
    word = normalised(str(value)).strip().lower()
    number = _NUMBER.fullmatch(word)
    return _WORDS.get(number[1] if number else word)


def sign_words(text: str) -> list[str] | None:
    """The signs in text such as `[0, 1]`, `+1 -1` or `+-`, or None if it holds anything else."""
    words = re.findall(r"[^\s,;&|'\"\[\](){}]+", re.sub(r"(?:np\.|numpy\.)?array", "", normalised(text)))
    signs = []
    for word in words:
        signs += list(word) if re.fullmatch("[+-]+|[01]+", word) else [word]
    return signs if all(map(_spelled, signs)) else None


class SignCollector:
    """The signs under the key or column `name`. They are read together: 1 is plus beside -1, and minus beside 0."""

    def __init__(self, name: str, *, is_column: bool = False) -> None:
        self._name, self._is_column = name, is_column
        self._is_phase = "phase" in name.lower()
        self._given: list[str] = []
        self._first_lines: dict[str, int | None] = {}

    def add(self, values: Iterable[object], line: int | None) -> None:
        """Adds values, and refuses one that is no sign under any convention."""
        for value in values:
            sign = _spelled(value)
            if sign is None or (sign == "2" and not self._is_phase):
                raise InputError(f"'{shorten(value)}' in '{shorten(self._name)}' is not a sign; write + or -", line)
            self._given.append(sign)
            self._first_lines.setdefault(sign, line)

    def negatives(self, warnings: list[str]) -> list[bool]:
        """Whether each sign is minus. A reading that rests on a convention is added to `warnings`."""
        minus = self._minus()
        if self._is_phase and minus in self._first_lines and minus != "-":
            doubt = f"{minus} in '{shorten(self._name)}' was read as a minus sign; write + and - to confirm"
            warnings.append(str(InputError(doubt, self._first_lines[minus])))
        return [sign == minus for sign in self._given]

    def _minus(self) -> str:
        found = set(self._first_lines)
        if found == {"1"} and "bit" in self._name.lower():
            return "1"
        if found == {"1"} and (self._is_column or self._is_phase):
            raise InputError("a sign of 1 may mean +1, or the bit for minus; write + or -", self._first_lines["1"])
        if found <= {"+", "-", "1"}:
            return "-"
        if found <= {"0", "1"}:
            return "1"
        if found <= {"0", "2"}:
            return "2"
        if self._is_column and found <= {"+", "-", "0"}:
            return "-"
        cause = f"'{shorten(self._name)}' must be all +1 and -1, or all bits with 1 for minus"
        raise InputError(cause, list(self._first_lines.values())[-1])
