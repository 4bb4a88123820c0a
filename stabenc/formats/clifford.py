"""Recognising a Clifford gate from its matrix. Stim's own conversion rounds any matrix to some Clifford."""

from functools import cache, reduce
from itertools import product
from typing import Any

import numpy as np
import stim
from numpy.typing import NDArray

Template = tuple[tuple[str, tuple[int, ...]], ...]  # Stim gates on the positions of a gate's own qubits.

TOLERANCE = 1e-7  # Admits pi/2 written with seven decimals.
PAULIS = {"I": np.eye(2), "X": np.eye(2)[::-1], "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}


@cache
def _pauli_matrices(qubits: int) -> tuple[list[str], NDArray[Any]]:
    words = ["".join(letters) for letters in product("IXYZ", repeat=qubits)]
    return words, np.array([reduce(np.kron, [PAULIS[letter] for letter in word]) for word in words], complex)


@cache
def _gate_names() -> dict[str, str]:
    gates = [gate for gate in stim.gate_data().values() if gate.is_unitary and not gate.takes_pauli_targets]
    return {repr(gate.tableau): gate.name for gate in gates}


def clifford_template(matrix: NDArray[Any]) -> Template | None:
    """Stim gates equal to a big-endian unitary up to a global phase, or None if it is not Clifford."""
    qubits = len(matrix).bit_length() - 1
    words, paulis = _pauli_matrices(qubits)
    images = []
    for letter, qubit in product("XZ", range(qubits)):
        image = matrix @ paulis[words.index("I" * qubit + letter + "I" * (qubits - qubit - 1))] @ matrix.conj().T
        overlaps = np.einsum("pij,ji->p", paulis, image).real
        best = int(np.abs(overlaps).argmax())
        sign = 1 if overlaps[best] > 0 else -1
        if not np.abs(image - sign * paulis[best]).max() <= TOLERANCE:
            return None
        images.append(stim.PauliString(words[best]) * sign)
    tableau = stim.Tableau.from_conjugated_generators(xs=images[:qubits], zs=images[qubits:])
    if repr(tableau) in _gate_names():
        return ((_gate_names()[repr(tableau)], tuple(range(qubits))),)
    return tuple((each.name, tuple(t.value for t in each.targets_copy())) for each in tableau.to_circuit())  # type: ignore[union-attr]


def stim_lines(template: Template, qubits: list[int]) -> list[str]:
    return [f"{name} {' '.join(str(qubits[position]) for position in positions)}" for name, positions in template]
