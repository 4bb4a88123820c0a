import pytest

import stabenc
from stabenc import named_code
from stabenc.build.encoders.encode import paper_encoder, state_code
from stabenc.build.search.control import Control
from stabenc.build.states.bare import bare_circuits
from stabenc.build.states.goals import bare_gate_list, goal_for
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import depth_of, prepares
from tests.faults.cats import cat

pytestmark = pytest.mark.slow


def bare_gate_lists(code, objective="gates", workers=1):
    paper = paper_encoder(code, "packed", "zero")
    state = state_code(code, paper.basis, "zero")
    found = bare_circuits(state, paper, 0, Control(workers, None, None, None), objective)
    return state, [bare_gate_list(moves, goal_for(code, state, 1, 0)) for moves in found]


@pytest.mark.parametrize("name", ["five", "steane"])
def test_each_prepares_the_state_with_no_more_gates_than_the_standard_form(name):
    code = named_code(name)
    state, found = bare_gate_lists(code)
    assert all(prepares(each, state) for each in found) and len({each.moves.tobytes() for each in found}) > 1
    assert max(len(each.moves) for each in found) <= stabenc.encode(code, "packed", state="zero").counts.two_qubit
    assert not code.is_css or all({p, q} == {X, Z} for each in found for _, _, p, q in each.moves.tolist())


def test_for_depth_a_cat_state_doubles_in_each_layer_whatever_the_cores():
    (state, one), (_, two) = (bare_gate_lists(cat(4), "depth", workers) for workers in (1, 2))
    assert all(prepares(each, state) and depth_of(each) == 2 for each in one)
    assert [each.moves.tolist() for each in one] == [each.moves.tolist() for each in two]
