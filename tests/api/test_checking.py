import numpy as np
import pytest

from stabenc import StabencError, StabencWarning, StabilizerCode, verify
from stabenc.api.reading import parse_inputs, qubit_list

CODE = StabilizerCode(["ZZI", "IZZ"])


def test_a_path_is_read_and_named_in_errors(tmp_path):
    path = tmp_path / "c.stim"
    path.write_text("CX 1 0 1 2")
    assert verify(CODE, path).inputs == verify(CODE, str(path), np.array([1])).inputs == [1]
    path.write_text("CX 1 0\nCX 1")
    with pytest.raises(StabencError, match=r"c\.stim, line 2"):
        verify(CODE, path)


def test_inputs_may_be_an_iterator_even_where_a_repair_is_tried():
    assert verify(CODE, "CX 0 1 0 2\nX 2", iter([0])).repair is not None


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(StabencWarning) as caught:
        verify(CODE, "CX 0 1 0 2\nM 0 1 2")
    assert [each.filename for each in caught] == [__file__]


def test_lists_as_people_type_them():
    assert parse_inputs("[0, 1]") == parse_inputs("0;1") == parse_inputs("0 1") == [0, 1]
    assert qubit_list("q(4, 5), q(4, 6)") == ("q(4,5)", "q(4,6)") and qubit_list("4,5 - 4,6") == ("4,5-4,6",)
    with pytest.raises(StabencError, match="qubit numbers"):
        parse_inputs("0,-1")
