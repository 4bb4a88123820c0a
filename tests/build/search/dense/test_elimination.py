import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stabenc import named_code
from stabenc.build.search.dense.elimination import dense_moves
from stabenc.build.search.dense.graph_form import graph_form
from stabenc.gf2.bits import from_paulis
from stabenc.gf2.reduction import reduce_generators
from tests.build.search.oracles import letters_of, takes_apart
from tests.oracles import codes


def eliminated(code, width, *, stopped=False):
    rows, _, pivots, b = reduce_generators(*from_paulis(code.generators, code.n), code.n, "packed")
    logicals = letters_of((code.logical_x or []) + (code.logical_z or []), code.n)
    return dense_moves(graph_form(rows, pivots, b, code.n), logicals, width, lambda _share: stopped)


@pytest.mark.parametrize("width", [None, 1, 1200])
@settings(max_examples=15)
@given(codes(st.integers(2, 12), pinned=None))
def test_the_moves_take_any_code_apart(width, code):
    assert takes_apart(code, eliminated(code, width))


def test_past_one_word_a_wider_beam_is_shorter_and_a_stopped_one_still_ends():
    code = named_code("random:70,10")
    plain, stopped, wide = eliminated(code, None), eliminated(code, 50, stopped=True), eliminated(code, 50)
    assert len(wide) < len(stopped) < len(plain)
    assert all(takes_apart(code, moves) for moves in (plain, stopped, wide))
