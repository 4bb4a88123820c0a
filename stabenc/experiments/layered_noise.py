"""The noise by which papers compare fault-tolerant states: on two-qubit gates, preparations, measurements and waits.

One-qubit gates are free. Each two-qubit gate is in the latest layer that it can have, and a qubit is prepared just
before its first. It then waits in each layer that it has no gate in, until it is measured or the circuit ends.
"""

from collections.abc import Sequence

import stim

from stabenc.circuits.operations import Operation
from stabenc.experiments.noise import starts_without_reset, unrolled

_FULLY_MIXING = 0.75


def _waits_after(operations: Sequence[Operation]) -> dict[tuple[int, int], int]:
    """By the position of a two-qubit gate and one of its qubits, the layers until that qubit's next, or the end."""
    layer_of: dict[int, int] = {}  # Of each qubit's next gate, counted from the last as 1.
    is_ending: set[int] = set()  # Its next operation, other than one-qubit gates, measures or resets it.
    waits = {}
    for position, operation in reversed(list(enumerate(operations))):
        if operation.kind == "gate" and len(operation.qubits) == 2:
            layer = 1 + max(layer_of.get(qubit, 0) for qubit in operation.qubits)
            for qubit in operation.qubits:
                waits[position, qubit] = 0 if qubit in is_ending else layer - layer_of.get(qubit, 0) - 1
                layer_of[qubit] = layer
            is_ending.difference_update(operation.qubits)
        elif operation.kind in ("measure", "reset"):
            is_ending.update(operation.qubits)
    return waits


def with_layered_noise(circuit: stim.Circuit, p: float, idle: float) -> stim.Circuit:
    """All of it depolarizes with probability p, except that a layer of waiting does so with `idle` times p."""
    operations = unrolled(circuit)
    lines = [f"DEPOLARIZE1({p!r}) {qubit}" for qubit in starts_without_reset(operations)]
    waits, unharmed = _waits_after(operations), 1 - min(idle * p / _FULLY_MIXING, 1)
    for position, each in enumerate(operations):
        noise = f"DEPOLARIZE{len(each.qubits)}({p!r}) {' '.join(map(str, each.qubits))}"
        lines += [noise, str(each)] if each.kind == "measure" else [str(each)]
        if each.resets or (each.kind == "gate" and len(each.qubits) == 2):
            lines.append(noise)
        for qubit in each.qubits:
            if idle and waits.get((position, qubit)):
                lines.append(f"DEPOLARIZE1({_FULLY_MIXING * (1 - unharmed ** waits[position, qubit])!r}) {qubit}")
    return stim.Circuit("\n".join(lines))
