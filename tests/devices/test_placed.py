import networkx as nx
import pytest
import stim
from qiskit import qasm2
from qiskit.transpiler import CouplingMap

import stabenc
from stabenc import named_code
from stabenc.devices.hardware.named import heavy_hex
from tests.devices.placing import assert_placed, quick
from tests.oracles import encodes

RING = [(3, 5), (5, 8), (8, 13), (13, 21), (21, 34), (34, 3)]


@pytest.mark.slow
@pytest.mark.parametrize("device", [RING, set(RING), nx.DiGraph(RING), CouplingMap(RING), "heavy-hex:3"], ids=type)
def test_exports_are_on_the_devices_own_numbers(device):
    code = named_code("five")
    placed = quick(code, device)
    assert_placed(code, placed)
    couplers = set(map(frozenset, heavy_hex(3) if device == "heavy-hex:3" else RING))
    text, qasm = stabenc.to_text(placed), stabenc.to_text(placed, "qasm")
    circuit, theirs = stim.Circuit(text), qasm2.loads(qasm)
    pairs = [frozenset(t.value for t in pair) for each in circuit if each.name == "CZ" for pair in each.target_groups()]
    listed = [frozenset(theirs.find_bit(q).index for q in each.qubits) for each in theirs if len(each.qubits) == 2]
    assert pairs == listed and set(pairs) <= couplers and len(pairs) == placed.counts.two_qubit
    moved = [
        stim.PauliString("*".join(f"{'IXYZ'[each[i]]}{qubit.x}" for i, qubit in enumerate(placed.qubits)))
        for each in code.generators
    ]
    assert encodes(stabenc.StabilizerCode(moved, n=35), circuit, [])
    assert stabenc.verify(code, text) and stabenc.verify(code, qasm) and "<svg" in placed.layout_svg()


@pytest.mark.slow
def test_named_devices_keep_the_codes_numbers_unless_asked(cli):
    options = "encode", "steane", "--device", "grid:4x4", "--effort", "quick", "--format", "stim"
    assert stim.Circuit(cli(*options).out).num_qubits == 7
    assert cli(*options, "--numbering", "device", "-o", "placed.stim").status == 0
    places = stim.Circuit.from_file("placed.stim").get_final_qubit_coordinates()
    assert len(places) == 7 and all(number == 4 * row + column for number, (row, column) in places.items())
    assert cli("verify", "steane", "placed.stim").status == 0


@pytest.mark.slow
def test_helpers_export_on_device_numbers_too():
    code = named_code("repetition:3")
    placed = quick(code, RING, placement=[3, 8, 21])
    assert placed.helpers and stabenc.verify(code, stabenc.to_text(placed, "qasm3"))


@pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
@pytest.mark.parametrize("scale", [None, "2", -1, float("nan"), float("inf"), 10**400, [1]], ids=range(7))
def test_a_bad_scale_is_refused(scale):
    with pytest.raises(stabenc.StabencError, match="scale"):
        quick(named_code("repetition:2"), [(0, 1, 0.01)]).noisy_stim_circuit(scale)
