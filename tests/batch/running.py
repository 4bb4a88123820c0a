"""Starting batches, and reading what they wrote."""

import csv
import io
import json
import signal
import subprocess
import time
import warnings
from contextlib import contextmanager
from pathlib import Path

import stabenc
from tests.conftest import COMMAND

SWEEP = "random:40,4,1..2500"


def records(path="r.jsonl"):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def untimed(path):
    return sorted(({**each, "seconds": 0} for each in records(path)), key=lambda each: each["id"])


def assert_complete(path, total):
    found = records(path)
    assert len(found) == len({each["id"] for each in found}) == total
    assert {each["status"] for each in found} == {"verified"}


def wait_until(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def _heed_interrupts():
    """A shell's background job ignores them, and so would what it starts."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def started(*command):
    with subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL, preexec_fn=_heed_interrupts) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def under_way(path, *arguments):
    with started(*COMMAND, "batch", *arguments, "-o", path) as process:
        wait_until(lambda: path.exists() and path.stat().st_size)
        yield process


def statuses(*arguments, **options):
    return [each["status"] for each in stabenc.run_batch(*arguments, **options)]


def run_manifest(text, **options):
    """The records and the warnings of a manifest in the working folder."""
    Path("m.csv").write_text(text)
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = list(stabenc.run_batch("m.csv", workers=1, **options))
    return found, [str(each.message) for each in caught if each.category is stabenc.StabencWarning]


def run_row(cells, **options):
    """The record and the warnings of one row about a cat state, which must be the same in CSV and in JSON Lines."""
    row = {"code": "ghz.txt", "circuit": "ghz.stim"} | cells
    table = io.StringIO()
    csv.writer(table).writerows([row, row.values()])
    (from_csv,), said = run_manifest(table.getvalue(), **options)
    (record,), said_of_json = run_manifest(f"\n{json.dumps(row)}", **options)
    assert {**record, "seconds": 0} == {**from_csv, "seconds": 0} and said == said_of_json
    return record, said
