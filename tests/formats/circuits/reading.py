"""What a reader makes of a unitary circuit."""

import stim

import stabenc
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request


def tableau_of(circuit, n):
    return (read_circuit(circuit, Request(n, stabenc.Limits())).circuit + stim.Circuit(f"I {n - 1}")).to_tableau()
