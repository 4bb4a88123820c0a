import pytest

from stabenc import Limits
from stabenc.formats.source import Source
from tests.formats.codes.writers import write


@pytest.mark.parametrize("end", ["", "\n", "\r\n"])
def test_lines_are_whole_across_blocks(tmp_path, end):
    lines = ["a" * 700_000, "", "b⊗" * 100_000, "c" * 62_141, "d"]
    source = Source(write(tmp_path / "a.txt", "\r\n".join(lines) + end), Limits())
    assert list(source.lines()) == lines
    assert source.read_text() == "\n".join(lines) + "\n"
