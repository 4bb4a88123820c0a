import cirq
import networkx as nx
import pytest

from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.hardware.readout import Readout, readout_of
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
