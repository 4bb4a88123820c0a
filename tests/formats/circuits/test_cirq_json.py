import cirq
import pytest
import stim

import stabenc
from stabenc.circuits.gates import NAMES
from stabenc.export.cirq_json import unitary_as_json
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request


@pytest.mark.parametrize("name", NAMES)
def test_our_own_json_reader_and_writer_agree_with_cirq(name):
    circuit = stim.Circuit(f"I 0 1\n{name} 1 0")
    text, expected = unitary_as_json(circuit, []), circuit.to_tableau()
    loaded = cirq.read_json(json_text=text)
    assert cirq.allclose_up_to_global_phase(loaded.unitary(), expected.to_unitary_matrix(endian="big"), atol=1e-6)
    for form in (text, cirq.to_json(loaded), cirq.to_json(loaded.freeze())):
        assert (read_circuit(form, Request(2, stabenc.Limits())).circuit + stim.Circuit("I 1")).to_tableau() == expected
