import subprocess
import sys
from contextlib import contextmanager

import pytest

from stabenc.kernels.compile_pool import Crew
from stabenc.kernels.compile_worker import REPLY
from stabenc.kernels.entries import Bundle
from tests.batch.running import wait_until
from tests.conftest import ROOT

SMALL = Bundle(None, ["search.canonical._spread"])


@contextmanager
def hired(bundles, cache):
    crew = Crew(bundles)
    try:
        crew.hire(5, {"NUMBA_CACHE_DIR": str(cache)})
        yield crew
    finally:
        crew.dismiss()
    assert all(process.poll() is not None for process in crew._processes)


@pytest.mark.slow
def test_a_process_fills_the_cache_and_one_that_fails_is_not_waited_for(tmp_path):
    with hired([SMALL, Bundle(None, ["no.such_kernel"])], tmp_path) as crew:
        assert len(crew._processes) == 2
        wait_until(lambda: not crew._waiting)
        assert list(crew.own_share()) == [] and crew.wait() == 1
    assert len(list(tmp_path.rglob("*_spread*.nbc"))) == 1


@pytest.mark.parametrize("program", [None, "exit 1", "exec sleep 1000"])
def test_a_process_that_never_starts_takes_no_bundle(tmp_path, monkeypatch, program):
    python = tmp_path / "python"
    if program:
        python.write_text(f"#!/bin/sh\n{program}\n")
        python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    with hired([SMALL], tmp_path) as crew:
        assert list(crew.own_share()) == [SMALL] and crew.wait() == 0


def test_a_frozen_program_is_not_run_again(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with hired([SMALL], tmp_path) as crew:
        assert crew._processes == []


def test_a_busy_process_ends_with_its_input(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    command = [sys.executable, "-m", "stabenc.kernels.compile_worker"]
    done = subprocess.run(command, input="search.beam.beam_search\n", capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0 and done.stdout.count(REPLY) <= 1 and not list(tmp_path.rglob("*.nbc"))
