"""Fault-tolerant states on devices, also on those that cannot reset or cannot go on after a measurement."""

import json

import cirq
import networkx as nx
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, named_code
from stabenc.devices.hardware.graph_device import GraphDevice
from stabenc.devices.protection import relaying
from tests.build.states.tolerance import assert_tolerant
from tests.devices.placing import RestrictedDevice, quick
from tests.measured_oracles import tolerated
from tests.oracles import codes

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
    monkeypatch.setattr(relaying, "_in_one_round", lambda *_: [])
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


def assert_tolerant_with_its_frame(code, placed):
    framed = placed.stim_circuit + (placed.frame or stim.Circuit())
    assert_tolerant(code, placed, framed)
    assert not placed.stim_circuit.compile_detector_sampler(seed=0).sample(20).any()


@pytest.fixture(scope="module")
def framed_cat():
    """On a line, a cat state of this size is cheapest by measuring."""
    return quick(named_code("repetition:6"), "line:11", state="plus", faults=2, frame=True)


@pytest.mark.slow
def test_a_frame_makes_every_kept_run_right(framed_cat):
    code = framed_cat.code
    assert framed_cat.frame is not None and len(framed_cat.checks) < len(framed_cat.ancillas)
    assert_tolerant_with_its_frame(code, framed_cat)
    assert stabenc.check_faults(code, framed_cat, 2, frame=True)
    verdict = stabenc.verify(code, framed_cat)
    assert not verdict and "frame=True" in verdict.hint
    assert "frame" in framed_cat._repr_html_() and "\nid " not in stabenc.to_text(
        framed_cat, "qasm", numbering="device"
    )


@pytest.mark.slow
@pytest.mark.parametrize("numbering", ["code", "device"])
@pytest.mark.parametrize("file_format", ["cirq", "stim", "qasm", "qasm3"])
def test_exports_give_the_frame_and_it_is_proved(framed_cat, file_format, numbering):
    code, text = framed_cat.code, stabenc.to_text(framed_cat, file_format, numbering=numbering)
    assert stabenc.check_faults(code, text, 2, frame=True) and not stabenc.verify(code, text)
    start = text.index("=X", text.index("stabenc frame:"))
    wrong = stabenc.verify(code, f"{text[:start]}=X0*{text[start + 1 :]}", frame=True)
    assert [failure.kind for failure in wrong.failures] == ["noted_frame"]


@pytest.mark.slow
def test_the_command_line_and_batches_give_the_frame(cli, tmp_path):
    options = "repetition:6", "--device", "line:11", "--state", "plus", "--faults", 2, "--effort", "quick", "--frame"
    done = cli("encode", *options, "-o", "cat.qasm")
    assert done.status == 0 and "frame, to apply or track" in done.err and "must all give 0" not in done.err
    assert cli("verify", "repetition:6", "cat.qasm", "--faults", 2, "--frame").status == 0
    assert cli("batch", *options, "-o", "r.jsonl", "--workers", 1).status == 0
    assert "CX rec[" in json.loads((tmp_path / "r.jsonl").read_text())["frame"]


@pytest.mark.slow
@pytest.mark.parametrize("frame", [False, True])
def test_on_a_calibrated_device_the_error_is_made_small(frame):
    code = named_code("surface:3")
    least, fewest = (
        quick(code, "willow_pink", state="zero", faults=1, frame=frame, objective=each) for each in (None, "gates")
    )
    assert_tolerant_with_its_frame(code, least)
    assert frame or not least.stim_circuit.compile_sampler(seed=0).sample(20).any()
    ours, theirs = (stabenc.simulate(each, 1, shots=50_000, by_faults=True)[0] for each in (least, fewest))
    assert ours.high < theirs.low and fewest.counts.two_qubit < least.counts.two_qubit


@pytest.mark.slow
def test_a_code_s_own_checks_are_used_on_a_device_that_has_just_their_couplers():
    code = stabenc.StabilizerCode(["-XXXXII", "IIXXXX", "ZZIIII", "-IIZZII", "IIIIZZ"])
    couplers = [(qubit, 6 + check) for check, each in enumerate(code.generators) for qubit in each.pauli_indices()]
    assert_tolerant_with_its_frame(code, quick(code, couplers, state="zero", faults=1, frame=True))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:protection makes this state worse")
@settings(max_examples=8)
@given(codes(sizes=st.integers(2, 5), pinned=None), st.sampled_from(["zero", "plus"]), st.booleans())
def test_any_signed_code_on_willow(code, state, frame):
    assert_tolerant_with_its_frame(code, quick(code, "willow_pink", state=state, faults=1, frame=frame))


@pytest.mark.slow
def test_a_generator_that_is_too_heavy_to_measure_may_hold_from_the_start():
    cat = stabenc.StabilizerCode([*named_code("repetition:6").generators, "XXXXXX"])
    assert_tolerant_with_its_frame(cat, quick(cat, "line:11", state="zero", faults=2, frame=True))


@pytest.mark.slow
def test_a_device_with_no_errors_gets_few_gates():
    couplers = [(a, b, 0.0) for a, b in nx.convert_node_labels_to_integers(GRID).edges]
    assert quick(named_code("surface:3"), couplers, state="zero", faults=1).counts.two_qubit < 20


@pytest.mark.slow
def test_no_faults_need_no_room():
    assert quick(named_code("steane"), "line:7", state="zero", faults=0).counts.measurements == 0


@pytest.mark.slow
def test_measuring_early_on_googles_device_gets_a_warning(cli, monkeypatch):
    monkeypatch.setattr(relaying, "_in_one_round", lambda *_: [])
    options = "--device", "rainbow", "--state", "zero", "--faults", 1, "--seed", 1, "--effort", "quick"
    done = cli("encode", "five", *options, "-o", "zero.json")
    early = sum(map(cirq.is_measurement, cirq.read_json("zero.json")[:-1].all_operations()))
    assert early and f"warning: the circuit has {early} measurement" in done.err


@pytest.mark.slow
def test_the_logical_error_says_what_it_leaves_out():
    with pytest.warns(stabenc.StabencWarning, match="left out"):
        placed = quick(
            named_code("repetition:4"), "grid:3x3", calibration={((0, 0), (0, 1)): 0.01}, state="plus", faults=1
        )
    assert "no errors from one-qubit gates, waiting or read-out" in str(placed._estimate)
