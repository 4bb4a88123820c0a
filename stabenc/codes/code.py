"""StabilizerCode: generators that have been checked to define a code."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import stim

from stabenc.codes.logicals import partners, standard_logicals
from stabenc.codes.matrices import as_binary, css_rows, symplectic_rows
from stabenc.codes.paulis import PauliText, parse_pauli, shown
from stabenc.codes.validation import check_logical_basis, check_logical_set, independent_rows
from stabenc.errors import CodeError, InputError, LimitError, shorten
from stabenc.gf2.bits import Bits, Ints, Words, from_paulis, to_paulis
from stabenc.gf2.reduction import reduce_generators
from stabenc.limits import DEFAULT_LIMITS, Limits
from stabenc.views import view

Operators = Iterable[str | stim.PauliString]


class StabilizerCode:
    """A qubit stabilizer code on `n` qubits, with `d` independent generators and `k = n - d` logical qubits.

    Generators may be signed and redundant, and Y means iXZ. `d` is not the distance. Give `n` where there are no
    generators, or to add idle qubits after the last one they reach. `logical_x` and `logical_z` pin the logical basis;
    with `logical_z` alone, Xs are chosen to match, and other people's circuits are not held to those.

    >>> StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "-ZXIXZ"], name="five")
    <StabilizerCode 'five' n=5 k=1 d=4>
    """

    def __init__(
        self,
        generators: Operators,
        *,
        name: str | None = None,
        logical_x: Operators | None = None,
        logical_z: Operators | None = None,
        n: int | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        paulis, length = _operators(generators, "generator", n, limits, pad=n is not None)
        self._adopt(*from_paulis(paulis, length), length, name)
        self._pin(logical_x, logical_z, limits, pad=n is not None)

    def _adopt(self, rows: Words, signs: Bits, n: int, name: str | None) -> None:
        self.name = name
        self._rows, self._signs, self._n = rows, signs, n
        self._independent = independent_rows(rows, signs, n)
        self._logicals: tuple[list[stim.PauliString], list[stim.PauliString]] | None = None
        self._xs_are_chosen = False

    def _pin(self, logical_x: Operators | None, logical_z: Operators | None, limits: Limits, *, pad: bool) -> None:
        if logical_z is None:
            if logical_x is not None:
                raise CodeError("logical_x cannot be pinned alone; give both it and logical_z, or logical_z alone")
            return
        zs = _operators(logical_z, "logical Z", self._n, limits, pad=pad)[0]
        if logical_x is None:
            check_logical_set(self.generators, self.k, zs, "logical Z")
            xs = partners(zs, standard_logicals(self._rows, self._signs, self._n), self._n)
        else:
            xs = _operators(logical_x, "logical X", self._n, limits, pad=pad)[0]
        check_logical_basis(self.generators, self.k, xs, zs)
        self._logicals = _copies(xs), _copies(zs)
        self._xs_are_chosen = logical_x is None

    @classmethod
    def from_symplectic(cls, matrix: Any, signs: Any = None, **keywords: Any) -> "StabilizerCode":
        """The code of a binary [X|Z] matrix, one generator a row. Signs are +1 and -1, or bits with 1 for minus."""
        binary = as_binary(matrix, "the matrix")
        keywords.get("limits", DEFAULT_LIMITS).check_rows(binary.shape[0], binary.shape[1] // 2)
        rows, n = symplectic_rows(binary)
        return cls(to_paulis(rows, n, sign_bits(signs, len(rows))), **{"n": n, **keywords})

    @classmethod
    def from_css(cls, hx: Any, hz: Any, **keywords: Any) -> "StabilizerCode":
        """The CSS code with the rows of `hx` as X checks and those of `hz` as Z checks."""
        hx, hz = as_binary(hx, "hx"), as_binary(hz, "hz")
        keywords.get("limits", DEFAULT_LIMITS).check_rows(hx.shape[0] + hz.shape[0], max(hx.shape[1], hz.shape[1]))
        rows, n = css_rows(hx, hz)
        return cls(to_paulis(rows, n), **{"n": n, **keywords})

    @property
    def n(self) -> int:
        return self._n

    @property
    def d(self) -> int:
        """The number of independent generators."""
        return len(self._independent)

    @property
    def k(self) -> int:
        return self._n - len(self._independent)

    @property
    def generators(self) -> list[stim.PauliString]:
        """The generators as given, redundant ones too."""
        return to_paulis(self._rows, self._n, self._signs)

    @property
    def logical_x(self) -> list[stim.PauliString] | None:
        """The pinned logical X operators, or None where the basis is free."""
        return None if self._logicals is None else _copies(self._logicals[0])

    @property
    def logical_z(self) -> list[stim.PauliString] | None:
        """The pinned logical Z operators, or None where the basis is free."""
        return None if self._logicals is None else _copies(self._logicals[1])

    @property
    def is_css(self) -> bool:
        """Whether products of Xs and products of Zs generate the group, signs aside, however it was presented."""
        reduction = reduce_generators(self._rows, self._signs, self._n, "packed")
        return not reduction.rows[: reduction.b, self._rows.shape[1] // 2 :].any()

    def _repr_html_(self) -> str:
        kind = "CSS code" if self.is_css else "stabilizer code"
        operators = {"generators": self.generators, "logical X": self.logical_x, "logical Z": self.logical_z}
        rows = [(label, shown(listed or [])) for label, listed in operators.items()]
        title = f"{self.name or 'A code'}: an [[{self.n},{self.k}]] {kind} with {self.d} independent generators"
        return view(title, rows)

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        return f"<StabilizerCode{name} n={self.n} k={self.k} d={self.d}>"


def _copies(paulis: list[stim.PauliString]) -> list[stim.PauliString]:
    return [pauli.copy() for pauli in paulis]


def code_from_rows(rows: Words, signs: Bits, n: int, name: str | None) -> StabilizerCode:
    """Validates rows that a reader has packed, without making a Pauli string of each."""
    code = StabilizerCode.__new__(StabilizerCode)
    code._adopt(rows, signs, n, name)
    return code


def has_pinned_xs(code: StabilizerCode) -> bool:
    return code._logicals is not None and not code._xs_are_chosen


def packed_generators(code: StabilizerCode) -> tuple[Words, Bits]:
    """The rows and sign bits of the generators as given. Callers must not change them."""
    return code._rows, code._signs


def independent_positions(code: StabilizerCode) -> Ints:
    return code._independent


def independent_generators(code: StabilizerCode) -> list[stim.PauliString]:
    return to_paulis(code._rows[code._independent], code.n, code._signs[code._independent])


def unlimited(n: int) -> Limits:
    """Limits for a code derived from one on n qubits, which has passed the user's own."""
    return Limits(max_qubits=max(2 * n, DEFAULT_LIMITS.max_qubits))


def check_is_code(code: object) -> None:
    if not isinstance(code, StabilizerCode):
        raise CodeError(f"code must be a StabilizerCode, not {type(code).__name__}; see also named_code and read_code")


def sign_bits(signs: Any, count: int) -> Bits | None:
    """One bit a row, 1 for minus, from +1 and -1 or from bits."""
    if signs is None:
        return None
    values = np.asarray(signs)
    if values.shape != (count,):
        raise CodeError(f"signs must have one entry for each of the {count} rows, but its shape is {values.shape}")
    found = set(values.tolist()) if values.dtype.kind in "biufc" else {None}
    are_bits = values.dtype == bool or getattr(type(signs), "order", None) == 2
    if found <= {1, -1} and not are_bits:
        return (values == -1).astype(np.uint8)
    if found <= {0, 1}:
        return (values == 1).astype(np.uint8)
    raise CodeError("signs must be all +1 and -1, or all bits with 1 for minus")


def _operators(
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
