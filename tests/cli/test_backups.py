"""A file that is given to a flag for an output, as if it were an input, is not lost."""

import errno
import os
import shutil
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from tests.conftest import ROOT

MINE = "H 0\nCX 0 1\n"
SIMULATE = ["simulate", "ZZ", "-p", "0.1", "--shots", "1"]
REPORT = ["report", ROOT / "tests" / "fixtures" / "results_0_6.jsonl"]


def backups():
    return {str(path): path.read_text() for path in Path().rglob("*.bak") if path.exists()}


def test_simulate_keeps_each_old_circuit_once(cli):
    for text in (MINE, "X 0\n", MINE):
        Path("mine.stim").write_text(text)
        done = cli(*SIMULATE, "--circuit", "mine.stim")
        assert done.status == 0 and "--circuit is an output, so mine.stim was not simulated" in done.err
    assert "kept in mine.stim.1.bak" in done.err and "DEPOLARIZE1" in Path("mine.stim").read_text()
    assert "warning" not in cli(*SIMULATE, "--circuit", "mine.stim").err
    assert backups() == {"mine.stim.1.bak": MINE, "mine.stim.2.bak": "X 0\n"}


def test_a_link_is_followed_and_is_no_backup(cli):
    Path("far").mkdir()
    Path("far/mine.stim").write_text(MINE)
    os.symlink("far/mine.stim", "link.stim")
    os.symlink("mine.stim", "far/mine.stim.1.bak")
    os.symlink("absent", "far/mine.stim.2.bak")
    assert cli(*SIMULATE, "--circuit", "link.stim").status == 0
    assert backups()["far/mine.stim.3.bak"] == MINE and Path("link.stim").is_symlink()


def test_a_device_has_nothing_to_keep(cli):
    done = cli(*SIMULATE, "--circuit", os.devnull)
    assert done.status == 0 and "warning" not in done.err


def test_without_a_backup_nothing_is_replaced(cli, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("mine.stim").write_text(MINE)
    monkeypatch.setattr(shutil, "copyfileobj", full_disk)
    done = cli(*SIMULATE, "--circuit", "mine.stim")
    assert done.status == 2 and "cannot be backed up (No space" in done.err
    assert Path("mine.stim").read_text() == MINE and not backups()


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        ["encode", "ZZ", "--picture", "a.svg"],
        ["encode", "ZZ", "--device", "line:2", "--effort", "quick", "--picture", "a.svg"],
        [*REPORT, "--csv", "a.csv"],
        [*REPORT, "--png", "a.png"],
        *([*REPORT, "--output", f"a.{suffix}"] for suffix in ("csv", "html", "png")),
        *([*SIMULATE, "--plot", f"a.{suffix}"] for suffix in ("svg", "png", "pdf")),
    ],
)
def test_the_users_file_is_kept_and_an_earlier_output_is_not(cli, words):
    *_, flag, name = words
    Path(name).write_text(MINE)
    assert f"{flag} is an output" in cli(*words).err
    assert "is an output" not in cli(*words).err and backups() == {f"{name}.1.bak": MINE}


@pytest.mark.slow
def test_circuits_in_a_batchs_folder_stay_and_are_said_to_be_unchecked(cli):
    Path("kept").mkdir()
    Path("kept/five.stim").write_text(MINE)
    for _ in range(2):
        done = cli("batch", "five", "-o", "r.jsonl", "--circuits", "kept", "--workers", 1)
        assert "(five.stim) is neither checked" in done.err and Path("kept/five.stim").read_text() == MINE


@pytest.mark.parametrize("name", ["a.svg", "a.png", "a.pdf", "drawn.svg", "paper.pdf"])
def test_another_programs_figure_is_kept(cli, name):
    by_hand = {
        "drawn.svg": '<svg width="9" height="9">\n<rect width="9" height="9" fill="white"/>\n</svg>\n',
        "paper.pdf": "%PDF-1.5\n/PTEX.InfoDict << /Creator (Made by stabenc) >>\n",
    }
    if name in by_hand:
        Path(name).write_text(by_hand[name])
    else:
        Figure().savefig(name)
    content = Path(name).read_bytes()
    assert "--picture is an output" in cli("encode", "ZZ", "--engine", "packed", "--picture", name).err
    assert Path(f"{name}.1.bak").read_bytes() == content


@pytest.mark.slow
@pytest.mark.parametrize("file_format", ["stim", "svg"])
def test_a_batch_keeps_a_circuit_that_was_edited(cli, file_format):
    words = ["batch", "five", "--circuits", "kept", "--circuit-format", file_format, "--workers", 1, "-o"]
    assert "warning" not in cli(*words, "first.jsonl").err + cli(*words, "second.jsonl").err
    (kept,) = Path("kept").iterdir()
    kept.write_text(MINE)
    assert f"kept in {kept}.1.bak" in cli(*words, "third.jsonl").err and backups() == {f"{kept}.1.bak": MINE}
