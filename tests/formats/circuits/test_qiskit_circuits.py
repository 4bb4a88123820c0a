import pytest
import qiskit
import qiskit.qasm3

import stabenc
from stabenc import StabilizerCode, verify
from tests.formats.circuits.authors import in_qiskit

BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])


def test_a_routed_qiskit_circuit_is_followed_to_its_final_layout():
    code, line = stabenc.named_code("five"), qiskit.transpiler.CouplingMap.from_line(8)
    made = qiskit.transpile(in_qiskit(code), basis_gates=["rz", "sx", "cz"], coupling_map=line, seed_transpiler=1)
    assert verify(code, made) and verify(code, qiskit.qasm3.dumps(made), qubits=made.layout.final_index_layout())


def test_qiskit_measurements_keep_their_order_and_their_bits():
    circuit = qiskit.QuantumCircuit(4, 2)
    circuit.h(0), circuit.cx(0, 1), circuit.measure(3, 1), circuit.h(2), circuit.measure(2, 0)
    verdict = verify(BELL, circuit)
    assert verdict.checks == [((0,), 0)] and "outcomes have c[1] = 0" in str(verdict)


def test_a_transpiled_input_is_where_it_starts():
    circuit = qiskit.QuantumCircuit(3)
    circuit.cx(0, 1), circuit.cx(0, 2)
    line = qiskit.transpiler.CouplingMap.from_line(5)
    for start in ([0, 1, 2], [4, 0, 2], [1, 3, 0]):
        routed = qiskit.transpile(circuit, coupling_map=line, initial_layout=start, seed_transpiler=1)
        assert verify(REPETITION, routed, [0]) and not verify(REPETITION, routed, [1])
        assert str(verify(REPETITION, routed)).startswith(f"verified: input {start[0]} (inferred")


def test_a_qiskit_subcircuit_may_measure():
    part, whole = qiskit.QuantumCircuit(4, 1), qiskit.QuantumCircuit(4, 1)
    part.cx(0, 1), part.cx(0, 2), part.cx(1, 3), part.cx(2, 3), part.measure(3, 0)
    whole.append(part.to_instruction(), range(4), [0])
    assert verify(REPETITION, whole).checks == [((0,), 0)]


@pytest.mark.parametrize("letters, holds", [("XX", True), ("XZ", False)])
def test_qiskits_pauli_gate(letters, holds):
    circuit = qiskit.QuantumCircuit(2)
    circuit.h(0), circuit.cx(0, 1), circuit.pauli(letters, [0, 1])
    assert verify(BELL, circuit).ok == holds
