import os
import subprocess
import sys
import threading

import pytest

from stabenc.base.errors import SynthesisError
from stabenc.cli import arguments, codes, encode, verify
from tests.conftest import ROOT


class Panic(BaseException):
    def __str__(self):
        raise ValueError


def raising(error):
    def run(*_):
        raise error

    return run


@pytest.fixture(autouse=True)
def no_traceback(monkeypatch):
    monkeypatch.delenv("STABENC_TRACEBACK", raising=False)


def assert_is_one_line(done, name):
    assert done.status == 2 and done.err.startswith(f"stabenc: error: unexpected {name}")
    assert done.err.count("\n") == 1 and "STABENC_TRACEBACK=1" in done.err


@pytest.mark.parametrize("place", [(codes, "run"), (arguments, "build_parser")])
@pytest.mark.parametrize(
    "error", [ValueError("two\nlines"), RecursionError(), ImportError("x"), SystemExit(1), SystemExit("x"), Panic()]
)
def test_any_error_gets_status_2_and_one_line(cli, monkeypatch, place, error):
    monkeypatch.setattr(*place, raising(error))
    assert_is_one_line(cli("codes"), type(error).__name__)


def test_so_does_an_error_in_another_thread(cli, monkeypatch):
    def run(_):
        thread = threading.Thread(target=raising(KeyError("lost")))
        thread.start()
        thread.join()
        return 1

    hook = threading.excepthook
    monkeypatch.setattr(codes, "run", run)
    assert_is_one_line(cli("codes"), "KeyError: 'lost'")
    assert threading.excepthook is hook


def test_the_traceback_can_be_asked_for(cli, monkeypatch):
    monkeypatch.setenv("STABENC_TRACEBACK", "1")
    monkeypatch.setattr(codes, "run", raising(ValueError("cause")))
    done = cli("codes")
    assert done.status == 2 and done.err.startswith("Traceback") and "in run" in done.err


def test_a_failed_proof_is_no_verdict_on_the_users_circuit(cli, monkeypatch):
    for command in (encode, verify):
        monkeypatch.setattr(command, "run", raising(SynthesisError("withheld")))
    assert (cli("encode", "five").status, cli("verify", "five", "c.stim").status) == (1, 2)


@pytest.mark.parametrize("library", ["numpy", "lazy_loader"])
def test_a_library_that_cannot_be_imported_is_no_wrong_circuit(tmp_path, library):
    (tmp_path / f"{library}.py").write_text("raise RuntimeError('broken')")
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, [tmp_path, ROOT]))}
    done = subprocess.run([sys.executable, "-m", "stabenc", "info", "five"], env=environment, capture_output=True)
    assert done.returncode == {"numpy": 2, "lazy_loader": 0}[library] and b"Traceback" not in done.stderr
