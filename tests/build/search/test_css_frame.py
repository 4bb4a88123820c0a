import random

from bench.optimize import disguised, mixed
from stabenc import StabilizerCode, named_code
from stabenc.build.encoders.encode import paper_encoder
from stabenc.build.encoders.moves import problem_for
from tests.oracles import make_code


def test_a_hidden_css_frame_is_found():
    for code in (named_code("steane"), named_code("surface:5"), make_code(20, 6, 1, css=True, density=2)):
        hidden = StabilizerCode(disguised(mixed(code, random.Random(1)), random.Random(2)))
        assert not hidden.is_css and problem_for(hidden, paper_encoder(hidden, "packed")).x_checks >= 0
