"""Timing, tables and the files of reference data."""

import atexit
import importlib
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from functools import cache
from pathlib import Path

import stabenc
from bench.stand_ins import LIKE_SIZES, as_table

DATA = Path(__file__).resolve().parents[2] / "shared" / "codes"
ONLY = []


class Missing(Exception):
    """An optional package, or something else that a benchmark needs, is not there."""


def say_instead(what):
    print(f"The reference data is not in {DATA}, so this runs on {what}.\n", flush=True)


def data_file(name):
    """A file of the reference data, or else a temporary one with catalogue codes of like sizes."""
    return DATA / name if (DATA / name).exists() else _stand_in(name)


@cache
def _stand_in(name):
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    path = folder / "codes.txt"
    path.write_text(as_table(LIKE_SIZES[name]))
    return path


def codes_in(name):
    """The codes of such a file. Call it before a table starts, since it says if they are the catalogue's."""
    if not (DATA / name).exists():
        first, *others = LIKE_SIZES[name]
        span = f"{len(others) + 1} codes, {first} to {others[-1]}," if others else first
        say_instead(f"the catalogue's {span} in place of {name}")
    with warnings.catch_warnings(action="ignore", category=stabenc.StabencWarning):
        return list(stabenc.read_codes(data_file(name)))


def table_codes(name):
    return codes_in(f"tables/{name}")


def require(module):
    try:
        return importlib.import_module(module)
    except ImportError:
        raise Missing(f"{module} is not installed") from None


def is_wanted(name):
    return not ONLY or any(text in name for text in ONLY)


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
