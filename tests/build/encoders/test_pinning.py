from hypothesis import given
from hypothesis import strategies as st

import stabenc
from tests.oracles import assert_encoder, codes


@given(codes(st.integers(1, 12) | st.just(66), pinned=True))
def test_pinned_logical_operators_are_met_within_their_bound(code):
    encoder = stabenc.encode(code, "packed")
    assert_encoder(code, encoder)
    assert encoder.counts.two_qubit <= encoder.counts.two_qubit_bound + code.k * (code.k - 1)
    assert encoder.counts.total <= code.n * code.d + 2 * code.k**2 + code.n
