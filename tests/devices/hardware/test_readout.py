import cirq
import cirq_google
import networkx as nx
import pytest

from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.hardware.readout import Readout, early_measurement_warning, readout_of
from tests.devices.placing import RestrictedDevice

PAIR = nx.path_graph(cirq.LineQubit.range(2))


@pytest.mark.parametrize(
    "device, expected",
    [
        ("line:2", Readout.RESET),
        ("line:1", Readout.RESET),
        (RestrictedDevice(PAIR, cirq.CZ, cirq.MeasurementGate), Readout.REPEATED),
        (RestrictedDevice(PAIR, cirq.CZ), Readout.NONE),
    ],
)
def test_the_most_that_a_device_allows(device, expected):
    assert readout_of(load_chip(device, (), (), None), cirq.CZ) is expected


@pytest.mark.parametrize(
    "device, is_googles",
    [("willow_pink", True), ("sycamore", True), (cirq_google.Sycamore, True), ("grid:7x7", False)],
    ids=range(4),
)
def test_only_an_early_measurement_on_googles_devices_gets_a_warning(device, is_googles):
    chip, a, b = load_chip(device, (), (), None), cirq.GridQubit(5, 5), cirq.GridQubit(5, 6)
    early = cirq.Circuit.from_moments(cirq.measure(a), cirq.measure(b))  # Each is its qubit's last operation.
    assert ("1 measurement before" in (early_measurement_warning(chip, early) or "")) == is_googles
    assert early_measurement_warning(chip, cirq.Circuit.from_moments(cirq.X(a), cirq.measure_each(a, b))) is None
