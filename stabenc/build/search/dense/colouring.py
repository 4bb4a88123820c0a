"""A shallow circuit for a graph form. All its gates commute on the pivots, so they are scheduled by edge colouring."""

import numpy as np

from stabenc.build.search.dense.graph_form import GraphForm
from stabenc.gf2.bits import Bits, Ints, Words
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import bit, leaf


@leaf
def _first_fit(moves: Ints, busy: Words, layers: Ints) -> None:
    for index in range(len(moves)):
        a, b = moves[index, 0], moves[index, 1]
        word = 0
        while busy[a, word] | busy[b, word] == -1:
            word += 1
        layers[index] = 64 * word + lowest_bit(~(busy[a, word] | busy[b, word]))
        busy[a, word] |= bit(layers[index])
        busy[b, word] |= bit(layers[index])


@leaf
def apply_moves(by_qubit: Bits, moves: Ints) -> None:
    """Applies moves to operators whose letters are listed by qubit."""
    for index in range(len(moves)):
        on_a, on_b = by_qubit[moves[index, 0]], by_qubit[moves[index, 1]]
        p, q = np.uint8(moves[index, 2]), np.uint8(moves[index, 3])
        for operator in range(len(on_a)):
            u, v = on_a[operator], on_b[operator]
            on_a[operator] = u ^ p if (v != 0) & (v != q) else u
            on_b[operator] = v ^ q if (u != 0) & (u != p) else v


def coloured_moves(form: GraphForm) -> Ints:
    """Returns moves in a decoder's order. Gates on inputs go first, since their order changes the graph."""
    letters, pivots, controls = form
    d, n = letters.shape
    inputs = form.inputs
    busy = np.zeros((n, (2 * n >> 6) + 1), np.int64)

    def scheduled(rows: Ints, qubits: Ints, table: Bits, matching: Ints) -> tuple[Ints, Ints]:
        """Returns moves and their layers. Taking them a matching at a time leaves first fit few gaps."""
        moves = np.stack([pivots[rows], qubits, controls[rows], table[rows, qubits]], axis=1)
        moves = moves[np.argsort(matching, kind="stable")]
        layers = np.zeros(len(moves), np.int64)
        _first_fit(moves, busy, layers)
        return moves, layers

    rows, columns = np.nonzero(letters[:, inputs])
    outer, outer_layers = scheduled(rows, inputs[columns], letters, (rows + columns) % max(d, len(inputs)))
    by_qubit = np.ascontiguousarray(letters.T)
    apply_moves(by_qubit, outer[np.argsort(outer_layers, kind="stable")])
    rows, columns = np.nonzero(np.triu(by_qubit[pivots].T, 1))
    inner, inner_layers = scheduled(rows, pivots[columns], by_qubit.T, (rows + columns) % max(d, 1))
    return np.vstack([outer, inner])[np.argsort(np.concatenate([outer_layers, inner_layers]), kind="stable")]
