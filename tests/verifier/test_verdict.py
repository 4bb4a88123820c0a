import json

from stabenc import StabilizerCode, verify

REPETITION = StabilizerCode(["ZZI", "IZZ"])


def test_a_verdict_says_what_was_proved(cli, tmp_path):
    assert "an encoder on input 0, for every input state" in str(verify(REPETITION, "CX 0 1 0 2"))
    (tmp_path / "c.stim").write_text("H 0\nCX 0 1 0 2")
    (tmp_path / "m.csv").write_text("code,circuit,state\nrepetition:3,c.stim,plus")
    cli("batch", "m.csv", "-o", "r.jsonl")
    printed = cli("verify", "repetition:3", "c.stim", "--state", "plus", "--json").out
    for facts in map(json.loads, (printed, (tmp_path / "r.jsonl").read_text())):
        assert (facts["state"], facts["fixed_by"]) == ("plus", ["+XXX"]) and "logical plus state" in facts["proved"]
