import json
import math

import cirq
import cirq_google
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stabenc import named_code
from tests.devices.placing import WILLOW, assert_placed, process_infidelity, quick
from tests.oracles import codes


def faults_by_definition(placed):
    live, total = set(placed.inputs), 0
    for moment in placed.circuit:
        gates = [each for each in moment if cirq.trace_distance_bound(each) > 1e-6]
        kinds = [cirq.CZPowGate if len(each.qubits) == 2 else cirq.PhasedXZGate for each in gates]
        total += sum(map(process_infidelity, gates))
        busy, time = {q for each in gates for q in each.qubits}, max(map(WILLOW.gate_times_ns.get, kinds), default=0)
        total += sum(time / 2 * (1 / WILLOW.t1_ns[qubit] + 1 / WILLOW.tphi_ns[qubit]) for qubit in live - busy)
        live |= busy
    return total


@pytest.mark.slow
@settings(max_examples=20)
@given(codes(sizes=st.integers(1, 8), pinned=None), st.sampled_from([None, "zero"]))
def test_expected_faults_are_as_defined(code, state):
    placed = quick(code, "willow_pink", state=state)
    assert_placed(code, placed)
    assert placed.expected_faults == pytest.approx(faults_by_definition(placed), rel=0.005)
    assert placed.estimated_error == pytest.approx(1 - math.exp(-placed.expected_faults))
    assert sum(placed.error_shares.values()) == pytest.approx(1 if placed.expected_faults else 0)


@pytest.mark.slow
def test_the_estimate_is_near_cirqs_noisy_simulation():
    """Some faults are stabilizers and do no harm, so the state's infidelity is somewhat below the estimate."""
    placed = quick(named_code("five"), "willow_pink", state="zero")
    simulator = cirq.DensityMatrixSimulator(noise=cirq_google.NoiseModelFromGoogleNoiseProperties(WILLOW))
    noisy = simulator.simulate(placed.circuit, qubit_order=placed.qubits).final_density_matrix
    ideal = placed.circuit.final_state_vector(qubit_order=placed.qubits)
    assert 0.5 < (1 - np.vdot(ideal, noisy @ ideal).real) / placed.estimated_error < 1.2


@pytest.mark.slow
def test_stim_is_given_the_same_rates():
    placed = quick(named_code("steane"), "willow_pink")
    noise = [each for each in placed.noisy_stim_circuit(2) if each.gate_args_copy()]
    total = sum(sum(each.gate_args_copy()) * len(each.target_groups()) for each in noise)
    assert total == pytest.approx(2 * placed.expected_faults)


@pytest.mark.slow
def test_simulating_on_a_device(cli):
    options = "--device", "willow_pink", "--effort", "quick", "--json"
    none, some, more = json.loads(cli("simulate", "five", *options, "-p", "0,1,4").out)["results"]
    assert none["failures"] == 0 < some["failures"] < more["failures"] and some["rate"] < 0.02
    assert "no error rates" in cli("simulate", "five", "--device", "line:5", "--effort", "quick").err
    assert "error rates" in cli("encode", "five", "--optimize", "error").err
