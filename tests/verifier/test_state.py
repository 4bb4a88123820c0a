import pytest

from stabenc import StabencWarning, StabilizerCode, verify

REPETITION = StabilizerCode(["ZZI", "IZZ"])
FOUR = StabilizerCode(["XXXX", "ZZZZ"])
CAT = "H 0\nCX 0 1 0 2 0 3\n"


@pytest.mark.parametrize("fixes", ["ZZZZ ZZII", "ZZII IIZZ", "ZZII ZZII", "ZZII", "ZZII ZIZI IZZI", "IIII ZZII"])
def test_a_note_must_name_k_independent_logical_operators(fixes):
    verdict = verify(FOUR, f"# stabenc state: zero\n# stabenc fixes: {fixes}\n{CAT}")
    assert not verdict and "claim" in verdict.failures[0].message


def test_the_state_asked_for_comes_from_the_code():
    text = "# stabenc state: plus\n# stabenc fixes: +ZZZ\nI 2"
    assert not verify(REPETITION, text, state="plus") and verify(REPETITION, text, state="zero")
    with pytest.warns(StabencWarning, match="calls its state plus"):
        assert verify(REPETITION, text).state == "zero"
    with pytest.warns(StabencWarning, match="calls its state zero"):
        assert verify(REPETITION, "# stabenc state: zero\n# stabenc fixes: -ZZZ\nX 0 1 2").state == "one"
    assert not verify(StabilizerCode(["ZZI", "IZZ"], logical_x=["XXX"], logical_z=["ZZZ"]), text)
