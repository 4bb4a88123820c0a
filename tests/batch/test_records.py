import pytest

from stabenc import StabencError
from stabenc.batch.records import new_record, read_records, to_line

FIRST, SECOND = (
    new_record(name, name, family="f", method="paper", origin=None, digest=None) for name in ("a", "b\n\ud800")
)


def test_each_record_comes_back_with_its_place(tmp_path):
    content = to_line(FIRST) + b"\n" + to_line(SECOND)
    (tmp_path / "r").write_bytes(content)
    stored = list(read_records(tmp_path / "r"))
    assert [each.record for each in stored] == [FIRST, SECOND]
    assert [content[each.start : each.end] for each in stored] == [to_line(FIRST), to_line(SECOND)]


@pytest.mark.parametrize("zeros", [b"", b"\0\0\0"])
def test_a_last_line_torn_anywhere_is_passed_over(tmp_path, zeros):
    for kept in range(len(to_line(SECOND)) - 1):
        (tmp_path / "r").write_bytes(to_line(FIRST) + to_line(SECOND)[:kept] + zeros)
        assert [each.record for each in read_records(tmp_path / "r")] == [FIRST]


@pytest.mark.parametrize(
    "line, message",
    [
        (to_line(SECOND)[:30] + b"\n", "not a record"),
        (b"[1]\n", "not a record"),
        (to_line({**SECOND, "format": 2}), "format 2"),
        (to_line({**SECOND, "status": "fine"}), "known status"),
        (to_line({**SECOND, "n": "5"}), "no number"),
        (to_line({**SECOND, "n": float("nan")}), "no number"),
    ],
    ids=["torn", "list", "format", "status", "text", "nan"],
)
def test_any_other_fault_is_refused_with_its_line(tmp_path, line, message):
    (tmp_path / "r").write_bytes(to_line(FIRST) + line + to_line(FIRST))
    with pytest.raises(StabencError, match=f"line 2: .*{message}"):
        list(read_records(tmp_path / "r"))
