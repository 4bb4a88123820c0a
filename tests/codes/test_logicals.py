"""The standard logical operators, and the check that keeps a slip in the reduction out of the verdicts."""

import numpy as np
import pytest
import stim
from hypothesis import given

import stabenc
from stabenc.codes import logicals
from stabenc.codes.code import packed_generators
from stabenc.codes.logicals_by_columns import logicals_by_columns
from stabenc.gf2.bits import to_paulis
from tests.oracles import codes


def assert_is_the_standard_basis(code):
    found = to_paulis(logicals_by_columns(packed_generators(code)[0], code.n), code.n)
    encoder = stabenc.encode(stabenc.StabilizerCode(code.generators, n=code.n), "galois")
    assert found == encoder.logical_x + encoder.logical_z
    assert all(each.commutes(generator) for each in found for generator in code.generators)


@given(codes(pinned=None))
def test_columns_give_what_the_galois_engine_gives(code):
    assert_is_the_standard_basis(code)


@pytest.mark.parametrize("name", ["toric:6", "random:130,7,1", "random:64,64,1", "repetition:65"])
def test_rows_and_syndromes_of_several_words(name):
    assert_is_the_standard_basis(stabenc.named_code(name))


@pytest.mark.parametrize("name", ["steane", "bacon-shor:3"])
@pytest.mark.parametrize("slip", [lambda rows: rows[::-1], lambda rows: rows ^ 1, np.zeros_like])
def test_a_slip_in_the_reduction_gives_no_verdict(monkeypatch, name, slip):
    """With X and Z exchanged the basis is still a valid one, and logical plus would pass for zero."""
    plus = stabenc.encode(stabenc.named_code(name), "packed", state="plus").circuit
    right = logicals.logical_rows
    monkeypatch.setattr(logicals, "logical_rows", lambda *arguments: slip(right(*arguments)))
    with pytest.raises(stabenc.StabencError, match="two derivations"):
        stabenc.verify(stabenc.named_code(name), plus, state="zero")
    with pytest.raises(stabenc.StabencError, match="two derivations"):
        stabenc.verify_gate(stabenc.named_code(name), stim.Circuit("I 0"))
