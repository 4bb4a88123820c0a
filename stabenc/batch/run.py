"""`run_batch`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import Any

from stabenc.batch.dispatch import dispatch, executor_backend, local_backend
from stabenc.batch.jobs import Job, Settings, run_job
from stabenc.batch.records import Record
from stabenc.batch.sources import jobs_from
from stabenc.codes.code import StabilizerCode
from stabenc.cores import core_count
from stabenc.errors import StabencError
from stabenc.formats.codes.options import ReadOptions
from stabenc.limits import DEFAULT_LIMITS, Limits
from stabenc.tasks.recipe import Recipe


def run_batch(
    codes: Iterable[Any],
    workers: int | None = None,
    executor: Any = None,
    *,
    engine: str = "packed",
    optimize: str | None = None,
    effort: str = "default",
    seed: int = 0,
    state: str | None = None,
    device: Any = None,
    timeout: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    faults: int | None = None,
    ignore_noise: bool = False,
) -> Iterator[Record]:
    """Encodes and verifies each code, and yields its record, in order. Codes are taken lazily.

    An item is a StabilizerCode, a list of Pauli strings, a catalogue name or sweep, or the path of a file, folder or
    manifest. Jobs run in `workers` processes (all cores by default), or through `executor`: a Dask client or a
    concurrent.futures executor. One worker with no `timeout` means this process.
    """
    if timeout is not None and not timeout > 0:
        raise StabencError(f"timeout must be a positive number of seconds, not {timeout!r}")
    core_count(workers)
    settings = Settings(
        Recipe(engine, optimize, effort, seed, state, device, faults=faults),
        ReadOptions(limits=limits),
        None,
        timeout,
        ignore_noise,
    )
    settings.recipe.check()
    jobs = jobs_from([codes] if isinstance(codes, str | os.PathLike | StabilizerCode) else codes, settings.reading)
    if workers == 1 and executor is None and timeout is None:
        return (run_job(job, settings).record for job in jobs)
    return _in_order(jobs, settings, workers, executor)


def _in_order(jobs: Iterator[Job], settings: Settings, workers: int | None, executor: Any) -> Iterator[Record]:
    early: dict[int, Record] = {}
    position = 0
    with local_backend(workers) if executor is None else nullcontext(executor_backend(executor, workers)) as backend:
        for outcomes in dispatch(jobs, settings, backend):
            early.update((index, outcome.record) for index, outcome in outcomes)
            while position in early:
                yield early.pop(position)
                position += 1
