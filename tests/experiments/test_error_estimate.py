from stabenc.experiments.error_estimate import ErrorEstimate, SampledRate


def estimate(rate, low, high):
    return SampledRate(rate, low, high, kept_share=0.9, runs=1000, failures=int(rate > 0))


def test_protection_is_worse_only_if_the_intervals_are_apart():
    own = estimate(3e-3, 2e-3, 4e-3)
    assert ErrorEstimate("here", own, estimate(1e-3, 5e-4, 1.5e-3)).is_worse_than_unprotected
    assert ErrorEstimate("here", own, estimate(0, 0, 1e-3)).is_worse_than_unprotected
    assert not ErrorEstimate("here", own, estimate(1.5e-3, 1e-3, 2.5e-3)).is_worse_than_unprotected


def test_a_rough_error_is_given_only_as_bounds():
    outlook = ErrorEstimate("here", estimate(1e-12, 1e-13, 1e-9), estimate(0, 0, 1e-6))
    assert "between 1.0e-13 and 1.0e-09" in str(outlook) and "at most 1.0e-06" in str(outlook)
    facts = outlook.facts()
    assert facts["logical_error"] + facts["logical_error_margin"] >= 1e-9 and facts["unprotected_error"] is None
