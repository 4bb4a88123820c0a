import json
import xml.etree.ElementTree as xml

import cirq
import numpy as np
import pytest
import qiskit
import stim
import stimcirq
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from bench import other_tools
from stabenc import StabencError, StabilizerCode, verify
from stabenc.circuits.gates import NAMES
from stabenc.export.qasm import to_qasm
from stabenc.formats.circuits.qasm_gates import SIGNATURES
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from tests.oracles import codes, encodes, make_code

HEADER = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\n'
BELL = StabilizerCode(["XX", "ZZ"])
A, B = cirq.LineQubit.range(2)


def tableau_of(circuit, n):
    return (read_circuit(circuit, Request(n, stabenc.Limits())).circuit + stim.Circuit(f"I {n - 1}")).to_tableau()


@given(
    codes(st.integers(1, 7), pinned=None),
    st.sampled_from(["stim", "cirq", "qasm", "qasm3"]),
    st.sampled_from([None, "plus"]),
)
def test_exports_read_back_with_their_inputs(code, kind, state):
    encoder = stabenc.encode(code, "packed", state=state)
    text = stabenc.to_text(encoder, kind)
    verdict = verify(code, text)
    assert verdict and verdict.inputs == encoder.inputs and not verdict.inputs_inferred
    assert tableau_of(text, code.n) == encoder.circuit.to_tableau()


@pytest.mark.parametrize("name", NAMES)
def test_every_gate_of_ours_has_the_same_unitary_in_cirq_and_qasm(name):
    circuit = stim.Circuit(f"I 0 1\n{name} 1 0")
    expected = circuit.to_tableau().to_unitary_matrix(endian="big")
    loaded = cirq.read_json(json_text=cirq.to_json(stabenc.to_cirq(circuit)))
    assert cirq.allclose_up_to_global_phase(loaded.unitary(), expected, atol=1e-6)
    assert tableau_of(to_qasm(circuit, []), 2) == circuit.to_tableau()


def test_idle_qubits_and_chosen_qubits_in_cirq():
    code = StabilizerCode(["ZIZI"])
    encoder = stabenc.encode(code)
    assert cirq.read_json(json_text=stabenc.to_text(encoder, "cirq")).all_qubits() == set(cirq.LineQubit.range(4))
    qubits = cirq.GridQubit.rect(2, 2)[::-1]
    circuit = stabenc.to_cirq(encoder, qubits)
    assert (
        verify(code, circuit) and verify(code, circuit.untagged, qubits=qubits) and not verify(code, circuit.untagged)
    )
    with pytest.raises(StabencError, match="4 different"):
        stabenc.to_cirq(encoder, qubits[:3])


def test_a_name_stays_text_in_every_export():
    code = StabilizerCode(["ZZ"], name='x\nX 0\rx q[0];\n# stabenc inputs: 1\u2028</text><script>&"\0')
    encoder = stabenc.encode(code)
    for kind in ("stim", "qasm", "cirq"):
        text = stabenc.to_text(encoder, kind)
        assert tableau_of(text, 2) == encoder.circuit.to_tableau() and verify(code, text).inputs == encoder.inputs
    picture = xml.fromstring(stabenc.to_text(encoder, "svg"))
    assert "<script>" in "".join(picture.itertext()) and "input q0" in "".join(picture.itertext())


def test_qasm_features():
    text = """OPENQASM 2.0; // a comment; with a semicolon
    include "qelib1.inc";
    gate half(lambda) a { rz(lambda / 2) a; }
    gate bell a, b { half(pi) a; sx a; barrier a; half(2^0 * pi) a; CX a,
        b; }
    qreg left[1]; qreg right[1]; creg c[2];
    reset left; barrier left, right;
    bell left, right;"""
    assert verify(BELL, text)


@pytest.mark.parametrize(
    "line, message",
    [
        ("t q[0];", "t is a non-Clifford"),
        ("rz(0.1) q[0];", r"rz\(0.1\) is a non-Clifford"),
        ("rz(pi/2+1e-5) q[0];", "non-Clifford"),
        ("measure q[0] -> c[0];", "not a declared bit"),
        ("for int i in [0:1] h q[i];", "OpenQASM 2 has no loops"),
        ("h q[2];", "not a declared"),
        ("cx q[0],q[0];", "twice"),
        ("foo q;", "not defined"),
        ("h q[0]", "semicolon"),
        ("barrier q\nh q[0];", "cannot read"),
        ("rz(__import__('os')) q[0];", "cannot work out"),
        ("rz(9^9^9^9) q[0];", "cannot work out"),
        ("qreg r[1000000000];", "--max-qubits"),
        ('include "/etc/hosts";', "only qelib1"),
        (
            "gate g0 a {h a;}" + "".join(f"gate g{i + 1} a {{g{i} a; g{i} a;}}" for i in range(60)) + "g60 q[0];",
            "--max-gates",
        ),
    ],
)
def test_refused_qasm(line, message):
    with pytest.raises(StabencError, match=f"line 4: .*{message}"):
        verify(BELL, HEADER + line)


@pytest.mark.parametrize(
    "operations, message",
    [
        ([cirq.Z(A) ** 0.1], "non-Clifford"),
        ([cirq.T(A), cirq.H(A), cirq.T(A)], "non-Clifford"),
        ([cirq.CZ(A, B) ** 0.5], "non-Clifford"),
        ([cirq.depolarize(0.0001).on(A)], "noise"),
        ([cirq.X(A).with_classical_controls("m")], "classical control"),
        (
            [cirq.CircuitOperation(cirq.FrozenCircuit(cirq.H(A)), repetitions=10**12, use_repetition_ids=False)],
            "--max-gates",
        ),
        ([cirq.H(cirq.LineQubit(10**9))], "--max-qubits"),
        ([cirq.H(cirq.GridQubit(0, 0))], "--layout"),
    ],
)
def test_refused_cirq(operations, message):
    for form in (cirq.Circuit(operations), cirq.to_json(cirq.Circuit(operations))):
        with pytest.raises(StabencError, match=message):
            verify(BELL, form)


def test_cirq_features():
    repeated = cirq.CircuitOperation(cirq.FrozenCircuit(cirq.S(A)), repetitions=-3)
    circuit = cirq.Circuit(
        cirq.reset(B),
        cirq.H(A).with_tags(cirq.VirtualTag()),
        repeated,
        cirq.S(A) ** -1,
        cirq.global_phase_operation(1j),
        cirq.CX(A, B),
    )
    assert verify(BELL, circuit) and verify(BELL, circuit.freeze()) and verify(BELL, cirq.to_json(circuit))
    assert verify(BELL, cirq.to_json(stimcirq.stim_circuit_to_cirq_circuit(stim.Circuit("RX 0\nR 1\nCXSWAP 0 1"))))
    for text in ('{"cirq_type": "Nope"}', json.dumps([1]), "{"):
        with pytest.raises(StabencError, match="JSON"):
            verify(BELL, text)


@pytest.mark.parametrize(
    "name",
    sorted({each.name for each in qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS if each.num_qubits < 4} - {"u0", "delay"}),
)
def test_qasm_gates_agree_with_qiskit(name):
    count, n = SIGNATURES[name]
    for quarters in np.random.default_rng(0).integers(-4, 5, (12, count)):
        angles = f"({','.join(f'{each}*pi/2' for each in quarters)})" if count else ""
        text = f"{HEADER.replace('[2]', f'[{n}]')}{name}{angles} {','.join(f'q[{q}]' for q in range(n))};"
        loaded = qiskit.qasm2.loads(text, custom_instructions=qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
        matrix = qiskit.quantum_info.Operator(loaded).data
        try:
            qiskit.quantum_info.Clifford.from_matrix(matrix)
        except qiskit.QiskitError:
            with pytest.raises(StabencError, match="non-Clifford"):
                tableau_of(text, n)
        else:
            assert cirq.allclose_up_to_global_phase(
                tableau_of(text, n).to_unitary_matrix(endian="little"), matrix, atol=1e-6
            )


def test_qiskit_loads_our_qasm():
    encoder = stabenc.encode(make_code(6, 2, 1, pinned=True))
    matrix = qiskit.quantum_info.Operator(qiskit.qasm2.loads(stabenc.to_text(encoder, "qasm"))).data
    assert cirq.allclose_up_to_global_phase(
        matrix, encoder.circuit.to_tableau().to_unitary_matrix(endian="little"), atol=1e-6
    )


@pytest.mark.parametrize("tool", other_tools.TOOLS)
@pytest.mark.parametrize("name", ["five", "steane", "eight", "surface:3"])
def test_other_tools_encoders_get_the_right_verdict(tool, name):
    pytest.importorskip(tool)
    plain = stabenc.named_code(name)
    for signs in np.random.default_rng(1).choice([1, -1], (3, plain.d)).tolist():
        code = StabilizerCode([each * sign for each, sign in zip(plain.generators, signs, strict=True)])
        circuit = other_tools.TOOLS[tool](code)
        verdict = verify(code, circuit)
        as_stim = read_circuit(circuit, Request(code.n, stabenc.Limits())).circuit
        assert len(verdict.inputs) == code.k and verdict.ok == encodes(code, as_stim, verdict.inputs)
        assert verdict.ok or (tool in ("qldpc", "mqt.qecc") and verdict.repair is not None)
