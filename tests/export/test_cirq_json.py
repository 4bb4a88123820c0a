import cirq
import pytest
import stim

import stabenc
from stabenc.circuits.gates import NAMES
from stabenc.export.cirq_json import unitary_as_json
from tests.export.reading import is_unitary_of
from tests.oracles import make_code


@pytest.mark.parametrize("name", NAMES)
def test_every_gate_of_ours_has_its_unitary_in_cirq(name):
    circuit = stim.Circuit(f"I 0 1\n{name} 1 0")
    assert is_unitary_of(cirq.read_json(json_text=unitary_as_json(circuit, [])).unitary(), circuit, "big")


def test_cirq_loads_what_to_cirq_makes_in_the_moments_that_it_would_choose():
    encoder = stabenc.encode(make_code(6, 2, 1, pinned=True), "packed")
    loaded = cirq.read_json(json_text=stabenc.to_text(encoder, "cirq"))
    assert loaded == stabenc.to_cirq(encoder)
    assert loaded.moments == cirq.Circuit(loaded.all_operations()).moments


def test_a_circuit_with_no_gates_keeps_its_notes():
    loaded = cirq.read_json(json_text=unitary_as_json(stim.Circuit(), ['a "note"']))
    assert (len(loaded), loaded.tags) == (0, ('a "note"',))
