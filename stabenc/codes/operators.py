"""The lists of operators that a user hands to `StabilizerCode`: strings, Stim's objects, or both."""

from collections.abc import Iterable

import numpy as np
import stim

from stabenc.base.errors import CodeError, InputError, LimitError, short_repr, shorten
from stabenc.base.limits import Limits
from stabenc.codes.paulis import PauliText, parse_pauli

Operators = Iterable[str | stim.PauliString]


def as_list(given: Operators, role: str) -> list[str | stim.PauliString]:
    """Returns the operators as a list, and refuses what is none, such as one string."""
    if isinstance(given, str | stim.PauliString) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        raise CodeError(f"give a list of Pauli strings, one for each {role}, not {short_repr(given)}")
    return list(given)


def parse_with_gauge(
    generators: Operators, gauge: Operators, n: int | None, limits: Limits
) -> tuple[list[stim.PauliString], list[stim.PauliString], int]:
    """Returns generators and gauge operators on the same number of qubits, and that number.

    Either list may be empty, or sparse and stop short.
    """
    by_role = {role: as_list(given, role) for role, given in (("generator", generators), ("gauge operator", gauge))}
    pad = n is not None
    if n is None:
        lengths = [parse_operators(given, role, n, limits, pad=pad)[1] for role, given in by_role.items() if given]
        n = max(lengths, default=None)
    (own, n), (of_gauge, _) = (parse_operators(given, role, n, limits, pad=pad) for role, given in by_role.items())
    return own, of_gauge, n


def parse_operators(
    given: Operators, role: str, n: int | None, limits: Limits, *, pad: bool
) -> tuple[list[stim.PauliString], int]:
    """The operators, all on the same number of qubits, and that number. Messages call each of them a `role`.

    With `pad`, those on fewer than n qubits get identities at their end.
    """
    given = as_list(given, role)
    ready = [each for each in given if type(each) is stim.PauliString]
    if n is None and len(ready) == len(given) and _are_alike_and_real(ready):  # The usual case, at a fifth of the cost.
        limits.check_rows(len(ready), len(ready[0]))
        return ready, len(ready[0])
    parsed = [_operator(operator, role, row, limits) for row, operator in enumerate(given)]
    lengths = [operator.length if isinstance(operator, PauliText) else len(operator) for operator in parsed]
    if n is None:
        n = max(lengths, default=0)
    if not isinstance(n, int | np.integer) or n < 1:
        raise CodeError("a code needs at least one qubit; where there are no generators, give n")
    limits.check_rows(len(parsed), n)
    if lengths.count(n) != len(lengths):
        _check_lengths(parsed, lengths, role, n, pad=pad)
        parsed = [each if isinstance(each, PauliText) else each * stim.PauliString(n) for each in parsed]
    return [each.to_stim(n) if isinstance(each, PauliText) else each for each in parsed], int(n)


def _are_alike_and_real(paulis: list[stim.PauliString]) -> bool:
    lengths = set(map(len, paulis))
    if len(lengths) != 1 or 0 in lengths:
        return False
    return not any([each.sign.imag for each in paulis])  # noqa: C419 (a list is faster)


def _check_lengths(
    parsed: list[stim.PauliString | PauliText], lengths: list[int], role: str, n: int, *, pad: bool
) -> None:
    """Refuses operators of the wrong length.

    Sparse text may stop short of n. Dense rows of text must match each other even when they are padded.
    """
    for row, length in enumerate(lengths):
        if length > n:
            raise CodeError(f"{role} {row} is on {length} qubits, but the code has {n}", [row])
    dense = [row for row, each in enumerate(parsed) if not (isinstance(each, PauliText) and each.is_sparse)]
    for row in dense:
        if pad and not isinstance(parsed[row], PauliText):
            continue
        expected = lengths[dense[0]] if pad else n
        if lengths[row] != expected:
            raise CodeError(f"{role} {row} is on {lengths[row]} qubits, but others are on {expected}", [row])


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
