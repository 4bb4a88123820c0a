import pytest
from qiskit.transpiler import CouplingMap

from stabenc.devices.hardware.named import heavy_hex


@pytest.mark.parametrize("distance", [3, 5, 7])
def test_heavy_hex_is_numbered_as_in_qiskit(distance):
    theirs = CouplingMap.from_heavy_hex(distance).get_edges()
    assert set(map(frozenset, heavy_hex(distance))) == set(map(frozenset, theirs))
