import gzip
import os
import resource
import shutil
import subprocess
import sys

import pytest

import stabenc
from tests.conftest import ROOT, run_command


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["encode", "absent.txt"], "absent.txt: there is no such file"),
        (["encode", "XX,ZI"], "anticommute"),
        (["encode", "five", "-o", "no/c.stim"], "folder does not exist"),
        (["encode", "c.txt", "-o", "c.txt"], "would be overwritten"),
        (["encode", "five", "--effort", "max"], "--optimize"),
        (["encode", "five", "--dead-qubits", "1,1"], "--device"),
        (["encode", "five", "--qubits", "7"], "catalogue"),
        (["verify", "five", "absent.stim"], "absent.stim: cannot be read"),
        (["verify", "five", "c.txt"], "c.txt, line 1"),
        (["verify", "five", "c.txt", "--inputs", "a"], "qubit numbers"),
        (["batch", "five", "-o", "r.jsonl", "--device", "nope"], "no device"),
        (["batch", "five", "-o", "r.jsonl", "--workers", "0"], "from 1"),
        (["simulate", "five", "-p", "2"], "0.75"),
    ],
)
def test_bad_input_gets_status_2(cli, tmp_path, arguments, message):
    (tmp_path / "c.txt").write_text("XX\n")
    done = cli(*arguments)
    assert (done.status, done.out) == (2, "") and message in done.err and (tmp_path / "c.txt").read_text() == "XX\n"


@pytest.mark.slow
def test_help_loads_nothing_heavy():
    program = "import sys, stabenc.cli\ntry: stabenc.cli.main(['--help'])\nfinally: print(*sys.modules)"
    loaded = set(subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout.split())
    assert "stabenc" in loaded and not loaded & {"galois", "numba", "cirq", "numpy"}


def test_every_public_name_exists():
    assert all(getattr(stabenc, name) is not None for name in stabenc.__all__)


@pytest.mark.slow
def test_a_first_run_with_nowhere_to_cache_says_so_and_works(tmp_path):
    shutil.copytree(ROOT / "stabenc", tmp_path / "stabenc", ignore=shutil.ignore_patterns("__pycache__"))
    for package in list(tmp_path.rglob("__init__.py")):  # Files where the cache folders would go stop even root.
        (package.parent / "__pycache__").touch()
    (tmp_path / "home").touch()
    environment = {**os.environ, **dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "home"))}
    environment.pop("STABENC_QUIET_COMPILE", None)
    done = run_command("encode", "random:200,50", "--engine", "packed", cwd=tmp_path, env=environment)
    assert done.status == 0 and done.err.count("compiling kernels") == 1


@pytest.mark.slow
def test_huge_inputs_are_refused_under_a_memory_cap(tmp_path):
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b"Z\n" * 2**23) * 200)
    (tmp_path / "rows.txt").write_text("Z0*Z19999\n" * 300_000)
    (tmp_path / "repeat.stim").write_text("REPEAT 1000000000000 {\nH 0\n}")
    for arguments in (["info", "bomb.gz"], ["info", "rows.txt"], ["verify", "five", "repeat.stim"]):
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
        done = run_command(
            *arguments,
            cwd=tmp_path,
            env=environment,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31,) * 2),
        )
        assert done.status == 2 and "limit of" in done.err


def test_a_program_that_calls_main_keeps_its_own_clean_up_at_exit():
    script = """
import gc, os
from stabenc.cli import main
class Cycle:
    def __del__(self, write=os.write):
        write(2, b"cleaned up")
main(["codes"])
gc.collect()
kept = Cycle()
kept.itself = kept
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stderr.endswith(b"cleaned up")
