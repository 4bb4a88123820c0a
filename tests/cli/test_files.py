"""No output may replace an input or another output."""

import argparse
import os
import shlex
import sys

import pytest

from stabenc.cli.arguments import build_parser

FILES = {
    "code.svg": "ZZI\nIZZ\n",
    "a_hx.svg": "1 1 1 1\n",
    "a_hz.svg": "1 1 1 1\n",
    "other.svg": "1 1 1 1\n",
    "chip.svg": "0 1\n1 2\n2 3\n",
    "circuit.svg": "CX 0 1 0 2\n",
    "folder/deep/code.png": "",
    "folder/deep/code.txt": "ZZ\n",
    "folder/pair_hx.txt": "1 1\n",
    "folder/pair_hz.txt": "",
    "lists/rows.csv": "code,hz,circuit\n../folder/pair_hx.txt,,c.stim\nx.txt,z.txt,c.stim\n",
    "lists/rows.jsonl": '{"code": "x.txt", "circuit": "c.stim"}\n',
    "lists/x.txt": "",
    "lists/z.txt": "",
    "lists/c.stim": "",
    "results.csv": "",
}
WRITERS = ["encode {} -o", "encode {} --picture", "simulate {} -p 0.1 --circuit", "simulate {} --plot"]
CASES = [
    *(
        (writer.format(reading), victim)
        for writer in [*WRITERS, "verify {} circuit.svg --picture"]
        for reading, victim in [
            ("code.svg", "code.svg"),
            ("a_hx.svg", "a_hz.svg"),
            ("a_hz.svg", "a_hx.svg"),
            ("--hz other.svg a_hx.svg", "other.svg"),
            ("--select 1 folder", "folder/deep/code.txt"),
        ]
    ),
    *((writer.format("ZZ --device chip.svg"), "chip.svg") for writer in WRITERS),
    ("verify code.svg circuit.svg --picture", "circuit.svg"),
    ("batch code.svg -o", "code.svg"),
    ("batch five --device chip.svg -o", "chip.svg"),
    ("batch folder -o", "folder/deep/code.txt"),
    ("batch folder/pair_hx.txt -o", "folder/pair_hz.txt"),
    *(("batch lists/rows.csv -o", f"lists/{name}") for name in ("rows.csv", "x.txt", "z.txt", "c.stim")),
    ("batch lists/rows.csv -o", "folder/pair_hz.txt"),
    ("batch lists/rows.jsonl -o", "lists/c.stim"),
    *((f"report results.csv {flag}", "results.csv") for flag in ("-o", "--csv", "--png")),
]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def refused(cli, tmp_path):
    """Runs a command among the files above, and returns its message once it is seen to have changed nothing."""
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).write_text(text)

    def run(command):
        before, done = contents(tmp_path), cli(*shlex.split(command))
        assert (done.status, done.out) == (2, "") and contents(tmp_path) == before
        return done.err

    return run


@pytest.mark.parametrize("command, victim", CASES)
def test_no_output_replaces_an_input_under_any_name(refused, command, victim):
    os.symlink(victim, "soft.svg")
    os.link(victim, "hard.svg")
    for name in (victim, "soft.svg", "hard.svg"):
        assert f"{name}: this is an input" in refused(f"{command} {name}")


@pytest.mark.parametrize("command", ["encode - -o", "verify ZZ - --picture", "simulate - --plot", "batch - -o"])
def test_nor_redirected_standard_input(refused, monkeypatch, command):
    with open("code.svg") as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        assert "code.svg: this is an input" in refused(f"{command} code.svg")


@pytest.mark.parametrize(
    "command, message", [("encode code.svg", "this is an input"), ("encode ZZ --picture code.svg", "another output")]
)
def test_redirected_standard_output_is_an_output(refused, monkeypatch, command, message):
    with open("code.svg", "a") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert message in refused(command)


@pytest.mark.parametrize(
    "command",
    [
        "encode five -o {} --picture {}",
        "simulate five -p 0.1 --circuit {} --plot {}",
        "report results.csv --csv {} --png {}",
        "report results.csv -o {} --csv {}",
        "batch five -o {} --circuits {}",
    ],
)
def test_two_outputs_cannot_share_a_file(refused, command):
    os.symlink("new.svg", "dangling.svg")
    for names in [("new.svg", "folder/../new.svg"), ("new.svg", "dangling.svg"), ("other.svg", "other.svg")]:
        assert "another output goes to the same file" in refused(command.format(*names))


@pytest.mark.slow
def test_kept_circuits_replace_no_input(cli, refused, tmp_path):
    assert "code.svg is a file" in refused("batch code.svg -o r.jsonl --circuits code.svg")
    assert cli("batch", "five", "-o", "r.jsonl", "--circuits", "kept", "--workers", 1).status == 0
    (kept,) = (tmp_path / "kept").iterdir()
    (tmp_path / "m.csv").write_text(f"code,circuit\nfive,kept/{kept.name}\n")
    assert f"{kept.name}: this is an input" in refused("batch five m.csv -o s.jsonl --circuits kept")


@pytest.mark.slow
def test_what_is_no_input_may_be_written_again(cli, tmp_path):
    (tmp_path / "five").mkdir()
    (tmp_path / "codes").mkdir()
    (tmp_path / "codes" / "a.txt").write_text("ZZ\n")
    for _ in range(2):
        assert cli("encode", "five", "-o", "five/c.json").status == 0
        assert cli("encode", "codes", "--select", 1, "-o", "codes/c.stim").status == 0
        assert cli("encode", "ZZ", "-o", os.devnull, "--picture", os.devnull).status == 0
        done = cli("batch", "codes", "-o", "codes/r.jsonl", "--circuits", "codes/kept", "--workers", 1)
        assert done.status == 0
    assert "1 was already done" in done.err


def test_these_tests_know_every_argument_that_names_a_file():
    (commands,) = (each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))
    actions = [action for parser in commands.choices.values() for action in parser._actions]
    named = {action.dest for action in actions if action.metavar in ("FILE", "FOLDER")}
    assert named == {"hz", "output", "picture", "plot", "circuit", "circuits", "csv", "png"}


@pytest.mark.parametrize("output", ["c.txt/", "absent/../c.txt", "c.txt/../c.txt", "c.txt/.", "link"])
def test_a_path_that_reaches_an_input_only_once_it_is_tidied(cli, tmp_path, output):
    (tmp_path / "c.txt").write_text("XX\nZZ\n")
    (tmp_path / "link").symlink_to("absent/../c.txt")
    assert cli("encode", "c.txt", "-o", output, "--format", "stim").status == 2
    assert (tmp_path / "c.txt").read_text() == "XX\nZZ\n"
