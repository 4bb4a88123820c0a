"""Counts agree with their nouns, in the pieces of messages and in what the commands say of the smallest input."""

import re
import shlex

import pytest

from stabenc.base.wording import agreeing, counted


def test_only_one_is_singular():
    assert [counted(count, "gate") for count in (0, 1, 2, 1000)] == ["0 gates", "1 gate", "2 gates", "1,000 gates"]
    assert [counted(count, "entry", "entries") for count in (1, 2)] == ["1 entry", "2 entries"]
    assert [agreeing(count, "is", "are") for count in (0, 1, 2)] == ["are", "is", "are"]


@pytest.mark.parametrize(
    "command, phrase",
    [
        ("encode ZZ", "1 two-qubit gate (minimal) (n*d = 2), depth 1, input 0"),
        ("encode X", "depth 0, no inputs"),
        pytest.param(
            "encode steane --state zero --faults 1 --effort quick", "1 measurement on 8 qubits", marks=pytest.mark.slow
        ),
        ("simulate ZZ -p 0.1 --shots 1", "this circuit is not"),
        ("verify ZZ cx.stim --inputs 0,1", "needs 1 input, but"),
        ("verify ZZ cx.stim --inputs 0,1", "on qubit 1\n"),
        ("verify Z cx.stim --layout 0,1", "must name 1 qubit,"),
        ("info XX,Z", "has 1 letter, but"),
    ],
)
def test_commands_speak_of_one_in_the_singular(cli, tmp_path, command, phrase):
    (tmp_path / "cx.stim").write_text("CX 0 1\n")
    done = cli(*shlex.split(command))
    assert phrase in done.out + done.err


@pytest.mark.slow
def test_a_batch_of_one_job(cli):
    words = "batch", "five", "-o", "r.jsonl", "--workers", 1
    assert "stabenc: 1 code in" in cli(*words).err
    assert re.search("1 code in .* 1 was already done", cli(*words).err)
    assert cli("report", "r.jsonl", "-o", "r.csv").err.endswith(": 1 record\n")
