import datetime

import openpyxl
import pytest

from stabenc import StabencError, StabencWarning, read_code, read_codes
from tests.formats.codes.binary_files import BELL, CSS, HX, HZ, NOTES, H, saved, workbook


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


def with_format(number_format, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
            for cell in sheet[sheet.max_row]:
                cell.number_format = number_format
    return saved(book.save)


@pytest.mark.parametrize(
    "number_format, sheets, expected",
    [
        ("0000", {"code": [[1100], [11]]}, BELL),
        ('00"|"00', {"code": [[1100], [11]]}, BELL),
        (r"00\ 00", {"code": [[1100], [11]]}, BELL),
        ("[Blue]0000_);(0000)", {"code": [[1100], [11]]}, BELL),
        ("0000", {"code": [[1111, 0], [0, 1100], [0, 11]]}, CSS),
        ("0000", {"Hx": [[1111]], "Hz": [[1100], [11]]}, CSS),
        ("000000", {"code": [[110], [11]]}, ["+ZZ_", "+_ZZ"]),
        ("0.00", {"code": H.tolist()}, BELL),
        ("General", {"code": [[1100], ["0011"]]}, BELL),
    ],
)
def test_bits_are_read_as_they_are_shown(read_content, number_format, sheets, expected):
    assert read_content(with_format(number_format, **sheets)) == (expected, "")


@pytest.mark.parametrize(
    "rows, message",
    [
        ([[1100], [11]], "cell A2 of sheet 'code' holds the number 11, .* 4 bits"),
        ([["g1", "1100"], ["g2", 11.0]], "cell B2 .* lost leading zeros"),
        ([[1111, 11], [11, 1111]], "cell A2 .* lost leading zeros"),
        ([[1111, 0], [0, 1111]], "cell A2 .* lost leading zeros"),
        ([[1111111100000000], [1111111100000001]], "cell A1 .* over 15 digits"),
        ([[1.1110000111e21]], "cell A1 .* over 15 digits"),
    ],
)
def test_a_number_that_has_lost_bits_is_refused(read_content, rows, message):
    with pytest.raises(StabencError, match=message):
        read_content(workbook(code=rows))


def test_padding_does_not_bring_back_rounded_digits(read_content):
    with pytest.raises(StabencError, match="over 15 digits"):
        read_content(with_format("0" * 20, code=[[111100001111000011]]))


def test_numbers_of_one_length_may_all_have_lost_zeros(read_content):
    generators, warning = read_content(workbook(Hx=[[1111]], Hz=[["1100"], ["0011"]]))
    assert generators == CSS and warning.count("cell A1 of sheet 'Hx' holds the number 1111") == 1


def test_other_numbers_are_not_taken_for_bits(read_content):
    generators, warning = read_content(workbook(code=[["pauli", "weight"], ["X" * 10, 10], ["ZZ" + "I" * 8, 2]]))
    assert len(generators) == 2 and "cell" not in warning
    rows = [[index, *[0] * 12, *(int(qubit == index) for qubit in range(12))] for index in range(12)]
    generators, warning = read_content(workbook(code=[[None, *range(24)], *rows]))
    assert generators == [f"+{'_' * index}Z{'_' * (11 - index)}" for index in range(12)] and "cell" not in warning
    generators, warning = read_content(workbook(code=H.tolist(), Notes=[*NOTES, ["shots", 1000], ["seed", 1]]))
    assert generators == BELL and "cell" not in warning
