"""Gate counts and two-qubit depth."""

from dataclasses import dataclass

import numpy as np
import stim

from stabenc.circuits.gates import CONTROLLED, GATE, Gates, gate_array
from stabenc.gf2.jit import kernel


@dataclass(frozen=True)
class Counts:
    """A circuit's size. Identities are not counted, and `depth` is in layers of two-qubit gates.

    `bound` is n·d, the paper's bound on all gates, with d the number of independent generators.
    `two_qubit_bound` is its tighter r·k + (n-1)·b for the two-qubit gates.
    """

    one_qubit: int
    two_qubit: int
    depth: int
    bound: int
    two_qubit_bound: int

    @property
    def total(self) -> int:
        return self.one_qubit + self.two_qubit

    @property
    def within_bound(self) -> bool:
        return self.total <= self.bound and self.two_qubit <= self.two_qubit_bound


def paper_bounds(n: int, d: int, b: int) -> tuple[int, int]:
    return n * d, (d - b) * (n - d) + (n - 1) * b


@kernel
def tally(gates: Gates, n: int) -> tuple[int, int, int]:
    """One-qubit gates, two-qubit gates, and layers with each two-qubit gate as early as its qubits allow."""
    layer_of = np.zeros(n, np.int64)
    one_qubit = two_qubit = depth = 0
    for index in range(len(gates)):
        gate, a, b = gates[index, 0], gates[index, 1], gates[index, 2]
        if gate > CONTROLLED:
            two_qubit += 1
            layer_of[a] = layer_of[b] = max(layer_of[a], layer_of[b]) + 1
            depth = max(depth, layer_of[a])
        elif gate != 0:
            one_qubit += 1
    return one_qubit, two_qubit, depth


def tally_circuit(circuit: stim.Circuit, n: int) -> tuple[int, int, int]:
    """`tally` for anyone's unitary circuit. Each two-qubit gate counts once, a SWAP too."""
    stand_ins = []
    for instruction in circuit.flattened():
        assert isinstance(instruction, stim.CircuitInstruction)
        if instruction.name in ("I", "II") or not stim.gate_data(instruction.name).is_unitary:
            continue
        for group in instruction.target_groups():
            first, *others = (target.value for target in group)
            # A rotation about a product of more than two Paulis takes a ladder of CX up and down.
            partners = others + others[-2::-1] if len(others) > 1 else others
            stand_ins += [(GATE["CZ"], first, other) for other in partners] or [(GATE["H"], first, 0)]
    return tally(gate_array(stand_ins), n)
