import numpy as np
import pytest

from stabenc.build.search.powers import power


@pytest.mark.parametrize("exponent", [-8, -1.5, -0.25, 0, 0.5, 0.75, 1, 3])
def test_powers_agree_with_numpys_and_zero_is_the_logarithm(exponent):
    values = np.array([0.3, 1, 2, 17.5, 4000])
    assert power(values, exponent) == pytest.approx(values**exponent if exponent else np.log(values), rel=1e-14)
