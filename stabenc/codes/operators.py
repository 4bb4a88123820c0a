"""The lists of operators that a user hands to `StabilizerCode`: strings, Stim's objects, or both."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import stim

from stabenc.codes.paulis import PauliText, parse_pauli
from stabenc.errors import CodeError, InputError, LimitError, shorten
from stabenc.limits import Limits

Operators = Iterable[str | stim.PauliString]


def parse_operators(
    given: Operators, role: str, n: int | None, limits: Limits, *, pad: bool
) -> tuple[list[stim.PauliString], int]:
    """The operators, all on the same number of qubits, and that number."""
    if isinstance(given, str | stim.PauliString) or not isinstance(given, Iterable):
        raise CodeError(f"give a list of Pauli strings, one for each {role}, not {shorten(repr(given))}")
    given = list(given)
    if set(map(type, given)) == {stim.PauliString} and n is None:  # The usual case, at a fifth of the cost.
        ready: list[Any] = given
        length, *others = set(map(len, ready))
        if length and not others and not any([each.sign.imag for each in ready]):  # noqa: C419 (a list is faster)
            limits.check_rows(len(ready), length)
            return ready, length
    parsed = [_operator(operator, role, row, limits) for row, operator in enumerate(given)]
    lengths = [operator.length if isinstance(operator, PauliText) else len(operator) for operator in parsed]
    if n is None:
        n = max(lengths, default=0)
    if not isinstance(n, int | np.integer) or n < 1:
        raise CodeError("a code needs at least one qubit; where there are no generators, give n")
    limits.check_rows(len(parsed), n)
    if lengths.count(n) != len(lengths):
        dense = [row for row, each in enumerate(parsed) if not (isinstance(each, PauliText) and each.is_sparse)]
        for row, length in enumerate(lengths):
            if length > n:
                raise CodeError(f"{role} {row} is on {length} qubits, but the code has {n}", [row])
        for row in dense:
            is_text = isinstance(parsed[row], PauliText)
            expected = lengths[dense[0]] if is_text and pad else n
            if lengths[row] != expected and (is_text or not pad):
                raise CodeError(f"{role} {row} is on {lengths[row]} qubits, but others are on {expected}", [row])
        parsed = [each if isinstance(each, PauliText) else each * stim.PauliString(n) for each in parsed]
    return [each.to_stim(n) if isinstance(each, PauliText) else each for each in parsed], int(n)


def _operator(operator: object, role: str, row: int, limits: Limits) -> stim.PauliString | PauliText:
    if isinstance(operator, stim.PauliString):
        if operator.sign.imag:
            raise CodeError(f"{role} {row} ({shorten(operator)}) has an imaginary sign, so it squares to -I", [row])
        return operator
    if not isinstance(operator, str):
        raise CodeError(f"{role} {row} must be a str or a stim.PauliString, not {type(operator).__name__}", [row])
    try:
        return parse_pauli(operator, limits)
    except LimitError:
        raise
    except InputError as error:
        raise CodeError(f"{role} {row}: {error}", [row]) from None
