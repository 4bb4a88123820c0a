from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from stabenc import named_code
from stabenc.build.search.attempts import Attempt, redo_parts, run_beam, sparsified
from stabenc.build.search.portfolio import NO_CEILING
from stabenc.build.search.space import move_table
from stabenc.build.search.styles import Style
from tests.build.search.oracles import posed, takes_apart
from tests.oracles import codes


def beam(problem, style, objective="gates", *, width=3, most_steps=NO_CEILING):
    attempt = Attempt(sparsified(problem, 0, 0), style, objective)
    return run_beam(attempt, width, seed=0, most_steps=most_steps, most_work=10**8, stop=np.zeros(1, np.int64))


@given(codes(st.integers(2, 9), pinned=None), st.booleans())
def test_a_beam_takes_the_code_apart_and_redoing_parts_is_never_worse(code, layered):
    problem = posed(code)
    found = beam(problem, Style(-1, layered=layered), "depth" if layered else "gates")
    redone = redo_parts(found, 10**6, 1, np.zeros(1, np.int64))
    assert found.is_finished and redone.score <= found.score
    assert takes_apart(code, problem.restore(found.moves)) and takes_apart(code, problem.restore(redone.moves))


@given(codes(st.integers(2, 8), pinned=None))
def test_on_a_line_every_move_is_between_neighbours(code):
    sites = np.arange(code.n)
    problem = replace(posed(code), distance=abs(sites[:, None] - sites))
    found = beam(problem, Style(-1))
    assert takes_apart(code, problem.restore(found.moves))
    assert all(abs(a - b) == 1 for a, b, _, _ in move_table(found.moves))


def test_a_beam_gives_up_past_its_steps():
    """The five-qubit code needs six moves."""
    assert not beam(posed(named_code("five")), Style(-1), most_steps=5).is_finished
