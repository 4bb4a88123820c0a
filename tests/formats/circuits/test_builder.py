"""What counts as one operation, and so has faults on all its qubits at once."""

import cirq
import pytest
import qiskit

from stabenc import Limits, StabencError
from stabenc.circuits.parts import operations_in
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request

QUBITS = cirq.LineQubit.range(5)
A, B = QUBITS[:2]


def operations_of(circuit):
    return [(each.letters, each.qubits) for each in operations_in(read_circuit(circuit, Request(2, Limits())).parts)]


def subcircuit(*operations):
    return cirq.CircuitOperation(cirq.FrozenCircuit(operations))


def under_control(operation):
    return operations_of(cirq.Circuit(cirq.measure(QUBITS[4], key="m"), operation.with_classical_controls("m")))[1:]


@pytest.mark.parametrize("copies", [2, 3, 4])
def test_a_parallel_gate_is_its_copies(copies):
    circuit = cirq.Circuit(cirq.ParallelGate(cirq.H, copies).on(*QUBITS[:copies]))
    assert [qubits for _, qubits in operations_of(circuit)] == [(qubit,) for qubit in range(copies)]


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        (subcircuit(cirq.X(A), cirq.Z(B)), [("X", (0,)), ("Z", (1,))]),
        (subcircuit(cirq.Y.on_each(QUBITS[:4])), [("Y", (qubit,)) for qubit in range(4)]),
        (cirq.ParallelGate(cirq.X, 2).on(A, B), [("X", (0,)), ("X", (1,))]),
        (subcircuit(cirq.H(A), cirq.Z(A), cirq.H(A)), [("X", (0,))]),
        (cirq.X(A) * cirq.Z(B), [("XZ", (0, 1))]),
        (cirq.wait(A, B, nanos=10), []),
    ],
)
def test_cirq_operations_under_a_condition(operation, expected):
    assert under_control(operation) == expected


@pytest.mark.parametrize("width", [1, 4])
def test_a_subcircuit_under_a_condition_must_be_a_pauli(width):
    controlled = subcircuit(cirq.H.on_each(QUBITS[:width])).with_classical_controls("m")
    coin = cirq.LineQubit(9)
    with pytest.raises(StabencError, match="moment 3: .* only Pauli gates may be"):
        read_circuit(cirq.Circuit(cirq.H(coin), cirq.measure(coin, key="m"), controlled), Request(2, Limits()))


@pytest.mark.parametrize("convert", [qiskit.QuantumCircuit.to_gate, qiskit.QuantumCircuit.to_instruction])
def test_a_qiskit_instruction_on_two_qubits_is_one_under_a_condition_too(convert):
    pair, circuit = qiskit.QuantumCircuit(2), qiskit.QuantumCircuit(3, 1)
    pair.x(0)
    pair.z(1)
    circuit.measure(2, 0)
    with circuit.if_test((0, 1)):
        circuit.append(convert(pair), [1, 0])
    assert operations_of(circuit)[1:] == [("XZ", (1, 0))]
