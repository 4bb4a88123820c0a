"""How a batch scales with workers and with its length."""

import json
import os
import resource
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

import stabenc
from bench.common import best_times, data_file, heading, python_with_peak_memory, row, table_codes, timed
from bench.speed import by_stim, end_to_end, floor_job

_MAIN = "from stabenc.cli import main\nassert main() == 0"
_RUNS_IF_SHORT, _RUNS_IF_LONG = 11, 5  # A short run is the more at the mercy of a busy moment.
_JOBS_IF_LONG = 40_000
_PAIRS_OF_RUNS = 5
_STOLEN_FIELD = 8  # Of the first line of /proc/stat.


class Run(NamedTuple):
    """The CPU time is that of the main process and the workers together."""

    seconds: float
    cpu_seconds: float
    stolen_percent: float  # Of the cores' time, which a virtual machine's host gave to others.
    main_mb: float
    worker_mb: float


def run(source, *flags):
    with tempfile.TemporaryDirectory() as folder:
        cpu, stolen = _cpu_seconds(), _stolen_seconds()
        words = "batch", source, "-o", Path(folder) / "results.jsonl", *flags
        (_, main_mb, worker_mb), seconds = timed(python_with_peak_memory, _MAIN, *words)
    stolen_share = (_stolen_seconds() - stolen) / (seconds * os.cpu_count())
    return Run(seconds, _cpu_seconds() - cpu, 100 * stolen_share, main_mb, worker_mb)


def small_codes():
    """The codes that have generators, and the text of their table."""
    return [code for code in table_codes("QECC_32.txt") if code.d], data_file("tables/QECC_32.txt").read_text()


def _as_lines(code):
    return "".join(f"{generator}\n" for generator in code.generators)


def _cpu_seconds():
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _stolen_seconds():
    counters = Path("/proc/stat")
    return int(counters.read_text().split()[_STOLEN_FIELD]) / os.sysconf("SC_CLK_TCK") if counters.exists() else 0


def _medians(rows):
    return map(statistics.median, zip(*rows, strict=True))


def _heading():
    run("random:60,10,1..100", "--workers", 1)
    heading(
        "batch", "jobs", "seconds", "times the floor", "CPU, times the floor", "stolen, %", "main, MB", "worker, MB"
    )


def _one_run(source, floor, times, flags):
    seconds, cpu_seconds, *others = run(source, "--workers", 1, *flags)
    least = times * best_times([floor], 9)[0]
    return seconds, seconds / least, cpu_seconds / least, *others


def _measure(label, source, codes, circuits, times, *flags):
    """The medians of several runs. Each is set against the best of nine floors that are timed straight after it."""
    jobs = len(codes) * times
    count = _RUNS_IF_LONG if jobs >= _JOBS_IF_LONG else _RUNS_IF_SHORT
    runs = [_one_run(source, floor_job(codes, circuits), times, flags) for _ in range(count)]
    row(f"{label} × {times}", jobs, *_medians(runs))


def throughput():
    """One worker against the Stim floor, on QECC_32.txt so many times over, and on a manifest of Stim's encoders."""
    codes, table = small_codes()
    theirs = [by_stim(code.generators) for code in codes]
    ours = [end_to_end(code.generators) for code in codes]
    _heading()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for index, (code, circuit) in enumerate(zip(codes, theirs, strict=True)):
            (folder / f"{index}.txt").write_text(_as_lines(code))
            circuit.to_file(folder / f"{index}.stim")
        rows = "".join(f"{i}.txt,{i}.stim\n" for i in range(len(codes)))
        for label, times in (("table", 40), ("table", 400), ("manifest", 10), ("manifest", 100)):
            (folder / label).write_text((table + "\n") * times if label == "table" else "code,circuit\n" + rows * times)
            _measure(label, folder / label, codes, ours if label == "table" else theirs, times)


def sources():
    """The same codes as JSON Lines, as a folder of commented files, and as a table under a time limit; and a sweep."""
    codes, table = small_codes()
    ours, times = [end_to_end(code.generators) for code in codes], 40
    _heading()
    with tempfile.TemporaryDirectory() as name:
        lines, files, tables = (Path(name) / each for each in ("codes.jsonl", "files", "table"))
        objects = [{"name": code.name, "generators": list(map(str, code.generators))} for code in codes]
        lines.write_text("".join(f"{json.dumps(each)}\n" for each in objects) * times)
        files.mkdir()
        for index, code in enumerate(codes * times):
            (files / f"{index}.txt").write_text(f"# A code on {code.n} qubits\n{_as_lines(code)}")
        tables.write_text((table + "\n") * times)
        _measure("JSON Lines", lines, codes, ours, times)
        _measure("folder", files, codes, ours, times)
        _measure("table with --timeout", tables, codes, ours, times, "--timeout", 10)
    sample = [stabenc.named_code(f"random:20,4,{seed}") for seed in range(len(codes))]
    circuits = [end_to_end(code.generators) for code in sample]
    _measure("sweep of random:20,4", f"random:20,4,1..{len(sample) * times}", sample, circuits, times)


def _one_and_two(sweep):
    one, two = (run(sweep, "--workers", count) for count in (1, 2))
    return one.seconds, two.seconds, one.seconds / two.seconds, two.stolen_percent


def workers():
    """One worker against two, in turns, from the command's start to its end."""
    run("five")
    heading("batch", "one worker, s", "two workers, s", "speed-up", "stolen from two, %")
    for sweep in ("random:200,50,1..6000", "random:20,4,1..70000"):
        row(sweep, *_medians([_one_and_two(sweep) for _ in range(_PAIRS_OF_RUNS)]))


def memory():
    """Peak memory as a batch grows."""
    heading("codes", "main process, MB", "largest worker, MB", "seconds")
    for count in (10_000, 100_000):
        ran = run(f"random:12,2,1..{count}")
        row(count, ran.main_mb, ran.worker_mb, ran.seconds)
