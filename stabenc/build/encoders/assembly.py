"""Assembling moves into an encoder: choosing their gates, then preparing each qubit so that every sign is right.

A *move* (a, b, p, q) applies letter q to qubit b where letter p on qubit a is -1. It is its own inverse, and equals
one CZ between one-qubit gates. Moves are listed as a decoder applies them, so the encoder runs them backwards.
"""

import numpy as np
import stim

from stabenc.circuits.gates import CONTROLLED, GATE, PREPARE, TABLEAUS, Gates, gate_array, gate_with_images, to_stim
from stabenc.codes.code import StabilizerCode, independent_generators
from stabenc.codes.logicals import input_qubits
from stabenc.gf2.bits import LETTERS, Bits, Ints, X, Z, from_paulis, to_letters
from stabenc.gf2.reduction import reduce_generators
from stabenc.kernels.jit import quick_kernel

_H, _H_YZ = GATE["H"], GATE["H_YZ"]


@quick_kernel
def gates_for_moves(moves: Ints, n: int) -> Gates:
    """Returns the moves backwards as CX, CY and CZ, with a one-qubit gate only where neither letter is Z."""
    frame = np.empty((n, 4), np.int64)  # What each letter of a move has become under the one-qubit gates so far.
    for qubit in range(n):
        for letter in range(4):
            frame[qubit, letter] = letter
    gates = np.zeros((2 * len(moves), 3), np.int32)
    start = len(gates)
    for index in range(len(moves)):
        a, b = moves[index, 0], moves[index, 1]
        p, q = frame[a, moves[index, 2]], frame[b, moves[index, 3]]
        if p != Z and q == Z:
            a, b, p, q = b, a, q, p
        if p != Z:
            start -= 1
            gates[start, 0] = _H if p == X else _H_YZ
            gates[start, 1] = a
            for letter in range(1, 4):
                if frame[a, letter] == p or frame[a, letter] == Z:
                    frame[a, letter] ^= p ^ Z
        start -= 1
        gates[start, 0], gates[start, 1], gates[start, 2] = CONTROLLED + q, a, b
    return gates[start:]


def undo(gates: Gates, n: int) -> stim.Tableau:
    """The inverse of the gates' tableau, which pulls an operator from their end back to their start."""
    simulator = stim.TableauSimulator(seed=0)
    simulator.do_circuit(to_stim(gates, n))
    return simulator.current_inverse_tableau()


def complete(code: StabilizerCode, body: Gates) -> tuple[Gates, list[int]]:
    """Adds the first layer to gates that, run backwards, leave one letter on each ancilla. Returns the inputs too."""
    n = code.n
    inverse = undo(body, n)
    pulled = [inverse(generator) for generator in independent_generators(code)]
    rows, signs, ancillas, _ = reduce_generators(*from_paulis(pulled, n), n, "packed")
    first = np.zeros(n, np.int32)  # For each qubit its gate, where 0 is the identity.
    first[ancillas] = PREPARE[to_letters(rows, n)[np.arange(len(rows)), ancillas], signs]
    inputs = input_qubits(ancillas, n).tolist()
    xs, zs = code.logical_x, code.logical_z
    if xs is not None and zs is not None:
        is_input = np.ones(n, bool)
        is_input[ancillas] = False
        flips = np.zeros(n, np.int64)
        flips[ancillas] = signs
        for index, (x, z) in enumerate(zip(xs, zs, strict=True)):
            _, x_image = _on_its_input(inverse(x), is_input, flips)
            inputs[index], z_image = _on_its_input(inverse(z), is_input, flips)
            first[inputs[index]] = gate_with_images(x_image, z_image)
    is_all_cx = (body[:, 0] == GATE["CX"]).all()
    last = _defer_paulis(first, body, n) if is_all_cx else gate_array([])
    opening = gate_array((gate, qubit, 0) for qubit, gate in enumerate(first.tolist()) if gate)
    return np.vstack([opening, body, last]), inputs


def _on_its_input(pulled: stim.PauliString, is_input: Bits, flips: Ints) -> tuple[int, str]:
    """The one input that an operator acts on, and its signed letter there. Each ancilla's letter is worth its sign."""
    row, sign = from_paulis([pulled], len(is_input))
    letters = to_letters(row, len(is_input))[0]
    qubit = int((is_input & (letters > 0)).argmax())
    is_negative = (sign[0] + flips[letters > 0].sum()) % 2
    return qubit, ("-" if is_negative else "+") + LETTERS[letters[qubit]]


def _defer_paulis(first: Gates, body: Gates, n: int) -> Gates:
    """Keeps a CSS encoder to H, CX and Paulis: turns signed Hadamards into plain ones, and returns a last layer."""
    deferred = stim.PauliString(n)
    for qubit in np.unique(body[:, 1:]).tolist():
        x_image, z_image = TABLEAUS[first[qubit]].x_output(0), TABLEAUS[first[qubit]].z_output(0)
        if str(x_image)[1] + str(z_image)[1] == "ZX":
            # After H, an X negates the image of X, and a Z that of Z.
            x_part = X if x_image.sign == -1 else 0
            z_part = Z if z_image.sign == -1 else 0
            deferred[qubit] = LETTERS[x_part | z_part]
            first[qubit] = _H
    deferred = deferred.after(to_stim(body, n))
    return gate_array((GATE["IXYZ"[deferred[qubit]]], qubit, 0) for qubit in deferred.pauli_indices())
