import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.optimize import disguised
from stabenc import StabilizerCode, named_code
from tests.build.search.oracles import group_of, letters_of, posed
from tests.oracles import codes


@given(codes(st.integers(1, 8)))
def test_its_qubits_and_frame_lead_back_to_the_users_group(code):
    problem = posed(code)
    restored = np.zeros((code.d, code.n), np.uint8)
    restored[:, problem.qubits] = problem.frame[np.arange(code.n), problem.letters]
    assert group_of(restored) == group_of(letters_of(code.generators, code.n))


@pytest.mark.parametrize("name", ["five", "random:9,2", "random:14,5"])
def test_the_users_numbering_and_letters_leave_no_trace(name):
    code = named_code(name)
    other = StabilizerCode(disguised(code.generators, random.Random(0)))
    assert np.array_equal(posed(other).letters, posed(code).letters)
