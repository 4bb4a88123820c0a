import cirq
import pytest
import qiskit
import stim

from stabenc import StabencError, StabencWarning, StabilizerCode, verify

PINNED = StabilizerCode(["ZZI", "IZZ"], logical_x=["XXX"], logical_z=["ZII"])
FOUR = StabilizerCode(["XXXX", "ZZZZ"])
HEADER = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[4]; creg c[1];\n'
FAN_OUT = "\ncx q[0],q[1]; cx q[0],q[2];"


def in_cirq():
    a, b, c = cirq.LineQubit.range(3)
    return cirq.Circuit(cirq.H(a), cirq.T(a), cirq.CX(a, b), cirq.CX(a, c))


def in_qiskit():
    circuit = qiskit.QuantumCircuit(3)
    circuit.initialize([0.6, 0.8j], 0)
    circuit.cx(0, [1, 2])
    return circuit


@pytest.mark.parametrize(
    "circuit",
    [
        f"{HEADER}h q[0]; t q[0];{FAN_OUT}",
        f"{HEADER}reset q; u3(0.1,0.2,0.3) q[0];{FAN_OUT}",
        "R 0 1 2\nH 0\nT 0\nCX 0 1 0 2",
        stim.Circuit("H 0\nS[T] 0\nCX 0 1 0 2"),
        in_cirq(),
        in_qiskit(),
    ],
)
def test_what_makes_a_stated_input_is_set_aside(circuit):
    with pytest.warns(StabencWarning, match="state of input 0 .* was set aside"):
        assert verify(PINNED, circuit, [0])
    with pytest.raises(StabencError, match="non-Clifford.* verifies with inputs=\\[0\\]"):
        verify(PINNED, circuit)
    for options in ({"inputs": [1]}, {"state": "plus"}):
        with pytest.raises(StabencError, match="non-Clifford"):
            verify(PINNED, circuit, **options)


@pytest.mark.parametrize(
    "gates",
    [
        f"{FAN_OUT} t q[0];",
        f"t q[0]; t q[1];{FAN_OUT}",
        f"measure q[0] -> c[0]; t q[0];{FAN_OUT}",
        "cx q[0],q[1]; t q[0];",
    ],
)
def test_any_other_non_clifford_gate_is_refused(gates):
    with pytest.raises(StabencError, match="t is a non-Clifford gate"):
        verify(PINNED, HEADER + gates, [0])


def test_clifford_gates_on_an_input_still_count():
    assert not verify(PINNED, f"{HEADER}x q[0];{FAN_OUT}", [0])
    assert verify(PINNED, f"{HEADER}t q[0];{FAN_OUT} tdg q[0];", [0]).set_aside == []
    with pytest.warns(StabencWarning):
        assert verify(PINNED, f"{HEADER}t q[0];\nx q[0];{FAN_OUT}", [0]).repair is not None


def test_several_inputs_in_a_layout_that_is_found():
    prepared = "h q[3]; cx q[3],q[1]; cu1(0.3) q[3],q[1];\n"
    encoder = "cx q[3],q[0]; cx q[1],q[0]; h q[2]; cx q[2],q[0]; cx q[2],q[1]; cx q[2],q[3];"
    with pytest.warns(StabencWarning, match="inputs 1 3 on line 2"):
        assert verify(FOUR, HEADER + prepared + encoder, [3, 1], qubits="find")
