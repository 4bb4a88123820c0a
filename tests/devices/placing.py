"""What the tests of devices share."""

from functools import cache

import cirq
import cirq_google
import numpy as np
import stimcirq

import stabenc
from stabenc import verify
from stabenc.devices.hardware.graph_device import GraphDevice
from tests.oracles import encodes

WILLOW = cirq_google.engine.load_device_noise_properties("willow_pink")
_WILLOW_MODEL = cirq_google.NoiseModelFromGoogleNoiseProperties(WILLOW)


@cache
def process_infidelity(operation):
    """Of one gate under Cirq's own noise model of Willow."""
    ideal, noisy = cirq.kraus_to_superoperator(cirq.kraus(operation)), np.eye(4 ** len(operation.qubits))
    for moment in cirq.Circuit(operation).with_noise(_WILLOW_MODEL):
        assert moment.qubits == set(operation.qubits)
        noisy = cirq.kraus_to_superoperator(cirq.kraus(moment)) @ noisy
    return 1 - np.vdot(ideal, noisy).real / len(ideal)


def quick(code, device, **options):
    return stabenc.to_device(code, device, effort="quick", **options)


def assert_placed(code, placed):
    placed.device.validate_circuit(placed.circuit)
    assert all(len({len(operation.qubits) for operation in moment}) == 1 for moment in placed.circuit)
    sites = placed.qubits + placed.helpers
    assert placed.circuit.all_qubits() == set(sites) and len(set(placed.qubits)) == code.n
    assert placed.counts.two_qubit == sum(len(operation.qubits) == 2 for operation in placed.circuit.all_operations())
    inputs = list(map(sites.index, placed.inputs))
    if placed.native_gate == "CZ":
        as_stim = stimcirq.cirq_circuit_to_stim_circuit(
            placed.circuit, qubit_to_index_dict={q: i for i, q in enumerate(sites)}
        )
        assert encodes(code, as_stim, inputs, *((placed.logical_x, placed.logical_z) if inputs else ()))
    if len(sites) <= 7:
        expected = placed.stim_circuit.to_tableau().to_unitary_matrix(endian="big")
        assert cirq.allclose_up_to_global_phase(placed.circuit.unitary(sites), expected, atol=1e-5)
    verdict = verify(code, cirq.read_json(json_text=stabenc.to_text(placed, "cirq")))
    assert verdict and verdict.inputs == inputs


class RestrictedDevice(GraphDevice):
    def __init__(self, graph, *gates):
        super().__init__(graph)
        self.gateset = cirq.Gateset(*gates)

    def validate_operation(self, operation):
        if operation not in self.gateset or (
            len(operation.qubits) == 2 and operation.qubits not in self.metadata.nx_graph.edges
        ):
            raise ValueError("not native")
