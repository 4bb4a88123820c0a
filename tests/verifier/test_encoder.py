import pytest

import stabenc
from stabenc import StabencError, StabilizerCode, verify

FOUR = StabilizerCode(["XXXX", "ZZZZ"])
FOUR_CIRCUIT = "CX 0 2 1 2\nH 3\nCX 3 0 3 1 3 2\n"


def kinds(verdict):
    return [(failure.kind, failure.index) for failure in verdict.failures]


def test_a_state_in_the_code_is_no_encoder():
    assert kinds(verify(FOUR, "R 0 1 2 3\n" + FOUR_CIRCUIT)) == [("inputs", None)]
    assert not verify(FOUR, "R 0\n" + FOUR_CIRCUIT, [0, 1])


def test_logical_operators_swapped_or_permuted():
    xs, zs = ["XIXI", "IXXI"], ["ZIIZ", "IZIZ"]

    def found(logical_x, logical_z, inputs=(0, 1)):
        return verify(StabilizerCode(FOUR.generators, logical_x=logical_x, logical_z=logical_z), FOUR_CIRCUIT, inputs)

    assert found(xs, zs)
    assert {kind for kind, _ in kinds(found(zs, xs))} == {"logical_swapped"}
    assert {kind for kind, _ in kinds(found(xs[::-1], zs[::-1]))} == {"logical_permuted"}
    assert kinds(found(["-XIXI", "IXXI"], zs)) == [("logical_sign", 0)]
    assert kinds(found(["XXII", "IXXI"], ["ZIIZ", "ZZII"])) == [("logical_wrong", 0), ("logical_wrong", 1)]
    inferred = found(xs[::-1], zs[::-1], None)
    assert inferred and inferred.inputs == [1, 0] and "permuted" in str(inferred)


@pytest.mark.parametrize("inputs", [[0, 0], [0, 4], [-1, 0], ["a", "b"], 3])
def test_bad_inputs(inputs):
    with pytest.raises(StabencError, match="input"):
        verify(FOUR, FOUR_CIRCUIT, inputs)


def test_logical_zs_alone_hold_a_circuit_to_the_zs_alone():
    code = StabilizerCode(["ZZI", "IZZ"], logical_z=["-IZI"])
    assert [str(each) for each in code.logical_x + stabenc.encode(code).logical_z] == ["+XXX", "-_Z_"]
    assert verify(code, "X 0\nCX 0 1 0 2\nS 0") and not verify(code, "CX 0 1 0 2")
