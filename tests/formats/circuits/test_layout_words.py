import cirq
import pytest
import qiskit

from stabenc import StabencError, StabilizerCode, verify

CODE = StabilizerCode(["ZZI", "IIX"])  # Only qubit 2 is in |+>, so the order matters.
QASM = "OPENQASM 2.0; qreg flag[1]; qreg data[3]; cx data[0],data[1]; h data[2];"


@pytest.mark.parametrize(
    "layout", ["data", "1..3", "data[0..2]", "2..1,3", "data[1] 1 data[2]", ["data"], range(1, 4), "123"]
)
def test_ways_to_name_the_qubits(layout):
    assert verify(CODE, QASM, qubits=layout)


def test_a_range_may_run_downwards():
    assert verify(CODE, "H 3\nCX 5 4", qubits="5..3") and not verify(CODE, "H 3\nCX 5 4", qubits="3..5")


@pytest.mark.parametrize(
    "layout, cause",
    [
        ("date", r"a register \(flag, data\)"),
        ("flag", "must name 3 different"),
        ("data[1..3]", "that register has 3 qubits"),
        ("0..999999999", "past the limit"),
        ("1...3", "a range such as"),
    ],
)
def test_what_names_no_qubits_is_refused(layout, cause):
    with pytest.raises(StabencError, match=cause):
        verify(CODE, QASM, qubits=layout)


def test_qiskit_registers():
    flag, data = qiskit.QuantumRegister(1, "flag"), qiskit.QuantumRegister(3, "data")
    circuit = qiskit.QuantumCircuit(flag, data)
    circuit.cx(data[0], data[1])
    circuit.h(data[2])
    assert all(verify(CODE, circuit, qubits=layout) for layout in ("data", data, [data], data[:]))


@pytest.mark.parametrize("form", ["data{}", "data_{}", "data[{}]"])
def test_cirq_qubits_that_share_a_name(form):
    data = [cirq.NamedQubit(form.format(index)) for index in (8, 9, 10)]
    circuit = cirq.Circuit(cirq.X(cirq.NamedQubit("a")), cirq.CX(data[0], data[1]), cirq.H(data[2]))
    assert verify(CODE, circuit, qubits="data") and verify(CODE, circuit, qubits=",".join(map(str, data)))


def test_a_range_of_line_qubits():
    a, b, c = cirq.LineQubit.range(4, 7)
    assert verify(CODE, cirq.Circuit(cirq.CX(a, b), cirq.H(c)), qubits="4..6")


def test_cirq_qubits_whose_names_are_digits():
    flag, a, b, c = map(cirq.NamedQubit, "0123")
    circuit = cirq.Circuit(cirq.X(flag), cirq.CX(b, c), cirq.H(a))
    assert verify(CODE, circuit, qubits=verify(CODE, circuit, qubits="find").layout)
