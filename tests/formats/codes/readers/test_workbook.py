import datetime

import openpyxl
import pytest

from stabenc import StabencError, StabencWarning, read_code, read_codes
from tests.formats.codes.binary_files import BELL, CSS, HX, HZ, NOTES, H, workbook


@pytest.mark.parametrize(
    "sheets, expected",
    [
        ({"code": [["XX"], ["ZZ"]]}, BELL),
        ({"code": [["Two qubits"], [], ["g1", "X", "X"], ["g2", "Z", "Z"]]}, BELL),
        ({"code": H.tolist()}, BELL),
        ({"Hx": HX.tolist(), "Hz": HZ.tolist()}, CSS),
    ],
)
@pytest.mark.parametrize("notes", [NOTES, [["Draft"]], [["author", "Ann"], ["date", datetime.date(2020, 1, 1)]]])
def test_a_sheet_of_notes_is_passed_over_by_name(read_content, sheets, expected, notes):
    generators, warning = read_content(workbook(About=notes, **sheets))
    assert generators == expected and "sheet 'About'" in warning


@pytest.mark.parametrize("second", [[["ZZZ"]], [["Z0"]], [["XXXX"], ["ZQZZ"]], [["XI"], ["ZI"]], [[1, 0, 2, 1]]])
def test_a_second_code_is_never_taken_for_notes_even_if_it_is_wrong(read_content, second):
    content = workbook(first=[["XX"], ["ZZ"]], Notes=NOTES, second=second)
    with pytest.raises(StabencError, match="many codes"):
        read_content(content)
    assert read_content(content, select="first")[0] == BELL


def test_hx_and_hz_stay_one_code_beside_another(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook(Hx=HX.tolist(), Hz=HZ.tolist(), bell=H.tolist()))
    assert [list(map(str, code.generators)) for code in read_codes(tmp_path / "a.xlsx")] == [CSS, BELL]


def test_the_halves_of_a_pair_may_have_notes(tmp_path):
    for name, matrix in (("hx", HX), ("hz", HZ)):
        (tmp_path / f"a_{name}.xlsx").write_bytes(workbook(checks=matrix.tolist(), Notes=NOTES))
    with pytest.warns(StabencWarning, match="'Notes'"):
        assert list(map(str, read_code(tmp_path / "a_hx.xlsx").generators)) == CSS


@pytest.mark.parametrize(
    "sheets",
    [
        {"code": [["name", "pauli"], ["a", "ZZI"], ["b", "IZZ"]], "signs": [["sign"], [-1], [1]], "Lz": [["ZII"]]},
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
