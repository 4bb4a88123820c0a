"""One Pauli operator as text: dense (`-XZ_Y`, `x ⊗ z`) or sparse (`X0*Z3`, `X0Z3`, `X_1 Z_{4}`)."""

import re
import warnings
from typing import NamedTuple

import stim

from stabenc.base.errors import InputError, StabencWarning, shorten
from stabenc.base.limits import Limits
from stabenc.base.options import option
from stabenc.base.views import MOST_LINES, lines

MINUS_SIGNS = "−–—‐‑﹣－"
PLAIN = re.compile(r"[+-]?[IXYZ_]+")

PRODUCT_MARKS = "*·"
IDENTITY_MARKS = PRODUCT_MARKS + ".-01•∙⋅◦∗"  # What people write for I.

_NORMAL = str.maketrans(
    {
        **dict.fromkeys(MINUS_SIGNS, "-"),
        **dict.fromkeys("𝟙𝟏𝕀", "I"),
        **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)),
    }
)
_SIGN = re.compile(r"\s*([+-]?)\s*(1(?:\.0*)?\s*(?:[*·]\s*)?(?=[IXYZixyz_]))?")
_FACTOR = re.compile(r"([IXYZixyz])(?:_?([0-9]+)|_?\{([0-9]+)\}|\(([0-9]+)\)|\[([0-9]+)\])[\s⊗*·]*")
_MOST_DIGITS = 18  # Any number this long fits in 64 bits.
_MOST_QUBITS_ALWAYS_DENSE = 40
_IMAGINARY = "has an imaginary sign, so it squares to -I and stabilizes nothing"


class PauliText(NamedTuple):
    """A parsed operator: a dense string of letters, or a letter for each qubit named."""

    negative: bool
    letters: str | dict[int, str]

    @property
    def is_sparse(self) -> bool:
        return not isinstance(self.letters, str)

    @property
    def length(self) -> int:
        """The fewest qubits that hold it."""
        return len(self.letters) if isinstance(self.letters, str) else max(self.letters) + 1

    def to_stim(self, n: int) -> stim.PauliString:
        """Returns the operator on n qubits, which must be at least its length."""
        if isinstance(self.letters, str):
            pauli = stim.PauliString(self.letters.ljust(n, "I"))
        else:
            pauli = stim.PauliString(n)
            for qubit, letter in self.letters.items():
                pauli[qubit] = letter
        if self.negative:
            pauli.sign = -1
        return pauli


def normalised(text: str) -> str:
    """Returns the text with plain characters for typeset minus signs, identities and subscripts."""
    return text if text.isascii() else text.translate(_NORMAL)


def has_bare_one(text: str) -> bool:
    """Whether the text starts with a 1 that is read as a sign, but could be the identity on qubit 0."""
    return re.fullmatch(r"1(?:[XYZxyz][XYZxyz1]*| [XYZxyz](?: [XYZxyz ]*)?)", text.strip()) is not None


def parse_pauli(text: str, limits: Limits) -> PauliText:
    """Parses an operator with no other rows to judge it by, and warns of whatever in it could be an identity."""
    pauli = parse_operator(text, limits)
    if has_bare_one(text):
        doubt = "starts with a 1, which was read as a sign"
    elif _has_odd_blanks(text):
        doubt = "has blanks, which were read as spacing"
    else:
        return pauli
    warnings.warn(f"'{shorten(text)}' {doubt}; write I for the identity", StabencWarning, stacklevel=2)
    return pauli


def _has_odd_blanks(text: str) -> bool:
    row = re.fullmatch(r"(?:[+-] ?)?([XYZxyz ]+)", normalised(text)) if " " in text else None
    return row is not None and len(set(map(len, row[1].split(" ")))) > 1


def parse_operator(text: str, limits: Limits, *, first_index: int = 0, line: int | None = None) -> PauliText:
    """Parses one operator. A leading `i` is the identity where all is lower case, and a sign before capitals."""
    if PLAIN.fullmatch(text):
        letters = text.lstrip("+-")
        limits.check_qubits(len(letters), line)
        return PauliText(text[0] == "-", letters)
    normal = normalised(text)
    sign = _SIGN.match(normal)
    assert sign is not None
    negative, body = sign[1] == "-", normal[sign.end() :].strip()
    if re.match(r"1?j|i\s*(?:\*\s*)?[IXYZ_]", body) and not re.fullmatch(r"i_[ixyz_0-9\s*]*", body):
        raise InputError(f"'{shorten(text)}' {_IMAGINARY}", line)
    if re.search("[0-9]", body):
        return PauliText(negative, _sparse_letters(body, limits, first_index, line))
    letters = _dense_letters(body, text, line)
    limits.check_qubits(len(letters), line)
    return PauliText(negative, letters)


def _dense_letters(body: str, text: str, line: int | None) -> str:
    stray = re.search(r"[^IXYZixyz_\s⊗*·]", body)
    if stray:
        cause = f"'{shorten(stray[0])}' in '{shorten(text)}' is not a Pauli letter (I, X, Y, Z or _)"
        if stray[0] not in shorten(text) and stray[0] in text:
            cause += f"; it is character {text.index(stray[0]) + 1}"
        raise InputError(f"{cause}; write I for the identity" if stray[0] in IDENTITY_MARKS else cause, line)
    factors = [factor.split() for factor in re.split("[⊗*·]", body)]
    if not any(factors):
        raise InputError(f"'{shorten(text)}' has no Pauli letters", line)
    if not all(factors) or not _marks_only_join(body, factors):
        raise InputError(f"a mark in '{shorten(text)}' may join factors or be the identity; write I for that", line)
    return "".join(map("".join, factors)).upper()


def _marks_only_join(body: str, factors: list[list[str]]) -> bool:
    """Whether each star or dot surely joins factors, as in `X*Z*Z` and `XX * ZZ`.

    In `X*ZZ` and `X * Z Z` the star could as well be a qubit.
    """
    if not any(mark in body for mark in PRODUCT_MARKS):
        return True
    if any(len(blocks) > 1 for blocks in factors):
        return False
    return all(len(block) == 1 for (block,) in factors) or not re.search(r"\S[*·]|[*·]\S", body)


def _sparse_letters(body: str, limits: Limits, first_index: int, line: int | None) -> dict[int, str]:
    letters: dict[int, str] = {}
    if body[-1] in "⊗*·":
        raise InputError(f"'{shorten(body)}' ends in the middle of a product; keep each operator on one line", line)
    position = 0
    while position < len(body):
        factor = _FACTOR.match(body, position)
        if factor is None:
            raise InputError(
                f"cannot read '{shorten(body[position:], 20)}' in '{shorten(body)}': a Pauli string is all letters, "
                "like XZZXI with I for the identity, or all letters with qubit numbers, like X0*Z3",
                line,
            )
        digits = factor[factor.lastindex or 0]
        if len(digits) > _MOST_DIGITS:
            raise InputError(f"qubit number {shorten(digits, 24)} is past any limit", line)
        qubit = int(digits) - first_index
        if qubit < 0:
            raise InputError(
                f"'{shorten(body)}' names qubit 0, but {option('one_based')} says that they count from 1", line
            )
        limits.check_qubits(qubit + 1, line)
        if qubit in letters:
            raise InputError(f"'{shorten(body)}' names qubit {digits} twice", line)
        letters[qubit] = factor[1].upper()
        position = factor.end()
    return letters


def sparse_text(pauli: stim.PauliString) -> str:
    """An operator as `X0*Z3`, without its sign."""
    return "*".join(f"{'IXYZ'[pauli[qubit]]}{qubit}" for qubit in pauli.pauli_indices()) or "I"


def _signed_sparse_text(pauli: stim.PauliString) -> str:
    return str(pauli).rstrip("_XYZ").removeprefix("+") + sparse_text(pauli)


def _in_the_shorter_notation(pauli: stim.PauliString) -> str:
    return min(str(pauli), _signed_sparse_text(pauli), key=len)


def brief(pauli: stim.PauliString, length: int = 60) -> str:
    """Returns the operator as text for a message. A long one is sparse where its start would be all identities."""
    text = str(pauli) if len(pauli) < length else _in_the_shorter_notation(pauli)
    if len(text) <= length:
        return text
    if pauli[: length // 2].weight and "*" not in text:
        return shorten(text, length)
    whole_factors = _signed_sparse_text(pauli)[: length - len("...")].rpartition("*")[0]
    return f"{whole_factors}*..."


def shown(paulis: list[stim.PauliString]) -> list[str]:
    """Lines for a view, each in the shorter of the two notations."""
    texts = [
        str(each) if len(each) <= _MOST_QUBITS_ALWAYS_DENSE else _in_the_shorter_notation(each)
        for each in paulis[:MOST_LINES]
    ]
    return lines(texts, len(paulis))
