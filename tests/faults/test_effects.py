"""A fault belongs to one of the source's own operations."""

import cirq
import pytest
import qiskit

from stabenc import StabencError, StabilizerCode, check_faults
from tests.faults.cats import cat

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
PAIRS = [(0, 1), (1, 2), (2, 3), (0, 4), (3, 4)]
STIM = "H 0\nCX 0 1 1 2 2 3 0 4 3 4\nM 4\n"
QASM = (
    "OPENQASM 3.0; qubit[5] q; bit c; h q[0];" + "".join(f"cx q[{a}],q[{b}];" for a, b in PAIRS) + "c = measure q[4];\n"
)
Q = cirq.LineQubit.range(5)


def in_cirq(*ending):
    return cirq.Circuit(cirq.H(Q[0]), (cirq.CX(Q[a], Q[b]) for a, b in PAIRS), cirq.measure(Q[4], key="m"), ending)


def in_qiskit(gate, *arguments):
    circuit = qiskit.QuantumCircuit(5, 1)
    circuit.h(0), circuit.cx(*zip(*PAIRS, strict=True)), circuit.measure(4, 0)
    getattr(circuit, gate)(*arguments)
    return circuit


@pytest.mark.parametrize(
    "circuit",
    [
        STIM + "MZZ 0 1",
        STIM + "MPP X0*X1*X2*X3",
        QASM + "rzz(pi) q[0],q[1];",
        QASM + "rxx(0) q[0],q[1];",
        QASM + "gate both a, b { z a; z b; } both q[0],q[1];",
        QASM + "if (c) rzz(pi) q[0],q[1];",
        QASM + "cp(0.3) q[0],q[1]; cp(-0.3) q[0],q[1];",
        in_cirq(cirq.ZZ(Q[0], Q[1])),
        cirq.to_json(in_cirq(cirq.ZZ(Q[0], Q[1]))),
        in_cirq(cirq.DensePauliString("XXXX").on(*Q[:4])),
        in_cirq(cirq.measure_single_paulistring(cirq.Z(Q[0]) * cirq.Z(Q[1]))),
        in_qiskit("pauli", "ZZ", [0, 1]),
        in_qiskit("pauli", "XXXX", range(4)),
    ],
    ids=lambda circuit: str(circuit)[-30:],
)
def test_an_operation_on_several_qubits_has_faults_on_all_of_them(circuit):
    found = check_faults(cat(4), circuit, 1)
    assert found.verdict and found.orders == {"X": 0, "Z": 1} and found.faults[0].pauli.count("*") == 1


@pytest.mark.parametrize(
    "circuit",
    [
        STIM + "Z 0 1",
        QASM + "z q[0:1]; barrier q; gate all a, b, c, d { x a; x b; x c; x d; } all q[0],q[1],q[2],q[3];",
        in_cirq(cirq.ParallelGate(cirq.X, 4).on(*Q[:4]), cirq.wait(*Q, nanos=10)),
        in_qiskit("z", [0, 1]),
    ],
    ids=lambda circuit: str(circuit)[-30:],
)
def test_gates_that_are_only_written_together_fail_apart(circuit):
    assert check_faults(cat(4), circuit, 1)


def test_a_measurement_of_very_many_qubits():
    n = 30
    pairs = " ".join(f"{qubit} {qubit + 1}" for qubit in range(n - 1))
    text = f"H 0\nCX {pairs}\nMPP {'*'.join(f'X{qubit}' for qubit in range(n))}\n"
    assert check_faults(cat(n), text, 2).orders == {"X": 0, "Z": 2}
    text += "".join(f"CX {qubit} {n} {qubit + 1} {n}\nMR {n}\n" for qubit in range(n - 1))
    assert check_faults(cat(n), text, 1).orders == {"X": 1, "Z": 1}


def test_too_many_faults_on_one_operation_are_refused():
    n = 24
    checks = "".join(f"MPP Z{qubit}\n" for qubit in range(n))
    text = f"MPP {'*'.join(f'Z{qubit}' for qubit in range(n))}\n{checks}Z 0"
    code = StabilizerCode([f"Z{qubit}" for qubit in range(n)])
    assert check_faults(code, text, 1)
    with pytest.raises(StabencError, match="operation on 24 qubits on line 1"):
        check_faults(code, text, 2)
