"""Keeping an executor busy with chunks of jobs, while holding only a few chunks in memory."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

import cloudpickle

from stabenc.batch.isolation import Death, Parcel, WorkerPool, release, run_isolated
from stabenc.batch.jobs import Job, Outcome, Settings
from stabenc.cores import core_count
from stabenc.errors import StabencError, import_extra, shorten

Numbered = list[tuple[int, Job]]

_CHUNK_SECONDS = 0.2
_LARGEST_CHUNK = 512


class Backend(NamedTuple):
    submit: Callable[[Parcel], "Future[list[Outcome] | Death]"]
    slots: Callable[[], int]


@contextmanager
def local_backend(workers: int | None) -> Iterator[Backend]:
    count, pool = core_count(workers), WorkerPool()
    threads = ThreadPoolExecutor(count)
    try:
        yield Backend(lambda parcel: threads.submit(pool.run, parcel), lambda: count)
    finally:
        pool.close()
        threads.shutdown(cancel_futures=True)


def executor_backend(executor: Any, workers: int | None) -> Backend:
    """For a concurrent.futures executor, or a Dask client, whose size is followed as workers come and go."""
    is_dask = hasattr(executor, "get_executor")
    adapter, count = executor.get_executor(pure=False) if is_dask else executor, core_count(workers)
    return Backend(
        lambda parcel: adapter.submit(run_isolated, release(), *parcel),
        lambda: max(sum(executor.nthreads().values()), 1) if is_dask else count,
    )


@contextmanager
def cluster_backend(address: str, notify: Callable[[str], None]) -> Iterator[Backend]:
    distributed = import_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise StabencError(f"cannot reach a Dask scheduler at {shorten(address)}: {shorten(error, 200)}") from None
    with client:
        if not client.nthreads():
            notify("the scheduler has no workers yet; waiting for one")
        yield executor_backend(client, None)


def dispatch(jobs: Iterable[Job], settings: Settings, backend: Backend) -> Iterator[list[tuple[int, Outcome]]]:
    """Outcomes as they come, a chunk at a time, each with its job's position."""
    fresh = enumerate(jobs)
    put_back: deque[tuple[int, Job]] = deque()  # Slow, or in a chunk that killed its worker: these go one by one.
    running: dict[Future[list[Outcome] | Death], Numbered] = {}
    size, packed_settings = 1, _packed_settings(settings)
    try:
        while True:
            most_running = 2 * _guarded(backend.slots)
            while len(running) < most_running:
                chunk = [put_back.popleft()] if put_back else list(islice(fresh, size))
                if not chunk:
                    break
                try:
                    parcel = Parcel(packed_settings, cloudpickle.dumps([job for _, job in chunk]), settings.timeout)
                except Exception as error:  # An object's own code runs as it is pickled.
                    unsent: Future[list[Outcome] | Death] = Future()
                    unsent.set_result(Death(f"this item cannot be sent to a worker: {shorten(error, 200)}", 0.0))
                    running[unsent] = chunk
                else:
                    running[_guarded(backend.submit, parcel)] = chunk
            if not running:
                return
            for future in wait(running, timeout=5, return_when=FIRST_COMPLETED).done:
                chunk = running.pop(future)
                outcomes = _outcomes(future, chunk, settings)
                put_back.extend(chunk[len(outcomes) :])
                if outcomes and settings.timeout is None:  # A time limit is kept by the chunk, so needs chunks of one.
                    each = sum(outcome.record["seconds"] for outcome in outcomes) / len(outcomes)
                    size = max(1, min(int(_CHUNK_SECONDS / (each + 1e-6)), 2 * len(outcomes), _LARGEST_CHUNK))
                yield [(position, outcome) for (position, _), outcome in zip(chunk, outcomes, strict=False)]
    finally:
        for future in running:
            future.cancel()


def _packed_settings(settings: Settings) -> bytes:
    try:
        return cloudpickle.dumps(settings)
    except Exception as error:
        raise StabencError(f"the device cannot be sent to workers ({shorten(error, 200)}); give workers=1") from None


def _guarded(call: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return call(*arguments)
    except StabencError:
        raise
    except (Exception, CancelledError) as error:
        cause = f"{type(error).__name__}: {shorten(error, 200)}"
        raise StabencError(
            f"the workers were lost, or cannot run stabenc ({cause}); the same command resumes"
        ) from error


def _outcomes(future: "Future[list[Outcome] | Death]", chunk: Numbered, settings: Settings) -> list[Outcome]:
    """There are none if one of several jobs is to blame for a death."""
    if not future.cancelled() and type(future.exception()).__name__ == "KilledWorker":
        result = Death("several Dask workers died while running this job", 0.0)
    else:
        result = _guarded(future.result)
    if not isinstance(result, Death):
        return result
    record = {**chunk[0][1].blank_record(settings), "message": result.cause, "seconds": round(result.seconds, 6)}
    return [] if len(chunk) > 1 else [Outcome(record)]
