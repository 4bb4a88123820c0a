"""A relabelling as Stim's gates."""

import stim

from stabenc.gf2.bits import Ints
from stabenc.symmetry.group import permutation_of

# By the letters that X and Z become, signs aside, where 0 is X, 1 is Z and 2 is Y.
_GATES = {(1, 0): "H", (2, 1): "S", (0, 2): "SQRT_X", (2, 0): "C_XYZ", (1, 2): "C_ZYX"}


def one_qubit_gates(relabelling: Ints) -> dict[str, list[int]]:
    """The qubits that get each gate, before they are moved."""
    gates: dict[str, list[int]] = {}
    for qubit, (x_image, z_image, _) in enumerate((relabelling.reshape(-1, 3) % 3).tolist()):
        if (x_image, z_image) in _GATES:
            gates.setdefault(_GATES[x_image, z_image], []).append(qubit)
    return gates


def pauli_gates(pauli: stim.PauliString) -> dict[str, list[int]]:
    """The qubits that get each of X, Y and Z."""
    return {letter: qubits for letter in "XYZ" if (qubits := pauli.pauli_indices(letter))}


def as_circuit(gates: dict[str, list[int]]) -> stim.Circuit:
    return stim.Circuit("\n".join(f"{name} {' '.join(map(str, qubits))}" for name, qubits in gates.items() if qubits))


def unsigned_circuit(relabelling: Ints) -> stim.Circuit:
    """One-qubit gates, and then the fewest SWAPs."""
    bound_for, swaps = permutation_of(relabelling).tolist(), []
    for qubit in range(len(bound_for)):
        while (other := bound_for[qubit]) != qubit:
            bound_for[qubit], bound_for[other] = bound_for[other], other
            swaps += [qubit, other]
    return as_circuit({**one_qubit_gates(relabelling), "SWAP": swaps})
