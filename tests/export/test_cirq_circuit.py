import cirq
import pytest
import stim

import stabenc
from stabenc import StabencError, StabilizerCode, verify
from stabenc.circuits.gates import NAMES
from tests.export.reading import is_unitary_of


@pytest.mark.parametrize("name", NAMES)
def test_every_gate_of_a_stim_circuit_keeps_its_unitary(name):
    circuit = stim.Circuit(f"I 0 1\n{name} 1 0")
    assert is_unitary_of(cirq.read_json(json_text=cirq.to_json(stabenc.to_cirq(circuit))).unitary(), circuit, "big")


def test_idle_qubits_and_chosen_qubits():
    code = StabilizerCode(["ZIZI"])
    encoder = stabenc.encode(code, "packed")
    assert cirq.read_json(json_text=stabenc.to_text(encoder, "cirq")).all_qubits() == set(cirq.LineQubit.range(4))
    qubits = cirq.GridQubit.rect(2, 2)[::-1]
    circuit = stabenc.to_cirq(encoder, qubits)
    assert verify(code, circuit) and verify(code, circuit.untagged, qubits=qubits)
    assert not verify(code, circuit.untagged)
    with pytest.raises(StabencError, match="4 different"):
        stabenc.to_cirq(encoder, qubits[:3])


def test_coordinates_move_no_qubit_off_the_line():
    circuit = stabenc.to_cirq(stim.Circuit("QUBIT_COORDS(4, 5) 0\nH 0 2"))
    assert circuit.all_qubits() == set(cirq.LineQubit.range(3))


def test_what_is_no_circuit_is_refused():
    with pytest.raises(StabencError, match="not a str"):
        stabenc.to_cirq("H 0")
