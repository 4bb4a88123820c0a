"""Meeting pinned logical operators with the paper's circuit, by a Clifford on its inputs."""

import numpy as np

from stabenc.build.encoders.assembly import complete, gates_for_moves, undo
from stabenc.circuits.gates import Gates
from stabenc.codes.code import StabilizerCode
from stabenc.gf2.bits import Bits, Ints, X, Z, from_paulis, to_letters
from stabenc.kernels.jit import quick_kernel


@quick_kernel
def _isolating_moves(letters: Bits) -> Ints:
    """At most k(k-1) moves that put each logical pair on a qubit of its own. Rows are qubits; columns, operators."""
    k = len(letters)
    moves = np.empty((k * (k - 1), 4), np.int64)
    count = 0
    for pair in range(k):
        root = 0
        while letters[root, pair] == 0:
            root += 1
        for operator in (pair, k + pair):
            for qubit in range(k):
                q = letters[qubit, operator]
                if qubit == root or q == 0:
                    continue
                p = letters[root, pair]  # Controlling on X's own letter leaves it alone while Z is gathered.
                if operator == pair:  # To gather X itself takes a letter that anticommutes with that.
                    p = X if p == Z else Z
                for column in range(2 * k):
                    u, v = letters[root, column], letters[qubit, column]
                    letters[root, column] = u ^ p if v != 0 and v != q else u
                    letters[qubit, column] = v ^ q if u != 0 and u != p else v
                moves[count, 0], moves[count, 1], moves[count, 2], moves[count, 3] = root, qubit, p, q
                count += 1
    return moves[:count]


def pin(code: StabilizerCode, gates: Gates, inputs: Ints) -> tuple[Gates, list[int]]:
    """An encoder for the code's pinned logical operators, from one for any others."""
    inverse = undo(gates, code.n)
    pulled = [inverse(operator) for operator in (*(code.logical_x or ()), *(code.logical_z or ()))]
    letters = to_letters(from_paulis(pulled, code.n)[0], code.n)
    moves = _isolating_moves(np.ascontiguousarray(letters[:, inputs].T))
    moves[:, :2] = inputs[moves[:, :2]]
    return complete(code, np.vstack([gates_for_moves(moves, code.n), gates]))
