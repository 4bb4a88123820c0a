"""An output is what its suffix says, or the user is told what it is."""

import shlex
from pathlib import Path

import pytest

from tests.conftest import ROOT

RESULTS = shlex.quote(str(ROOT / "tests" / "fixtures" / "results_0_6.jsonl"))


@pytest.mark.parametrize(
    "command, written",
    [
        ("encode ZZ -o a.png", "Stim text"),
        ("encode ZZ -o a.tex.gz", "Stim text"),
        ("encode ZZ --format qasm -o a.stim", "OpenQASM 2"),
        ("encode ZZ --format svg -o a.PDF", "SVG"),
        ("encode ZZ --picture a.png", "SVG"),
        ("verify ZZ c.stim --picture a.tex", "SVG"),
        ("distance noisy.stim --picture a.pdf", "SVG"),
        ("simulate ZZ -p 0.1 --shots 1 --circuit a.qasm", "Stim text"),
        ("batch five --workers 1 -o a.csv", "JSON Lines"),
        (f"report {RESULTS} --csv a.xlsx", "CSV"),
        pytest.param(f"report {RESULTS} --png a.txt", "PNG", marks=pytest.mark.slow),
    ],
)
def test_the_format_that_is_written_is_named(cli, command, written):
    Path("c.stim").write_text("CX 0 1\n")
    Path("noisy.stim").write_text("X_ERROR(0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n")
    *_, name = words = shlex.split(command)
    done = cli(*words)
    assert done.status == 0 and f"warning: {name}: this will hold {written}," in done.err and Path(name).exists()


@pytest.mark.parametrize("flags", ["-o a", "-o a.txt", "-o a.SVG", "--format qasm3 -o a.qasm", "-o - --picture a.svg"])
def test_a_name_that_does_not_mislead_needs_no_word(cli, flags):
    done = cli("encode", "ZZ", *flags.split())
    assert done.status == 0 and "warning" not in done.err
