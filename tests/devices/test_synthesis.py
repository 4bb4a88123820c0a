import json
import xml.etree.ElementTree as xml

import cirq
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, named_code, verify
from stabenc.devices.synthesis import SEARCHES, SearchKind
from stabenc.devices.tolerant import fewest_gates_tolerant
from tests.devices.placing import assert_placed, quick
from tests.oracles import codes

GRID = cirq.GridQubit


@pytest.mark.slow
@settings(max_examples=30)
@given(codes(st.integers(1, 9), pinned=None), st.sampled_from(["line:9", "grid:3x3", "rainbow"]), st.booleans())
def test_any_code_that_fits(code, device, hurried):
    assert_placed(code, quick(code, device, time_limit=1e-9 if hurried else None))


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize(
    "device, gate, count", [("willow_pink", "CZ", 6), ("weber", "CZ", 6), ("rainbow", "CZ", 6), ("sycamore", "SYC", 12)]
)
def test_google_devices(device, gate, count):
    code = named_code("five")
    placed = stabenc.to_device(code, device)
    assert_placed(code, placed)
    assert (placed.native_gate, placed.counts.two_qubit) == (gate, count)
    assert (placed.estimated_error is None) == (device == "sycamore")


@pytest.mark.slow
def test_dead_parts_are_avoided():
    code = named_code("steane")
    placed = quick(code, "grid:3x3", dead_qubits=[(1, 1)], dead_couplers=[("0,0", GRID(0, 1))])
    assert_placed(code, placed)
    assert GRID(1, 1) not in placed.circuit.all_qubits()
    assert {GRID(0, 0), GRID(0, 1)} not in [set(operation.qubits) for operation in placed.circuit.all_operations()]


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
        ("line:8", {"objective": "speed"}, "objective"),
        ("line:8", {"objective": "error"}, "needs error rates"),
        ("line:8", {"faults": 1}, "faults goes with a state"),
        ("line:8", {"faults": 1, "state": "zero", "placement": range(5)}, "chooses the placement"),
        ("line:8", {"faults": 1, "state": "zero", "objective": "depth"}, "searches for few gates"),
        ("grid:999x999", {}, "more than"),
        ("eagle", {}, "no device is named"),
        (cirq.UNCONSTRAINED_DEVICE, {}, "qubit graph"),
    ],
)
def test_refusals_say_why(device, options, message):
    with pytest.raises(StabencError, match=message):
        quick(named_code("five"), device, **options)


@pytest.mark.slow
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


@pytest.mark.slow
def test_one_entry_adds_a_search(monkeypatch):
    jobs = []

    def search(job):
        jobs.append(job)
        return fewest_gates_tolerant(job)

    monkeypatch.setitem(SEARCHES, SearchKind("novelty", is_fault_tolerant=True), search)
    placed = quick(named_code("repetition:3"), "line:4", objective="novelty", state="plus", faults=1)
    assert [(job.chip.name, job.faults) for job in jobs] == [("line:4", 1)] and placed.faults == 1


@pytest.mark.parametrize("argument", ["device", "placement", "dead_qubits", "dead_couplers", "calibration", "frame"])
@pytest.mark.parametrize("value", [1.5, "no", b"01", [None], np.array(3), [np.array(3)], object()], ids=range(7))
def test_an_argument_of_the_wrong_type_is_refused(argument, value):
    with pytest.raises(StabencError):
        quick(named_code("repetition:2"), **{"device": "line:2", argument: value})


def test_a_dead_qubit_given_as_text_is_not_split_into_digits():
    assert set(quick(named_code("repetition:12"), "line:13", dead_qubits="12").qubits) == set(cirq.LineQubit.range(12))
