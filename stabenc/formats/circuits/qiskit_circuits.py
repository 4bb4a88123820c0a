"""Qiskit's `QuantumCircuit`, by way of its own OpenQASM 3 writer. A transpiled circuit's final layout is followed."""

from typing import Any

import qiskit
import qiskit.qasm3

from stabenc.circuits.given import GivenCircuit
from stabenc.errors import InputError, shorten
from stabenc.formats.circuits import qasm
from stabenc.formats.circuits.request import Request


def read(circuit: Any, request: Request) -> GivenCircuit:
    if circuit.parameters:
        raise InputError(f"the circuit has unresolved parameters: {shorten(circuit.parameters[0])}")
    # The writer lists loose qubits first, and names a transpiled circuit's otherwise.
    flat = qiskit.QuantumCircuit(qiskit.QuantumRegister(circuit.num_qubits, "qubits"), circuit.clbits, *circuit.cregs)
    try:
        flat.compose(circuit, inplace=True)
        text = qiskit.qasm3.dumps(flat.decompose(["clifford", "Clifford", "initialize"]), disable_constants=True)
    except (qiskit.QiskitError, AttributeError, TypeError) as error:
        raise InputError(f"Qiskit cannot write this circuit as gates: {shorten(error, 200)}") from None
    if request.layout is None and circuit.layout is not None:
        request = request._replace(layout=circuit.layout.final_index_layout()[: request.n])
    try:
        return qasm.read(text, request)
    except InputError as error:
        error.args = (f"in the circuit's OpenQASM 3, {error}",)
        raise
