"""How a batch scales with workers and with its length."""

import tempfile
from pathlib import Path

from bench.common import best_times, data_file, heading, python_with_peak_memory, row, table_codes, timed
from bench.speed import by_stim, end_to_end, floor_job

_BATCH = "import sys\nfrom stabenc.cli import main\nassert main(['batch', *sys.argv[1:]]) == 0"


def run(sweep, *flags):
    with tempfile.TemporaryDirectory() as folder:
        return timed(python_with_peak_memory, _BATCH, sweep, "-o", Path(folder) / "results.jsonl", *flags)


def throughput():
    """One worker against the Stim floor, on QECC_32.txt so many times over, and on a manifest of Stim's encoders."""
    codes = [code for code in table_codes("QECC_32.txt") if code.d]
    theirs = [by_stim(code.generators) for code in codes]
    ours = [end_to_end(code.generators) for code in codes]
    run("random:60,10,1..100", "--workers", 1)
    heading("batch", "jobs", "seconds", "times the floor", "main process, MB", "worker, MB")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for index, (code, circuit) in enumerate(zip(codes, theirs, strict=True)):
            (folder / f"{index}.txt").write_text("".join(f"{generator}\n" for generator in code.generators))
            circuit.to_file(folder / f"{index}.stim")
        table, rows = (
            data_file("tables/QECC_32.txt").read_text(),
            "".join(f"{i}.txt,{i}.stim\n" for i in range(len(codes))),
        )
        for label, times in (("table", 40), ("table", 400), ("manifest", 10), ("manifest", 100)):
            (folder / label).write_text((table + "\n") * times if label == "table" else "code,circuit\n" + rows * times)
            (_, own, worker), seconds = run(folder / label, "--workers", 1)
            (least,) = best_times([floor_job(codes, ours if label == "table" else theirs)], 9)
            row(f"{label} × {times}", len(codes) * times, seconds, seconds / (least * times), own, worker)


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
