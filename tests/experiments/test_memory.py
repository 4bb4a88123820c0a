"""Memory experiments, against Stim's generated circuits and its error models."""

from collections import defaultdict

import numpy as np
import pymatching
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabilizerCode, memory_circuit, named_code
from tests.oracles import codes

P = 0.005
RATES = dict.fromkeys(
    [
        "after_clifford_depolarization",
        "before_round_data_depolarization",
        "before_measure_flip_probability",
        "after_reset_flip_probability",
    ],
    P,
)


def stims_round(size):
    """The code, the round and the code's qubits of Stim's rotated surface code."""
    circuit = stim.Circuit.generated("surface_code:rotated_memory_z", distance=size, rounds=1)
    data = [target.value for each in circuit if each.name == "M" for target in each.targets_copy()]
    own = stim.Circuit("\n".join(str(each) for each in circuit if each.name in ("H", "CX", "MR")))
    checks = defaultdict(lambda: stim.PauliString(len(data)))
    for control, target in (pair for each in own if each.name == "CX" for pair in each.target_groups()):
        ancilla, qubit, letter = (target, control, "Z") if control.value in data else (control, target, "X")
        checks[ancilla.value][data.index(qubit.value)] = letter
    return StabilizerCode(list(checks.values())), own, data


def failure_rate(circuit, shots=40_000):
    matching = pymatching.Matching(circuit.detector_error_model(decompose_errors=True))
    fired, flipped = circuit.compile_detector_sampler(seed=0).sample(shots, separate_observables=True)
    return np.mean(matching.decode_batch(fired) != flipped)


@pytest.mark.parametrize("basis", "XZ")
def test_a_surface_code_fails_as_often_as_stim_s_own(basis):
    code, own, data = stims_round(3)
    ours = memory_circuit(code, own, 3, basis, P, qubits=data)
    theirs = stim.Circuit.generated(f"surface_code:rotated_memory_{basis.lower()}", distance=3, rounds=3, **RATES)
    assert ours.num_detectors == theirs.num_detectors
    assert ours.detector_error_model().num_errors == theirs.detector_error_model().num_errors
    assert failure_rate(ours) == pytest.approx(failure_rate(theirs), rel=0.15)


@given(codes(st.integers(1, 6), pinned=None), st.sampled_from("XZ"), st.integers(1, 3))
def test_any_code_has_constant_detectors_and_its_observables(code, basis, rounds):
    circuit = memory_circuit(code, stabenc.syndrome_circuit(code), rounds, basis)
    assert circuit.detector_error_model().num_observables == code.k


@pytest.mark.parametrize(
    "own",
    [
        "CX 0 3 1 3 1 4 2 4\nM 3 4",
        "MZZ 0 1 1 2 0 1",
        "RX 3\nCX 3 4 0 3 1 4\nM 3 4\nMZZ 1 2\nR 5\nM 5",
        "MZZ 0 1 1 2\nRX 3\nM 3\nCX rec[-1] 0",
        "MZZ 0 1 1 2\nCX rec[-2] 0",
    ],
    ids=["unreset", "repeated", "cat and flag", "frame", "correcting"],
)
def test_no_detector_is_missing(own):
    code = StabilizerCode(["ZZI", "IZZ"], logical_x=["XXX"], logical_z=["ZII"])
    circuit = memory_circuit(code, own, rounds=4)
    assert not circuit.missing_detectors() and circuit.detector_error_model().num_observables == 1


def test_redundant_generators_keep_every_detector_local():
    code = named_code("toric:4")
    model = memory_circuit(code, stabenc.syndrome_circuit(code)).detector_error_model(decompose_errors=True)
    assert pymatching.Matching(model).num_detectors == 3 * len(code.generators)


def test_a_wrong_round_is_refused():
    with pytest.raises(StabencError, match="given by no outcomes"):
        memory_circuit(named_code("repetition:3"), "MZZ 0 1")


def test_a_frame_keeps_the_detectors_of_redundant_generators_local():
    ring = StabilizerCode([f"Z{qubit}*Z{(qubit + 1) % 8}" for qubit in range(8)])
    own = "MZZ " + " ".join(f"{qubit} {(qubit + 1) % 8}" for qubit in range(8)) + "\nRX 8\nM 8\nCX rec[-1] 0"
    circuit = memory_circuit(ring, own)
    assert max(len(each.targets_copy()) for each in circuit.flattened() if each.name == "DETECTOR") <= 4
    assert circuit.detector_error_model(decompose_errors=True).num_detectors == 4 * 8
