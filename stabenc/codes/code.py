"""StabilizerCode: generators that have been checked to define a code."""

import os
import warnings
from numbers import Integral
from typing import TypedDict, Unpack

import numpy as np
import stim

from stabenc.base.arguments import as_whole_number, check_keywords, refusal
from stabenc.base.errors import CodeError, StabencWarning
from stabenc.base.limits import DEFAULT_LIMITS, Limits, check_limits
from stabenc.base.views import view
from stabenc.base.wording import counted, listed
from stabenc.codes.gauge import Gauge
from stabenc.codes.logicals import partners, standard_logicals
from stabenc.codes.matrices import as_binary, css_rows, sign_bits, symplectic_rows
from stabenc.codes.operators import Operators, parse_operators, parse_with_gauge
from stabenc.codes.paulis import brief, shown
from stabenc.codes.validation import check_logical_basis, check_logical_set, independent_rows
from stabenc.gf2.bits import Bits, Ints, Words, from_paulis, to_paulis
from stabenc.gf2.reduction import reduce_generators


class _Keywords(TypedDict, total=False):
    """The keyword arguments of `StabilizerCode`, which its other constructors pass on."""

    name: str | None
    gauge: Operators | None
    logical_x: Operators | None
    logical_z: Operators | None
    n: int | None
    limits: Limits


class StabilizerCode:
    """A qubit stabilizer code on `n` qubits, with `d` independent generators and `k = n - d` logical qubits.

    `d` is not the distance. Operators that make no code are refused with a `StabencError` that names them.

    With `gauge` it is a subsystem code. Its `gauge_qubits` hold no message, and `k` is that many fewer.

    Args:
        generators: Pauli strings, as text like "-XZ_Y" or "X0*Z3", or as Stim's objects. They may be signed and
            redundant, and Y means iXZ.
        name: What the code is called in views and files.
        gauge: Operators that commute with the generators, and need not commute with each other. Their products that
            commute with them all are stabilizers, and join the generators: with a warning, if there were any.
        logical_x: With `logical_z`, pins the logical basis: one operator for each logical qubit.
        logical_z: Given alone, Xs are chosen to match, and other people's circuits are not held to those.
        n: The number of qubits. Give it where there are no generators, or to add idle qubits after the last one that
            they reach.
        limits: Sizes past which the code is refused.

    Examples:
        >>> import stabenc
        >>> stabenc.StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "-ZXIXZ"], name="five")
        <StabilizerCode 'five' n=5 k=1 d=4>
        >>> stabenc.StabilizerCode(["Z0*Z1", "Z1*Z2"], logical_z=["ZII"]).logical_x
        [stim.PauliString("+XXX")]
        >>> stabenc.StabilizerCode(gauge=["XXII", "IIXX", "ZIZI", "IZIZ"])
        <StabilizerCode n=4 k=1 d=2 gauge_qubits=1>
    """

    def __init__(
        self,
        generators: Operators = (),
        *,
        name: str | None = None,
        gauge: Operators | None = None,
        logical_x: Operators | None = None,
        logical_z: Operators | None = None,
        n: int | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        check_limits(limits)
        if name is not None and not isinstance(name, str):
            name = _as_name(name)
        if n is not None:
            n = as_whole_number("n", n)
        if gauge is None:
            paulis, length = parse_operators(generators, "generator", n, limits, pad=n is not None)
            self._adopt(*from_paulis(paulis, length), length, name)
        else:
            self._adopt_with_gauge(*parse_with_gauge(generators, gauge, n, limits), name)
        self._pin(logical_x, logical_z, limits, pad=n is not None)

    def _adopt(self, rows: Words, signs: Bits, n: int, name: str | None, *, is_basis: bool = False) -> None:
        self.name = name
        self._rows, self._signs, self._n = rows, signs, n
        self._independent = np.arange(len(rows)) if is_basis else independent_rows(rows, signs, n)
        self._logicals: tuple[list[stim.PauliString], list[stim.PauliString]] | None = None
        self._xs_are_chosen = False
        self._gauge: Gauge | None = None
        self._gauge_qubits = 0

    def _adopt_with_gauge(
        self, generators: list[stim.PauliString], operators: list[stim.PauliString], n: int, name: str | None
    ) -> None:
        independent_rows(*from_paulis(generators, n), n)  # Their own faults come first.
        gauge = Gauge(operators, generators, n)
        try:
            self._adopt(*from_paulis(generators + gauge.missing, n), n, name)
        except CodeError as error:
            raise CodeError(f"among the stabilizers that the gauge operators give, {error}") from None
        self._gauge, self._gauge_qubits = gauge, gauge.qubits
        if generators and gauge.missing:
            warnings.warn(added_stabilizers_remark(gauge.missing), StabencWarning, stacklevel=3)

    def _pin(self, logical_x: Operators | None, logical_z: Operators | None, limits: Limits, *, pad: bool) -> None:
        if logical_z is None:
            if logical_x is not None:
                raise CodeError("logical_x cannot be pinned alone; give both it and logical_z, or logical_z alone")
            return
        zs = parse_operators(logical_z, "logical Z", self._n, limits, pad=pad)[0]
        check_are_bare(self, zs, "logical Z")
        if logical_x is None:
            check_logical_set(self.generators, self.k, zs, "logical Z")
            xs = partners(zs, standard_basis(self)[0], self._n)
        else:
            xs = parse_operators(logical_x, "logical X", self._n, limits, pad=pad)[0]
            check_are_bare(self, xs, "logical X")
        check_logical_basis(self.generators, self.k, xs, zs)
        self._logicals = _copies(xs), _copies(zs)
        self._xs_are_chosen = logical_x is None

    @classmethod
    def from_symplectic(cls, matrix: object, signs: object = None, **keywords: Unpack[_Keywords]) -> "StabilizerCode":
        """The code of a binary [X|Z] matrix.

        Args:
            matrix: One generator a row: a numpy, galois or scipy.sparse matrix, or a nested list.
            signs: One for each row: +1 and -1, or bits with 1 for minus. All ones mean plus, unless they are booleans
                or over GF(2). With None, every sign is plus.
            **keywords: Any of the keyword arguments of `StabilizerCode`.

        Returns:
            The code, with the rows as its generators.

        Examples:
            >>> import stabenc
            >>> stabenc.StabilizerCode.from_symplectic([[1, 1, 0, 0], [0, 0, 1, 1]], signs=[1, -1]).generators
            [stim.PauliString("+XX"), stim.PauliString("-ZZ")]
        """
        binary = as_binary(matrix, "the matrix")
        _limits_in(keywords).check_rows(binary.shape[0], binary.shape[1] // 2)
        rows, n = symplectic_rows(binary)
        keywords.setdefault("n", n)
        return cls(to_paulis(rows, n, sign_bits(signs, len(rows))), **keywords)

    @classmethod
    def from_css(cls, hx: object, hz: object, **keywords: Unpack[_Keywords]) -> "StabilizerCode":
        """The CSS code of two binary matrices.

        Args:
            hx: One X check a row: a numpy, galois or scipy.sparse matrix, or a nested list.
            hz: One Z check a row, likewise.
            **keywords: Any of the keyword arguments of `StabilizerCode`.

        Returns:
            The code, with the X checks and then the Z checks as its generators.

        Examples:
            >>> import stabenc
            >>> hamming = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
            >>> stabenc.StabilizerCode.from_css(hamming, hamming, name="steane")
            <StabilizerCode 'steane' n=7 k=1 d=6>
        """
        xs, zs = as_binary(hx, "hx"), as_binary(hz, "hz")
        _limits_in(keywords).check_rows(xs.shape[0] + zs.shape[0], max(xs.shape[1], zs.shape[1]))
        rows, n = css_rows(xs, zs)
        keywords.setdefault("n", n)
        return cls(to_paulis(rows, n), **keywords)

    @property
    def n(self) -> int:
        """The number of physical qubits."""
        return self._n

    @property
    def d(self) -> int:
        """The number of independent generators."""
        return len(self._independent)

    @property
    def k(self) -> int:
        """The number of logical qubits, which leaves out any gauge qubits."""
        return self._n - len(self._independent) - self._gauge_qubits

    @property
    def gauge_qubits(self) -> int:
        """How many qubits the gauge operators act as. It is 0 unless this is a subsystem code."""
        return self._gauge_qubits

    @property
    def gauge(self) -> list[stim.PauliString]:
        """The gauge operators as given, if any were."""
        return [] if self._gauge is None else self._gauge.operators

    @property
    def generators(self) -> list[stim.PauliString]:
        """The generators as given, redundant ones too, and then any that only the gauge operators gave."""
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
        """Whether products of Xs and products of Zs generate the group, signs aside, however it was presented.

        For a subsystem code, that group is the gauge group.
        """
        if self._gauge is not None:
            return self._gauge.is_css
        reduction = reduce_generators(self._rows, self._signs, self._n, "packed")
        return not reduction.rows[: reduction.b, self._rows.shape[1] // 2 :].any()

    def _repr_html_(self) -> str:
        kind = "subsystem code" if self._gauge_qubits else "stabilizer code"
        if self.is_css:
            kind = "CSS subsystem code" if self._gauge_qubits else "CSS code"
        operators = {
            "generators": self.generators,
            "gauge operators": self.gauge,
            "logical X": self.logical_x,
            "logical Z": self.logical_z,
        }
        rows = [(label, shown(paulis or [])) for label, paulis in operators.items()]
        parts = counted(self.d, "independent generator")
        if self._gauge_qubits:
            parts += f" and {counted(self._gauge_qubits, 'gauge qubit')}"
        return view(f"{self.name or 'A code'}: an [[{self.n},{self.k}]] {kind} with {parts}", rows)

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        gauge = f" gauge_qubits={self._gauge_qubits}" if self._gauge_qubits else ""
        return f"<StabilizerCode{name} n={self.n} k={self.k} d={self.d}{gauge}>"


def _copies(paulis: list[stim.PauliString]) -> list[stim.PauliString]:
    return [pauli.copy() for pauli in paulis]


def code_from_rows(rows: Words, signs: Bits, n: int, name: str | None, *, is_basis: bool = False) -> StabilizerCode:
    """Returns the code of packed rows, validated without making a Pauli string of each.

    `is_basis` says that `are_bases` has validated them already.
    """
    code = StabilizerCode.__new__(StabilizerCode)
    code._adopt(rows, signs, n, name, is_basis=is_basis)
    return code


def added_stabilizers_remark(added: list[stim.PauliString]) -> str:
    """Returns the warning that the gauge operators give stabilizers that the generators leave out."""
    return (
        f"the gauge operators give {counted(len(added), 'stabilizer')} that the generators do not; "
        f"the code has {listed(list(map(brief, added)))} as well"
    )


def gauge_of(code: StabilizerCode) -> Gauge | None:
    """Returns the code's gauge group, or None unless it has gauge qubits."""
    return code._gauge if code._gauge_qubits else None


def check_are_bare(code: StabilizerCode, logicals: list[stim.PauliString], role: str) -> None:
    """Refuses logical operators that anticommute with a gauge operator."""
    if (gauge := gauge_of(code)) is not None:
        gauge.check_commutes(logicals, role)


def standard_basis(code: StabilizerCode) -> tuple[Words, Bits]:
    """The rows and sign bits of every standard logical X, and then of every Z."""
    if (gauge := gauge_of(code)) is not None:
        return from_paulis(gauge.standard_logicals, code.n)
    rows = standard_logicals(code._rows, code._signs, code.n)
    return rows, np.zeros(len(rows), np.uint8)


def gauge_fixed(code: StabilizerCode, fixing: list[stim.PauliString] | None = None) -> StabilizerCode:
    """The stabilizer code in which these gauge operators are +1, or else the standard ones. Pins are kept."""
    if (gauge := gauge_of(code)) is None:
        return code
    generators = code.generators + (gauge.standard_fixing if fixing is None else fixing)
    fixed = code_from_rows(*from_paulis(generators, code.n), code.n, code.name)
    fixed._logicals, fixed._xs_are_chosen = code._logicals, code._xs_are_chosen
    return fixed


def has_pinned_xs(code: StabilizerCode) -> bool:
    """Whether the user gave the logical Xs, which are otherwise free or were chosen to match the Zs."""
    return code._logicals is not None and not code._xs_are_chosen


def packed_generators(code: StabilizerCode) -> tuple[Words, Bits]:
    """The rows and sign bits of the generators as given. Callers must not change them."""
    return code._rows, code._signs


def independent_positions(code: StabilizerCode) -> Ints:
    """The positions of the generators that are no product of earlier ones. Callers must not change them."""
    return code._independent


def independent_generators(code: StabilizerCode) -> list[stim.PauliString]:
    """The d generators at `independent_positions`."""
    return to_paulis(code._rows[code._independent], code.n, code._signs[code._independent])


def unlimited(n: int) -> Limits:
    """Returns limits for a code derived from one on n qubits, which has passed the user's own."""
    return Limits(max_qubits=max(2 * n, DEFAULT_LIMITS.max_qubits))


def _as_name(name: object) -> str:
    """Returns a number or a path as a code's name, and refuses anything else."""
    if isinstance(name, bool) or not isinstance(name, Integral | os.PathLike):
        raise refusal("name", "text", name)
    return str(name)


def _limits_in(keywords: _Keywords) -> Limits:
    check_keywords(keywords, _Keywords.__annotations__)
    limits = keywords.get("limits", DEFAULT_LIMITS)
    check_limits(limits)
    return limits


def check_is_code(code: object) -> None:
    """Refuses anything but a `StabilizerCode`, and says how to make one."""
    if not isinstance(code, StabilizerCode):
        raise CodeError(f"code must be a StabilizerCode, not {type(code).__name__}; see also named_code and read_code")
