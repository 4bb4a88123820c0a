"""One Pauli operator as text: dense (`-XZ_Y`, `x ⊗ z`) or sparse (`X0*Z3`, `X0Z3`, `X_1 Z_{4}`)."""

import re
from typing import NamedTuple

import stim

from stabenc.errors import InputError, shorten
from stabenc.limits import Limits
from stabenc.views import MOST_LINES, lines

MINUS_SIGNS = "−–—‐‑﹣－"
PLAIN = re.compile(r"[+-]?[IXYZ_]+")

_NORMAL = str.maketrans({**dict.fromkeys(MINUS_SIGNS, "-"), **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))})
_SIGN = re.compile(r"\s*([+-]?)\s*(1(?:\.0*)?\s*[*·]?\s*(?=[IXYZixyz_]))?")
_JOINERS = re.compile(r"[\s⊗*·]+")
_FACTOR = re.compile(r"([IXYZixyz])(?:_?([0-9]+)|_?\{([0-9]+)\}|\(([0-9]+)\)|\[([0-9]+)\])[\s⊗*·]*")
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
        return len(self.letters) if isinstance(self.letters, str) else max(self.letters) + 1

    def to_stim(self, n: int) -> stim.PauliString:
        if isinstance(self.letters, str):
            pauli = stim.PauliString(self.letters.ljust(n, "I"))
        else:
            pauli = stim.PauliString(n)
            for qubit, letter in self.letters.items():
                pauli[qubit] = letter
        if self.negative:
            pauli.sign = -1
        return pauli


def parse_pauli(text: str, limits: Limits, *, first_index: int = 0, line: int | None = None) -> PauliText:
    """Parses one operator. A leading `i` is the identity where all is lower case, and a sign before capitals."""
    if PLAIN.fullmatch(text):
        letters = text.lstrip("+-")
        limits.check_qubits(len(letters), line)
        return PauliText(text[0] == "-", letters)
    normal = text.translate(_NORMAL)
    sign = _SIGN.match(normal)
    assert sign is not None
    negative, body = sign[1] == "-", normal[sign.end() :].strip()
    if re.match(r"1?j|i\s*\*?\s*[IXYZ_]", body) and not re.fullmatch(r"i_[ixyz_0-9\s*]*", body):
        raise InputError(f"'{shorten(text)}' {_IMAGINARY}", line)
    if re.search("[0-9]", body):
        return PauliText(negative, _sparse_letters(body, limits, first_index, line))
    letters = _JOINERS.sub("", body)
    stray = re.search("[^IXYZixyz_]", letters)
    if stray:
        raise InputError(f"'{shorten(stray[0])}' in '{shorten(text)}' is not a Pauli letter (I, X, Y, Z or _)", line)
    if not letters:
        raise InputError(f"'{shorten(text)}' has no Pauli letters", line)
    limits.check_qubits(len(letters), line)
    return PauliText(negative, letters.upper())


def _sparse_letters(body: str, limits: Limits, first_index: int, line: int | None) -> dict[int, str]:
    letters: dict[int, str] = {}
    position = 0
    while position < len(body):
        factor = _FACTOR.match(body, position)
        if factor is None:
            raise InputError(
                f"cannot read '{shorten(body[position:], 20)}' in '{shorten(body)}': a Pauli string is all letters, "
                "like XZZXI, or all letters with qubit numbers, like X0*Z3",
                line,
            )
        digits = factor[factor.lastindex or 0]
        if len(digits) > 18:
            raise InputError(f"qubit number {shorten(digits, 24)} is past any limit", line)
        qubit = int(digits) - first_index
        if qubit < 0:
            raise InputError(f"'{shorten(body)}' names qubit 0, but --one-based says that they count from 1", line)
        limits.check_qubits(qubit + 1, line)
        if qubit in letters:
            raise InputError(f"'{shorten(body)}' names qubit {digits} twice", line)
        letters[qubit] = factor[1].upper()
        position = factor.end()
    return letters


def sparse_text(pauli: stim.PauliString) -> str:
    """An operator as `X0*Z3`, without its sign."""
    return "*".join(f"{'IXYZ'[pauli[qubit]]}{qubit}" for qubit in pauli.pauli_indices()) or "I"


def shown(paulis: list[stim.PauliString]) -> list[str]:
    """Lines for a view, each in the shorter of the two notations."""
    texts = [
        str(each) if len(each) <= 40 else min(str(each), sparse_text(each), key=len) for each in paulis[:MOST_LINES]
    ]
    return lines(texts, len(paulis))
