"""Faults as the user sees them: named by their place in the source, and put into the circuit."""

from collections.abc import Iterator, Sequence

import stim

from stabenc.circuits.names import Names
from stabenc.circuits.operations import ADDED, Operation
from stabenc.faults.causes import Cause
from stabenc.faults.verdict import Fault


def as_fault(cause: Cause, operations: Sequence[Operation], names: Names) -> Fault:
    """The cause in the words of the source."""
    pauli = names.product(cause.factors()) if cause.site.qubits else None
    if cause.site.position < 0:
        return Fault(None, None, pauli)
    operation = operations[cause.site.position]
    line = None if operation.line == ADDED else operation.line
    return Fault(line, names.operation(operation), pauli, names.line_word, operation.is_unsettled)


def with_faults(operations: Sequence[Operation], causes: Sequence[Cause], width: int, gate: str = "{}") -> stim.Circuit:
    """Returns the circuit with these faults as Pauli gates, each written by the format `gate`.

    An outcome is flipped by a Pauli that anticommutes with the measurement, on both sides of it.
    """
    after: dict[int, list[tuple[str, int]]] = {}
    for cause in causes:
        position = cause.site.position
        if cause.site.qubits:
            after.setdefault(position, []).extend(cause.factors())
            continue
        measured = operations[position]
        flip = "Z" if measured.letters[0] == "X" else "X", measured.qubits[0]
        after.setdefault(position - 1, []).append(flip)
        if not measured.resets:
            after.setdefault(position, []).append(flip)
    lines = []
    for position, text in enumerate(["", *_without_read_out(operations)], -1):
        lines += [text, *(f"{gate.format(letter)} {qubit}" for letter, qubit in after.get(position, ()))]
    circuit = stim.Circuit("\n".join(lines))
    return circuit + stim.Circuit(f"I {width - 1}") if circuit.num_qubits < width else circuit


def _without_read_out(operations: Sequence[Operation]) -> Iterator[str]:
    """Stim text for each operation. Padding keeps the other outcomes in their places."""
    is_read_out: list[bool] = []
    for operation in operations:
        if operation.kind == "read_out":
            yield "MPAD 0"
        else:
            yield "" if any(is_read_out[offset] for offset in operation.records) else str(operation)
        if operation.has_outcome:
            is_read_out.append(operation.kind == "read_out")
