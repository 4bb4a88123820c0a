import numpy as np
import pytest
from scipy.stats import binomtest

import stabenc
from stabenc import StabencError, named_code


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
        (lambda: stabenc.corrector(toric)([1] + [0] * 7), "no error has"),
    ]:
        with pytest.raises(StabencError, match=message):
            call()


def test_numpy_numbers_are_taken():
    (found,) = stabenc.simulate(stabenc.named_code("five"), np.array([0.25], np.float32), shots=np.int64(100))
    assert (type(found.p), found.p, type(found.shots)) == (float, 0.25, int)
