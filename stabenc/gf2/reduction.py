"""The one interface to row reduction. Both engines compute the same unique form."""

from typing import NamedTuple

from stabenc.base.errors import check_choice
from stabenc.gf2.bits import Bits, Ints, Words

ENGINES = ("galois", "packed")


class Reduction(NamedTuple):
    """Independent generators in reduced row echelon form, with exact signs.

    The first `b` rows are the primary generators, each alone in having X or Y on its pivot qubit. The others are
    the secondary ones: products of Zs, each alone in having Z or Y on its pivot. Pivots are sought from the last
    qubit down, which leaves the first qubits as inputs, as in the paper; within each kind they are listed ascending.
    """

    rows: Words
    signs: Bits
    pivots: Ints
    b: int


def reduce_generators(rows: Words, signs: Bits, n: int, engine: str) -> Reduction:
    """Reduces commuting, signed Pauli rows on n qubits."""
    check_choice("engine", engine, ENGINES)
    if engine == "galois":
        from stabenc.gf2.galois_engine import reduce_with_galois

        return Reduction(*reduce_with_galois(rows, signs, n))
    from stabenc.gf2.packed_engine import reduce_packed

    return Reduction(*reduce_packed(rows, signs, n))
