import pytest
import qiskit.qasm2
import qiskit.qasm3
import stim
from qiskit.quantum_info import Operator

import stabenc
from stabenc.circuits.gates import NAMES
from stabenc.export.qasm import to_qasm
from tests.export.reading import is_unitary_of, tableau_of
from tests.oracles import make_code

LOADS = {"qasm": qiskit.qasm2.loads, "qasm3": qiskit.qasm3.loads}


@pytest.mark.parametrize("name", NAMES)
def test_every_gate_of_ours_has_its_unitary_in_qiskit_and_reads_back(name):
    circuit = stim.Circuit(f"I 0 1\n{name} 1 0")
    text = to_qasm(circuit, [])
    assert is_unitary_of(Operator(qiskit.qasm2.loads(text)).data, circuit, "little")
    assert tableau_of(text, 2) == circuit.to_tableau()


@pytest.mark.parametrize("kind", LOADS)
def test_qiskit_loads_an_encoder(kind):
    encoder = stabenc.encode(make_code(6, 2, 1, pinned=True), "packed")
    assert is_unitary_of(Operator(LOADS[kind](stabenc.to_text(encoder, kind))).data, encoder.circuit, "little")


@pytest.mark.parametrize("kind, version", [("qasm", 2), ("qasm3", 3)])
def test_measurements_fill_the_bits_in_order_and_in_their_bases(kind, version):
    circuit = stim.Circuit("RX 1\nTICK\nMX 1\nR 1\nM 1 0\nDETECTOR rec[-1]")
    loaded = LOADS[kind](to_qasm(circuit, ["a note"], version))
    steps = [(each.name, *(loaded.find_bit(bit).index for bit in each.qubits + each.clbits)) for each in loaded]
    in_x = [("reset", 1), ("h", 1), ("h", 1), ("measure", 1, 0)]
    assert steps == [*in_x, ("reset", 1), ("measure", 1, 1), ("measure", 0, 2)]
