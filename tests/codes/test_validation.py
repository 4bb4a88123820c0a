import galois
import numpy as np
import pytest
import stim
from hypothesis import given

import stabenc
from stabenc import StabencError, StabilizerCode
from tests.oracles import codes, symplectic


@given(codes())
def test_rank_agrees_with_galois(code):
    assert code.d == (np.linalg.matrix_rank(galois.GF2(symplectic(code))) if code.generators else 0)
    assert code.k == len(stabenc.encode(code, "packed").inputs)


@given(codes())
def test_a_product_with_the_wrong_sign_is_refused(code):
    whole = stim.PauliString(code.n)
    for generator in code.generators:
        whole *= generator
    assert StabilizerCode([*code.generators, whole]).d == code.d
    with pytest.raises(StabencError, match="-I"):
        StabilizerCode([*code.generators, -whole])


@pytest.mark.parametrize(
    "xs, zs, message",
    [
        (["XXII"], ["ZIZI"], "needs 2"),
        (["XIII", "XIXI"], ["ZIZI", "ZZII"], "anticommutes with generator 1"),
        (["XXII", "XIXI"], ["ZZII", "ZIZI"], "must anticommute"),
        (["XXII", "XIXI"], ["ZIZI", "IZZI"], "must commute"),
        (["XXII", "XIXI"], None, "both"),
    ],
)
def test_logical_operators_must_be_a_basis(xs, zs, message):
    with pytest.raises(StabencError, match=message):
        StabilizerCode(["XXXX", "ZZZZ"], logical_x=xs, logical_z=zs)
