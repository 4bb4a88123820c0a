import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from stabenc.build.encoders.encode import paper_encoder
from stabenc.build.encoders.moves import encoder_from_moves, problem_for
from stabenc.build.search.attempts import Attempt, run_beam, sparsified
from stabenc.build.search.styles import Style
from tests.oracles import assert_encoder, codes


@given(codes(st.integers(2, 14), pinned=None))
def test_force_alone_finishes_any_code(code):
    paper = paper_encoder(code, "packed")
    problem = sparsified(problem_for(code, paper), 0, 0)
    found = run_beam(
        Attempt(problem, Style(-1), "gates"), 1, seed=0, most_steps=10**6, most_work=10**9, stop=np.ones(1, np.int64)
    )
    assert_encoder(code, encoder_from_moves(code, paper, problem.restore(found.moves)).encoder(code, None))
