"""Running jobs in worker processes that can be killed and replaced, here or inside a cluster's workers."""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from pathlib import Path

import stabenc
from stabenc.batch.jobs import Job, Outcome, Settings
from stabenc.errors import StabencError


class _Worker:
    def __init__(self, *, quiet: bool) -> None:
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        environment["PYTHONPATH"] = os.pathsep.join([*filter(None, sys.path), str(Path(stabenc.__file__).parents[1])])
        if quiet:
            environment["STABENC_QUIET_COMPILE"] = "1"
        command = [sys.executable, "-P", "-m", "stabenc.batch.worker", str(os.getpid())]
        # Its own session keeps Ctrl-C from it: the parent decides what is stopped.
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
        )
        self.warm_for: Settings | None = None

    def exchange(self, jobs: list[Job], settings: Settings) -> list[Outcome] | None:
        """The outcomes, or None if the process has died."""
        assert self.process.stdin is not None and self.process.stdout is not None
        request = pickle.dumps((jobs, settings))
        try:
            self.process.stdin.write(request)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            return None

    def end(self) -> int:
        self.process.kill()
        for pipe in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError):
                pipe.close()  # type: ignore[union-attr]
        return self.process.wait()


class WorkerPool:
    """Starts a process for each thread that calls `run` at the same time."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()
        self._closed = False

    def _take(self, settings: Settings) -> _Worker:
        for _ in range(3):
            with self._lock:
                if self._closed:
                    break
                worker = self._idle.pop() if self._idle else _Worker(quiet=bool(self._all))
                self._all.add(worker)
            if worker.process.poll() is None and (
                worker.warm_for == settings or worker.exchange([], settings) is not None
            ):
                worker.warm_for = settings
                return worker
            self._discard(worker)
        raise StabencError("worker processes die as soon as they start; the same command resumes the batch")

    def _discard(self, worker: _Worker) -> int:
        with self._lock:
            self._all.discard(worker)
        return worker.end()

    def run(self, jobs: list[Job], settings: Settings) -> list[Outcome]:
        """Outcomes for the first so many jobs. There are none if the worker died on one of several."""
        worker, start = self._take(settings), time.monotonic()
        timer = None
        if settings.timeout is not None:
            timer = threading.Timer(min(settings.timeout, threading.TIMEOUT_MAX), worker.process.kill)
            timer.start()
        try:
            outcomes = worker.exchange(jobs, settings)
        finally:
            if timer is not None:
                timer.cancel()
        elapsed = time.monotonic() - start
        is_late = settings.timeout is not None and elapsed >= settings.timeout
        if outcomes is not None and not is_late:
            with self._lock:
                self._idle.append(worker)
            return outcomes
        status = self._discard(worker)
        if outcomes is not None or len(jobs) > 1:
            return outcomes or []
        cause = f"the job ran past its time limit of {settings.timeout} s"
        if not is_late:
            cause = f"the worker process died ({f'signal {-status}' if status < 0 else f'status {status}'})"
        return [Outcome({**jobs[0].blank_record(settings), "message": cause, "seconds": round(elapsed, 6)})]

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._all:
                worker.process.kill()
            idle, self._idle = self._idle, []
        for worker in idle:
            worker.end()


_SHARED_POOL = WorkerPool()
atexit.register(_SHARED_POOL.close)


def run_isolated(jobs: list[Job], settings: Settings) -> list[Outcome]:
    """What an executor is asked to run. Its processes stay for later calls, and end with the process that has them."""
    return _SHARED_POOL.run(jobs, settings)
