"""Processes that compile bundles of kernels into the cache, beside the process that wants them.

numba compiles on one thread of a process at a time. multiprocessing will not do: it runs the user's script again in
each child, and cannot start from a Dask worker, which is a daemon.
"""

import contextlib
import os
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path

from stabenc.kernels.compile_worker import REPLY
from stabenc.kernels.entries import Bundle


class CompilePool:
    """A pool of processes that share out bundles with this one. A process that fails costs only time."""

    def __init__(self, bundles: Iterable[Bundle]) -> None:
        self._lock = threading.Lock()
        self._waiting = deque(bundles)
        self._processes: list[subprocess.Popen[bytes]] = []
        self._may_start = bool(sys.executable) and not getattr(sys, "frozen", False)  # Or that is no plain Python.
        self._handed_out = 0
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def own_share(self) -> Iterator[Bundle]:
        """The bundles that no other process has taken by the time that this one asks."""
        while True:
            with self._lock:
                if not self._waiting:
                    return
                bundle = self._waiting.popleft()
            yield bundle

    def start(self, most: int, settings: dict[str, str]) -> None:
        """Starts processes, with these variables added to their environment. Only the first call does anything."""
        with self._lock, contextlib.suppress(OSError, RuntimeError):  # No more processes or threads are allowed.
            count = min(most, len(self._waiting)) if self._may_start else 0
            self._may_start = False
            for _ in range(count):
                self._processes.append(_started(settings))
                threading.Thread(target=self._keep_busy, args=(self._processes[-1],), daemon=True).start()

    def _keep_busy(self, process: "subprocess.Popen[bytes]") -> None:
        reply = _next_count(process)  # It takes no bundle until it has started, so a warm run never waits for it.
        while reply:
            with self._lock:
                if not self._waiting:
                    return
                bundle = self._waiting.popleft()
                self._handed_out += 1
            _send(process, " ".join(bundle.kernels))
            reply = _next_count(process)
            self._replies.put(reply)

    def wait(self) -> int:
        """Waits for the other processes, once no bundle is left, and returns how many kernels they had to compile."""
        return sum(int(self._replies.get() or 0) for _ in range(self._handed_out))

    def close(self) -> None:
        """Ends the processes, busy or not. numba writes each file of its cache whole or not at all."""
        with self._lock:
            self._may_start = False
            self._waiting.clear()
        for process in self._processes:
            assert process.stdin is not None and process.stdout is not None
            process.kill()
            process.stdin.close()
            process.stdout.close()
            process.wait()


def _started(settings: dict[str, str]) -> "subprocess.Popen[bytes]":
    paths = os.pathsep.join([*map(str, filter(None, sys.path)), str(Path(__file__).parents[2])])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "stabenc.kernels.compile_worker"],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # Whatever goes wrong there goes wrong again here, and is reported then.
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": paths, **settings},
        start_new_session=True,  # Keeps Ctrl-C from it: after the first, a search still needs its kernels.
    )


def _send(process: "subprocess.Popen[bytes]", line: str) -> None:
    assert process.stdin is not None
    with contextlib.suppress(OSError, ValueError):  # It has ended, as its next count will show.
        process.stdin.write(f"{line}\n".encode())


def _next_count(process: "subprocess.Popen[bytes]") -> bytes:
    """The next count that the process gives, or nothing if it has ended. Anything else that it prints is skipped."""
    assert process.stdout is not None
    with contextlib.suppress(OSError, ValueError):
        for line in process.stdout:
            if line.startswith(REPLY.encode()):
                return line.removeprefix(REPLY.encode())
    return b""
