"""The one form in which every reader gives what it found. `build` makes the code from it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from stabenc.codes.matrices import Matrix
from stabenc.codes.paulis import PauliText
from stabenc.formats.codes.leftovers import Leftover
from stabenc.gf2.bits import Bits


class Part(NamedTuple):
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


class Listed(NamedTuple):
    """`role` is "X" or "Z" for a logical operator, and empty for a generator. `number` is from its label."""

    pauli: PauliText
    line: int | None
    role: str = ""
    number: int | None = None


@dataclass
class Block:
    """A binary matrix, with the line and sign bit of each row where the file has them."""

    matrix: Matrix
    lines: list[int] = field(default_factory=list)
    signs: Bits | None = None
    has_halves: bool = False  # The file marks its X and Z columns.
    may_be_transposed: bool = False


@dataclass
class Parsed:
    """Operators as text or as blocks. The roles of blocks are "hx", "hz", "logical_x", "logical_z", and "matrix".

    A "matrix" is [X|Z], unless another file makes it half of a CSS pair.
    """

    paulis: list[Listed] = field(default_factory=list)
    blocks: dict[str, Block] = field(default_factory=dict)
    signs: list[bool] | None = None  # Whether each generator is negated.
    signs_line: int | None = None
    n: int | None = None  # The length of sparse strings.
    name: str | None = None
    claim: Claim | None = None
    is_qiskit_order: bool = False
    left: list[Leftover] = field(default_factory=list)  # All that was not used, but for comments and titles.
    warnings: list[str] = field(default_factory=list)  # Readings that could have been others.
    warnings_if_alone: list[str] = field(default_factory=list)  # They lapse if the file is half of a pair.
    options_used: set[str] = field(default_factory=set)

    @property
    def half(self) -> Block | None:
        """The block, if the file is one matrix that could be half of a CSS pair."""
        if self.paulis or len(self.blocks) != 1:
            return None
        (block,) = self.blocks.values()
        return None if block.has_halves else block
