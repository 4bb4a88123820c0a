"""Running jobs in worker processes that can be killed and replaced, here or inside a cluster's workers.

loky and multiprocessing will not do: neither may start a process from a Dask worker, which is a daemon, and in both
one killed worker breaks the whole pool. What is sent is cloudpickled, so classes that a script defines can go too.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from stabenc.base.errors import StabencError
from stabenc.base.version import __version__, source_digest
from stabenc.batch.messages import READY, WAITING

if TYPE_CHECKING:  # A worker is started before numpy and Stim are loaded here.
    from stabenc.batch.jobs import Outcome

_SECONDS_BETWEEN_LOOKS = 0.02
_SECONDS_BETWEEN_TIMED_LOOKS = 0.005  # A job overruns its time limit by about this much.
_MOST_STARTS = 3


class PackedPartition(NamedTuple):
    """A partition's settings and jobs as pickles. Only a worker process opens them, so they harm no carrier."""

    settings: bytes
    jobs: bytes
    timeout: float | None


class LostPartition(NamedTuple):
    """The reply for a partition that gave no outcomes: the cause, and how long it had run."""

    cause: str
    seconds: float


Reply: TypeAlias = "list[Outcome] | LostPartition"  # The outcomes are those of a partition's first so many jobs.


def unpacked(answer: bytes | LostPartition) -> Reply:
    return answer if isinstance(answer, LostPartition) else pickle.loads(answer)


def release() -> str:
    """Returns what must agree between this machine and its workers: the version, and a checksum of the source."""
    return f"{__version__} ({source_digest()})"


class _Worker:
    """A worker process, with its pipes and the deadline of its present partition."""

    def __init__(self, *, quiet: bool) -> None:
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        environment["PYTHONPATH"] = os.pathsep.join([*filter(None, sys.path), str(Path(__file__).parents[2])])
        if quiet:
            environment["STABENC_QUIET_COMPILE"] = "1"
        command = [sys.executable, "-P", "-m", "stabenc.batch.worker"]
        # Its own session keeps Ctrl-C from it: the parent decides what is stopped.
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
        )
        self.is_started = False
        self.deadline: float | None = None

    def send(self, partition: PackedPartition) -> None:
        assert self.process.stdin is not None
        with contextlib.suppress(OSError, ValueError):  # It has died, as the next reply will show.
            self.process.stdin.write(pickle.dumps(tuple(partition)))
            self.process.stdin.flush()

    def reply(self) -> object:
        """Returns the process's next message, or None if it has died."""
        assert self.process.stdout is not None
        try:
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            return None

    def timed_reply(self, timeout: float | None) -> tuple[object, float]:
        """The answer to a partition, and the seconds of work that it took. Only that work has a deadline."""
        reply, elapsed = self.reply(), 0.0
        while reply == READY:
            start = time.monotonic()
            self.deadline = None if timeout is None else start + timeout - elapsed
            reply = self.reply()
            self.deadline = None
            elapsed += time.monotonic() - start
            if reply == WAITING:
                reply = self.reply()
        return reply, elapsed

    def end(self) -> int:
        self.process.kill()
        for pipe in (self.process.stdin, self.process.stdout):
            assert pipe is not None
            with contextlib.suppress(OSError):
                pipe.close()
        return self.process.wait()


class WorkerPool:
    """A pool with a process for each partition that is under way, which it keeps for the next."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()
        self._closed = False

    def start_early(self) -> None:
        """Starts the first worker, so that it gets ready while the caller does."""
        self._idle.append(_Worker(quiet=False))
        self._all.update(self._idle)

    def _take(self) -> _Worker:
        for _ in range(_MOST_STARTS):
            with self._lock:
                if self._closed:
                    raise StabencError("the batch's workers have been stopped, as they are when a program exits")
                worker = self._idle.pop() if self._idle else _Worker(quiet=bool(self._all))
                self._all.add(worker)
            if worker.process.poll() is None and (worker.is_started or worker.reply() == READY):
                worker.is_started = True
                return worker
            self._discard(worker)
        raise StabencError("worker processes die as soon as they start; the same command resumes the batch")

    def _discard(self, worker: _Worker) -> int:
        with self._lock:
            self._all.discard(worker)
        return worker.end()

    def begin(self, partition: PackedPartition) -> _Worker:
        """Sends the partition to a worker that has nothing else to do."""
        worker = self._take()
        worker.send(partition)
        return worker

    def finish(
        self, worker: _Worker, timeout: float | None, is_cancelled: Callable[[], bool] | None = None
    ) -> bytes | LostPartition:
        """Waits for the worker's answer, which is still to be `unpacked`. The time limit leaves out any loading."""
        done = threading.Event()
        if timeout is not None or is_cancelled is not None:
            threading.Thread(target=_watch, args=(worker, done, is_cancelled), daemon=True).start()
        try:
            reply, elapsed = worker.timed_reply(timeout)
        finally:
            done.set()
        is_late = timeout is not None and elapsed >= timeout
        if isinstance(reply, bytes | str) and not is_late:
            with self._lock:
                self._idle.append(worker)
            return reply if isinstance(reply, bytes) else LostPartition(reply, elapsed)
        status = self._discard(worker)
        if is_late:
            return LostPartition(f"the job ran past its time limit of {timeout} s", elapsed)
        ending = f"signal {-status}" if status < 0 else f"status {status}"
        return LostPartition(f"the worker process died ({ending})", elapsed)

    def close(self) -> None:
        """Kills every worker, busy or not, and starts no more."""
        with self._lock:
            self._closed = True
            for worker in self._all:
                worker.process.kill()
            idle, self._idle = self._idle, []
        for worker in idle:
            worker.end()


def _watch(worker: _Worker, done: threading.Event, is_cancelled: Callable[[], bool] | None) -> None:
    while not done.wait(_SECONDS_BETWEEN_TIMED_LOOKS if worker.deadline else _SECONDS_BETWEEN_LOOKS):
        now, deadline = time.monotonic(), worker.deadline  # In this order, in case a wait begins between the two.
        is_late = deadline is not None and now > deadline
        if is_late or (is_cancelled and is_cancelled()):
            worker.process.kill()
            return


_shared_pool = WorkerPool()
_inherited: list[WorkerPool] = []


def _start_afresh_after_fork() -> None:
    """Gives a forked process its own pool. It must not use or end its parent's workers, nor hold their pipes open."""
    global _shared_pool
    with open(os.devnull, "r+b") as nowhere:
        for worker in _shared_pool._all:
            for pipe in (worker.process.stdin, worker.process.stdout):
                if pipe is not None and not pipe.closed:
                    os.dup2(nowhere.fileno(), pipe.fileno())
    _inherited.append(_shared_pool)
    _shared_pool = WorkerPool()


atexit.register(lambda: _shared_pool.close())
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh_after_fork)


def run_isolated(senders_release: str, settings: bytes, jobs: bytes, timeout: float | None) -> Reply:
    """Runs a partition for an executor, in a worker process that stays for later calls and ends with this one."""
    if senders_release != release():
        raise StabencError(
            f"a worker has stabenc {release()}, and this machine {senders_release}; install the same on all"
        )
    worker = _shared_pool.begin(PackedPartition(settings, jobs, timeout))
    return unpacked(_shared_pool.finish(worker, timeout, _dask_cancellation()))


def _dask_cancellation() -> Callable[[], bool] | None:
    """Returns a test of whether Dask has cancelled this task, which it marks but cannot stop. None outside Dask."""
    try:
        worker = sys.modules["distributed"].get_worker()
        task = worker.state.tasks[worker.get_current_task()]
    except (KeyError, ValueError, AttributeError):
        return None
    return lambda: task.state in ("cancelled", "released", "forgotten")
