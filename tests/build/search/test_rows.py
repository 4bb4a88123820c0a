import itertools
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from stabenc.build.search.rows import replay
from stabenc.build.search.space import WEIGHT
from stabenc.build.search.styles import Style, space_for
from tests.build.search.oracles import (
    circuit_of,
    group_of,
    letters_of,
    move_lists,
    packed,
    paulis_of,
    posed,
)
from tests.oracles import codes

N = 6


@given(codes(st.just(N)), move_lists(N, 8))
def test_moves_change_the_group_as_stims_gates_do_and_weights_keep_up(code, table):
    problem = posed(code)
    moved = replace(problem, state=problem.state.copy())
    replay(space_for(problem, Style(0, only_cx=False)), moved.state, packed(table))
    expected = [pauli.after(circuit_of(table, N)) for pauli in paulis_of(problem.letters)]
    assert group_of(moved.letters) == group_of(letters_of(expected, N))
    assert moved.state[WEIGHT].tolist() == np.count_nonzero(moved.letters, axis=1).tolist()
    for left, right in itertools.combinations(moved.letters, 2):
        assert np.count_nonzero(left ^ right) >= max(np.count_nonzero(left), np.count_nonzero(right))
