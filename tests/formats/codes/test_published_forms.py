"""The forms in which people publish codes."""

import csv
import io
import json
import sys
import warnings

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
import yaml

from stabenc import StabencError, StabencWarning, StabilizerCode, read_code, read_codes
from tests.formats.codes.writers import alist, write
from tests.oracles import same_group, symplectic

pytestmark = pytest.mark.filterwarnings("error::stabenc.StabencWarning")
HX, HZ = np.ones((1, 6), int), np.array([[1, 1, 0, 0, 0, 0], [0, 1, 1, 1, 1, 0]])
CSS = StabilizerCode.from_css(HX, HZ)


def words(tmp_path, name, content, **options):
    code = read_code(write(tmp_path / name, content), **options)
    return " ".join(str(each).replace("_", "I").lstrip("+") for each in code.generators)


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.yaml", "stabilizers:\n- XXI\n- -ZZI  # a sign\n"),
        ("a.yml", "- XXI\n- '-ZZI'\n"),
        ("a.yaml", "h:\n- 110000\n- 000110\nsigns: [1, -1]\n"),
        ("a", "n: 3\ngenerators:\n  - X0*X1\n  - -Z0*Z1\n"),
        ("a.md", "# Notes\n\nThese are what we agreed on.\n\n* XXI\n* -ZZI\n\nThey both commute with each other.\n"),
        ("a.txt", "| # | Operator | Remarks |\n|---|---|---|\n| 1 | `XXI` | first |\n| 2 | `-ZZI` | |\n"),
        ("a.md", "| Generator | Operator |\n| - | - |\n| $g_1$ | XXI |\n| $g_2$ | -ZZI |\n"),
        ("a.md", "| | q0 | q1 | q2 |\n|--|--|--|--|\n| g1 | X | X | I |\n| g2 | -Z | Z | I |\n"),
        ("a.txt", "⟨XXI, -ZZI⟩."),
        ("a.txt", "+ XX_\n- ZZ_"),
        ("a.txt", "g1 = XXI\ng2 = - ZZI"),
        ("a.txt", "X(q(0))*X(q(1))\n(-1+0j)*cirq.Z(cirq.LineQubit(0))*Z(q(1))*I(q(2))"),
        ("a.txt", "[qml.PauliX(wires=0) @ X(1) @ I(2), -Z(0) @ Z(1)]"),
        ("a.tex", "\\sigma_x \\otimes \\sigma_x \\otimes 1 \\\\\n-\\sigma^z \\otimes \\sigma^z \\otimes \\mathbb{1}"),
        ("a.stim", "QUBIT_COORDS(0) 2\nMPP X0*X1\nTICK\nMPP !Z0*Z1\nDETECTOR rec[-1]\n"),
        ("a.json", '{"H": "XXI -ZZI", "name": "a\u2028b", "d": 1}'),
        ("a.jsonl", '{"stabs": "XXI,-ZZI", "name": "“a”\u2028"}\n'),
        ("a.csv", 'x0,x1,x2,z0,z1,z2,sign,remarks\n1,1,0,0,0,0,+,"first, of two"\n0,0,0,1,1,0,-,\n'),
        ("a.xlsx", workbook(code=[["name", "pauli"], ["g1", "XXI"], ["g2", "=-ZZI"]])),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 8 else "",
)
def test_signed_forms(tmp_path, name, content):
    assert words(tmp_path, name, content) == "XXI -ZZI"


@pytest.mark.parametrize(
    "content, expected",
    [
        ("ZZ.\n.ZZ", "ZZI IZZ"),
        ("g1: Z Z .\ng2: . Z Z", "ZZI IZZ"),
        ("ZZI,\nIZZ.", "ZZI IZZ"),
        ('S"ZZ_\n  _ZZ"', "ZZI IZZ"),
        ("{{1, 1, 0, 0},\n {0, 0, 1, 1}}", "XX ZZ"),
        ("GF([[1, 1, 0, 0],\n    [0, 0, 1, 1]], order=2)", "XX ZZ"),
        ("1,1,0,0,checked twice\n0,0,1,1,\n", "XX ZZ"),
        ("g1;1;1;0;0;first\ng2;0;0;1;1;second\n", "XX ZZ"),
        ("| x0 | x1 | z0 | z1 |\n|---|---|---|---|\n| 1 | 1 | 0 | 0 |\n| 0 | 0 | 1 | 1 |", "XX ZZ"),
        ('{"n": 4, "checks": {"X": [[0, 1, 2, 3]], "Z": [[0, 1], [2, 3]]}}', "XXXX ZZII IIZZ"),
        ('{"hx": ["11"], "hz": ["11"]}', "XX ZZ"),
    ],
)
def test_unsigned_forms(tmp_path, content, expected):
    assert words(tmp_path, "code", content) == expected


@pytest.mark.parametrize(
    "content, message, reading, settled",
    [
        ("- XX\n- ZZ", "line 1: the dash", "-XX -ZZ", "-XX -ZZ"),
        ("g1 - XX\ng2 - ZZ", "line 1: the dash", "-XX -ZZ", "-XX -ZZ"),
        ("XX.\nZZ.", "full stop", "XX ZZ", "XX ZZ"),
        ("[Pauli('XXI'), Pauli('-ZZI')]", "qubit 0 rightmost", "IXX -IZZ", "XXI -ZZI"),
        ("ZZ\n# Logical Z\nZI", "line 2: a comment is no heading", "ZZ ZI", "ZZ ZI"),
    ],
)
def test_what_is_ambiguous_gets_a_warning_that_a_flag_settles(tmp_path, content, message, reading, settled):
    with pytest.warns(StabencWarning, match=message):
        assert words(tmp_path, "code.txt", content) == reading
    assert words(tmp_path, "code.txt", content, format="paulis") == settled


def test_matrices_from_other_programs(tmp_path):
    scipy.io.savemat(
        tmp_path / "a.mat", {"Hx": HX.astype(float), "Hz": scipy.sparse.csc_array(HZ), "n": 6.0, "name": "a"}
    )
    write(tmp_path / "b.yaml", yaml.safe_dump({"hx": HX.tolist(), "hz": HZ.tolist(), "k": 3}))
    write(tmp_path / "c.xlsx", workbook(Hx=HX.tolist(), Hz=HZ.tolist()))
    write(tmp_path / "d.xlsx", workbook(only=symplectic(CSS).tolist()))
    for half, matrix in (("hx", HX), ("hz", HZ)):
        write(tmp_path / f"e_{half}.alist", alist(matrix.T))
        scipy.io.mmwrite(tmp_path / f"f_{half}.mtx", scipy.sparse.coo_array(-matrix))
        scipy.io.mmwrite(tmp_path / f"g_{half}.mtx", scipy.sparse.coo_array(matrix.astype(np.uint64)))
    assert [code.generators for code in read_codes(tmp_path)] == [CSS.generators] * 7


def test_many_codes_in_yaml_and_in_sheets(tmp_path):
    write(tmp_path / "a.yaml", "- generators: [XX]\n- generators: [XXX]\n")
    write(tmp_path / "b.xlsx", workbook(one=[["X", "X"]], two=[["XXX"]]))
    assert [code.n for code in read_codes(tmp_path)] == [2, 3, 2, 3]


@pytest.mark.parametrize(
    "content",
    [
        "ZZI\nIZZ\nZ_L = ZZZ",
        json.dumps({"h": ["ZZI", "IZZ"], "lz": [[1, 1, 1]]}),
        "- `ZZI`\n- `IZZ`\n## Logical Z\n- `ZZZ`",
    ],
)
def test_logical_zs_without_xs(tmp_path, content):
    code = read_code(write(tmp_path / "a.txt", content))
    assert list(map(str, code.logical_x + code.logical_z)) == ["+XXX", "+ZZZ"]


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("a.yaml", "name: a\nstabilizers:\n- XX\n- ZQ\n", "line 4: 'Q' .*taken for YAML"),
        ("a.yaml", "stabilizers:\n- XX\n  - [", "line 3: this is not valid YAML|not a Pauli"),
        ("a.yaml", "h: [XX]\ngauge:\n- ZI\n", "lines 1 and 3: gauge operator 0"),
        (
            "a.yaml",
            "- &a [1, 1]\n" + "".join(f"- &{b} [{f'*{a},' * 9}]\n" for a, b in zip("abcdefg", "bcdefgh", strict=True)),
            "aliases",
        ),
        ("a.txt", "XX...X\nZZ...Z", "line 1: .*taken for Pauli strings"),
        ("a.stim", "MPP X0*X1\nH 0\nMPP Z0*Z1", "line 2: a code is read from MPP alone"),
        ("a.xlsx", workbook(code=[["XX"], ["=A1"]]), "line 2: the formula"),
        ("a.mat", b"MATLAB 5.0 MAT-file" + bytes(200), "not a sound MATLAB file"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 8 else "",
)
def test_refusals_say_what_was_taken_for_what(tmp_path, name, content, message):
    with pytest.raises(StabencError, match=message):
        words(tmp_path, name, content)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "yaml", None)
    with pytest.raises(StabencError, match="'files' extra"):
        words(tmp_path, "a.yaml", "- XX")


def test_reference_cases(shared):
    for row in csv.DictReader((shared / "cases" / "codes.csv").read_text().splitlines()):
        group = read_code(shared / "cases" / "groups" / f"{row['group']}.txt")
        with warnings.catch_warnings(record=True, action="always") as flags:
            try:
                is_right = same_group(read_code(shared / "cases" / "codes" / row["file"]), group)
            except StabencError as error:
                is_right, flags = False, [error]
        if row["file"] == "database.json":  # Its logical operators are not sorted into Xs and Zs, so they pin nothing.
            assert "'logical_ops' was not used" in str(flags.pop().message)
        assert (is_right and not flags) if row["outcome"] == "read" else (is_right or flags), row
    assert same_group(
        read_code(shared / "cases/codes/gf4.txt", gf4="XZY"), read_code(shared / "cases/groups/eight.txt")
    )
