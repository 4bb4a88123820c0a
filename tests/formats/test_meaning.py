"""A circuit means what its own library or standard says that it means."""

import json

import cirq
import pytest
import qiskit
import sympy

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, verify

BELL, REPETITION = StabilizerCode(["XX", "ZZ"]), StabilizerCode(["ZZI", "IZZ"])
PLUS, PLUS_I = StabilizerCode(["X"]), StabilizerCode(["Y"])
Q = cirq.LineQubit.range(4)
A, B, C = sympy.symbols("a b c")


def test_whole_numbers_divide_as_each_version_says():
    body = "qreg q[1]; h q[0];\nrz({}*pi) q[0];"
    assert verify(PLUS_I, "OPENQASM 2.0;" + body.format("1/2")) and verify(PLUS_I, "OPENQASM 3;" + body.format("1./2"))
    with pytest.warns(StabencWarning, match="line 2: .*1/2 is 0"):
        assert verify(PLUS, "OPENQASM 3.0;" + body.format("1/2"))
    with pytest.raises(StabencError, match="line 2: OpenQASM 2 and 3 disagree on 1/2"):
        verify(PLUS, body.format("1/2"))


def test_a_caret_is_a_power_only_in_version_2():
    body = "qreg q[1]; h q[0]; rz((1^1)*pi/2) q[0];"
    assert verify(PLUS_I, "OPENQASM 2.0;" + body) and verify(PLUS, "OPENQASM 3.0;" + body)


@pytest.mark.parametrize(
    "line",
    [
        "pow(213820) @ rz(1.5708) q;",
        "gate g(t) a { rz(213820 * t) a; } g(1.5708) q;",
        "gate g a { rz(1.5708) a; } pow(213820) @ g q;",
        "gate g a { pow(4) @ rz(1.5708) a; } pow(53455) @ g q;",
        "gate g0 a { rz(1.5708) a; }" + "".join(f"gate g{i + 1} a {{ g{i} a; g{i} a; }}" for i in range(18)) + "g18 q;",
    ],
)
def test_angles_are_multiplied_before_they_are_rounded(line):
    with pytest.raises(StabencError, match="non-Clifford"):
        verify(PLUS, f"OPENQASM 3.0; qubit q; h q; {line}")


def test_a_small_power_of_a_printed_angle_is_still_rounded():
    assert verify(PLUS, "OPENQASM 3.0; qubit q; h q; pow(4) @ rz(1.5708) q;").rounding == pytest.approx(1.47e-5, 0.01)


@pytest.mark.parametrize(
    "loop",
    [
        "for int i in [1:2] { cx q[0], q[i]; }",
        "for uint[8] i in [1:-1:0] cx q[0], q[i + 1];",
        "for int i in {2, 1} { cx q[0], q[i]; }",
        "const int n = 3; for i in [0:n - 1] for int j in [i + 1:n - 1] { if (i == 0) cx q[i], q[j]; else id q[j]; }",
        "cx q[0], q[1:2]; for int i in [2:1] x q[1];",
    ],
)
def test_for_loops(loop):
    assert verify(REPETITION, f"OPENQASM 3; qubit[3] q; {loop}").inputs == [0]
    assert not verify(REPETITION, f"OPENQASM 3; qubit[3] q; {loop} {loop.removeprefix('const int n = 3;')}")


@pytest.mark.parametrize(
    "text, message",
    [
        ("OPENQASM 3;\nqubit[2] q;\nctrl( ) @ x q[0],q[1];", "line 3: cannot work out"),
        ("OPENQASM 3; qubit q;\nfor i in [0:99999] for j in [0:i] x q;", "line 2: .*--max-gates"),
        ("OPENQASM 3; qubit q;\n#pragma braket unitary([[0, 1], [1, 0]]) q", "line 2: .*acts on qubits"),
        ("// an encoder\ncx d[0], d[1];", "line 2: .*no OPENQASM line"),
        (json.dumps({"commands": [], "qubits": []}), "pytket"),
    ],
)
def test_a_refusal_names_the_true_cause(text, message):
    with pytest.raises(StabencError, match=message):
        verify(BELL, text)


def test_a_comment_after_many_plain_lines():
    text = "OPENQASM 2.0;\nqreg q[2];\n" + "h q[0];\n" * 8 + "z q[0]; // phase\ncx q[0],q[1];\n"
    assert verify(StabilizerCode(["ZZ"]), text)


@pytest.mark.parametrize(
    "condition",
    [
        cirq.BitMaskKeyCondition("a", bitmask=3, target_value=3, equal_target=True),
        cirq.BitMaskKeyCondition("a", bitmask=3, target_value=1, equal_target=True),
        cirq.BitMaskKeyCondition("a", bitmask=2),
        sympy.Xor(A, B),
        sympy.Eq(A + B, 1),
    ],
    ids=str,
)
def test_cirq_conditions_hold_where_cirqs_simulator_finds_that_they_do(condition):
    start = [cirq.X(Q[2]), cirq.measure(Q[2], key="a"), cirq.measure(Q[3], key="b"), cirq.measure(Q[2], key="c")]
    circuit = cirq.Circuit(map(cirq.Moment, [*start, cirq.X(Q[0]).with_classical_controls(condition)]))
    (flipped,) = cirq.Simulator().run(circuit + cirq.measure(Q[0], key="out")).measurements["out"][0]
    assert verify(StabilizerCode(["-Z" if flipped else "Z"]), circuit)


def test_a_condition_that_only_looks_like_a_parity_is_refused():
    measured = [cirq.measure(Q[2], key=key) for key in "abc"]
    mixed = sympy.Eq(sympy.Xor(A, B), C)  # To sympy, a truth value does not equal a number.
    with pytest.raises(StabencError, match="moment 4: .*not a parity"):
        verify(PLUS, cirq.Circuit(measured, cirq.X(Q[0]).with_classical_controls(mixed)))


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
        assert str(verify(REPETITION, routed)).startswith(f"verified: inputs {start[0]} (inferred")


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


def test_a_preparation_on_chosen_cirq_qubits_reads_back():
    code = stabenc.named_code("steane")
    prepared = stabenc.prepare(code, effort="quick")
    assert stabenc.check_faults(
        code, stabenc.to_cirq(prepared, cirq.GridQubit.rect(1, prepared.counts.qubits)[::-1]), 1
    )


@pytest.mark.parametrize("text", ["1 0\n0 1\nsigns = 0 1", "1 0 +\n0 1 -", "1 0\n0 1\nLz = 0 1"])
def test_nothing_beside_a_circuits_matrix_is_dropped(text):
    with pytest.raises(StabencError):
        verify(StabilizerCode(["Z"]), text)
