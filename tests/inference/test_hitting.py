from itertools import combinations

import numpy as np
import pytest

from stabenc.inference.hitting import Quotas, choices
from stabenc.symmetry.meter import Meter


@pytest.mark.parametrize("seed", range(20))
def test_every_choice_that_meets_the_quotas_is_found_once(seed):
    rng = np.random.default_rng(seed)
    rests_on, kinds, allowed = rng.random((14, 9)) < 0.25, rng.integers(0, 3, 14), rng.random(9) < 0.9

    def surviving(inputs):
        return np.bincount(kinds[~rests_on[:, list(inputs)].any(axis=1)], minlength=3)

    every = list(combinations(np.flatnonzero(allowed).tolist(), 3))
    most = surviving(every[seed % len(every)])
    least = most * rng.integers(0, 2, 3)
    expected = [each for each in every if (least <= surviving(each)).all() and (surviving(each) <= most).all()]
    found = choices(Quotas(rests_on, kinds, least, most), allowed, 3, Meter(1e9))
    assert sorted(tuple(sorted(each)) for each in found) == expected
