"""Whole commands, from their start to their end."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from bench.common import best_times, heading, python_with_peak_memory, row, timed

_MAIN = "from stabenc.cli import main\nassert main() == 0"
# Each command, and the cache that it fills. A state and a device are timed with the kernels of a search in hand.
_FIRST_RUNS = [
    ("encode data/five.txt", "plain", ""),
    ("encode steane --optimize gates", "searches", ""),
    ("encode steane --state zero --faults 1", "searches", " after that"),
    ("encode steane --device willow_pink", "searches", " after those"),
    ("compile", "all", ""),
]


def command(*arguments, cache=None):
    environment = {**os.environ, **({"NUMBA_CACHE_DIR": cache} if cache else {})}
    words = [sys.executable, "-m", "stabenc", *map(str, arguments)]
    subprocess.run(words, check=True, capture_output=True, env=environment, cwd=Path(__file__).parents[1])


def exports():
    """`encode -o` in each format, which includes reading the file back and verifying it."""
    heading("code", "format", "seconds", "times Stim's", "peak MB")
    with tempfile.TemporaryDirectory() as folder:
        command("encode", "random:300,75", "-o", f"{folder}/c.qasm")
        for name in ("random:316,79", "random:1000,250"):
            least = None
            for suffix in ("stim", "qasm", "json"):
                runs = [
                    timed(python_with_peak_memory, _MAIN, "encode", name, "-o", f"{folder}/c.{suffix}")
                    for _ in range(2)
                ]
                (_, peak, _), seconds = min(runs, key=lambda run: run[1])
                least = least or seconds
                row(name, suffix, seconds, seconds / least, peak)


def starts():
    """A first run, with no kernels cached, against a later one; and a small `verify` against its imports."""
    heading("command", "seconds", "against", "its seconds", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        for words, cache, after in _FIRST_RUNS:
            first, second = (timed(command, *words.split(), cache=f"{folder}/{cache}")[1] for _ in range(2))
            row(f"first `{words}`{after}", first, "the second", second, first / second)
        command("encode", "data/five.txt", "-o", f"{folder}/c.stim")
        runs = [lambda: command("verify", "data/five.txt", f"{folder}/c.stim")]
        runs.append(lambda: subprocess.run([sys.executable, "-c", "import numpy, stim"], check=True))
        ours, least = best_times(runs, 10)
        row("`verify` of a small file", ours, "`import numpy, stim`", least, ours / least)
