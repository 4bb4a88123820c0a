import gzip
from pathlib import Path

import pytest

from stabenc import Limits
from stabenc.formats.source import Source, name_and_stem
from tests.formats.codes.writers import write


@pytest.mark.parametrize("end", ["", "\n", "\r\n"])
def test_lines_are_whole_across_blocks(tmp_path, end):
    lines = ["a" * 700_000, "", "b⊗" * 100_000, "c" * 62_141, "d"]
    source = Source(write(tmp_path / "a.txt", "\r\n".join(lines) + end), Limits())
    assert list(source.lines()) == lines
    assert source.read_text() == "\n".join(lines) + "\n"


@pytest.mark.parametrize("text", ["", "XX", "XX\nZZ\n", "XX\r\nZZ\r", "XX\fZZ\x1a\n"])
def test_a_small_ascii_file_reads_as_it_does_packed(tmp_path, text):
    (tmp_path / "plain").write_bytes(text.encode())
    (tmp_path / "packed").write_bytes(gzip.compress(text.encode()))
    plain, packed = (
        (source.head, source.size, source.exact_text(), list(source.blocks()), list(source.blocks(tidy=False)))
        for source in (Source(tmp_path / name, Limits()) for name in ("plain", "packed"))
    )
    assert plain == packed


@pytest.mark.parametrize("path", ["a.txt", "x/a.b.gz", ".hidden", "..a", "x/a.txt/", "x/a.txt/.", "..", ".", "", "/"])
def test_a_name_and_its_stem_are_pathlibs(path):
    assert name_and_stem(path) == (Path(path).name, Path(path).stem)
