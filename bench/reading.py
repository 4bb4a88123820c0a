"""Awkward files: how the time to read them grows, and what refusing one that is too large costs."""

import gzip
import tempfile
import warnings
from functools import partial
from pathlib import Path

import stabenc
from bench.common import best_times, heading, python_with_peak_memory, require, row, timed

_BELL = "OPENQASM 3; qubit[3] q; h q[0]; cx q[0], q[1];\n"
_STATUS = "from stabenc.cli import main\nassert main() == {}"


def many_definitions(size):
    return _BELL + "".join(f"gate g{index} a {{ h a; }} g{index} q[2];\n" for index in range(size))


def nested_definitions(size):
    """Each calls the one before, 90 deep, and the last is called over and over."""
    nest = "".join(f"gate g{index + 1} a, b, c {{ g{index} b, c, a; id a; }}\n" for index in range(90))
    return f"{_BELL}gate g0 a, b, c {{ id a; }}\n{nest}" + "g90 q[0], q[1], q[2];\n" * (size // 100)


def many_keys(size, folder):
    path = folder / f"{size}.yaml"
    path.write_text("generators: [XX, ZZ]\n" + "".join(f"key{index}: 1\n" for index in range(size)))
    return path


def formatted_cells(size, folder):
    openpyxl, path = require("openpyxl"), folder / f"{size}.xlsx"
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = "XX", "ZZ"
    for index in range(1, size + 1):
        book.active.cell(index, 16_000).number_format = "0.0"
    book.save(path)
    return path


def growth():
    """The time to read ten times as much, which is 10 where it is linear."""
    heading("input", "seconds at 2,000", "at 20,000", "ratio")
    verify = partial(stabenc.verify, stabenc.StabilizerCode(["XX", "ZZ"]))
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for label, read, make in (
            ("OpenQASM definitions", verify, many_definitions),
            ("gates in nested definitions", verify, nested_definitions),
            ("YAML keys", stabenc.read_code, partial(many_keys, folder=Path(folder))),
            ("formatted empty cells", stabenc.read_code, partial(formatted_cells, folder=Path(folder))),
        ):
            small, large = best_times([partial(read, make(size)) for size in (2_000, 20_000)], 3)
            row(label, small, large, large / small)


def refusals():
    """Commands on files past a limit, against the same command on a file of two rows."""
    heading("file", "seconds", "times the small file's", "peak MB")
    aliases = "long: &a " + "X" * 10**4 + "\ngenerators: [" + "*a, " * 500_000 + "]"
    files = {
        "two_rows.txt": (0, b"XX\nZZ\n"),
        "five_million_rows.txt": (2, b"XZZXI\n" * 5_000_000),
        "forty_million_rows.txt.gz": (2, gzip.compress(b"XZZXI\n" * 40_000_000, 1)),
        "aliased_string.yaml": (2, aliases.encode()),
    }
    least = None
    with tempfile.TemporaryDirectory() as folder:
        for name, (status, content) in files.items():
            (Path(folder) / name).write_bytes(content)
            (_, peak, _), seconds = timed(python_with_peak_memory, _STATUS.format(status), "info", Path(folder) / name)
            least = least or seconds
            row(name, seconds, seconds / least, peak)
