import pytest

import stabenc
from stabenc import StabencError, encode, named_code, simulate


def five_qubit_rate(p):
    """The code corrects just the errors that differ by a stabilizer from one of weight 0 or 1."""
    third, rest = p / 3, 1 - p
    harmless = rest**5 + 15 * third**4 * rest
    corrected = 15 * (third * rest**4 + 4 * third**3 * rest**2 + 8 * third**4 * rest + 3 * third**5)
    return 1 - harmless - corrected


@pytest.mark.parametrize("p", [1e-5, 1e-2, 0.3])
def test_the_five_qubit_codes_exact_rate(p):
    (found,) = simulate(named_code("five"), p, shots=20_000, by_faults=True)
    assert found.rate == pytest.approx(five_qubit_rate(p), rel=0.03) and found.low < found.rate < found.high


@pytest.mark.slow
@pytest.mark.parametrize("idle", [None, 0.5])
def test_it_agrees_with_plain_runs_where_checks_discard_some(idle):
    prepared = stabenc.prepare(named_code("steane"), effort="quick")
    (plain,) = simulate(prepared, 0.02, shots=2_000_000, idle=idle)
    (weighed,) = simulate(prepared, 0.02, shots=200_000, idle=idle, by_faults=True)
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
