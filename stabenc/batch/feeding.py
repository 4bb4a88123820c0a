"""Feeding this machine's workers, so that none waits while its last reply is dealt with.

With a plain thread pool, a result wakes the main thread before the next parcel is sent, and the sender then waits for
the GIL. No parcel is sent to a busy worker, where it could be stuck behind a slow job or die with it.
"""

import threading
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from stabenc.batch.isolation import Death, Parcel, Reply, WorkerPool, unpacked


class _Order(NamedTuple):
    parcel: Parcel
    future: Future[Reply]


class _Answered(NamedTuple):
    future: Future[Reply]
    answer: bytes | Death


class Feeders:
    """Up to `count` threads, each of which keeps a worker busy for as long as parcels are waiting."""

    def __init__(self, pool: WorkerPool, count: int) -> None:
        self._pool, self._threads = pool, ThreadPoolExecutor(count)
        self._lock = threading.Lock()
        self._waiting: deque[_Order] = deque()
        self._spare_threads = count

    def submit(self, parcel: Parcel) -> Future[Reply]:
        order = _Order(parcel, Future())
        with self._lock:
            self._waiting.append(order)
            if self._spare_threads:
                self._spare_threads -= 1
                self._threads.submit(self._feed)
        return order.future

    def close(self) -> None:
        """Kills the workers, and waits for the threads."""
        self._pool.close()
        self._threads.shutdown(cancel_futures=True)

    def _next_order(self) -> _Order | None:
        """With None, the thread that asks is spare again."""
        with self._lock:
            while self._waiting:
                order = self._waiting.popleft()
                if order.future.set_running_or_notify_cancel():
                    return order
            self._spare_threads += 1
            return None

    def _feed(self) -> None:
        held: list[_Answered] = []
        while order := self._next_order():
            try:
                worker = self._pool.begin(order.parcel)
                _hand_over(held)
                held.append(_Answered(order.future, self._pool.finish(worker, order.parcel.timeout)))
            except Exception as error:  # The future raises it in the main thread.
                _hand_over(held)
                order.future.set_exception(error)
        _hand_over(held)


def _hand_over(held: list[_Answered]) -> None:
    while held:
        future, answer = held.pop()
        try:
            future.set_result(unpacked(answer))
        except Exception as error:
            future.set_exception(error)
