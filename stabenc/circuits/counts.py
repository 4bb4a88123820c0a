"""Gate counts and two-qubit depth."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stabenc.circuits.gates import CONTROLLED, GATE, Gates
from stabenc.circuits.parts import IDENTITIES, Part, unrolled
from stabenc.circuits.steps import GATES, Step, targets_per_gate
from stabenc.kernels.jit import quick_kernel

QUBITS_COUNTED = {name: 0 if gate.name in IDENTITIES else targets_per_gate(name) for name, gate in GATES.items()}


@dataclass(frozen=True)
class Counts:
    """A circuit's size. Identities are not counted.

    Attributes:
        one_qubit: The number of one-qubit gates.
        two_qubit: The number of two-qubit gates.
        depth: The number of layers of two-qubit gates.
        bound: n·d, the paper's bound on all gates, with d the number of independent generators and gauge qubits.
        two_qubit_bound: The paper's tighter r·k + (n-1)·b for the two-qubit gates.
        lower_bound: No encoder of this code without ancillas has fewer two-qubit gates. That is proved, so one that
            has just so many is minimal. For a subsystem code it is 0.
        measurements: The number of outcomes.
        qubits: The number of qubits, with any ancillas.

    Examples:
        >>> import stabenc
        >>> counts = stabenc.encode(stabenc.named_code("eight"), "packed").counts
        >>> counts.one_qubit, counts.two_qubit, counts.bound, counts.within_bound
        (4, 19, 40, True)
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
        """The number of all gates."""
        return self.one_qubit + self.two_qubit

    @property
    def within_bound(self) -> bool:
        """Whether both of the paper's bounds hold."""
        return self.total <= self.bound and self.two_qubit <= self.two_qubit_bound


@quick_kernel
def tally(gates: Gates, n: int) -> tuple[int, int, int]:
    """Counts one-qubit gates, two-qubit gates, and layers with each two-qubit gate as early as its qubits allow."""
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


def tally_parts(parts: Iterable[Part]) -> tuple[int, int, int]:
    """Returns what `tally` does, for anyone's circuit in its source's own gates. A SWAP counts once."""
    one_qubit = 0
    pairs: list[int] = []
    for each in unrolled(parts):
        if isinstance(each, Step):
            name, *targets = each.text.split()
            size = QUBITS_COUNTED[name.upper()] if each.is_plain else 0
            if size == 1:
                one_qubit += len(targets)
            elif size == 2:
                pairs += map(int, targets)
        elif each.kind == "gate":
            gates = [each] if len(each.qubits) <= 2 else each.stim_gates()
            for first, *others in (gate.qubits for gate in gates if gate.name not in IDENTITIES):
                # A rotation about a product of more than two Paulis takes a ladder of CX up and down.
                pairs += [qubit for other in others + others[-2::-1] for qubit in (first, other)]
                if not others:
                    one_qubit += 1
    array = np.full((len(pairs) // 2, 3), GATE["CZ"], np.int32)
    array[:, 1], array[:, 2] = pairs[::2], pairs[1::2]
    return one_qubit, len(array), int(tally(array, max(pairs, default=0) + 1)[2])
