"""Stim's symmetric flips, against read-outs that mistake 0 and 1 with different chances."""

import cirq
import cirq_google
import numpy as np
import pytest
import stim

from stabenc import named_code, simulate
from stabenc.circuits.given import Check
from stabenc.circuits.instructions import instructions_of
from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.hardware.rates import Misreading, Rates
from stabenc.devices.native.noise import PostSelectedNoise
from stabenc.experiments.perfect_round import perfect_measurement
from stabenc.noise.applying import with_noise
from tests.devices.placing import WILLOW, quick

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")


def test_the_two_rates_are_those_of_cirqs_model():
    qubit = cirq.GridQubit(5, 5)
    noisy = cirq.Circuit(cirq.measure(qubit)).with_noise(cirq_google.NoiseModelFromGoogleNoiseProperties(WILLOW))
    before = cirq.Circuit(each for each in noisy.all_operations() if not cirq.is_measurement(each))
    wrong = [cirq.final_density_matrix(before, initial_state=bit)[1 - bit, 1 - bit].real for bit in (0, 1)]
    assert list(load_chip("willow_pink", (), (), None).rates.misreading(qubit)) == pytest.approx(wrong, rel=1e-4)


def test_a_random_outcome_gets_the_mean_and_one_that_the_checks_fix_does_not():
    ancillas = cirq.LineQubit.range(4)
    rates = Rates("", {}, readout=dict.fromkeys(ancillas, Misreading(0.1, 0.3)))
    checks = [Check((0, 1), 0), Check((0, 1, 2), 0), Check((3,), 0)]

    def flips(scale):
        noise = PostSelectedNoise(rates, dict(enumerate(ancillas)), [], scale, checks)
        noisy = with_noise(instructions_of(stim.Circuit("M 0 1 2 3")), noise)
        return [each.gate_args_copy()[0] for each in noisy if each.name == "M"]

    assert flips(1) == pytest.approx([0.2, 0.2, 0.3 / 1.2, 0.3 / 1.2]) and flips(1e9) == [0.5] * 4


def distribution(circuit):
    """The exact chance of each pattern of detectors, with an axis for each."""
    chances = np.zeros([2] * circuit.num_detectors)
    chances.flat[0] = 1
    for error in circuit.detector_error_model():
        if error.type == "error":
            (p,), axes = error.args_copy(), [target.val for target in error.targets_copy()]
            chances = (1 - p) * chances + p * np.flip(chances, axes)
    return chances


@pytest.fixture(scope="module", params=[(0.02, 0.2), (0.1, 0.01)], ids=str)
def cat(request):
    """A checked cat state, and the exact chance that a run is kept with each syndrome."""
    of_zero, of_one = request.param
    metrics = {"cz_inferred_gate_error_pauli": {(): 0.02}, "zero_error": {(): of_zero}, "one_error": {(): of_one}}
    code = named_code("repetition:5")
    placed = quick(code, "grid:3x3", calibration=metrics, state="plus", faults=1, objective="gates")
    assert placed.checks
    true_outcomes = stim.Circuit()
    for each in placed.noisy_stim_circuit():
        true_outcomes.append(each.name, each.targets_copy(), [] if each.name == "M" else each.gate_args_copy())
    kept = distribution(true_outcomes + perfect_measurement(code.generators, []))
    for _ in placed.checks:
        kept = (1 - of_zero) * kept[0] + of_one * kept[1]
    return placed, kept


@pytest.mark.slow
def test_the_runs_that_are_kept_are_exactly_right(cat):
    placed, kept = cat
    ours = distribution(placed.noisy_stim_circuit() + perfect_measurement(placed.code.generators, []))
    assert ours[(0,) * len(placed.checks)] * placed._under_noise(1)[1] == pytest.approx(kept, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("by_faults", [False, True])
def test_simulate_gives_the_share_that_the_device_keeps(cat, by_faults):
    placed, kept = cat
    (found,) = simulate(placed, shots=200_000, by_faults=by_faults)
    assert found.kept_share == pytest.approx(kept.sum(), abs=0.005)
