import pytest
import stim

from stabenc import Limits, StabencError
from stabenc.codes.operators import parse_operators


def test_with_padding_each_form_may_stop_short():
    given = ["ZZ", "X2", stim.PauliString("-Y")]
    expected = [stim.PauliString(text) for text in ("ZZII", "IIXI", "-YIII")]
    assert parse_operators(given, "generator", 4, Limits(), pad=True) == (expected, 4)


@pytest.mark.parametrize(
    "given, pad, message",
    [
        (["ZZ", "ZZZ"], True, "check 1 is on 3 qubits, but others are on 2"),
        (["X4"], True, "check 0 is on 5 qubits, but the code has 4"),
        (["X1", stim.PauliString("ZZ")], False, "check 1 is on 2 qubits, but others are on 4"),
    ],
)
def test_lengths_that_do_not_fit(given, pad, message):
    with pytest.raises(StabencError, match=message):
        parse_operators(given, "check", 4, Limits(), pad=pad)
