import pytest

import stabenc
from stabenc import named_code, optimize
from stabenc.circuits.bounds import counting_bound
from tests.oracles import assert_encoder, encodes, make_code

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("objective", ["gates", "depth"])
@pytest.mark.parametrize("css, pinned, k", [(False, False, 30), (False, True, 8), (True, False, 40), (True, True, 5)])
def test_dense_codes(objective, css, pinned, k):
    code = make_code(140, k, 1, css=css, pinned=pinned, density=40)
    encoder, paper = optimize(code, objective, "quick"), stabenc.encode(code, "packed").counts
    assert_encoder(code, encoder)
    if objective == "gates":
        assert encoder.counts.two_qubit < 0.6 * paper.two_qubit
        assert not css or "CZ" not in str(encoder.circuit)
    else:
        assert encoder.counts.depth <= code.n + 4 * k * pinned


def test_a_dense_state():
    code = named_code("random:150,40")
    encoder = optimize(code, effort="quick", state="plus")
    assert encodes(stabenc.StabilizerCode(code.generators + encoder.logical_x), encoder.circuit, [])
    assert counting_bound(150, 150) < encoder.counts.two_qubit < stabenc.encode(code, state="plus").counts.two_qubit / 2
