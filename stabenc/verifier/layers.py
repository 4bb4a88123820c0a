"""Paulis that follow a circuit, some of them only on an outcome."""

from collections.abc import Sequence
from typing import NamedTuple

import stim


class Layers(NamedTuple):
    """Paulis to apply always, and for each measurement those to apply where its outcome is 1."""

    always: stim.PauliString
    by_outcome: dict[int, stim.PauliString]


def as_circuit(layers: Layers, measurements: Sequence[int]) -> stim.Circuit:
    offsets = {position: index - len(measurements) for index, position in enumerate(measurements)}
    lines = [f"{'IXYZ'[layers.always[qubit]]} {qubit}" for qubit in layers.always.pauli_indices()]
    for position, pauli in layers.by_outcome.items():
        lines += [f"C{'IXYZ'[pauli[qubit]]} rec[{offsets[position]}] {qubit}" for qubit in pauli.pauli_indices()]
    return stim.Circuit("\n".join(lines))
