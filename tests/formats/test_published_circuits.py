"""The forms in which people publish circuits, with Qiskit's and Cirq's own compilers as the authors."""

import cirq
import cirq_google
import numpy as np
import pytest
import qiskit
import qiskit.qasm3
import stim
import stimcirq
from qiskit.circuit import library
from qiskit.quantum_info import Clifford, Operator

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, verify
from stabenc.circuits.gates import NAMES
from stabenc.export.cirq_json import unitary_as_json
from stabenc.formats.circuits.qasm_gates import SIGNATURES, standard_gate
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from tests.oracles import make_code

BELL, REPETITION = StabilizerCode(["XX", "ZZ"]), StabilizerCode(["ZZI", "IZZ"])
A, B = cirq.LineQubit.range(2)
QISKIT_GATES = library.get_standard_gate_name_mapping()
QISKIT_NAMES = {"U": "u", "CX": "cx", "i": "id", "phase": "p", "cphase": "cp", "U1q": "r", "Rz": "rz", "RZZ": "rzz"}


def in_qiskit(code):
    """From Qiskit's own synthesis, so that it has the runs of gates that a transpiler rewrites."""
    tableau = stim.Tableau.from_stabilizers(code.generators, allow_redundant=True, allow_underconstrained=True)
    labels = (
        [str(each)[0] + str(each)[:0:-1].replace("_", "I") for each in map(side, range(code.n))]
        for side in (tableau.x_output, tableau.z_output)
    )
    return Clifford.from_dict(dict(zip(("destabilizer", "stabilizer"), labels, strict=True))).to_circuit()


@pytest.mark.parametrize(
    "name",
    sorted(
        name
        for name, (_, n) in SIGNATURES.items()
        if n < 3 and QISKIT_NAMES.get(name, name) in QISKIT_GATES and name != "delay"
    ),
)
def test_every_gates_matrix_is_qiskits(name):
    gate = QISKIT_GATES[QISKIT_NAMES.get(name, name)]
    for angles in np.random.default_rng(0).uniform(-4, 4, (3, SIGNATURES[name][0])).tolist():
        theirs = Operator(gate.base_class(*angles)).reverse_qargs()
        assert theirs.equiv(Operator(standard_gate(name, tuple(angles)).unitary()))


@pytest.mark.parametrize("gates", [["rz", "sx", "x", "cz"], ["rz", "sx", "x", "ecr"], ["u", "cx"], ["rx", "ry", "rxx"]])
@pytest.mark.parametrize("level", [1, 3])
def test_transpiled_encoders(gates, level):
    for seed, code in enumerate([stabenc.named_code("five"), stabenc.named_code("eight"), make_code(7, 2, 5)]):
        made = qiskit.transpile(in_qiskit(code), basis_gates=gates, optimization_level=level, seed_transpiler=seed)
        layout = made.layout and made.layout.final_index_layout()  # Level 3 drops swaps, and renumbers instead.
        assert verify(code, made)
        assert all(verify(code, writer.dumps(made), qubits=layout) for writer in (qiskit.qasm2, qiskit.qasm3))
        made.y(0)
        assert not verify(code, made)


def test_a_routed_qiskit_circuit_is_followed_to_its_final_layout():
    code, line = stabenc.named_code("five"), qiskit.transpiler.CouplingMap.from_line(8)
    made = qiskit.transpile(in_qiskit(code), basis_gates=["rz", "sx", "cz"], coupling_map=line, seed_transpiler=1)
    assert verify(code, made) and verify(code, qiskit.qasm3.dumps(made), qubits=made.layout.final_index_layout())


@pytest.mark.parametrize("gate", ["t", "rz(1e-4)", "rx(2e-5)", "ry(0.3)"])
def test_one_non_clifford_gate_anywhere_is_refused(gate):
    code = stabenc.named_code("five")
    made = qiskit.transpile(
        in_qiskit(code), basis_gates=["rz", "sx", "x", "cz"], optimization_level=3, seed_transpiler=0
    )
    lines = qiskit.qasm2.dumps(made).splitlines()
    for position in range(3, len(lines) + 1):
        for qubit in (position % 5, (position + 2) % 5):
            with pytest.raises(StabencError, match="line .*non-Clifford"):
                verify(code, "\n".join([*lines[:position], f"{gate} q[{qubit}];", *lines[position:]]))


def test_rounding_is_stated_and_cannot_add_up():
    start = "OPENQASM 2.0; qreg q[2]; ry(1.5708) q[0]; cx q[0],q[1];\n"
    assert "3.7e-06 rad in all, with a tolerance of 5e-06" in str(verify(BELL, start))
    with pytest.raises(StabencError, match="add up"):
        verify(BELL, start + "rz(4e-6) q[0]; cx q[0],q[1];\n" * 1000)


@pytest.mark.parametrize(
    "text",
    [
        '/* a\nb */ OPENQASM 3; include "stdgates.inc"; qubit a; qubit[1] b;'
        " gphase(π/3); U(π/2, 0, π) a; ctrl @ x a, b;",
        "OPENQASM 3.0; h $0; negctrl @ x $0, $1; pow(2) @ inv @ sx $1; delay[10ns] $0; barrier;",
        'OPENQASM 2.0; include "hqslib1.inc"; qreg q[2]; U1q(pi/2,pi/2) q;'
        " ZZ q[0],q[1]; Rz(-pi/2) q; z q[0]; U1q(-pi/2,pi/2) q[1];",
        "OPENQASM 2.0; opaque unused a; opaque delay(t) a; qreg q[2]; h q[0]; delay(100) q[0]; cx q[0],q[1];",
        "OPENQASM 2.0; qreg q[2]; h q; t q[0]; cp(pi/2) q[0],q[1]; tdg q[0]; cp(pi/2) q[1],q[0]; h q[1];",
        "OPENQASM 2.0; gate x a { h a; } qreg q[2];\n" + "x q[0];\n" * 9 + "cx q[0],q[1];\n",
        "OPENQASM 2.0;\rqreg q[2];\r// hidden?\rh q[0];\r// \u2028 z q[0]; \f z q[1];\ncx q[0],q[1];",
    ],
)
def test_dialects(text):
    assert verify(BELL, text)


@pytest.mark.parametrize(
    "line, message", [("cx q[1],q[1];", "twice"), ("h q[2];", "not a declared"), ("magic q[0];", "opaque")]
)
def test_a_fault_among_many_plain_lines_keeps_its_line(line, message):
    with pytest.raises(StabencError, match=f"line 22: .*{message}"):
        verify(BELL, "OPENQASM 2.0; opaque magic a; qreg q[2];\n" + "h q[0];\n" * 20 + f"{line}\n" + "h q[0];\n" * 20)


def test_lines_end_where_stim_ends_them(tmp_path):
    for ending in "\u2028\f\r\x85":
        text = f"CX 0 1\n# left out:{ending}CX 0 2\n"
        (tmp_path / "c.stim").write_bytes(text.encode())
        for form in (text, tmp_path / "c.stim"):
            with pytest.warns(StabencWarning, match="line 2: Stim ends a line only at a line feed"):
                assert not verify(REPETITION, form)


def test_tableaus_and_matrices(tmp_path):
    code = stabenc.named_code("five")
    clifford = Clifford(in_qiskit(code))
    tableau = stabenc.encode(code).circuit.to_tableau()
    assert all(verify(code, form) for form in (clifford, tableau, repr(tableau)))
    np.save(tmp_path / "m.npy", clifford.tableau)
    np.savetxt(tmp_path / "m.txt", clifford.tableau, "%d")
    with pytest.warns(StabencWarning, match="images of X0"):
        assert all(verify(code, form) for form in (clifford.tableau, tmp_path / "m.npy", tmp_path / "m.txt"))
        assert verify(code, clifford.symplectic_matrix.tolist()).ok == (not clifford.phase[5:9].any())
    with pytest.raises(StabencError, match="not the images of a Clifford"):
        verify(BELL, np.ones((4, 4)))


def test_layouts_and_noise():
    text = "R 6 16\nREPEAT 3 {\nCX 11 6 11 16\nDEPOLARIZE2(0.1) 11 6\n}\nMPP(0.1) Z11*Z16\nDETECTOR(11) rec[-1]"
    assert verify(REPETITION, text, qubits=[6, 11, 16], ignore_noise=True).inputs == [1]
    assert not verify(REPETITION, text, qubits=[6, 11, 15], ignore_noise=True)
    with pytest.raises(StabencError, match="line 4: .*--ignore-noise"):
        verify(REPETITION, text, qubits=[6, 11, 16])
    assert verify(BELL, cirq.Circuit(cirq.H(A), cirq.CX(A, B)).with_noise(cirq.depolarize(0.1)), ignore_noise=True)


@pytest.mark.parametrize("line", ["S[T] 0", "S_DAG[T:x] 0", "I[R_X(theta=0.1*pi)] 0", "SPP[R_PAULI(0.3)] X0*X1"])
def test_tags_that_stand_for_other_gates(line):
    circuit = stim.Circuit(f"H 0\nCX 0 1\n{line}")
    converted = stimcirq.stim_circuit_to_cirq_circuit(circuit)
    for form in (circuit, str(circuit), converted, cirq.to_json(converted)):
        with pytest.raises(StabencError, match="non-Clifford"):
            verify(BELL, form)


def test_any_other_tag_gets_a_warning():
    for form in ("H[mine] 0\nCX 0 1", cirq.Circuit(cirq.H(A).with_tags("mine"), cirq.CX(A, B))):
        with pytest.warns(StabencWarning, match="the tag 'mine'"):
            assert verify(BELL, form)


def test_gates_that_cirq_calls_equal_are_told_apart():
    turns = [cirq.PhasedXZGate(x_exponent=x, z_exponent=0, axis_phase_exponent=a) for x, a in ((1, 0), (-1, 1))]
    circuit = cirq.Circuit(cirq.ControlledGate(turn).on(A, B) for turn in turns)
    for form in (circuit, cirq.to_json(circuit)):
        found = read_circuit(form, Request(2, stabenc.Limits())).circuit.to_tableau().to_unitary_matrix(endian="big")
        assert cirq.allclose_up_to_global_phase(found, circuit.unitary(), atol=1e-6)


@pytest.mark.filterwarnings("error::stabenc.StabencWarning")
@pytest.mark.parametrize(
    "gateset", [cirq.SqrtIswapTargetGateset(), cirq_google.SycamoreTargetGateset(), cirq.CZTargetGateset()]
)
@pytest.mark.parametrize("name", ["five", "eight"])
def test_cirq_compilations_and_googles_serializer(gateset, name):
    code = stabenc.named_code(name)
    qubits = cirq.GridQubit.rect(1, code.n)
    plain = stabenc.to_cirq(
        in_stim := stim.Tableau.from_stabilizers(code.generators, allow_underconstrained=True).to_circuit(), qubits
    )
    made = cirq.optimize_for_target_gateset(plain, gateset=gateset)
    made.append(cirq.Z(qubits[0]).with_tags(cirq_google.PhysicalZTag()) for _ in range(2))
    serializer = cirq_google.CircuitSerializer()
    for form in (made, cirq.to_json(made), serializer.deserialize(serializer.serialize(made))):
        assert verify(code, form).inputs == verify(code, in_stim).inputs and verify(code, form)


def test_our_openqasm_3_and_cirq_json_are_what_those_libraries_mean():
    encoder = stabenc.encode(make_code(6, 2, 1, pinned=True))
    assert cirq.read_json(json_text=stabenc.to_text(encoder, "cirq")) == stabenc.to_cirq(encoder)
    loaded = Operator(qiskit.qasm3.loads(stabenc.to_text(encoder, "qasm3"))).data
    assert cirq.allclose_up_to_global_phase(
        loaded, encoder.circuit.to_tableau().to_unitary_matrix(endian="little"), atol=1e-6
    )


@pytest.mark.parametrize("name", NAMES)
def test_our_own_json_reader_and_writer_agree_with_cirq(name):
    circuit = stim.Circuit(f"I 0 1\n{name} 1 0")
    text, expected = unitary_as_json(circuit, []), circuit.to_tableau()
    loaded = cirq.read_json(json_text=text)
    assert cirq.allclose_up_to_global_phase(loaded.unitary(), expected.to_unitary_matrix(endian="big"), atol=1e-6)
    for form in (text, cirq.to_json(loaded), cirq.to_json(loaded.freeze())):
        assert (read_circuit(form, Request(2, stabenc.Limits())).circuit + stim.Circuit("I 1")).to_tableau() == expected
