import errno
import os
import resource
import subprocess
import sys
from contextlib import contextmanager

import numba
import numpy as np
import pytest

from stabenc.base.errors import StabencError
from stabenc.kernels import ahead, cache, entries
from stabenc.kernels.entries import Bundle
from stabenc.kernels.jit import Kernel


def successor(value):
    return value + 1


def on_first_call():
    dispatcher = cache.cached_on_first_call(successor, numba.njit)
    return dispatcher(41), bool(dispatcher.stats.cache_hits)


def at_once():
    callback = cache.cached_at_once(successor, lambda cache: numba.cfunc("int64(int64)", cache=cache))
    return callback.ctypes(41), bool(callback.cache_hits)


def flip_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 3] ^= 0x10
    path.write_bytes(content)


def put_a_folder(path):
    path.unlink()
    path.mkdir()


DAMAGE = {
    "empty": lambda path: path.write_bytes(b""),
    "truncated": lambda path: os.truncate(path, 100),
    "garbage": lambda path: path.write_bytes(np.random.default_rng(0).bytes(path.stat().st_size)),
    "flipped": flip_a_byte,
    "folder": put_a_folder,
    "missing": os.unlink,
}
COMPILED, LOADED = (42, False), (42, True)
either_way = pytest.mark.parametrize("run", [on_first_call, at_once])


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "failures", [])
    monkeypatch.delenv("STABENC_QUIET_COMPILE", raising=False)


@contextmanager
def full_disk():
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


@either_way
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_renewed(run, suffix, tmp_path):
    assert (run(), run()) == (COMPILED, LOADED)
    for name, damage in DAMAGE.items():
        (path,) = tmp_path.rglob(f"*.{suffix}")
        damage(path)
        assert (run(), run()) == (COMPILED, LOADED), name


@either_way
def test_a_folder_with_content_is_left_alone(run, tmp_path, capsys):
    run()
    (path,) = tmp_path.rglob("*.nbi")
    put_a_folder(path)
    (path / "kept").touch()
    assert (run(), run()) == (COMPILED, COMPILED) and (path / "kept").exists()
    assert capsys.readouterr().err.count("cannot be written") == 1


@either_way
def test_a_full_cache_costs_only_time(run, capsys):
    with full_disk():
        assert (run(), run()) == (COMPILED, COMPILED)
    assert capsys.readouterr().err.count(os.strerror(errno.EFBIG)) == 1


@either_way
def test_what_is_cached_still_loads_once_the_cache_is_full(run):
    run()
    cache.failures.append("full")
    with full_disk():
        assert run() == LOADED


def test_a_function_that_cannot_be_compiled_still_says_so():
    with pytest.raises(numba.TypingError):
        cache.cached_on_first_call(successor, numba.njit)("text")


def test_compiling_all_refuses_a_full_cache(monkeypatch, capsys):
    name = "build.search.canonical._spread"
    monkeypatch.setattr(entries, "named", {name: Kernel(entries.named(name).function, "kernel")}.get)
    monkeypatch.setattr(ahead, "bundles", lambda: [Bundle(None, [name])])
    with full_disk(), pytest.raises(StabencError, match="cannot be written .* set NUMBA_CACHE_DIR"):
        ahead.compile_all(1)


@pytest.mark.slow
def test_galois_loads_from_a_damaged_cache(tmp_path):
    program = "from stabenc.kernels.guarded_galois import galois; print(galois.GF2([1]) + galois.GF2([1]))"

    def run():
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True).stdout

    assert run() == "[0]\n"
    path = min(tmp_path.rglob("*.nbc"), key=os.path.getsize)
    os.truncate(path, 100)
    assert run() == "[0]\n" and path.stat().st_size > 100
