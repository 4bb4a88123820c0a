"""What the exporters take."""

import stim

from stabenc.base.errors import StabencError
from stabenc.build.built import Built
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.instructions import check_records

Exportable = Built | Chunk | stim.Circuit


def chunk_or_circuit(given: object, function: str) -> Chunk | stim.Circuit:
    """Returns a builder's chunk, which is written with its notes, or else a circuit that is written as it is."""
    if isinstance(given, Built):
        return given._chunk
    if isinstance(given, Chunk):
        return given if given.source_operations is None else given.circuit
    if isinstance(given, stim.Circuit):
        check_records(given)
        return given
    kinds = "an Encoder, a Preparation, a DeviceEncoder or a stim.Circuit"
    raise StabencError(f"{function} takes {kinds}, not a {type(given).__name__}")


def ancillas_of(chunk: Chunk) -> range:
    """Returns the qubits of a builder's chunk whose final state does not matter."""
    return range(chunk.code.n, chunk.circuit.num_qubits)
