import xml.etree.ElementTree as xml

import cirq
import pytest
import qiskit
import qiskit.qasm3
import stim
from hypothesis import given
from hypothesis import strategies as st
from qiskit.quantum_info import Operator

import stabenc
from stabenc import StabencError, StabilizerCode, verify
from stabenc.circuits.gates import NAMES
from stabenc.export.qasm import to_qasm
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from tests.oracles import codes, make_code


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


def test_qiskit_loads_our_qasm():
    encoder = stabenc.encode(make_code(6, 2, 1, pinned=True))
    matrix = qiskit.quantum_info.Operator(qiskit.qasm2.loads(stabenc.to_text(encoder, "qasm"))).data
    assert cirq.allclose_up_to_global_phase(
        matrix, encoder.circuit.to_tableau().to_unitary_matrix(endian="little"), atol=1e-6
    )


def test_our_openqasm_3_and_cirq_json_are_what_those_libraries_mean():
    encoder = stabenc.encode(make_code(6, 2, 1, pinned=True))
    assert cirq.read_json(json_text=stabenc.to_text(encoder, "cirq")) == stabenc.to_cirq(encoder)
    loaded = Operator(qiskit.qasm3.loads(stabenc.to_text(encoder, "qasm3"))).data
    assert cirq.allclose_up_to_global_phase(
        loaded, encoder.circuit.to_tableau().to_unitary_matrix(endian="little"), atol=1e-6
    )
