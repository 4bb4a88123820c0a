"""Reading an export back."""

import cirq
import stim

from stabenc.base.limits import DEFAULT_LIMITS
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request


def tableau_of(text, n):
    return (read_circuit(text, Request(n, DEFAULT_LIMITS)).circuit + stim.Circuit(f"I {n - 1}")).to_tableau()


def is_unitary_of(matrix, circuit, endian):
    return cirq.allclose_up_to_global_phase(matrix, circuit.to_tableau().to_unitary_matrix(endian=endian), atol=1e-6)
