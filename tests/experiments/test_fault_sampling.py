import numpy as np
import pytest

import stabenc
from stabenc import StabencError, StabencWarning, encode, named_code, simulate
from stabenc.experiments import fault_sampling
from stabenc.experiments.fault_sampling import FaultSampler
from stabenc.experiments.fault_table import FaultTable
from stabenc.experiments.sampling_tasks import sampling_task_for
from tests.experiments.exact_rates import five_qubit_rate, rate_by_convolution, repetition_rate


@pytest.fixture
def nothing_listed(monkeypatch):
    """Small circuits are then sampled, as large ones are."""
    monkeypatch.setattr(fault_sampling, "_MOST_LISTED", 0)


@pytest.fixture(scope="module")
def checked_steane():
    return stabenc.prepare(named_code("steane"), effort="quick")


def intervals(made, p, runs, seeds=100):
    """The exact rate, and the ends of the interval for each seed."""
    task = sampling_task_for(made._chunk, p, "channel")
    sampler = FaultSampler(made._chunk, p, "channel", None, stabenc.corrector(task.decoded))
    found = [sampler.estimate(runs, seed) for seed in range(seeds)]
    return rate_by_convolution(task), np.array([each.low for each in found]), np.array([each.high for each in found])


@pytest.mark.parametrize("p", [1e-100, 1e-17, 3e-16, 1e-12, 1e-5, 1e-2, 0.3])
def test_the_five_qubit_codes_exact_rate(p):
    (found,) = simulate(named_code("five"), p, shots=20_000, by_faults=True)
    assert found.rate == pytest.approx(five_qubit_rate(p), rel=2e-3, abs=0)
    assert found.low < five_qubit_rate(p) < found.high < 1.01 * found.low


@pytest.mark.parametrize(
    "name, state, p", [("five", None, 1e-3), ("surface:3", None, 0.05), ("repetition:11", "zero", 1e-3)]
)
def test_sampled_intervals_hold_the_exact_rate_and_are_narrow(nothing_listed, name, state, p):
    exact, low, high = intervals(encode(named_code(name), "packed", state=state), p, 40)
    assert np.mean((low <= exact) & (exact <= high)) >= 0.95 and np.median(high) < 3 * exact


@pytest.mark.slow
@pytest.mark.parametrize("p, runs, width", [(1e-3, 3, 30), (1e-3, 100, 1), (0.05, 100, 1)])
def test_intervals_hold_the_exact_rate_of_a_checked_state(nothing_listed, checked_steane, p, runs, width):
    exact, low, high = intervals(checked_steane, p, runs)
    assert np.mean((low <= exact) & (exact <= high)) >= 0.95 and np.median(high - low) < width * exact


@pytest.mark.slow
@pytest.mark.parametrize("idle", [None, 0.1])
def test_listing_gives_the_exact_rate_of_a_checked_state_however_small(checked_steane, idle):
    exact = rate_by_convolution(sampling_task_for(checked_steane._chunk, 1e-6, "channel", idle))
    usual, tiny = simulate(checked_steane, [1e-6, 1e-18], shots=10, idle=idle, by_faults=True)
    assert usual.low < exact < usual.high < 1.01 * usual.low
    assert tiny.rate == pytest.approx(exact * 1e-24, rel=1e-3, abs=0)


@pytest.mark.slow
def test_drawing_more_runs_where_few_pass_keeps_the_rate(nothing_listed, checked_steane):
    task = sampling_task_for(checked_steane._chunk, 0.01, "channel")
    sampler = FaultSampler(checked_steane._chunk, 0.01, "channel", None, stabenc.corrector(task.decoded))
    found = sampler.estimate(20_000, seed=0, most_runs=100_000)
    assert found.low < rate_by_convolution(task) < found.high < 1.2 * found.low


def test_failures_that_were_not_seen_still_widen_the_interval():
    p = 1e-4
    with pytest.warns(StabencWarning, match="too few runs failed .* use only its interval"):
        (found,) = simulate(named_code("surface:9"), p, shots=200, by_faults=True)
    on_one_line = repetition_rate(9, 2 * p / 3) * (1 - p) ** 72  # No other qubit has an error.
    assert found.low < 1000 * on_one_line and on_one_line < found.high < 1e-13


def test_a_rate_too_small_for_a_float_is_not_called_zero():
    with pytest.warns(StabencWarning, match="too few runs failed"):
        (found,) = simulate(named_code("five"), 1e-200, shots=10, by_faults=True)
    assert found.low == 0 < found.high < 1e-300


@pytest.mark.parametrize(
    "name, state, noise, decoder, safe",
    [
        ("five", None, "channel", "matching", 1),
        ("five", None, "gates", "lookup", 0),
        ("steane", "zero", "channel", "bposd", 0),
        ("toric:4", None, "channel", "matching", 1),
        ("surface:5", None, "channel", "matching", 2),
        ("color:5", None, "channel", "bposd", 2),
        ("bacon-shor:3", None, "channel", "lookup", 1),
        ("repetition:7", None, "channel", "lookup", 0),
        ("repetition:7", "zero", "channel", "lookup", 3),
    ],
)
def test_just_the_safe_numbers_of_faults_never_fail(name, state, noise, decoder, safe):
    assert_safe_up_to(encode(named_code(name), "packed", state=state), noise, decoder, safe)


@pytest.mark.slow
def test_a_tolerated_fault_is_safe(checked_steane):
    assert_safe_up_to(checked_steane, "channel", "lookup", 1)


def assert_safe_up_to(made, noise, decoder, safe):
    """Against every set of faults."""
    task = sampling_task_for(made._chunk, 1e-3, noise)
    correct = stabenc.corrector(task.decoded, decoder)
    sampler, listings = FaultSampler(made._chunk, 1e-3, noise, None, correct), FaultTable(task).all_kept_runs(10**6)
    for faults in range(1, safe + 2):
        _, effects = next(listings)
        assert (faults in sampler._safe) == (faults <= safe) != fault_sampling._fails(task, correct, effects).any()


@pytest.mark.slow
@pytest.mark.parametrize("idle", [None, 0.5])
def test_it_agrees_with_plain_runs_where_checks_discard_some(checked_steane, idle):
    (plain,) = simulate(checked_steane, 0.02, shots=2_000_000, idle=idle)
    (weighed,) = simulate(checked_steane, 0.02, shots=200_000, idle=idle, by_faults=True)
    assert weighed.rate == pytest.approx(plain.rate, rel=0.04)
    assert weighed.kept_share == pytest.approx(plain.kept_share, abs=0.002)


def test_no_noise_and_too_much():
    (found,) = simulate(named_code("five"), 0, shots=100, by_faults=True)
    assert (found.rate, found.kept_share) == (0, 1)
    with pytest.raises(StabencError, match="faults are common"):
        simulate(named_code("five"), 0.75, shots=100, by_faults=True)


@pytest.mark.parametrize("state, idle", [(None, 0.1), ("zero", -1), ("zero", "0.1")])
def test_idle_is_a_ratio_for_a_state(state, idle):
    with pytest.raises(StabencError, match="idle"):
        simulate(encode(named_code("five"), "packed", state=state), 0.01, idle=idle)
