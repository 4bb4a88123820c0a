import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from tests.oracles import assert_encoder, codes, encodes

AROUND_WORD_EDGES = st.sampled_from([63, 64, 65, 127, 128, 129])


@given(codes(st.integers(1, 12) | AROUND_WORD_EDGES))
def test_engines_agree_on_an_encoder_within_the_bounds(code):
    encoder, packed, form = stabenc.encode(code), stabenc.encode(code, engine="packed"), stabenc.standard_form(code)
    assert stabenc.verify(code, encoder)
    assert_encoder(code, encoder)
    assert (packed.circuit, packed.inputs, packed.logical_x) == (encoder.circuit, encoder.inputs, encoder.logical_x)
    counts = encoder.counts
    assert counts.two_qubit <= counts.two_qubit_bound == form.r * code.k + (code.n - 1) * form.b
    assert counts.one_qubit <= code.d and counts.total <= counts.bound == code.n * code.d
    assert (encoder.circuit + encoder.decoder).to_tableau() == stim.Tableau(code.n)


def test_the_papers_own_counts():
    eight, sixteen = (stabenc.encode(stabenc.named_code(name)).counts for name in ("eight", "sixteen"))
    assert eight.one_qubit <= 4 and eight.two_qubit <= 23 and sixteen.total <= 96


@given(codes(pinned=None), st.sampled_from(["zero", "plus"]))
def test_logical_states(code, state):
    full, prepared = stabenc.encode(code, "packed"), stabenc.encode(code, "packed", state=state)
    fixed = full.logical_z if state == "zero" else full.logical_x
    assert prepared.inputs == [] and prepared.counts.two_qubit <= full.counts.two_qubit
    assert encodes(stabenc.StabilizerCode(code.generators + fixed, n=code.n), prepared.circuit, [])
    assert stabenc.verify(code, prepared)
    assert bool(stabenc.verify(code, prepared, state="plus" if state == "zero" else "zero")) == (code.k == 0)


def test_bad_arguments():
    code = stabenc.named_code("five")
    for call in (
        lambda: stabenc.encode(code, "fast"),
        lambda: stabenc.encode(code, state="two"),
        lambda: stabenc.encode(["XX"]),
    ):
        with pytest.raises(stabenc.StabencError, match="must be"):
            call()
