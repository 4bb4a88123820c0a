import json
import os
import shutil

import pytest

from stabenc.kernels import ahead
from stabenc.kernels.entries import Bundle
from tests.conftest import ROOT, run_command


def test_it_says_what_it_did_and_where_the_cache_is(cli, monkeypatch):
    monkeypatch.setattr(ahead, "bundles", lambda: [Bundle(None, ["build.search.canonical._spread"])])
    first = json.loads(cli("compile", "--workers", 1, "--json").out)
    assert first["kernels"] == 1 and os.path.isdir(first["cache"])
    second = cli("compile")
    assert second.status == 0 and "compiled 0 kernels and found 1" in second.err and first["cache"] in second.err


def test_it_refuses_when_numba_is_disabled(cli, monkeypatch):
    monkeypatch.setattr(ahead, "IS_JIT_DISABLED", True)
    done = cli("compile")
    assert done.status == 2 and "NUMBA_DISABLE_JIT" in done.err


@pytest.mark.slow
def test_it_refuses_with_nowhere_to_cache(tmp_path):
    shutil.copytree(ROOT / "stabenc", tmp_path / "stabenc", ignore=shutil.ignore_patterns("__pycache__"))
    for package in list(tmp_path.rglob("__init__.py")):  # Files where the cache folders would go stop even root.
        (package.parent / "__pycache__").touch()
    (tmp_path / "home").touch()
    environment = {**os.environ, **dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "home"))}
    done = run_command("compile", cwd=tmp_path, env=environment)
    assert done.status == 2 and "set NUMBA_CACHE_DIR" in done.err and "compiling" not in done.err
