import os
import stat
from pathlib import Path

import pytest

from stabenc import StabencError
from stabenc.export.files import check_outputs, write_file


def test_a_file_is_replaced_through_its_link_and_keeps_its_mode(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_file(link, "new ⊗")
    assert real.read_bytes() == "new ⊗".encode() and stat.S_IMODE(real.stat().st_mode) == 0o640
    assert link.is_symlink() and sorted(os.listdir(tmp_path)) == ["link", "real"]


def test_a_write_that_fails_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def fill_the_disk(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(StabencError, match="a: cannot be written: No space"):
        write_file(tmp_path / "a", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old"}


def test_a_name_of_the_greatest_length_has_room_for_its_draft(tmp_path):
    write_file(tmp_path / ("a" * 255), b"new")
    assert (tmp_path / ("a" * 255)).read_bytes() == b"new"


def test_inputs_are_listed_only_if_an_output_exists(tmp_path):
    output = str(tmp_path / "a")
    inputs = iter([output])
    check_outputs([output], inputs, prints=False)
    write_file(output, "")
    with pytest.raises(StabencError, match="this is an input"):
        check_outputs([output], inputs, prints=False)
