"""Starting batches, and reading what they wrote."""

import json
import signal
import subprocess
import time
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
