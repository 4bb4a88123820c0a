import json
import math
import xml.etree.ElementTree as xml

import cirq
import cirq_google
import networkx as nx
import numpy as np
import pytest
import stimcirq
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabilizerCode, named_code, verify
from stabenc.devices.hardware.graph_device import GraphDevice
from tests.oracles import codes, encodes

GRID = cirq.GridQubit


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


@settings(max_examples=60)
@given(codes(st.integers(1, 9), pinned=None), st.sampled_from(["line:9", "grid:3x3", "rainbow"]), st.booleans())
def test_any_code_that_fits(code, device, hurried):
    assert_placed(code, quick(code, device, time_limit=1e-9 if hurried else None))


@given(
    codes(st.integers(1, 6), pinned=None),
    st.permutations(GRID.square(4)),
    st.booleans(),
    st.sampled_from([None, "zero"]),
)
def test_a_scattered_placement_is_kept_and_bridged(code, qubits, hurried, state):
    placed = quick(code, "grid:4x4", placement=qubits[: code.n], state=state, time_limit=1e-9 if hurried else None)
    assert placed.qubits == qubits[: code.n]
    assert_placed(code, placed)
    assert verify(code, stabenc.to_text(placed, "stim")) and verify(code, stabenc.to_text(placed, "qasm"))


@pytest.mark.parametrize(
    "device, gate, count", [("willow_pink", "CZ", 6), ("weber", "CZ", 6), ("rainbow", "CZ", 6), ("sycamore", "SYC", 12)]
)
def test_google_devices(device, gate, count):
    code = named_code("five")
    placed = stabenc.to_device(code, device)
    assert_placed(code, placed)
    assert (placed.native_gate, placed.counts.two_qubit) == (gate, count)
    assert (placed.estimated_error is None) == (device == "sycamore")


class RestrictedDevice(GraphDevice):
    def __init__(self, graph, *gates):
        super().__init__(graph)
        self.gateset = cirq.Gateset(*gates)

    def validate_operation(self, operation):
        if operation not in self.gateset or (
            len(operation.qubits) == 2 and operation.qubits not in self.metadata.nx_graph.edges
        ):
            raise ValueError("not native")


@pytest.mark.parametrize("gates", [(cirq.CNOT, cirq.PhasedXZGate), (cirq.SQRT_ISWAP, cirq.XPowGate, cirq.ZPowGate)])
def test_any_cirq_device_with_a_graph(gates):
    ring = nx.cycle_graph(cirq.NamedQubit.range(6, prefix="site "))
    placed = quick(named_code("five"), RestrictedDevice(ring, *gates))
    assert_placed(named_code("five"), placed)
    assert xml.fromstring(placed.layout_svg()).tag.endswith("svg")
    with pytest.raises(StabencError, match="takes none of"):
        quick(named_code("five"), RestrictedDevice(ring, cirq.PhasedXZGate))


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


def test_dead_parts_are_avoided():
    code = named_code("steane")
    placed = quick(code, "grid:3x3", dead_qubits=[(1, 1)], dead_couplers=[("0,0", GRID(0, 1))])
    assert_placed(code, placed)
    assert GRID(1, 1) not in placed.circuit.all_qubits()
    assert {GRID(0, 0), GRID(0, 1)} not in [set(operation.qubits) for operation in placed.circuit.all_operations()]


def test_good_couplers_are_preferred():
    line = cirq.LineQubit.range(12)
    errors = {(line[i], line[i + 1]): 0.001 if 7 <= i <= 9 else 0.1 for i in range(11)}
    placed = quick(named_code("repetition:4"), "line:12", calibration=errors)
    assert set(placed.qubits) == set(line[7:11]) and math.isclose(placed.estimated_error, 1 - math.exp(-0.003))


@pytest.mark.parametrize(
    "device, options, message",
    [
        ("line:4", {}, "needs 5 qubits, but line:4 has 4"),
        ("line:8", {"dead_qubits": [4]}, "only 4 working qubits"),
        ("line:8", {"dead_qubits": [9]}, "no qubit 9"),
        ("line:8", {"dead_couplers": [(0, 2)]}, "no coupler"),
        ("line:8", {"placement": [0, 1]}, "5 different"),
        ("line:8", {"placement": range(5), "dead_qubits": [4]}, "dead"),
        ("line:8", {"placement": range(5), "dead_couplers": ["2-3"]}, "no working couplers"),
        ("grid:999x999", {}, "more than"),
        ("eagle", {}, "no device is named"),
        (cirq.UNCONSTRAINED_DEVICE, {}, "qubit graph"),
    ],
)
def test_refusals_say_why(device, options, message):
    with pytest.raises(StabencError, match=message):
        quick(named_code("five"), device, **options)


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


def test_command_line(cli, tmp_path):
    done = cli(
        "encode",
        "steane",
        "--device",
        "willow_pink",
        "--dead-qubits",
        "5,5 6,6",
        "-o",
        "c.json",
        "--picture",
        "p.svg",
        "--json",
    )
    facts = json.loads(done.out)
    assert done.status == 0 and facts["two_qubit"] <= 10 and len(facts["qubits"]) == 7 and "estimated error" in done.err
    assert cli("verify", "steane", "c.json").status == 0
    assert len([each for each in xml.parse("p.svg").iter() if each.get("fill") == "#b2182b"]) == 1
    cirq.to_json(cirq.read_json("c.json").untagged, "bare.json")
    assert cli("verify", "steane", "bare.json", "--layout", " ".join(facts["qubits"])).status == 0
    assert cli("batch", "five", "golay", "--device", "grid:3x3", "--effort", "quick", "-o", "r.jsonl").status == 2
    records = {each["id"]: each for each in map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines())}
    assert (records["five"]["native_gate"], records["golay"]["status"]) == ("CZ", "invalid")
