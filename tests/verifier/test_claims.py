import csv
import json
import shlex

import pytest

import stabenc
from stabenc import StabencWarning, StabilizerCode, verify

REPETITION = StabilizerCode(["ZZI", "IZZ"])
FOUR = StabilizerCode(["XXXX", "ZZZZ"])
CAT = "H 0\nCX 0 1 0 2 0 3\n"


@pytest.mark.parametrize("fixes", ["ZZZZ ZZII", "ZZII IIZZ", "ZZII ZZII", "ZZII", "ZZII ZIZI IZZI", "IIII ZZII"])
def test_a_note_must_name_k_independent_logical_operators(fixes):
    verdict = verify(FOUR, f"# stabenc state: zero\n# stabenc fixes: {fixes}\n{CAT}")
    assert not verdict and "claim" in verdict.failures[0].message


def test_the_state_asked_for_comes_from_the_code():
    text = "# stabenc state: plus\n# stabenc fixes: +ZZZ\nI 2"
    assert not verify(REPETITION, text, state="plus") and verify(REPETITION, text, state="zero")
    with pytest.warns(StabencWarning, match="calls its state plus"):
        assert verify(REPETITION, text).state == "zero"
    with pytest.warns(StabencWarning, match="calls its state zero"):
        assert verify(REPETITION, "# stabenc state: zero\n# stabenc fixes: -ZZZ\nX 0 1 2").state == "logical"
    assert not verify(StabilizerCode(["ZZI", "IZZ"], logical_x=["XXX"], logical_z=["ZZZ"]), text)


def test_a_verdict_says_what_was_proved(cli, tmp_path):
    assert "an encoder on inputs 0, for every input state" in str(verify(REPETITION, "CX 0 1 0 2"))
    (tmp_path / "c.stim").write_text("H 0\nCX 0 1 0 2")
    (tmp_path / "m.csv").write_text("code,circuit,state\nrepetition:3,c.stim,plus")
    cli("batch", "m.csv", "-o", "r.jsonl")
    printed = cli("verify", "repetition:3", "c.stim", "--state", "plus", "--json").out
    for facts in map(json.loads, (printed, (tmp_path / "r.jsonl").read_text())):
        assert (facts["state"], facts["fixed_by"]) == ("plus", ["+XXX"]) and "logical plus state" in facts["proved"]


@pytest.mark.parametrize(
    "circuit, state, hint",
    [
        ("R 0 1 2", None, "logical zero; --state zero"),
        ("RX 0\nCX 0 1 0 2", None, "logical plus; --state plus"),
        ("RX 0\nCX 0 1 0 2", "zero", "logical plus; --state plus"),
        ("RY 0\nCX 0 1 0 2", None, "fixed by +YXX"),
        ("R 0 1 2\nX 1", None, "up to signs it prepares logical zero"),
    ],
)
def test_a_failure_names_the_state_that_is_prepared(circuit, state, hint):
    assert hint in verify(REPETITION, circuit, state=state).hint


def test_logical_zs_alone_hold_a_circuit_to_the_zs_alone():
    code = StabilizerCode(["ZZI", "IZZ"], logical_z=["-IZI"])
    assert [str(each) for each in code.logical_x + stabenc.encode(code).logical_z] == ["+XXX", "-_Z_"]
    assert verify(code, "X 0\nCX 0 1 0 2\nS 0") and not verify(code, "CX 0 1 0 2")


def test_reference_cases(cli, shared):
    statuses = {"verified": [0], "failed": [1], "refused": [2], "not verified": [1, 2]}
    for row in csv.DictReader((shared / "cases" / "circuits.csv").read_text().splitlines()):
        files = shared / "cases" / "groups" / f"{row['group']}.txt", shared / "cases" / "circuits" / row["file"]
        assert cli("verify", *files, *shlex.split(row["flags"])).status in statuses[row["outcome"]], row
