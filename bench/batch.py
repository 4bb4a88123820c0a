"""How a batch scales with workers and with its length."""

import tempfile
from pathlib import Path

from bench.common import heading, python_with_peak_memory, row, timed

_BATCH = "import sys\nfrom stabenc.cli import main\nassert main(['batch', *sys.argv[1:]]) == 0"


def run(sweep, *flags):
    with tempfile.TemporaryDirectory() as folder:
        return timed(python_with_peak_memory, _BATCH, sweep, "-o", Path(folder) / "results.jsonl", *flags)


def workers():
    """One worker against two, from the command's start to its end."""
    run("five")
    heading("batch", "one worker, s", "two workers, s", "speed-up")
    for sweep in ("random:200,50,1..6000", "random:20,4,1..70000"):
        one, two = (run(sweep, "--workers", count)[1] for count in (1, 2))
        row(sweep, one, two, one / two)


def memory():
    """Peak memory as a batch grows."""
    heading("codes", "main process, MB", "largest worker, MB", "seconds")
    for count in (10_000, 100_000):
        (_, own, worker), seconds = run(f"random:12,2,1..{count}")
        row(count, own, worker, seconds)
