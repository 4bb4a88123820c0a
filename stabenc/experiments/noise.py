"""Circuit noise on a state circuit, with a perfect measurement of the code after it."""

from collections.abc import Sequence

import stim

from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.records import CircuitWriter
from stabenc.circuits.steps import steps_in


def unrolled(circuit: stim.Circuit) -> list[Operation]:
    return [each for step in steps_in(str(circuit.flattened())) for each in operations_of(step)]


def starts_without_reset(operations: Sequence[Operation]) -> list[int]:
    """The qubits whose start needs noise of its own, as no reset brings it."""
    first_kinds = {qubit: each.kind for each in reversed(operations) for qubit in each.qubits}
    return sorted(qubit for qubit, kind in first_kinds.items() if kind != "reset")


def with_circuit_noise(circuit: stim.Circuit, p: float) -> stim.Circuit:
    """Each gate depolarizes its qubits, and each start, reset and outcome is flipped, with probability p."""
    operations = unrolled(circuit)
    lines = [f"X_ERROR({p!r}) {qubit}" for qubit in starts_without_reset(operations)]
    for each in operations:
        qubits = " ".join(map(str, each.qubits))
        lines.append(str(each).replace(" ", f"({p!r}) ", 1) if each.kind == "measure" else str(each))
        if each.resets:
            lines.append(f"{'Z' if each.letters == 'X' else 'X'}_ERROR({p!r}) {qubits}")
        elif each.kind == "gate" and each.name != "I":
            lines.append(f"DEPOLARIZE{len(each.qubits)}({p!r}) {qubits}")
    return stim.Circuit("\n".join(lines))


def perfect_measurement(
    generators: Sequence[stim.PauliString], observables: Sequence[stim.PauliString]
) -> stim.Circuit:
    """A detector for each generator, and an observable for each of the others."""
    writer = CircuitWriter()
    for index, generator in enumerate(generators):
        writer.add(_measurement_of(generator), outcomes=[index])
        writer.detector([index])
    for index, observable in enumerate(observables):
        writer.add(_measurement_of(observable), outcomes=[index])
        writer.observable(index, [index])
    return writer.circuit()


def _measurement_of(pauli: stim.PauliString) -> str:
    product = "*".join(f"{'IXYZ'[pauli[qubit]]}{qubit}" for qubit in pauli.pauli_indices())
    return f"MPP {product}" if product else "MPAD 0"
