import json
from pathlib import Path

import pytest

import stabenc
from stabenc.batch.manifest import _within
from tests.batch.running import records, untimed
from tests.oracles import FIVE

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    "manifest",
    [
        'code;circuit;inputs\nfive;good.stim;\nfive.txt;bad.stim;0\nfive;absent.stim\n"XX,ZI";good.stim',
        "\n".join(
            json.dumps({"code": c, "circuit": f})
            for c, f in [("five", "good.stim"), (FIVE, "bad.stim"), ("five", 3), ("nope", "x")]
        ),
    ],
)
def test_manifests(cli, tmp_path, manifest):
    folder = tmp_path / "in"
    folder.mkdir()
    circuit = str(stabenc.encode(stabenc.named_code("five")).circuit)
    for name, text in {
        "good.stim": circuit,
        "bad.stim": circuit + "\nX 0",
        "five.txt": "\n".join(FIVE),
        "m.txt": manifest,
    }.items():
        (folder / name).write_text(text)
    assert cli("batch", "in/m.txt", "-o", "r.jsonl").status == 2
    found = untimed("r.jsonl")
    assert [each["status"] for each in found] == ["verified", "failed", "invalid", "invalid"]
    assert found[0]["two_qubit"] == 8 and "sign only" in found[1]["message"] and found[1]["repair"]


def test_a_manifest_counts_the_files_own_gates_and_imports_cost_it_no_time(cli, tmp_path):
    cli("encode", "five", "--device", "sycamore", "--effort", "quick", "-o", "c.json")
    (tmp_path / "m.csv").write_text("code,circuit\nfive,c.json\n")
    assert cli("batch", "m.csv", "-o", "r.jsonl", "--timeout", 1).status == 0
    assert records()[0]["two_qubit"] == (tmp_path / "c.json").read_text().count("SycamoreGate") >= 12


def test_allowances_come_from_the_row_or_else_from_the_batch(tmp_path):
    (tmp_path / "projected.stim").write_text("RX 4 1 3\nCX 4 0 1 0 1 2 3 2\nM 0 2\n")
    (tmp_path / "flag.stim").write_text("H 0\nCX 0 1 1 2 2 3\nCX 0 4 3 4\n")
    (tmp_path / "pairs.csv").write_text(
        "code,circuit,state,faults,layout,frame,measure-ancillas\n"
        "repetition:3,projected.stim,+,,,,\n"
        "repetition:3,projected.stim,+,,,no,\n"
        "repetition:3,projected.stim,+,,0..2,,\n"
        "repetition:4,flag.stim,plus,1,,,TRUE\n"
        "repetition:4,flag.stim,plus,1,,,\n"
        "repetition:4,flag.stim,plus,1,,,maybe\n"
    )
    records = list(stabenc.run_batch(tmp_path / "pairs.csv", workers=1, qubits="find", frame=True))
    assert [each["status"] for each in records] == ["verified", "failed", "failed", "verified", "failed", "invalid"]
    assert sorted(records[0]["layout"]) == [1, 3, 4] and "rec[" in records[0]["frame"]
    assert "frame=True" in records[1]["message"] and "measure_ancillas=True" in records[4]["message"]


@pytest.mark.parametrize("folder", [".", "sub", "/top"])
@pytest.mark.parametrize("name", ["a.stim", "./a.stim", "x//a.stim", "../a.stim", "x/../a", "/a.stim", "x/", ".", ""])
def test_files_are_named_as_pathlib_names_them(folder, name):
    assert _within(Path(folder), name) == str(Path(folder) / name)


@pytest.mark.parametrize("column", ["code", "hz", "circuit", "to"])
@pytest.mark.parametrize("name", ["a\0b.stim", "\ud800.stim"])
def test_a_name_that_no_file_can_have_spoils_only_its_row(cli, column, name):
    Path("hx.txt").write_text("1 1\n")
    Path("good.stim").write_text("CX 0 1\n")
    good = {"code": "ZZ", "circuit": "good.stim"}
    Path("pairs.jsonl").write_text(f"{json.dumps(good | {'code': 'hx.txt', column: name})}\n{json.dumps(good)}\n")
    for _ in range(2):  # Only a resumed batch looks for its output among the inputs.
        assert cli("batch", "pairs.jsonl", "-o", "out.jsonl", "--workers", "1").status == 2
    assert sorted(each["status"] for each in records(Path("out.jsonl"))) == ["invalid", "verified"]


@pytest.mark.parametrize("name", ["-", "./-"])
def test_a_dash_in_a_manifest_is_a_file(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Path("-").write_text("CX 0 1\n")
    Path("pairs.csv").write_text(f"code,circuit\nZZ,{name}\nZZ,{name}\n")
    assert [each["two_qubit"] for each in stabenc.run_batch("pairs.csv", workers=1)] == [1, 1]


def test_a_failed_record_says_when_its_inputs_are_a_guess(tmp_path):
    (tmp_path / "short.stim").write_text("CX 0 1\n")
    (tmp_path / "flipped.stim").write_text("CX 0 1 0 2\nX 1\n")
    rows = ["code,circuit,inputs", *(f"repetition:3,{row}" for row in ("short.stim,", "short.stim,0", "flipped.stim,"))]
    (tmp_path / "pairs.csv").write_text("\n".join(rows))
    found = stabenc.run_batch(tmp_path / "pairs.csv", workers=1)
    assert ["a guess" in each["message"] for each in found] == [True, False, False]
