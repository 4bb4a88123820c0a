"""Moves that take a whole dense code apart: its generators, and then any pinned logical operators."""

from collections.abc import Callable

import numpy as np

from stabenc.build.search.dense.colouring import apply_moves, coloured_moves
from stabenc.build.search.dense.graph_form import GraphForm, control_for
from stabenc.build.search.dense.triangular import Triangular, shortened
from stabenc.gf2.bits import Bits, Ints, anticommuting


def dense_moves(form: GraphForm, logicals: Bits, width: int | None, on_progress: Callable[[float], bool]) -> Ints:
    """Returns the moves, or with no `width` of beam shallow ones. `logicals` are any pinned Xs and then Zs."""
    inputs = form.inputs

    def moves_for(circuit: Triangular) -> Ints:
        return circuit.plain_moves() if width is None else shortened(circuit, width, on_progress)

    moves = [coloured_moves(form) if width is None else moves_for(Triangular(*form, inputs, is_state=True))]
    if len(logicals) > 2:  # A single pair is on a qubit of its own already.
        by_qubit = np.ascontiguousarray(logicals.T)
        apply_moves(by_qubit, moves[0])
        on_inputs, k = by_qubit[inputs], len(inputs)
        pivots: Ints | None = None
        for first in (k, 0):
            circuit = _gathering(on_inputs.copy(), first, pivots)
            local = moves_for(circuit)
            pivots = circuit.pivots[::-1]
            apply_moves(on_inputs, local)
            moves.append(np.hstack([inputs[local[:, :2]], local[:, 2:]]))
    return np.vstack(moves)


def _gathering(by_qubit: Bits, first: int, pivots: Ints | None) -> Triangular:
    """Gathers k operators from `first` on, each on a qubit of its own, but for letters on the qubits before it.

    Done for the logical Zs, and then on the same pivots for the Xs, that leaves each pair alone on its qubit.
    """
    k = len(by_qubit)
    is_left = np.ones(k, bool)
    steps = []
    for index in range(k):
        operator = np.where(is_left, by_qubit[:, first + index], 0)
        if pivots is None:
            pivot = int(np.flatnonzero(operator)[0])
            control = control_for(operator[pivot])
        else:
            pivot = int(pivots[index])
            control = int(by_qubit[pivot, k + index])
        is_left[pivot] = False
        operator[pivot] = 0
        is_flipped = np.bitwise_xor.reduce(anticommuting(by_qubit, operator[:, None]), axis=0)
        by_qubit ^= operator[:, None] * anticommuting(by_qubit[pivot], control)
        by_qubit[pivot, is_flipped] ^= np.uint8(control)
        steps.append((operator, pivot, control))
    letters, order, controls = map(np.array, zip(*steps[::-1], strict=True))
    return Triangular(letters, order, controls.astype(np.uint8), inputs=order[:0], is_state=False)
