"""Fault-tolerant states on devices, also on those that cannot reset or cannot go on after a measurement."""

import cirq
import networkx as nx
import pytest
import stim

import stabenc
from stabenc import StabencError, named_code
from stabenc.devices import tolerant
from stabenc.devices.hardware.graph_device import GraphDevice
from tests.devices.placing import RestrictedDevice, quick
from tests.measured_oracles import tolerated
from tests.preparation.tolerance import assert_tolerant

GRID = nx.relabel_nodes(nx.grid_2d_graph(4, 5), lambda at: cirq.GridQubit(*at))


class MeasuresLast(GraphDevice):
    def validate_circuit(self, circuit):
        super().validate_circuit(circuit)
        if any(map(cirq.is_measurement, circuit[:-1].all_operations())):
            raise ValueError("only the last moment may measure")


@pytest.mark.slow
@pytest.mark.parametrize(
    "device, name, state, faults",
    [
        ("weber", "steane", "zero", 1),
        ("weber", "five", "plus", 1),
        ("rainbow", "steane", "plus", 1),
        ("rainbow", "surface:3", "zero", 1),
        ("rainbow", "repetition:8", "plus", 2),
        ("sycamore", "shor", "zero", 1),
        (MeasuresLast(GRID), "five", "zero", 1),
        (MeasuresLast(GRID), "repetition:6", "plus", 2),
    ],
)
def test_all_measurements_come_last(device, name, state, faults):
    code = named_code(name)
    placed = quick(code, device, state=state, faults=faults)
    placed.device.validate_circuit(placed.circuit)
    assert placed.circuit.are_all_measurements_terminal() and len(set(placed.ancillas)) == len(placed.ancillas) > 0
    assert_tolerant(code, placed, placed.stim_circuit)


@pytest.mark.slow
def test_failing_that_an_ancilla_that_gave_zero_is_used_again_without_a_reset(monkeypatch):
    monkeypatch.setattr(tolerant, "_in_one_round", lambda *_: [])
    code = named_code("five")
    placed = quick(code, "rainbow", state="zero", faults=1, seed=1)
    placed.device.validate_circuit(placed.circuit)
    assert len(set(placed.ancillas)) < len(placed.ancillas)
    circuit = placed.noisy_stim_circuit(0).without_noise()
    checks = [check.measurements for check in placed.checks]
    assert tolerated(circuit, checks, code.generators + placed.logical_z, "XYZ", 1) == 1
    exported = stabenc.to_text(placed, "stim", numbering="device")
    assert "R" not in {each.name for each in stim.Circuit(exported)} and stabenc.check_faults(code, exported, 1)


@pytest.mark.slow
def test_refusals_name_what_the_device_lacks():
    blind = RestrictedDevice(GRID, cirq.CZ, cirq.PhasedXZGate)
    with pytest.raises(StabencError, match="the device takes no measurements"):
        quick(named_code("steane"), blind, state="zero", faults=1)
    assert quick(named_code("repetition:3"), blind, state="plus", faults=1).counts.measurements == 0
    with pytest.raises(StabencError, match="found no circuit .* all its measurements last"):
        quick(named_code("five"), MeasuresLast(nx.path_graph(cirq.LineQubit.range(5))), state="zero", faults=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, device",
    [("steane", "willow_pink"), ("five", "grid:4x4"), ("surface:3", "sycamore"), ("steane", "heavy-hex:5")],
)
def test_fault_tolerant_states(name, device):
    code = named_code(name)
    placed = quick(code, device, state="zero", faults=1)
    placed.device.validate_circuit(placed.circuit)
    assert len(placed.ancillas) == placed.counts.measurements > 0
    assert_tolerant(code, placed, placed.stim_circuit)
    for file_format in ("cirq", "stim", "qasm", "qasm3"):
        assert stabenc.check_faults(code, stabenc.to_text(placed, file_format, numbering="device"), 1)


@pytest.mark.slow
def test_no_room_for_ancillas_is_said():
    with pytest.raises(StabencError, match="more free qubits"):
        quick(named_code("steane"), "line:7", state="zero", faults=1)
