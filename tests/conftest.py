import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from stabenc.cli import main
from stabenc.kernels.entries import bundles, name_of, named

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "stabenc"]


class Finished(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session", autouse=True)
def kernels_take_only_their_listed_types():
    """`stabenc compile` would miss any other types. Looking once, after all the tests, costs nothing."""
    yield
    for kernel in (named(name) for bundle in bundles() for name in bundle.kernels):
        if "compiled" in vars(kernel):
            from stabenc.kernels.compiler import argument_types

            unlisted = set(kernel.compiled.signatures) - {argument_types(kernel.function)}
            assert not unlisted, f"{name_of(kernel)} was given types that stabenc/kernels/entries.toml does not list"


@pytest.fixture
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "codes").is_dir():
        pytest.skip("the reference material in ../shared is not part of the project, and is absent")
    return folder


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as refusal:
            status = refusal.code
        return Finished(status, *capsys.readouterr())

    return run


def run_command(*arguments, **options):
    finished = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=280, **options)
    return Finished(finished.returncode, finished.stdout, finished.stderr)
