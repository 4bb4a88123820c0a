"""A measurement of the code without noise, with which a sampled circuit ends."""

from collections.abc import Sequence

import stim

from stabenc.circuits.records import CircuitWriter


def perfect_measurement(
    generators: Sequence[stim.PauliString], observables: Sequence[stim.PauliString]
) -> stim.Circuit:
    """Returns the measurements, with a detector for each generator and an observable for each of the others."""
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
