import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from stabenc.cli import main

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
