import numpy as np
import pytest
from scipy.stats import binom, binomtest

import stabenc
from stabenc import StabencError, StabencWarning, named_code
from stabenc.experiments.intervals import binomial_interval


def test_the_five_qubit_rate_agrees_with_its_exact_value():
    # The corrected errors are the stabilizers (weights 0 and 4) and their products with one single-qubit error.
    corrected_by_weight = [1, 15, 0, 60, 135, 45]
    for found in stabenc.simulate(named_code("five"), [0.02, 0.1, 0.3], shots=200_000, seed=1):
        exact = 1 - sum(
            count * (found.p / 3) ** w * (1 - found.p) ** (5 - w) for w, count in enumerate(corrected_by_weight)
        )
        assert abs(found.rate - exact) < 4 * np.sqrt(exact * (1 - exact) / found.shots)
        assert (found.low, found.high) == pytest.approx(
            binomtest(found.failures, found.shots).proportion_ci(method="wilson")
        )


def test_seeds_repeat_and_gate_noise_hurts():
    code = named_code("eight")
    first, again, other = (stabenc.simulate(code, 0.02, seed=seed)[0] for seed in (1, 1, 2))
    assert first == again != other
    assert stabenc.simulate(code, 0.02, noise="gates")[0].low > first.high
    assert stabenc.simulate(code, 0.0, shots=100, noise="gates")[0].failures == 0


def test_refusals():
    five, toric = named_code("five"), named_code("toric:2")
    for call, message in [
        (lambda: stabenc.simulate(five, 0.9), "0.75"),
        (lambda: stabenc.simulate(named_code("random:3,0"), 0.1), "k = 0"),
        (lambda: stabenc.round_trip_circuit(stabenc.encode(five, state="zero"), 0.1), "has inputs"),
        (lambda: stabenc.corrector(named_code("bb:72"), "lookup"), "up to 24"),
        (lambda: stabenc.corrector(named_code("steane"), "matching"), "at most two"),
        (lambda: stabenc.corrector(five)([1]), "4 bits"),
        (lambda: stabenc.corrector(five)([1, [0, 1], 0, 0]), "4 bits"),
        (lambda: stabenc.corrector(toric)([1] + [0] * 7), "no error has"),
    ]:
        with pytest.raises(StabencError, match=message):
            call()


def test_numpy_numbers_are_taken():
    (found,) = stabenc.simulate(stabenc.named_code("five"), np.array([0.25], np.float32), shots=np.int64(100))
    assert (type(found.p), found.p, type(found.shots)) == (float, 0.25, int)


@pytest.mark.parametrize("shots", [1, 5, 40, 10_000])
def test_the_interval_holds_a_rate_that_gives_few_failures(shots):
    counts = np.arange(min(shots, 90) + 1)
    low, high = np.array([binomial_interval(count, shots) for count in counts]).T
    for rate in np.geomspace(0.01, min(shots, 40), 200) / shots:
        assert binom.pmf(counts[(low <= rate) & (rate <= high)], shots, rate).sum() >= 0.95


@pytest.mark.parametrize(
    "argument, value",
    [
        ("noise", "bogus"),
        ("noise", np.array(["channel", "gates"])),
        ("decoder", None),
        ("p", "0.1"),
        ("p", b"\0"),
        ("p", [False]),
        ("shots", True),
        ("shots", 1.5),
        ("seed", True),
        ("progress", 3),
        ("by_faults", "no"),
        ("idle", True),
    ],
)
def test_a_wrong_argument_is_named(argument, value):
    state = stabenc.encode(named_code("five"), "packed", state="zero")
    with pytest.raises(StabencError, match=f"^({argument}|an error rate) must be"):
        stabenc.simulate(state, **{"p": 0.01, argument: value})


def test_noise_that_a_state_ignores_brings_a_warning():
    with pytest.warns(StabencWarning, match='noise="gates" has no effect'):
        stabenc.simulate(stabenc.encode(named_code("five"), "packed", state="zero"), 0.01, shots=10, noise="gates")
