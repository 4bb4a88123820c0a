import random

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bench.optimize import mixed
from stabenc import StabilizerCode, named_code
from stabenc.build.search.attempts import sparsified
from stabenc.build.search.space import WEIGHT
from tests.build.search.oracles import group_of, posed
from tests.oracles import codes


@given(codes(st.integers(2, 8), pinned=None))
def test_the_group_stays_and_logicals_change_only_by_its_members(code):
    problem = posed(code)
    before, after, d = problem.letters, sparsified(problem, 10**5, 1).letters, code.d
    group = group_of(before[:d])
    assert group_of(after[:d]) == group
    assert all(tuple(row) in group for row in (before[d:] ^ after[d:]).tolist())


def test_a_surface_codes_own_checks_are_found_among_dense_products():
    code = named_code("surface:7")
    problem = posed(StabilizerCode(mixed(code, random.Random(0))))
    assert np.count_nonzero(problem.letters, axis=1).max() > 8
    assert sorted(sparsified(problem, 10**7, 0).state[WEIGHT]) == sorted(each.weight for each in code.generators)
