"""Timing, tables and the reference codes."""

import csv
import importlib
import subprocess
import sys
import time
import warnings
from pathlib import Path

import stabenc

DATA = Path(__file__).resolve().parents[2] / "shared" / "codes"
ONLY = []


class Missing(Exception):
    """Reference data or an optional package is not there."""


def data_file(name):
    if not (DATA / name).exists():
        raise Missing(f"{name} is not in {DATA}; see --data")
    return DATA / name


def require(module):
    try:
        return importlib.import_module(module)
    except ImportError:
        raise Missing(f"{module} is not installed") from None


def is_wanted(name):
    return not ONLY or any(text in name for text in ONLY)


def code_named(name):
    return stabenc.named_code(name) if ":" in name else stabenc.read_code(data_file(f"named/{name}.txt"))


def named_codes(table="targets.csv"):
    """Each benchmark code, with its row of published figures and targets."""
    with data_file(table).open() as stream:
        rows = [row for row in csv.DictReader(stream) if is_wanted(row["code"])]
    for row in rows:
        figures = {key: int(value) if value.isdigit() else value or None for key, value in row.items()}
        yield code_named(row["code"]), figures


def met(value, target):
    return None if target is None else "yes" if value <= target else "NO"


def table_codes(name):
    with warnings.catch_warnings(action="ignore", category=stabenc.StabencWarning):
        return list(stabenc.read_codes(data_file(f"tables/{name}")))


def timed(function, *arguments, **keywords):
    start = time.perf_counter()
    result = function(*arguments, **keywords)
    return result, time.perf_counter() - start


def best_times(functions, rounds):
    """The least time of each, taken in turns so that a busy moment hurts all alike."""
    return [
        min(column) for column in zip(*([timed(each)[1] for each in functions] for _ in range(rounds)), strict=True)
    ]


def python_with_peak_memory(program, *arguments):
    """Runs a program in a new interpreter. Returns its output, and the peak MB of it and of its largest child."""
    report = (
        "\nimport re, resource\n"
        "own = int(re.search(r'VmHWM:\\s*(\\d+)', open('/proc/self/status').read())[1])\n"
        "print(own / 1024, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    if sys.platform != "linux":
        raise Missing("peak memory is read from Linux's /proc")
    command = [sys.executable, "-c", program + report, *map(str, arguments)]
    finished = subprocess.run(command, capture_output=True, text=True, check=True, cwd=Path(__file__).parents[1])
    *output, own, child = finished.stdout.split()
    return output, float(own), float(child)


def heading(*columns):
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    def shown(cell):
        if isinstance(cell, float):
            return f"{cell:,.0f}" if cell >= 100 else f"{cell:.3g}"
        return "" if cell is None else str(cell)

    print("| " + " | ".join(map(shown, cells)) + " |", flush=True)
