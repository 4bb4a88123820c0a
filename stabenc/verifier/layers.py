"""Paulis that follow a circuit, some of them only on an outcome."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import stim

from stabenc.circuits.operations import ADDED, Operation
from stabenc.circuits.records import CircuitWriter
from stabenc.verifier.dilation import Record


class PauliLayers(NamedTuple):
    """Paulis to apply always, and for each measurement those to apply where its outcome is 1."""

    always: stim.PauliString
    by_outcome: dict[int, stim.PauliString]


def _factors(pauli: stim.PauliString) -> Iterator[tuple[str, int]]:
    return (("IXYZ"[pauli[qubit]], qubit) for qubit in pauli.pauli_indices())


def _with_controls(layers: PauliLayers, controls: dict[int, str]) -> stim.Circuit:
    lines = [f"{letter} {qubit}" for letter, qubit in _factors(layers.always)]
    for position, pauli in layers.by_outcome.items():
        lines += [f"C{letter} {controls[position]} {qubit}" for letter, qubit in _factors(pauli)]
    return stim.Circuit("\n".join(lines))


def as_circuit(layers: PauliLayers, measurements: Sequence[int]) -> stim.Circuit:
    """Returns the Paulis as a Stim circuit, whose `rec` targets count back through these measurements."""
    writer = CircuitWriter()
    writer.add(outcomes=measurements)
    return _with_controls(layers, dict(zip(layers.by_outcome, writer.targets(layers.by_outcome), strict=True)))


def as_unitary(layers: PauliLayers, records: Sequence[Record]) -> stim.Circuit:
    """Returns the Paulis as gates on a dilation, where each outcome has a qubit."""
    return _with_controls(layers, {position: str(records[position].qubit) for position in layers.by_outcome})


def as_operations(layers: PauliLayers, measurements: int) -> list[Operation]:
    """Returns the Paulis as operations, to follow a circuit that makes so many measurements."""
    offsets: dict[tuple[str, int], list[int]] = {}
    for position, pauli in layers.by_outcome.items():
        for factor in _factors(pauli):
            offsets.setdefault(factor, []).append(position - measurements)
    gates = [Operation("gate", letter, (qubit,), ADDED) for letter, qubit in _factors(layers.always)]
    return gates + [
        Operation("feedback", f"C{letter}", (qubit,), ADDED, letter, records=tuple(records))
        for (letter, qubit), records in offsets.items()
    ]
