import xml.etree.ElementTree as xml

import cirq
import cirq_google
import networkx as nx
import numpy as np
import pytest

from stabenc import StabencError, StabilizerCode, named_code, verify
from tests.devices.placing import RestrictedDevice, assert_placed, quick


@pytest.mark.slow
@pytest.mark.parametrize("gates", [(cirq.CNOT, cirq.PhasedXZGate), (cirq.SQRT_ISWAP, cirq.XPowGate, cirq.ZPowGate)])
def test_any_cirq_device_with_a_graph(gates):
    ring = nx.cycle_graph(cirq.NamedQubit.range(6, prefix="site "))
    placed = quick(named_code("five"), RestrictedDevice(ring, *gates))
    assert_placed(named_code("five"), placed)
    assert xml.fromstring(placed.layout_svg()).tag.endswith("svg")
    with pytest.raises(StabencError, match="takes none of"):
        quick(named_code("five"), RestrictedDevice(ring, cirq.PhasedXZGate))


@pytest.mark.slow
@pytest.mark.parametrize("device", ["willow_pink", "sycamore"])
def test_a_changed_native_circuit_is_caught(device):
    code = named_code("five")
    placed = quick(code, device)
    flipped, turned = placed.circuit.copy(), placed.circuit.copy()
    flipped.append(cirq.X(placed.qubits[0]))
    turned.insert(2, cirq.X(placed.qubits[0]) ** 0.01)
    assert {failure.kind for failure in verify(code, flipped).failures} == {"sign"}
    with pytest.raises(StabencError, match="non-Clifford"):
        verify(code, turned)


@pytest.mark.slow
def test_every_stabilizer_measures_plus_one_on_the_virtual_engine():
    code = StabilizerCode(["XZZXI", "-IXZZX", "XIXZZ", "-ZXIXZ"])
    placed = quick(code, "willow_pink")
    engine = cirq_google.engine.create_noiseless_virtual_engine_from_latest_templates()
    for generator in code.generators:
        support = [placed.qubits[qubit] for qubit in generator.pauli_indices()]
        turns = [(cirq.Y**-0.5)(placed.qubits[qubit]) for qubit in generator.pauli_indices("X")]
        message = cirq.Moment((cirq.X**0.3)(placed.inputs[0]))
        circuit = cirq.Circuit(
            message, *placed.circuit, cirq.Moment(turns), cirq.Moment(cirq.measure(*support, key="m"))
        )
        bits = engine.get_sampler("willow_pink").run(circuit, repetitions=50).measurements["m"]
        assert np.all(generator.sign * (-1.0) ** bits.sum(axis=1) == 1)
