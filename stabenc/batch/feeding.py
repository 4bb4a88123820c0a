"""Feeding this machine's workers, so that none waits while its last reply is dealt with.

With a plain thread pool, a result wakes the main thread before the next partition is sent, and the sender then waits
for the GIL. No partition is sent to a busy worker, where it could be stuck behind a slow job or die with it.
"""

import atexit
import os
import queue
import threading
from concurrent.futures import Future
from typing import NamedTuple

from stabenc.batch.isolation import LostPartition, PackedPartition, Reply, WorkerPool, unpacked


class _QueuedPartition(NamedTuple):
    """A partition that waits for a worker, and the future for its reply."""

    partition: PackedPartition
    future: Future[Reply]


class _HeldReply(NamedTuple):
    """A worker's answer, held back from its future until the next partition is sent."""

    future: Future[Reply]
    answer: bytes | LostPartition


class Feeders:
    """Up to `count` threads, each of which keeps a worker busy for as long as partitions are waiting.

    They are daemons, closed at exit, or a script that leaves a batch unfinished would wait for jobs that nobody reads.
    """

    def __init__(self, pool: WorkerPool, count: int) -> None:
        self._pool, self._count = pool, count
        self._threads: list[threading.Thread] = []
        self._waiting: queue.SimpleQueue[_QueuedPartition | None] = queue.SimpleQueue()  # None ends the threads.
        self._owner = os.getpid()
        atexit.register(self.close)

    def submit(self, partition: PackedPartition) -> Future[Reply]:
        queued = _QueuedPartition(partition, Future())
        self._waiting.put(queued)
        if len(self._threads) < self._count:
            thread = threading.Thread(target=self._feed, daemon=True)
            thread.start()
            self._threads.append(thread)
        return queued.future

    def close(self) -> None:
        """Kills the workers, and waits for the threads."""
        atexit.unregister(self.close)
        if os.getpid() != self._owner:  # A forked process has neither, and may have been given a lock that is held.
            return
        self._pool.close()
        self._waiting.put(None)
        while self._threads:
            self._threads.pop().join()

    def _next_partition(self, held: list[_HeldReply]) -> _QueuedPartition | None:
        """Returns the next partition to send, or None to stop. Held replies are handed over before any wait for it."""
        try:
            return self._waiting.get_nowait()
        except queue.Empty:
            _hand_over(held)
            return self._waiting.get()

    def _feed(self) -> None:
        held: list[_HeldReply] = []
        while queued := self._next_partition(held):
            if not queued.future.set_running_or_notify_cancel():
                continue
            try:
                worker = self._pool.begin(queued.partition)
                _hand_over(held)
                held.append(_HeldReply(queued.future, self._pool.finish(worker, queued.partition.timeout)))
            except Exception as error:  # The future raises it in the main thread.
                _hand_over(held)
                queued.future.set_exception(error)
        _hand_over(held)
        self._waiting.put(None)  # For the next thread.


def _hand_over(held: list[_HeldReply]) -> None:
    while held:
        future, answer = held.pop()
        try:
            future.set_result(unpacked(answer))
        except Exception as error:
            future.set_exception(error)
