import subprocess
import sys
from contextlib import contextmanager

import pytest

from stabenc.kernels.compile_pool import CompilePool
from stabenc.kernels.compile_worker import REPLY
from stabenc.kernels.entries import Bundle
from tests.batch.running import wait_until
from tests.conftest import ROOT

SMALL = Bundle(None, ["build.search.canonical._spread"])


@contextmanager
def started(bundles, cache):
    pool = CompilePool(bundles)
    try:
        pool.start(5, {"NUMBA_CACHE_DIR": str(cache)})
        yield pool
    finally:
        pool.close()
    assert all(process.poll() is not None for process in pool._processes)


@pytest.mark.slow
def test_a_process_fills_the_cache_and_one_that_fails_is_not_waited_for(tmp_path):
    with started([SMALL, Bundle(None, ["no.such_kernel"])], tmp_path) as pool:
        assert len(pool._processes) == 2
        wait_until(lambda: not pool._waiting)
        assert list(pool.own_share()) == [] and pool.wait() == 1
    assert len(list(tmp_path.rglob("*_spread*.nbc"))) == 1


@pytest.mark.parametrize("program", [None, "exit 1", "exec sleep 1000"])
def test_a_process_that_never_starts_takes_no_bundle(tmp_path, monkeypatch, program):
    python = tmp_path / "python"
    if program:
        python.write_text(f"#!/bin/sh\n{program}\n")
        python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    with started([SMALL], tmp_path) as pool:
        assert list(pool.own_share()) == [SMALL] and pool.wait() == 0


def test_a_frozen_program_is_not_run_again(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with started([SMALL], tmp_path) as pool:
        assert pool._processes == []


def test_a_busy_process_ends_with_its_input(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    command = [sys.executable, "-m", "stabenc.kernels.compile_worker"]
    done = subprocess.run(command, input="build.search.beam.beam_search\n", capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0 and done.stdout.count(REPLY) <= 1 and not list(tmp_path.rglob("*.nbc"))
