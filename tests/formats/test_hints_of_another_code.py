"""What a file says beside its rows may make them another code. It is used, or gets a warning."""

import numpy as np
import openpyxl
import pytest
import scipy.io

from stabenc import read_code
from tests.formats.reading import outcome


@pytest.mark.parametrize(
    "text, named",
    [
        ("Z checks\n1100\n0011", "'Z checks' suggests half"),
        ("The X-type stabilizers\n11110000\n11001100", "suggests half"),
        ("g1 = XXXX\ng2 = ZZZZ\nL1 = ZZII", "the label 'L1'"),
        ("g1 = XXXX\ng2 = ZZZZ\nobs = ZZII", "the label 'obs'"),
        ("qubit 3 2 1\nX X I\nZ Z Z", "'qubit 3 2 1'"),
        ("In Qiskit order\nXXI\nZZZ", "'In Qiskit order'"),
        ("Strings are little-endian\nXXI\nZZZ", "little-endian"),
    ],
)
def test_a_title_or_label_that_suggests_another_reading(tmp_path, text, named):
    (warning,) = outcome(tmp_path, text)[1]
    assert named in warning


@pytest.mark.parametrize("title", ["The X and Z checks of a Bell pair", "A code from Qiskit's tutorial"])
def test_a_title_that_does_not(tmp_path, title):
    assert outcome(tmp_path, f"{title}\n1100\n0011") == ("XX ZZ", [])


def test_logical_signs_in_a_mat_file_are_bits(tmp_path):
    scipy.io.savemat(
        tmp_path / "c.mat", {"hx": np.ones((1, 2)), "hz": np.ones((1, 2)), "signs": np.array([True, True])}
    )
    assert list(map(str, read_code(tmp_path / "c.mat").generators)) == ["-XX", "-ZZ"]


@pytest.mark.parametrize(
    "sheets",
    [
        {"code": [["ZZI"], ["IZZ"]], "signs": [[1, 0]], "logical_z": [["ZII"]]},
        {"code": [[0, 0, 0, 1, 1, 0], [0, 0, 0, 0, 1, 1]], "Lz": [[0, 0, 0, 1, 0, 0]], "Signs": [[-1], [1]]},
    ],
)
def test_sheets_of_signs_and_logical_operators(tmp_path, sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "c.xlsx")
    code = read_code(tmp_path / "c.xlsx")
    assert list(map(str, code.generators + code.logical_z)) == ["-ZZ_", "+_ZZ", "+Z__"]
