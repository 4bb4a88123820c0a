"""The chunks that the verifier derives for other people's circuits."""

import cirq
import pytest
import stim

import stabenc
from stabenc.api.checking import checked
from stabenc.api.encoded import EncodedOptions, gate_proof, read_encoded
from stabenc.api.proving import proved_round
from stabenc.api.reading import request_for
from stabenc.base.limits import DEFAULT_LIMITS
from stabenc.verifier.chunks import chunk_of_channel, chunk_of_encoder
from stabenc.verifier.question import Asked
from tests.circuits.flow_oracle import assert_has_its_flows

REPETITION, STEANE = stabenc.named_code("repetition:3"), stabenc.named_code("steane")


def of_encoder(code, circuit, qubits=None, **asked):
    verdict, screened, _ = checked(code, circuit, request_for(code.n, DEFAULT_LIMITS, qubits, False), Asked(**asked))
    assert verdict
    return chunk_of_encoder(code, screened, verdict)


def of_channel(code, circuit, **options):
    source = read_encoded(code, circuit, EncodedOptions(**options))
    proof = gate_proof(source, None)
    assert proof.verdict
    return chunk_of_channel(proof.action.channel, proof.verdict.checks)


def test_an_encoder_on_other_qubits_keeps_its_ticks_and_coordinates():
    chunk = of_encoder(REPETITION, "QUBIT_COORDS(1, 2) 4\nCX 4 2\nTICK\nCX 4 3", [2, 3, 4])
    assert (chunk.inputs, list(chunk.block.qubits)) == ([4], [2, 3, 4])
    assert (chunk.circuit.num_ticks, chunk.circuit.get_final_qubit_coordinates()) == (1, {4: [1, 2]})
    assert [[each.letters for each in flow.start] for flow in assert_has_its_flows(chunk).logicals] == [["X"], ["Z"]]


def test_a_state_is_taken_before_its_read_out_and_with_its_frame():
    text = "RX 0 1 2\nMZZ 0 1 1 2\nMX 0 1 2"
    chunk = of_encoder(REPETITION, text, state="plus", frame=True)
    flows = assert_has_its_flows(chunk)
    assert not chunk.blocks_in and chunk.circuit.num_measurements == 5
    assert [flow.outcomes for flow in flows.generators + flows.logicals] == [[], [], []]


@pytest.mark.parametrize("name", ["five", "surface:3", "bacon-shor:3", "toric:2"])
def test_a_round_measures_each_generator_and_keeps_each_logical_operator(name):
    code = stabenc.named_code(name)
    chunk, _ = proved_round(code, stabenc.syndrome_circuit(code))
    flows = assert_has_its_flows(chunk)
    assert stabenc.verify_round(code, chunk)
    assert all(flows.measured) and not any(flow.start for flow in flows.generators)
    assert all(flow.start == (flow.end,) for flow in flows.logicals)


def test_a_gate_on_two_blocks_measures_nothing():
    chunk = of_channel(STEANE, "CX " + " ".join(f"{qubit} {qubit + 7}" for qubit in range(7)), blocks=2)
    flows = assert_has_its_flows(chunk)
    assert len(chunk.blocks_in) == len(chunk.blocks_out) == 2 and not any(flows.measured)
    assert [len(flow.start) for flow in flows.logicals] == [2, 1, 1, 2]


def test_a_teleported_block_has_its_frame_in_its_flows():
    chunk = of_channel(stabenc.StabilizerCode([], n=1), "RX 1\nMZZ 0 1\nMX 0\nSWAP 0 1", frame=True)
    assert [flow.outcomes for flow in assert_has_its_flows(chunk).logicals] == [[1], [0]]


def test_the_exporters_take_it_as_its_circuit():
    chunk = of_channel(STEANE, "H 0 1 2\nTICK\nH 3 4 5 6")
    assert stim.Circuit(stabenc.to_text(chunk)) == chunk.circuit
    assert stabenc.to_cirq(chunk) == cirq.Circuit.from_moments(
        *(cirq.H.on_each(cirq.LineQubit.range(*ends)) for ends in ((0, 3), (3, 7)))
    )
    assert stabenc.add_noise(chunk, "uniform:0.01") == stabenc.add_noise(chunk.circuit, "uniform:0.01")
    assert stabenc.verify_gate(STEANE, stabenc.to_text(chunk, "qasm"), "H 0")
