"""Marks and blanks that stand for the identity are never deleted."""

import json
import warnings

import pytest

from stabenc import StabencError, StabencWarning, StabilizerCode
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.reading import code_from_argument
from tests.formats.codes.reading import outcome
from tests.oracles import FIVE

MARKS = "*·.-01•∙⋅𝟙"
STEANE = ["IIIXXXX", "IXXIIXX", "XIXIXIX", "IIIZZZZ", "IZZIIZZ", "ZIZIZIZ"]
LAYOUTS = {
    "rows.txt": "\n".join,
    "spaced.txt": lambda rows: "\n".join(map(" ".join, rows)),
    "labelled.txt": lambda rows: "\n".join(f"g{number} = {row}" for number, row in enumerate(rows)),
    "python.txt": lambda rows: f"stabilizers = {rows}",
    "cells.csv": lambda rows: "\n".join(map(",".join, rows)),
    "column.csv": lambda rows: "name,pauli\n" + "\n".join(f"g,{row}" for row in rows),
    "array.tex": lambda rows: " \\\\\n".join(map(" & ".join, rows)),
    "code.json": lambda rows: json.dumps({"generators": rows}),
    "code.yaml": lambda rows: "generators:\n" + "".join(f"- '{row}'\n" for row in rows),
    "notes.md": lambda rows: "\n".join(f"- `{row}`" for row in rows),
}


def marked(rows, mark):
    return [row.replace("I", mark) for row in rows]


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("mark", MARKS)
@pytest.mark.parametrize("rows", [FIVE, STEANE, ["XXXX", "ZZII", "IZZI", "IIZZ"]], ids=["five", "steane", "ghz"])
def test_marks_are_the_identity(tmp_path, name, mark, rows):
    assert outcome(tmp_path, LAYOUTS[name](marked(rows, mark)), name) == (" ".join(rows), [])


@pytest.mark.parametrize("name", ["rows.txt", "spaced.txt", "labelled.txt", "python.txt", "code.json", "code.yaml"])
@pytest.mark.parametrize("rows", [FIVE, ["ZZI", "IZZ"]], ids=["five", "repetition"])
def test_blanks_in_aligned_rows_are_the_identity_with_a_warning(tmp_path, name, rows):
    generators, (warning,) = outcome(tmp_path, LAYOUTS[name](marked(rows, " ")), name)
    assert generators == " ".join(rows)
    assert warning.startswith(f"{name}, line ") and "blanks in these aligned rows were read as the identity" in warning


@pytest.mark.parametrize("mark", MARKS)
def test_marks_on_the_command_line(mark):
    code = code_from_argument(",".join(marked(["IZZ", "ZZI"], mark)), None, None, ReadOptions())
    assert list(map(str, code.generators)) == ["+_ZZ", "+ZZ_"]


@pytest.mark.parametrize(
    "text, expected",
    [
        ("X*X\nZ*Z", "XX ZZ"),
        ("X·X\nZ · Z", "XX ZZ"),
        ("XX * XX\nZZ * ZZ", "XXXX ZZZZ"),
        ("X \\cdot X \\\\ Z \\cdot Z", "XX ZZ"),
        ("Z & Z & \\cdot \\\\ \\cdot & Z & Z", "ZZI IZZ"),
        ("ZZ-\n--ZZ", "ZZI -IZZ"),
        ("1,X,X\n-1,Z,Z", "XX -ZZ"),
        (" XX\n-ZZ", "XX -ZZ"),
        (" XXXX\nZZZZ", "XXXX ZZZZ"),
        ("* XX\n* ZZ", "XX ZZ"),
        ("• XX\n• ZZ", "XX ZZ"),
        ("zz.\n.zz", "ZZI IZZ"),
    ],
)
def test_what_is_clear_gets_no_warning(tmp_path, text, expected):
    assert outcome(tmp_path, text) == (expected, [])


@pytest.mark.parametrize(
    "text, expected, message",
    [
        ("XX*XX\nZZ*ZZ", "XXXX ZZZZ", "line 1: '*' was read as joining"),
        ("**XXI**\n**ZZI**", "XXI ZZI", "line 1: '*' was read as joining or setting off"),
        ("ZZZ.\n.ZZ", "ZZZ IZZ", "line 1: the last dot"),
        ("1XX\n1ZZ", "XX ZZ", "line 1: the 1 of '1XX' was read as a sign"),
        ("zz.\nxx.", "ZZ XX", "line 1: the last dot of a row was read as a full stop"),
        ("XX\n  ZZ", "XX ZZ", "line 2: the rows have blanks in different places"),
        ("q0,q1,q2\nX,X,\nZ,Z,", "XX ZZ", "line 1: the header says n = 3"),
        ('{"h": "ZZ\\n ZZ"}', "ZZI IZZ", "line 1: the blanks in these aligned rows"),
    ],
)
def test_what_is_doubtful_gets_one(tmp_path, text, expected, message):
    generators, (warning,) = outcome(tmp_path, text)
    assert generators == expected and message in warning


@pytest.mark.parametrize(
    "text",
    ["XX*\nZZ*", "XX-XX\nZZ-ZZ", "XZZX1\nIXZZX", "X0Z0", "X,X,-\nZ,Z,-", "Z,Z,\n,Z,Z", "Z,,\n,Z,", "X & & Z", "X⊗⊗Z"],
)
def test_what_may_be_a_slip_or_a_separator_is_refused(tmp_path, text):
    with pytest.raises(StabencError, match=r"code.txt, line \d: .*(identity|twice)"):
        outcome(tmp_path, text)


def test_an_empty_cell_in_json_is_refused(tmp_path):
    with pytest.raises(StabencError, match="empty cell"):
        outcome(tmp_path, '[["X", "", "Z"]]', format="json")


@pytest.mark.parametrize("mark", "*·.-01•∙")
def test_strings_in_python_refuse_marks(mark):
    with pytest.raises(StabencError, match="generator 0: .*identity"):
        StabilizerCode(marked(FIVE, mark))


@pytest.mark.parametrize("rows", [["ZZ ", " ZZ"], ["Z ZZ"], ["1XX"]])
def test_strings_in_python_warn_of_blanks_and_ones(rows):
    with pytest.warns(StabencWarning, match="write I for the identity"):
        StabilizerCode(rows)


def test_strings_in_python_keep_their_spacing_and_products():
    with warnings.catch_warnings(action="error"):
        code = StabilizerCode(["XX XX", "- Z Z Z Z", "X*X*𝟙*𝟙", "-1*ZZ II"])
    assert list(map(str, code.generators)) == ["+XXXX", "-ZZZZ", "+XX__", "-ZZ__"]
