"""Gate counts and two-qubit depth."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stabenc.circuits.gates import CONTROLLED, GATE, Gates
from stabenc.circuits.operations import operations_of, unrolled
from stabenc.circuits.steps import GATES, Step
from stabenc.gf2.jit import quick_kernel

_QUBITS_COUNTED = {name: 0 if gate.name in ("I", "II") else 1 + gate.is_two_qubit_gate for name, gate in GATES.items()}


@dataclass(frozen=True)
class Counts:
    """A circuit's size. Identities are not counted, and `depth` is in layers of two-qubit gates.

    `bound` is n·d, the paper's bound on all gates, with d the number of independent generators.
    `two_qubit_bound` is its tighter r·k + (n-1)·b for the two-qubit gates. `lower_bound` is proved: no
    encoder of this code without ancillas has fewer two-qubit gates, so one that has just so many is minimal.
    `qubits` includes any ancillas.
    """

    one_qubit: int
    two_qubit: int
    depth: int
    bound: int
    two_qubit_bound: int
    lower_bound: int = 0
    measurements: int = 0
    qubits: int = 0

    @property
    def total(self) -> int:
        return self.one_qubit + self.two_qubit

    @property
    def within_bound(self) -> bool:
        return self.total <= self.bound and self.two_qubit <= self.two_qubit_bound


@quick_kernel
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


def tally_steps(steps: Iterable[Step]) -> tuple[int, int, int]:
    """`tally` for anyone's screened circuit. Each two-qubit gate counts once, a SWAP too."""
    one_qubit = 0
    pairs: list[int] = []
    for step in unrolled(steps):
        name, *targets = step.text.split()
        if step.is_plain:
            size = _QUBITS_COUNTED[name.upper()]
            one_qubit += len(targets) * (size == 1)
            pairs += map(int, targets) if size == 2 else ()
            continue
        for first, *others in (each.qubits for each in operations_of(step) if each.kind == "gate"):
            # A rotation about a product of more than two Paulis takes a ladder of CX up and down.
            pairs += [qubit for other in others + others[-2::-1] for qubit in (first, other)]
            one_qubit += not others
    gates = np.full((len(pairs) // 2, 3), GATE["CZ"], np.int32)
    gates[:, 1], gates[:, 2] = pairs[::2], pairs[1::2]
    return one_qubit, len(gates), int(tally(gates, max(pairs, default=0) + 1)[2])
