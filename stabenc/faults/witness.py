"""Faults as the user sees them: named by their place in the source, and put into the circuit."""

from collections.abc import Sequence

import stim

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.operations import Operation
from stabenc.faults.effects import Cause
from stabenc.faults.verdict import Fault


def _factors(cause: Cause) -> list[tuple[str, int]]:
    return [(letter, qubit) for letter, qubit in zip(cause.letters, cause.site.qubits, strict=True) if letter != "I"]


def as_fault(cause: Cause, operations: Sequence[Operation], given: GivenCircuit) -> Fault:
    pauli = "*".join(f"{letter}{qubit}" for letter, qubit in _factors(cause)) or None
    if cause.site.position < 0:
        return Fault(None, None, pauli)
    operation = operations[cause.site.position]
    return Fault(given.source_line(operation.line), str(operation), pauli, given.line_word)


def with_faults(operations: Sequence[Operation], causes: Sequence[Cause], width: int, gate: str = "{}") -> stim.Circuit:
    """An outcome is flipped by a Pauli that anticommutes with the measurement, on both sides of it."""
    after: dict[int, list[tuple[str, int]]] = {}
    for cause in causes:
        position = cause.site.position
        if cause.site.qubits:
            after.setdefault(position, []).extend(_factors(cause))
            continue
        measured = operations[position]
        for side in (position - 1, position)[: 2 - measured.resets]:
            after.setdefault(side, []).append(("Z" if measured.letters[0] == "X" else "X", measured.qubits[0]))
    lines = []
    for position, operation in enumerate(["", *operations], -1):
        lines += [str(operation), *(f"{gate.format(letter)} {qubit}" for letter, qubit in after.get(position, ()))]
    circuit = stim.Circuit("\n".join(lines))
    return circuit + stim.Circuit(f"I {width - 1}") if circuit.num_qubits < width else circuit
