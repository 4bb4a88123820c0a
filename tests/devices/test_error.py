import json
import math

import cirq
import cirq_google
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, named_code
from tests.devices.test_synthesis import assert_placed, quick
from tests.oracles import codes
from tests.preparation.test_prepare import assert_tolerant

WILLOW = cirq_google.engine.load_device_noise_properties("willow_pink")


def faults_by_definition(placed):
    live, total = set(placed.inputs), 0
    for moment in placed.circuit:
        gates = [each for each in moment if cirq.trace_distance_bound(each) > 1e-6]
        kinds = [cirq.CZPowGate if len(each.qubits) == 2 else cirq.PhasedXZGate for each in gates]
        total += sum(
            WILLOW.gate_pauli_errors[cirq.OpIdentifier(kind, *each.qubits)]
            for kind, each in zip(kinds, gates, strict=True)
        )
        busy, time = {q for each in gates for q in each.qubits}, max(map(WILLOW.gate_times_ns.get, kinds), default=0)
        total += sum(time / 2 * (1 / WILLOW.t1_ns[qubit] + 1 / WILLOW.tphi_ns[qubit]) for qubit in live - busy)
        live |= busy
    return total


@settings(max_examples=20)
@given(codes(sizes=st.integers(1, 8), pinned=None), st.sampled_from([None, "zero"]))
def test_expected_faults_are_as_defined(code, state):
    placed = quick(code, "willow_pink", state=state)
    assert_placed(code, placed)
    assert placed.expected_faults == pytest.approx(faults_by_definition(placed))
    assert placed.estimated_error == pytest.approx(1 - math.exp(-placed.expected_faults))
    assert sum(placed.error_shares.values()) == pytest.approx(1 if placed.expected_faults else 0)


@pytest.mark.parametrize("name", ["five", "eight", "color:5"])
def test_the_default_has_the_least_error(name):
    least, *others = (quick(named_code(name), "willow_pink", objective=each) for each in (None, "gates", "depth"))
    assert least.expected_faults <= min(each.expected_faults for each in others)


def test_the_estimate_is_near_cirqs_noisy_simulation():
    """Some faults are stabilizers and do no harm, so the state's infidelity is somewhat below the estimate."""
    placed = quick(named_code("five"), "willow_pink", state="zero")
    simulator = cirq.DensityMatrixSimulator(noise=cirq_google.NoiseModelFromGoogleNoiseProperties(WILLOW))
    noisy = simulator.simulate(placed.circuit, qubit_order=placed.qubits).final_density_matrix
    ideal = placed.circuit.final_state_vector(qubit_order=placed.qubits)
    assert 0.5 < (1 - np.vdot(ideal, noisy @ ideal).real) / placed.estimated_error < 1.2


def test_stim_is_given_the_same_rates():
    placed = quick(named_code("steane"), "willow_pink")
    noise = [each for each in placed.noisy_stim_circuit(2) if each.gate_args_copy()]
    total = sum(sum(each.gate_args_copy()) * len(each.target_groups()) for each in noise)
    assert total == pytest.approx(2 * placed.expected_faults)


def test_a_calibration_gives_what_its_noise_properties_give():
    calibration = cirq_google.engine.load_median_device_calibration("willow_pink")
    own, given = (quick(named_code("five"), "willow_pink", calibration=each) for each in (None, calibration))
    assert own.circuit == given.circuit and own.expected_faults == given.expected_faults


def test_simulating_on_a_device(cli):
    options = "--device", "willow_pink", "--effort", "quick", "--json"
    none, some, more = json.loads(cli("simulate", "five", *options, "-p", "0,1,4").out)["results"]
    assert none["failures"] == 0 < some["failures"] < more["failures"] and some["rate"] < 0.02
    assert "no error rates" in cli("simulate", "five", "--device", "line:5", "--effort", "quick").err
    assert "error rates" in cli("encode", "five", "--optimize", "error").err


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


def test_no_room_for_ancillas_is_said():
    with pytest.raises(StabencError, match="more free qubits"):
        quick(named_code("steane"), "line:7", state="zero", faults=1)
