import pytest
from qiskit.transpiler import CouplingMap

from stabenc import StabencError
from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.hardware.couplers import as_couplers
from stabenc.devices.hardware.named import DEVICES, Named, heavy_hex


@pytest.mark.parametrize("distance", [3, 5, 7])
def test_heavy_hex_is_numbered_as_in_qiskit(distance):
    theirs = CouplingMap.from_heavy_hex(distance).get_edges()
    assert set(map(frozenset, heavy_hex(distance))) == set(map(frozenset, theirs))


@pytest.mark.parametrize(
    "name, qubits, couplers", [("grid:3x4", 12, 17), ("LINE:7", 7, 6), ("heavy-hex:3", 19, 20), ("sycamore", 54, 88)]
)
def test_sizes(name, qubits, couplers):
    chip = load_chip(name, (), (), None)
    assert (chip.name, len(chip.whole), chip.whole.number_of_edges()) == (name.lower(), qubits, couplers)


def test_one_entry_adds_a_device(monkeypatch):
    monkeypatch.setitem(
        DEVICES, "test-ring:N", lambda n: Named(as_couplers([(i, (i + 1) % n, 0.01) for i in range(n)]))
    )
    chip = load_chip("test-ring:5", (), (), None)
    assert chip.name == "test-ring:5" and list(map(chip.rates.error_of, chip.whole.edges)) == [0.01] * 5
    with pytest.raises(StabencError, match="and test-ring:N, or give a file"):
        load_chip("test-ring:0", (), (), None)
