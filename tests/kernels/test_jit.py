import json
import os
import subprocess
import sys

import numba
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc.kernels import compiler, jit
from tests.conftest import ROOT
from tests.oracles import codes


@settings(max_examples=25)
@given(codes(st.integers(1, 12) | st.sampled_from([64, 65]), pinned=None), st.sampled_from([None, "plus"]))
@pytest.mark.filterwarnings("error")
def test_kernels_give_the_same_uncompiled(monkeypatch, code, state):
    monkeypatch.setattr(jit, "_MOST_ELEMENTS_UNCOMPILED", 10**9)
    results = []
    for seconds in (0, 1e9):
        monkeypatch.setattr(jit.Kernel, "seconds_left_uncompiled", seconds)
        again = stabenc.StabilizerCode(code.generators, n=code.n, logical_x=code.logical_x, logical_z=code.logical_z)
        encoder = stabenc.encode(again, "packed", state=state)
        verdicts = [
            stabenc.verify(again, encoder.circuit + stim.Circuit(extra), state=state) for extra in ("", "Y 0", "H 0")
        ]
        results.append(repr((again, encoder.circuit, encoder.counts, encoder.logical_x, verdicts)))
    assert results[0] == results[1]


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


def test_our_listener_leaves_a_users_jitclass_alone():
    @numba.experimental.jitclass([("value", numba.int64)])
    class Box:
        def __init__(self, value):
            self.value = value

    assert compiler._CompileNotice and Box(3).value == 3
