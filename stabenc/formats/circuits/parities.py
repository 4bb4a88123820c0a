"""Classical bits, as far as a proof can follow them: as parities of measurement outcomes."""

from collections.abc import Iterable
from typing import NamedTuple


class Parity(NamedTuple):
    """A sum of measurement outcomes, as a mask of their positions, and a constant."""

    records: int = 0
    constant: int = 0

    def __xor__(self, other: "Parity") -> "Parity":
        return Parity(self.records ^ other.records, self.constant ^ other.constant)

    @property
    def only_record(self) -> int | None:
        """The position of the one outcome that this is, if it is one."""
        return self.records.bit_length() - 1 if self.records.bit_count() == 1 and not self.constant else None


NEVER, ALWAYS = Parity(0, 0), Parity(0, 1)


def sum_of(bits: Iterable[Parity]) -> Parity:
    total = NEVER
    for bit in bits:
        total ^= bit
    return total


def all_of(bits: Iterable[Parity]) -> Parity | None:
    """Their logical and, or None where that is no parity."""
    distinct = set(bits) - {ALWAYS}
    if NEVER in distinct or any(bit ^ ALWAYS in distinct for bit in distinct):
        return NEVER
    if len(distinct) > 1:
        return None
    return distinct.pop() if distinct else ALWAYS
