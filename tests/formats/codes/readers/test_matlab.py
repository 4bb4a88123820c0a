import json
import struct
import zlib

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from stabenc import StabencError, read_code
from tests.formats.codes.binary_files import BELL, H, mat, packed_mat, saved


@pytest.mark.parametrize("save", [mat, packed_mat])
@pytest.mark.parametrize(
    "value",
    [
        H.astype(float),
        H.astype(bool),
        H.astype(np.int16),
        scipy.sparse.csc_array(H.astype(float)),
        scipy.sparse.csc_array(H.astype(bool)),
        np.array(["XX", "ZZ"]),
        np.array(["XX", "ZZ"], object),
    ],
)
def test_every_kind_of_matlab_variable(read_content, save, value):
    assert read_content(save(stabilizers=value, signs=[1, -1], n=2.0, name="bell")) == (["+XX", "-ZZ"], "")


def test_matlab_files_of_level_4_and_of_the_other_byte_order(read_content):
    assert read_content(saved(scipy.io.savemat, {"H": H.astype(float)}, format="4"), format="mat") == (BELL, "")
    text = struct.pack(">8I", 6, 8, 4, 0, 5, 8, 2, 2) + struct.pack(">HH4sII4H", 1, 1, b"H", 4, 8, *b"XZXZ")
    header = b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI"
    assert read_content(header + struct.pack(">II", 14, len(text)) + text) == (BELL, "")


@pytest.mark.slow
def test_a_damaged_matlab_file_costs_a_batch_one_record(cli, tmp_path):
    content = bytearray(mat(H=H.astype(float)))
    (tmp_path / "good.mat").write_bytes(content)
    content[176] = 0  # The type of the numbers, which SciPy's reader looks up unchecked.
    (tmp_path / "bad.mat").write_bytes(content)
    assert cli("batch", "bad.mat", "good.mat", "-o", "r.jsonl", "--workers", 2).status == 2
    records = {each["name"]: each for each in map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines())}
    assert (records["good"]["status"], records["bad"]["status"]) == ("verified", "invalid")
    assert "bad.mat: this is not a sound MATLAB file" in records["bad"]["message"]


def test_a_wrong_checksum_in_a_matlab_file_is_seen(read_content):
    plain = mat(H=H.astype(np.uint8))
    packed = bytearray(zlib.compress(plain[128:], 0))
    packed[-5] ^= 1  # The matrix's last entry.
    with pytest.raises(StabencError, match="not a sound MATLAB file"):
        read_content(plain[:128] + struct.pack("<II", 15, len(packed)) + packed)


def test_logical_signs_in_a_mat_file_are_bits(tmp_path):
    scipy.io.savemat(
        tmp_path / "c.mat", {"hx": np.ones((1, 2)), "hz": np.ones((1, 2)), "signs": np.array([True, True])}
    )
    assert list(map(str, read_code(tmp_path / "c.mat").generators)) == ["-XX", "-ZZ"]
