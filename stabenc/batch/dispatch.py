"""Keeping an executor busy with partitions of jobs, while holding only a few partitions in memory."""

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from contextlib import closing, contextmanager
from itertools import islice
from typing import NamedTuple, Protocol, TypeVar, runtime_checkable

import cloudpickle

from stabenc.base.cores import core_count
from stabenc.base.errors import StabencError, import_extra, shorten
from stabenc.base.options import is_command
from stabenc.batch.feeding import Feeders
from stabenc.batch.isolation import LostPartition, PackedPartition, Reply, WorkerPool, release, run_isolated
from stabenc.batch.jobs import Job, Outcome, Settings
from stabenc.batch.partition_size import PartitionSizer
from stabenc.batch.partitions import SENT_BACK
from stabenc.formats.codes.entries import Entry

Numbered = list[tuple[int, Job]]
Result = TypeVar("Result")

_PARTITIONS_PER_SLOT = 2  # One runs while the next is on its way.
_SECONDS_BETWEEN_COUNTS = 5  # A cluster may have grown meanwhile.
_SECONDS_TO_CONNECT = 10


@runtime_checkable
class DaskClient(Protocol):
    """The part of `distributed.Client` that is used here. Dask is an optional dependency."""

    def get_executor(self, *, pure: bool) -> Executor: ...
    def nthreads(self) -> dict[str, int]: ...


class Backend(NamedTuple):
    """A place where partitions run. `slots` says how many can run at once just now."""

    submit: Callable[[PackedPartition], Future[Reply]]
    slots: Callable[[], int]


@contextmanager
def local_backend(workers: int | None, pool: WorkerPool | None = None) -> Iterator[Backend]:
    """Worker processes on this machine, which end with the context."""
    count = core_count(workers)
    with closing(Feeders(pool or WorkerPool(), count)) as feeders:
        yield Backend(feeders.submit, lambda: count)


def executor_backend(executor: Executor | DaskClient, workers: int | None) -> Backend:
    """Returns the backend for a concurrent.futures executor, or a Dask client, whose changing size it follows."""
    adapter = executor.get_executor(pure=False) if isinstance(executor, DaskClient) else executor
    count = core_count(workers)

    def slots() -> int:
        return max(sum(executor.nthreads().values()), 1) if isinstance(executor, DaskClient) else count

    return Backend(lambda packed: adapter.submit(run_isolated, release(), *packed), slots)


@contextmanager
def cluster_backend(address: str, notify: Callable[[str], None]) -> Iterator[Backend]:
    """The workers of a Dask scheduler. `notify` is given a message if there are none yet."""
    distributed = import_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise StabencError(f"cannot reach a Dask scheduler at {shorten(address)}: {shorten(error, 200)}") from None
    with client:
        if not client.nthreads():
            notify("the scheduler has no workers yet; waiting for one")
        yield executor_backend(client, None)


def dispatch(jobs: Iterable[Job], settings: Settings, backend: Backend) -> Iterator[list[tuple[int, Outcome]]]:
    """Runs the jobs, and yields their outcomes as they come, a partition at a time, each with its job's position."""
    fresh = enumerate(jobs)
    put_back: deque[tuple[int, Job]] = deque()  # Slow, sent back, or in a partition that died: these go one by one.
    running: dict[Future[Reply], Numbered] = {}
    packed_settings = _packed_settings(settings)
    sizer = PartitionSizer(settings)
    try:
        while True:
            most_running = _PARTITIONS_PER_SLOT * _guarded(backend.slots)
            while len(running) < most_running:
                partition = [put_back.popleft()] if put_back else list(islice(fresh, sizer.size))
                if not partition:
                    break
                running[_submitted(partition, backend, packed_settings, settings.timeout)] = partition
            if not running:
                return
            for future in wait(running, timeout=_SECONDS_BETWEEN_COUNTS, return_when=FIRST_COMPLETED).done:
                partition = running.pop(future)
                done, undone = _sorted_out(partition, _outcomes(future, partition, settings))
                put_back.extend(undone)
                sizer.learn(len(partition), [outcome.record["seconds"] for _, outcome in done])
                yield done
    finally:
        for future in running:
            future.cancel()


def _sorted_out(partition: Numbered, outcomes: list[Outcome]) -> tuple[list[tuple[int, Outcome]], Numbered]:
    """The outcomes with their positions, and the jobs that were sent back or not reached."""
    done, undone = [], []
    for (position, job), outcome in zip(partition, outcomes, strict=False):
        if outcome == SENT_BACK:
            undone.append((position, job))
        else:
            done.append((position, outcome))
    return done, undone + partition[len(outcomes) :]


def _submitted(partition: Numbered, backend: Backend, packed_settings: bytes, timeout: float | None) -> Future[Reply]:
    try:
        packed = PackedPartition(packed_settings, _pickled([job for _, job in partition]), timeout)
    except Exception as error:  # An object's own code runs as it is pickled.
        unsent: Future[Reply] = Future()
        unsent.set_result(LostPartition(f"this item cannot be sent to a worker: {shorten(error, 200)}", 0.0))
        return unsent
    return _guarded(lambda: backend.submit(packed))


def _pickled(jobs: list[Job]) -> bytes:
    """Returns the jobs as a pickle. cloudpickle takes twice as long, and is needed only for what a script defines."""
    return pickle.dumps(jobs) if all(map(_is_of_our_own_types, jobs)) else cloudpickle.dumps(jobs)


def _is_of_our_own_types(job: Job) -> bool:
    return type(job.code) in (str, Entry) or (type(job.code) is list and set(map(type, job.code)) == {str})


def _packed_settings(settings: Settings) -> bytes:
    try:
        return cloudpickle.dumps(settings)
    except Exception as error:
        raise StabencError(f"the device cannot be sent to workers ({shorten(error, 200)}); give workers=1") from None


def _guarded(call: Callable[[], Result]) -> Result:
    try:
        return call()
    except StabencError:
        raise
    except (Exception, CancelledError) as error:
        cause = f"{type(error).__name__}: {shorten(error, 200)}"
        advice = "; the same command resumes" if is_command() else ""  # `run_batch` keeps no results file.
        raise StabencError(f"the workers were lost, or cannot run stabenc ({cause}){advice}") from error


def _outcomes(future: Future[Reply], partition: Numbered, settings: Settings) -> list[Outcome]:
    """Returns a finished partition's outcomes, or none if it was lost and any of several jobs may be to blame."""
    reply: Reply
    if not future.cancelled() and type(future.exception()).__name__ == "KilledWorker":
        reply = LostPartition("several Dask workers died while running this job", 0.0)
    else:
        reply = _guarded(future.result)
    if not isinstance(reply, LostPartition):
        return reply
    if len(partition) > 1:
        return []
    ((_, job),) = partition
    return [Outcome({**job.blank_record(settings), "message": reply.cause, "seconds": round(reply.seconds, 6)})]
