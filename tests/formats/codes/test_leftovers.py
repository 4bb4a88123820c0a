"""Each key, line and cell of a code file is used, or named in a warning."""

import json
import subprocess
import sys

import numpy as np
import pytest

from stabenc import StabencError, StabencWarning, read_code, read_codes
from tests.conftest import ROOT
from tests.formats.codes.reading import outcome
from tests.formats.codes.writers import write


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.txt", 'generators = ["XX", "ZZ"]\nsigns = [0, 1]'),
        ("a.txt", "signs: + -\nXX\nZZ"),
        ("a.txt", "XX\nZZ\nSigns:\n+1\n−1"),
        ("a.txt", "XX\nZZ\nsigns = np.array([False,\n True])"),
        ("a.txt", "H = [[1,1,0,0],[0,0,1,1]]\nsigns = [0, 1]"),
        ("a.txt", "Hx = 11\nHz = 11\neigenvalues = 1 -1"),
        ("a.txt", "$s_1=XX$, $s_2=-ZZ$"),
        ("a.txt", "g1: XX; g2: -ZZ"),
        ("a.txt", "Phase flips of two qubits\nn = 2 qubits\nname: bell\nXX\n-ZZ"),
        ("a.csv", ",0\n0,XX\n1,-ZZ"),
        ("a.csv", ",generators\n1,XX\n2,-ZZ"),
        ("a.csv", ",0,1\n0,X,X\n1,-Z,Z"),
        ("a.csv", "sign,0,1\n+,X,X\n-,Z,Z"),
        ("a.csv", "pauli,sign\nXX,1\nZZ,-1"),
        ("a.csv", "x0,x1,z0,z1,r\n1,1,0,0,0\n0,0,1,1,1"),
        ("a.json", '{"h": ["XX", "ZZ"], "signs": "+-"}'),
        ("a.json", '{"h": ["XX", "ZZ"], "phases": [1, -1]}'),
        ("a.json", '{"h": ["XX", "ZZ"], "sign": ["+1", "-1"], "description": "a", "meta": {"d": 2}, "extra": []}'),
        ("a.yaml", "generators: [XX, ZZ]\nsigns: [0, 1]"),
        ("a.yaml", "common: &common\n  signs: [1, -1]\n<<: *common\ngenerators: [XX, ZZ]"),
        ("a.yaml", "a: &a {signs: [1, -1]}\nb: &b {signs: [1, 1], h: [YY]}\n<<: [*a, *b]\nh: [XX, ZZ]"),
        ("a.yaml", "defaults: &d {signs: [1, -1]}\nbell: {<<: *d, h: [XX, ZZ]}"),
        ("a.md", "- XX\n- ZZ\n## Signs\n- +1\n- -1"),
        ("a.md", "XX<br>-ZZ"),
    ],
)
def test_what_is_used(tmp_path, name, text):
    assert outcome(tmp_path, text, name) == ("XX -ZZ", [])


@pytest.mark.parametrize(
    "name, text, message",
    [
        ("a.json", '{"h": ["XX", "ZZ"],\n"parity": [0, 1]}', "line 2: the key 'parity' was not used"),
        ("a.json", '{"h": ["XX", "ZZ"],\n"stabs": ["YY"]}', "line 2: the key 'stabs' was not used"),
        ("a.json", '{"h": ["XX", "ZZ"], "meta": {"signs": [1, -1]}}', "line 1: the key 'meta' was not used"),
        ("a.json", '{"h": ["XX", "ZZ"], "phase": -1}', "line 1: the key 'phase' was not used"),
        ("a.json", '{"codes": [["XX", "ZZ"]],\n"signs": [1, -1]}', "line 2: the key 'signs' was not used"),
        ("a.json", '[{"h": ["XX", "ZZ"], "colour": 2}]', "code 1: the key 'colour' was not used"),
        ("a.jsonl", '\n{"h": ["XX", "ZZ"], "colour": 2}', "line 2: the key 'colour' was not used"),
        ("a.yaml", "h: [XX, ZZ]\nlogical: [XI, ZI]", "line 2: the key 'logical' was not used; to pin"),
        ("a.yaml", "a: &a [1, -1]\nh: [XX, ZZ]\nb: *a", "line 3: the key 'b' was not used"),
        ("a.yaml", "h:\n- XX\n- !minus ZZ", "line 3: the tag '!minus' was not used"),
        ("a.txt", "g1 = XX\n-g2 = ZZ", "line 2: the sign in the label '-g2' was not used"),
        ("a.txt", "parity = [1, 0]\nXX\nZZ", "line 1: the text 'parity = [1, 0]' was not used"),
        ("a.txt", "Signs\nXX\nZZ", "line 1: the heading of signs was not used"),
        ("a.txt", "Also the operator YY\n1100\n0011", "line 1: the text 'Also the operator YY' was not used"),
        ("a.txt", "Also the operator YY\n2,0,2\n1100\n0011", "line 1: the text 'Also the operator YY' was not used"),
        ("a.txt", "Also the operator YY\nHx\n11\nHz\n11", "line 1: the text 'Also the operator YY' was not used"),
        ("a.txt", "Columns are (Z|X)\n1100\n0011", "line 1: the text 'Columns are (Z|X)' was not used"),
        ("a.txt", "stabilizer matrix:\n[11|00]\n[00|11]\nwith a minus sign", "line 4: the text 'with a minus sign'"),
        ("a.txt", "X = [1 1 0 0]\nZ = [0 0 1 1]", "line 2: the label 'Z' was not used"),
        ("a.txt", "1100\n# logical\n0011", "line 2: a comment is no heading"),
        ("a.txt", "XX\n# destabilizers\nZZ", "line 2: a comment is no heading"),
        ("a.txt", "-XX\nZZ\nsigns = [-1, 1]", "line 3: generator 0 has a minus sign of its own"),
        ("a.csv", "name,pauli,parity\na,XX,1\nb,ZZ,-1", "line 1: the column 'parity' was not used"),
        ("a.csv", "x0,x1,z0,z1,owner\n1,1,0,0,some name\n0,0,1,1,another", "line 1: the column 'owner' was not used"),
        ("a.csv", "pauli,note\nXX,\nZZ,logical", "line 3: the cell 'logical' was not used"),
        ("a.csv", "1,1,0,0,checked\n0,0,1,1,minus", "line 2: the cell 'minus' was not used"),
        ("a.csv", "x0,x1,z0,z1,type\n1,1,0,0,\n0,0,1,1,logical", "line 3: the cell 'logical' was not used"),
        ("a.md", "- XX\n- ZZ\n\nThe last one has a minus sign.", "line 4: the text 'The last one has a minus sign.'"),
        ("a.stim", "MPP X0*X1\nMPP(0.1) Z0*Z1", "line 2: the probability of error on MPP was not used"),
    ],
)
def test_what_is_named(tmp_path, name, text, message):
    generators, (warning,) = outcome(tmp_path, text, name)
    assert generators == "XX ZZ"
    assert warning.startswith(f"{name}, {message}")


@pytest.mark.parametrize("phases", [[0, 1], [0, 2]])
def test_phases_are_signs_by_a_convention_that_is_stated(tmp_path, phases):
    generators, (warning,) = outcome(tmp_path, json.dumps({"h": ["XX", "ZZ"], "phases": phases}))
    assert generators == "XX -ZZ" and f"{phases[1]} in 'phases' was read as a minus sign" in warning


@pytest.mark.parametrize(
    "name, text, message",
    [
        ("a.txt", "XX\nZZ\nsigns = [1]", "line 3: signs must have one entry for each of the 2 rows"),
        ("a.txt", "XX\nZZ\nsigns = 0 1\nsigns = 1 0", "line 4: .*second time"),
        ("a.txt", "gens = ['XX', 'ZZ']\ns = [0, 1]", "line 2"),
        ("a.txt", "0011\nlogical = 0010", "line 2: say which logical"),
        ("a.txt", "1O11\nHx\n11\nHz\n11", "line 1"),
        ("a.csv", "NaN,1,0,0\n0,0,1,1", "line 1: 'NaN' is not 0 or 1"),
        ("a.csv", "x0,x1,z0,z1,sign\ninf,1,0,0,+\n0,0,1,1,-", "line 2: 'inf' is not 0 or 1"),
        ("a.csv", "None,X,X\nZ,Z,Z", "line 1"),
        ("a.txt", "GF([[1, 1, 0, 0]], order=3)", "line 1"),
        ("a.txt", "X0*X1*\nX2", "line 1: .*middle of a product"),
        ("a.txt", "X0 X1 -Z0 Z1", "line 1: cannot tell where"),
        ("a.txt", "```XX\nZZ", "line 1"),
        ("a.txt", "1,w,w\nw,,1", "line 1: .*gf4="),
        ("a.json", '{"h": ["XX", "ZZ"],\n"signs": [[1], [1, 2]]}', "line 2: .* is not a sign"),
        ("a.json", '{"h": ["XX", "ZZ"], "phases": [1, 1]}', "line 1: a sign of 1 may mean"),
        ("a.json", '{"h": ["XX", "ZZ"], "signs": [0, -1]}', "line 1: 'signs' must be all"),
        ("a.json", '{"h": ["XX"],\n"n": 2,\n"n": 3}', "line 3: the key 'n' appears twice"),
        ("a.json", '{"h": ["XX"], "hx": ["11"], "hz": ["11"]}', "either 'generators', or both"),
        ("a.json", '{"h": {"x": ["11"], "z": ["11"]}, "hx": ["10"]}', "either 'generators', or both"),
        ("a.json", '{"h": ["1|100"]}', "equal length"),
        ("a.yaml", "h: [XX]\nn: 2\nn: 3", "line 3: the key 'n' appears twice"),
        ("a.yaml", "h: [XX]\n<<: 3", "line 2: << takes a mapping"),
        ("a.md", "- ZZ\n## Destabilizers\n- XI", "line 2: 'Destabilizer' is neither"),
    ],
)
def test_what_is_refused(tmp_path, name, text, message):
    with pytest.raises(StabencError, match=f"{name}.*{message}"):
        outcome(tmp_path, text, name)


@pytest.mark.parametrize("text, message", [("1,w\nw,,1", "empty cell"), ("1 w\nsigns = 0 1", "no generator")])
def test_nothing_is_dropped_over_gf4(tmp_path, text, message):
    with pytest.raises(StabencError, match=f"line 2: .*{message}"):
        outcome(tmp_path, text, gf4="XZY")


@pytest.mark.parametrize("text", ["000110\n000011\nLz = 000100", "H = [0 0 0 1 1 0; 0 0 0 0 1 1]\nlogical_z =\n1 0 0"])
def test_labelled_rows_of_a_matrix_are_logical_operators(tmp_path, text):
    code = read_code(write(tmp_path / "a.txt", text))
    assert (code.d, list(map(str, code.logical_z))) == (2, ["+Z__"])


def test_each_half_of_a_pair_keeps_its_signs_and_its_warnings(tmp_path):
    np.savez(tmp_path / "x.npz", matrix=np.ones((1, 2)), signs=[-1])
    z_file = write(tmp_path / "z.txt", "Also the operator YY\n11\nsigns = -")
    with pytest.warns(StabencWarning, match=r"/z.txt, line 1: the text"):
        code = read_code(tmp_path / "x.npz", hz=z_file)
    assert list(map(str, code.generators)) == ["-XX", "-ZZ"]


def test_warnings_are_bounded(tmp_path):
    text = "h: [XX]\n" + "".join(f"key{number}: 1\n" for number in range(3000))
    *first, last = outcome(tmp_path, text, "a.yaml")[1]
    assert len(first) == 5
    assert "also not used: the key 'key5' (line 7)" in last and last.endswith("and 2,975 more")


@pytest.mark.slow
def test_warnings_reach_every_way_of_reading(tmp_path):
    path = write(tmp_path / "a.json", '{"h": ["XX", "ZZ"], "parity": [0, 1]}')
    message = "a.json, line 1: the key 'parity' was not used"
    with pytest.warns(StabencWarning, match=message):
        list(read_codes(tmp_path))
    command = [sys.executable, "-m", "stabenc"]
    assert message in subprocess.run([*command, "info", path], cwd=ROOT, capture_output=True, text=True).stderr
    results = tmp_path / "results.jsonl"
    subprocess.run([*command, "batch", path, "-o", results], cwd=ROOT, capture_output=True, check=True)
    assert message in results.read_text()
