import json
import os
import subprocess
import sys

import pytest

from tests.conftest import ROOT

pytestmark = pytest.mark.slow

COMMANDS = [
    "encode random:70,3 --engine packed",
    "encode eight --state plus --json",
    "info golay --distance --json",
    "verify XXXX,ZZII,IZZI,IIZZ cat.stim --faults 2 --json",
    "encode eight --optimize depth --effort quick --json",
]


RUN_ALL = """
import contextlib, io, json, sys
from stabenc.cli import main
for command in sys.argv[1:]:
    with contextlib.redirect_stdout(io.StringIO()) as out:
        status = main(command.split())
    print(json.dumps([status, out.getvalue()]))
"""


def test_commands_give_the_same_with_numba_disabled(cli, tmp_path):
    (tmp_path / "cat.stim").write_text("H 0\nCX 0 1 1 2 2 3\n")
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1", "PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "-c", RUN_ALL, *COMMANDS], env=environment, capture_output=True, text=True)
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    compiled = [list(cli(*command.split())[:2]) for command in COMMANDS]
    assert list(map(json.loads, done.stdout.splitlines())) == compiled


LIGHTEN = """
import stabenc
from stabenc.build.search.attempts import sparsified
from stabenc.build.encoders.encode import paper_encoder
from stabenc.build.encoders.moves import problem_for
code = stabenc.named_code("random:66,1")
problem = problem_for(code, paper_encoder(code, "packed"))
print(sparsified(problem, 0, 0).state.tolist())
"""


def test_a_search_reaches_a_words_last_bit_with_numba_disabled(capsys):
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1", "PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "-c", LIGHTEN], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    exec(LIGHTEN, {})
    assert done.stdout == capsys.readouterr().out
