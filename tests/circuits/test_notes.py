import pytest

from stabenc import StabencError, StabilizerCode, verify


@pytest.mark.parametrize("start", ["H 0\n#", "OPENQASM 2.0; qreg q[2];\n//"])
@pytest.mark.parametrize(
    "note", ["inputs: a", "state: two", "state: zero\n# stabenc fixes: Q", "checks: m7=0", "layout: 0 -1", "helpers: 0"]
)
def test_a_note_that_cannot_be_read_is_refused_with_its_line(start, note):
    with pytest.raises(StabencError, match=f"line {2 + note.count('#')}: .*note"):
        verify(StabilizerCode(["XX", "ZZ"]), f"{start} stabenc {note}\n")
