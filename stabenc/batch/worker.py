"""The process in which jobs run, so that a crash or a time limit costs one job: `python -m stabenc.batch.worker`.

It talks to the process that started it, and to no other, in pickles over its standard input and output.
"""

import os
import pickle
import sys
import threading
import time
from dataclasses import replace

from stabenc.batch.jobs import GivenCircuit, Job, Outcome, Settings, run_job
from stabenc.codes.code import StabilizerCode

_LONGEST_CHUNK_SECONDS = 1.0


def run_chunk(jobs: list[Job], settings: Settings) -> list[Outcome]:
    """Runs jobs until they are done or a second has passed, so that slow ones can be shared out again."""
    deadline = time.monotonic() + _LONGEST_CHUNK_SECONDS
    outcomes = []
    for job in jobs:
        outcomes.append(run_job(job, settings))
        if time.monotonic() > deadline:
            break
    return outcomes


def _warm_up(settings: Settings) -> None:
    """Loads or compiles the kernels, which must not count against any job's time."""
    brief = replace(settings, recipe=replace(settings.recipe, effort="default", placement=None))
    run_job(Job("", "", "", "five"), brief)
    if settings.timeout is not None:
        run_job(Job("", "", "", StabilizerCode(["ZZ"], logical_x=["XX"], logical_z=["ZI"])), brief)
        run_job(Job("", "", "", "repetition:1", GivenCircuit("", "H 0", None)), brief)


def _exit_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def main() -> None:
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Nothing that a library prints may get among the replies.
    threading.Thread(target=_exit_with_parent, args=[int(sys.argv[1])], daemon=True).start()
    try:
        while True:
            jobs, settings = pickle.load(requests)
            if not jobs:
                _warm_up(settings)
            pickle.dump(run_chunk(jobs, settings), replies)
            replies.flush()
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        os._exit(0)


if __name__ == "__main__":
    main()
