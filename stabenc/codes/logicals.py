"""The logical operators that a code has unless others are pinned: those of its standard form, which is unique."""

import numpy as np
import stim

from stabenc.base.errors import StabencError
from stabenc.codes.logicals_by_columns import logicals_by_columns
from stabenc.gf2.bits import Bits, Ints, Words, to_paulis
from stabenc.gf2.reduction import reduce_generators
from stabenc.gf2.span import Span, mask_of, ones
from stabenc.kernels.jit import bit, helper, quick_kernel


@helper
def entry(rows: Words, row: int, offset: int, qubit: int) -> int:
    """A row's bit for the qubit, in the half that starts at word `offset`."""
    return (rows[row, offset + (qubit >> 6)] >> (qubit & 63)) & 1


@quick_kernel
def input_qubits(pivots: Ints, n: int) -> Ints:
    """The qubits that are no pivots, ascending."""
    is_pivot = np.zeros(n, np.uint8)
    for pivot in pivots:
        is_pivot[pivot] = 1
    inputs = np.empty(n - len(pivots), np.int64)
    count = 0
    for qubit in range(n):
        if not is_pivot[qubit]:
            inputs[count] = qubit
            count += 1
    return inputs


@quick_kernel
def logical_rows(rows: Words, pivots: Ints, b: int, inputs: Ints) -> Words:
    """Returns logical X for each input, then logical Z: the input's Pauli, with letters on the pivots to commute."""
    k, half = len(inputs), rows.shape[1] >> 1
    logicals = np.zeros((2 * k, 2 * half), np.int64)
    for index in range(k):
        qubit = inputs[index]
        logicals[index, qubit >> 6] = logicals[k + index, half + (qubit >> 6)] = bit(qubit)
        for row in range(len(rows)):
            word, shift = (pivots[row] >> 6) + (half if row < b else 0), pivots[row] & 63
            logicals[index, word] |= entry(rows, row, half, qubit) << shift
            logicals[k + index, word] |= entry(rows, row, 0, qubit) << shift
    return logicals


def standard_logicals(generators: Words, signs: Bits, n: int) -> Words:
    """The rows of every logical X and then every logical Z, from generators in any form.

    The verifier names states and gates by these, so it does not take them on trust from synthesis's reduction.
    """
    rows, _, pivots, b = reduce_generators(generators, signs, n, "packed")
    logicals = logical_rows(rows, pivots, b, input_qubits(pivots, n))
    if not np.array_equal(logicals, logicals_by_columns(generators, n)):
        raise StabencError("two derivations of the code's standard logical operators differ; this is a bug in stabenc")
    return logicals


def partners(zs: list[stim.PauliString], standard: Words, n: int) -> list[stim.PauliString]:
    """Logical Xs that make a basis with these Zs. On a CSS code, Zs that are products of Z get products of X."""
    candidates = to_paulis(standard, n)
    clashes = (mask_of(index for index, z in enumerate(zs) if not z.commutes(each)) for each in candidates)
    span = Span((clash, 1 << position) for position, clash in enumerate(clashes))
    xs: list[stim.PauliString] = []
    for index in range(len(zs)):
        x = stim.PauliString(n)
        for position in ones(span.reduce(1 << index)[1]):
            x *= candidates[position]
        for earlier, its_z in zip(xs, zs, strict=False):
            if not x.commutes(earlier):
                x *= its_z
        x.sign = 1
        xs.append(x)
    return xs
