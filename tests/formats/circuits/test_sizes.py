"""A short circuit that unrolls past a limit is refused without being unrolled, which would take hours."""

import cirq
import pytest
import qiskit

from stabenc import Limits, StabilizerCode, verify
from stabenc.base.errors import InputError, LimitError

BELL = StabilizerCode(["XX", "ZZ"])
HEADER = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[2] q; qubit[10000] r; bit c; h q[0]; cx q[0], q[1];\n'
DOUBLINGS = "gate g0 a, b, d { h a; }" + "".join(
    f"gate g{level + 1} a, b, d {{ g{level} a, b, d; g{level} a, b, d; }}" for level in range(23)
)
QUBIT = cirq.LineQubit(0)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("for int i in [0:1000000000] x q[0];", "line 4: .* gates"),
        ("for int i in [0:1000000000] { }", "line 4: .* gates"),
        ("for int i in [0:30000000] x q[0];\n" * 2, "line 5: .* gates"),
        ("for int i in [0:20000] for int j in [10000:i] for int k in [0:100] x q[0];", "line 4: .* gates"),
        ("for int i in [0:40000000] if (i >= 0) { x q[0]; x q[0]; }", "line 4: .* gates"),
        ("for int i in [0:40000] { const int last = 40000; for int j in [0:last] x q[0]; }", "line 4: .* gates"),
        ("for int i in [0:40000] x r[0:9999];", "line 4: .* gates"),
        ("h r;\n" * 6000, "line 5003: .* gates"),
        (DOUBLINGS + "\ng23 r[0], r[1], r[2];" * 3, "line 6: .* gates"),
        ("for int i in [0:40000000] c = measure q[0];", "line 4: .* measurements"),
        ("for int i in [0:20000000] { h q[0]; reset q[0]; }", "line 4: .* resets"),
        ("// stabenc qubits: a b\n// stabenc helpers:" + " q" * 100_000, "100,002 qubits"),
    ],
    ids=lambda text: text[:50],
)
def test_openqasm_past_a_limit(body, message):
    with pytest.raises(LimitError, match=message):
        verify(BELL, HEADER + body)


def test_a_loop_whose_rounds_differ_is_refused_ahead_when_just_past_the_limit():
    # Unrolling would stop at the qubit that does not exist, with another error.
    body = "for int i in [0:10000] { for int j in [0:i] x q[0]; if (i == 300) x q[2]; }"
    with pytest.raises(LimitError, match="line 4: .* gates"):
        verify(BELL, HEADER + body)


def test_counting_ahead_refuses_nothing_within_the_limit():
    text = HEADER.replace("qubit[10000] r;", "") + "for int i in [1:250] for int j in [1:i] id q[0];"
    gates = 2 + 250 * 251 // 2
    assert verify(BELL, text, limits=Limits(max_gates=gates))
    with pytest.raises(LimitError):
        verify(BELL, text, limits=Limits(max_gates=gates - 1))


def test_resets_of_fresh_qubits_are_no_measurements():
    text = "OPENQASM 3;\nqubit[2] q;\nfor int i in [1:20] { reset q; id q; }\nh q[0]; cx q[0], q[1];"
    assert verify(BELL, text, limits=Limits(max_qubits=5))


def repeated(times, *operations):
    return cirq.Circuit(cirq.CircuitOperation(cirq.FrozenCircuit(operations), repetitions=times))


@pytest.mark.parametrize("form", [cirq.Circuit, cirq.to_json])
@pytest.mark.parametrize(
    ("circuit", "message"),
    [
        (repeated(10**9, cirq.H(QUBIT)), "gates"),
        (repeated(3 * 10**7, cirq.T(QUBIT)) * 2, "moment 2: .* gates"),
        (repeated(10**7, cirq.measure(QUBIT)), "moment 1: .* measurements"),
        (repeated(10**7, cirq.H(QUBIT), cirq.reset(QUBIT)), "moment 1: .* resets"),
    ],
)
def test_cirq_past_a_limit(circuit, message, form):
    with pytest.raises(LimitError, match=message):
        verify(BELL, form(circuit))


def test_cirq_subcircuits_that_double():
    circuit = cirq.FrozenCircuit(cirq.H(QUBIT))
    for _ in range(40):
        circuit = cirq.FrozenCircuit([cirq.CircuitOperation(circuit)] * 2)
    with pytest.raises(LimitError, match="moment 1: .* gates"):
        verify(BELL, circuit)


def test_a_huge_gate_in_cirqs_json_is_not_built():
    text = cirq.to_json(cirq.Circuit(cirq.I(QUBIT))).replace('"num_qubits": 1', '"num_qubits": 1000000000')
    with pytest.raises(LimitError, match="line 11: 1,000,000,000 qubits"):
        verify(BELL, text)


@pytest.mark.parametrize("width", [2, 3])
def test_qiskit_definitions_that_double(width):
    circuit = qiskit.QuantumCircuit(width)
    circuit.h(0)
    for level in range(40):
        gate = qiskit.circuit.Gate(f"level{level}", width, [])
        gate.definition, circuit = circuit, qiskit.QuantumCircuit(width)
        circuit.append(gate, circuit.qubits, copy=False)
        circuit.append(gate, circuit.qubits, copy=False)
    with pytest.raises(LimitError, match="instruction 1: .* gates"):
        verify(BELL, circuit)


def test_counting_takes_qiskits_shared_instances_for_its_own():
    circuit = qiskit.QuantumCircuit(4)
    circuit.reset(0)
    circuit.append(qiskit.circuit.library.C3XGate(), circuit.qubits)
    with pytest.raises(InputError, match="instruction 2: .* non-Clifford"):
        verify(BELL, circuit)


def test_qiskit_loops_that_are_past_the_limit_together():
    circuit = qiskit.QuantumCircuit(2)
    for _ in range(2):
        with circuit.for_loop(range(2 * 10**7)):
            circuit.h(0)
    with pytest.raises(LimitError, match="instruction 2: .* gates"):
        verify(BELL, circuit)
