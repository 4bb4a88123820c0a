"""Whatever kind of circuit was built, the rest of stabenc takes it as a chunk."""

import dataclasses
import pickle
import re

import cirq
import pytest
import stim

import stabenc
from stabenc.base.errors import SynthesisError
from stabenc.build.built import certify_chunk
from stabenc.circuits.given import feedback_for
from tests.circuits.flow_oracle import assert_has_its_flows
from tests.measured_oracles import is_right
from tests.pins import BUILT, built

_QUICK = [kind for kind in BUILT if kind not in ("prepare color", "prepare golay")]
KINDS = [pytest.param(kind, marks=[] if kind.startswith("encode") else [pytest.mark.slow]) for kind in _QUICK]


@pytest.mark.parametrize("kind", KINDS)
def test_its_chunk_does_what_its_attributes_say(kind):
    made = built(kind)
    chunk = made._chunk
    assert (chunk.code, chunk.block.state, list(chunk.checks)) == (made.code, made.state, made.checks)
    assert chunk.circuit.num_measurements == made.counts.measurements
    assert chunk.circuit.num_detectors == len(made.checks)
    flows = assert_has_its_flows(chunk)
    if made.state is None:
        assert len(flows.logicals) == 2 * made.code.k == 2 * len(chunk.inputs)
    elif chunk.circuit.num_qubits < 20:
        exact = stim.Circuit(re.sub("QUBIT_COORDS.*", "", str(chunk.circuit))) + feedback_for(
            chunk.frame, made.counts.measurements
        )
        assert is_right(made.code, exact, [], chunk.block.fixed_by.paulis())


@pytest.mark.slow
def test_a_placed_chunk_has_the_moments_and_the_places_of_the_native_circuit():
    placed = built("place steane")
    circuit = placed._chunk.circuit
    places = circuit.get_final_qubit_coordinates()
    assert circuit.num_ticks == len(placed.circuit) - 1
    assert [places[number] for number in range(7)] == [[qubit.row, qubit.col] for qubit in placed.qubits]


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_certified_as_it_is_now(kind):
    made = built(kind)
    assert certify_chunk(made._chunk).state == made.state and certify_chunk(pickle.loads(pickle.dumps(made))._chunk)
    error = cirq.Y(made.qubits[0]) if isinstance(made, stabenc.DeviceEncoder) else stim.Circuit("Y 0")
    with pytest.raises(SynthesisError, match="withheld"):
        certify_chunk(dataclasses.replace(made, circuit=made.circuit + error)._chunk)


def test_a_replaced_circuit_loses_the_shortcut_of_a_gate_array():
    encoder = built("encode eight")
    noisy = dataclasses.replace(encoder, circuit=encoder.circuit + stim.Circuit("X_ERROR(0) 0"))
    with pytest.raises(stabenc.StabencError, match="noise"):
        certify_chunk(noisy._chunk)
