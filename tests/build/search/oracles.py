"""Moves and letters in Stim's terms. The move (a, b, p, q) is Stim's gate PCQ on qubits a and b."""

import numpy as np
import stim
from hypothesis import strategies as st

from stabenc.build.search.problem import pose
from stabenc.build.search.space import pack_move

LETTERS = "_XZY"


def circuit_of(table, n):
    gates = [f"{LETTERS[p]}C{LETTERS[q]} {a} {b}" for a, b, p, q in table]
    return stim.Circuit("\n".join([f"I {n - 1}", *gates]))


def letters_of(paulis, n):
    return np.array([[LETTERS.index(char) for char in str(pauli)[1:]] for pauli in paulis], np.uint8).reshape(-1, n)


def paulis_of(letters):
    return [stim.PauliString("".join(LETTERS[letter] for letter in row)) for row in letters]


def group_of(letters):
    """Every product of the rows, unsigned."""
    group = {(0,) * letters.shape[1]}
    for row in letters:
        group |= {tuple((row ^ each).tolist()) for each in group}
    return group


def logicals_of(code):
    """The pinned Xs and Zs, or else Stim's choice of them."""
    if code.logical_x is not None:
        return code.logical_x + code.logical_z
    generators = code.generators or [stim.PauliString(code.n)]
    tableau = stim.Tableau.from_stabilizers(generators, allow_redundant=True, allow_underconstrained=True)
    return [output(qubit) for output in (tableau.x_output, tableau.z_output) for qubit in range(code.d, code.n)]


def posed(code):
    generators, logicals = letters_of(code.generators, code.n), letters_of(logicals_of(code), code.n)
    return pose(generators, logicals, pinned=code.logical_x is not None)


def takes_apart(code, table):
    """Whether the moves leave the generators on d qubits with one letter each, and each pinned pair on one other."""
    circuit = circuit_of(table, code.n)
    letters = letters_of([generator.after(circuit) for generator in code.generators], code.n)
    used = [set(column) - {0} for column in letters.T.tolist()]
    inputs = [qubit for qubit, found in enumerate(used) if not found]
    if len(inputs) != code.k or any(len(found) > 1 for found in used):
        return False
    for pair in zip(code.logical_x or [], code.logical_z or [], strict=True):
        on_inputs = letters_of([operator.after(circuit) for operator in pair], code.n)[:, inputs]
        if on_inputs.any(axis=0).sum() != 1:
            return False
    return True


def move_lists(n, most):
    pairs = st.lists(st.integers(0, n - 1), min_size=2, max_size=2, unique=True)
    moves = st.tuples(pairs, st.integers(1, 3), st.integers(1, 3)).map(lambda each: (*each[0], *each[1:]))
    return st.lists(moves, min_size=1, max_size=most)


def packed(table):
    return np.array([pack_move(*move) for move in table], np.int64)
