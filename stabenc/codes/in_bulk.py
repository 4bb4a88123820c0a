"""Validating many codes of at most 64 qubits at once. It takes no kernels, so a short batch need not wait for numba."""

from collections.abc import Sequence

from stabenc.codes.code import StabilizerCode, independent_positions, packed_generators
from stabenc.gf2.bits import Bits, Words
from stabenc.gf2.stacks import Stack, commute, ranks, stacked


def are_bases(generators: Sequence[tuple[Words, Bits]]) -> list[bool]:
    """For each list, whether its rows are independent and commute. Then they make a code, whatever their signs."""
    if not generators:
        return []
    stack = stacked(generators)
    are_independent = ranks(stack)[0] == [len(rows) for rows, _ in generators]
    return (are_independent & commute(stack)).tolist()


def stack_of(codes: Sequence[StabilizerCode]) -> Stack:
    """Returns the independent generators of one or more codes as a stack."""
    return stacked([_basis(code) for code in codes])


def _basis(code: StabilizerCode) -> tuple[Words, Bits]:
    rows, signs = packed_generators(code)
    if len(rows) == code.d:
        return rows, signs
    return rows[independent_positions(code)], signs[independent_positions(code)]
