"""The one form in which every reader gives what it found. `build` makes the code from it."""

from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from stabenc.codes.matrices import Matrix
from stabenc.codes.paulis import PauliText
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.syntax.keys import GAUGE_FIELDS
from stabenc.gf2.bits import Bits

GAUGE = "G"  # The role of a listed gauge operator.
_ROLE = attrgetter("role")


class CodeSection(NamedTuple):
    """One code's share of a file. `key` is None if it is the only one, and `line` None if its lines are not known."""

    key: str | None
    data: str | bytes
    line: int | None = 1
    left: tuple[Leftover, ...] = ()  # What the file holds outside its codes.


class Claim(NamedTuple):
    """The n and k that a header gives."""

    n: int | None
    k: int | None
    line: int | None


class GaugeClaim(NamedTuple):
    """The number of gauge qubits that a file gives."""

    qubits: int
    line: int | None


class GaugeGuess(NamedTuple):
    """Matrices that may be gauge operators, going by their `names`: `operators` if given, or else the checks."""

    names: str
    operators: "Parsed | None" = None  # Its `left` is what to report if they are none.


class Listed(NamedTuple):
    """An operator that a file gives as text.

    `role` is "X" or "Z" for a logical operator, `GAUGE`, or empty for a generator. `number` is from its label.
    """

    pauli: PauliText
    line: int | None
    role: str = ""
    number: int | None = None


@dataclass
class MatrixBlock:
    """A binary matrix, with the line and sign bit of each row where the file has them."""

    matrix: Matrix
    lines: list[int] = field(default_factory=list)
    signs: Bits | None = None
    has_halves: bool = False  # The file marks its X and Z columns.
    may_be_transposed: bool = False

    @property
    def first_line(self) -> int | None:
        return self.lines[0] if self.lines else None


@dataclass
class Parsed:
    """All that a reader found of one code: operators as text or as blocks, claims, and warnings.

    Blocks are "matrix", "hx", "hz", "logical_x", "logical_z" and `GAUGE_FIELDS`. A "matrix" or "gauge" is [X|Z], unless
    another file makes it half of a CSS pair.
    """

    paulis: list[Listed] = field(default_factory=list)
    blocks: dict[str, MatrixBlock] = field(default_factory=dict)
    signs: list[bool] | None = None  # Whether each generator is negated.
    signs_line: int | None = None
    n: int | None = None  # The length of sparse strings.
    name: str | None = None
    claim: Claim | None = None
    gauge_claim: GaugeClaim | None = None
    gauge_guess: GaugeGuess | None = None
    is_qiskit_order: bool = False
    left: list[Leftover] = field(default_factory=list)  # All that was not used, but for comments and titles.
    warnings: list[str] = field(default_factory=list)  # Readings that could have been others.
    warnings_if_alone: list[str] = field(default_factory=list)  # They lapse if the file is half of a pair.
    options_used: set[str] = field(default_factory=set)

    @property
    def has_gauge(self) -> bool:
        """Whether any gauge operators are given."""
        has_rows = any(self.blocks[key].matrix.shape[0] for key in GAUGE_FIELDS if key in self.blocks)
        return has_rows or GAUGE in map(_ROLE, self.paulis)

    @property
    def half(self) -> MatrixBlock | None:
        """The block, if the file is one matrix that could be half of a CSS pair."""
        if self.paulis or len(self.blocks) != 1:
            return None
        (block,) = self.blocks.values()
        return None if block.has_halves else block
