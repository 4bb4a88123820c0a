import gc

import numba
import pytest

from stabenc.kernels import ahead, compiler, entries
from stabenc.kernels.compile_pool import CompilePool
from stabenc.kernels.entries import Bundle, named
from stabenc.kernels.jit import Kernel

WANTED, UNWANTED = "build.search.canonical._spread", "build.search.dense.colouring._first_fit"


@pytest.fixture
def new_run(tmp_path, monkeypatch):
    """Forgets the kernels, as a new process would. Returns them, and a list of how many processes were asked for."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(ahead, "bundles", lambda: [Bundle("wanted", [WANTED]), Bundle("other", [UNWANTED])])

    def start():
        kernels, starts = {name: Kernel(named(name).function, "kernel") for name in (WANTED, UNWANTED)}, []
        monkeypatch.setattr(entries, "named", kernels.get)
        monkeypatch.setattr(ahead, "_needs_met", set())
        monkeypatch.setattr(CompilePool, "start", lambda _, most, settings: starts.append((most, settings)))
        return kernels, starts

    return start


def ready(kernels):
    return [name for name, kernel in kernels.items() if kernel.compiled.signatures]


def test_only_a_cold_run_starts_processes_and_only_what_is_needed_is_compiled(new_run, tmp_path):
    thresholds = gc.get_threshold()
    kernels, starts = new_run()
    ahead.compile_ahead(3, "wanted")
    assert ready(kernels) == [WANTED] and starts[0] == (2, {"NUMBA_CACHE_DIR": str(tmp_path)})
    assert gc.get_threshold() == thresholds
    kernels, starts = new_run()
    ahead.compile_ahead(3, "wanted")
    assert ready(kernels) == [WANTED] and starts == []


def test_with_one_worker_kernels_wait_for_their_first_call(new_run):
    kernels, starts = new_run()
    ahead.compile_ahead(1, "wanted")
    assert ready(kernels) == starts == []


def test_with_no_cache_kernels_wait_for_their_first_call(new_run, monkeypatch):
    monkeypatch.setattr(compiler, "cache_folder", lambda: None)
    kernels, starts = new_run()
    ahead.compile_ahead(2, "wanted")
    assert ready(kernels) == starts == []


def test_compiling_all_counts_what_was_not_in_the_cache(new_run, tmp_path):
    new_run()
    ahead.compile_ahead(2, "wanted")
    kernels, _ = new_run()
    assert ahead.compile_all(1) == (2, 1, str(tmp_path)) and ready(kernels) == [WANTED, UNWANTED]
