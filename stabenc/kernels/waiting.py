"""The time that this process spends compiling and loading kernels, which is no part of any job's own."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Waits:
    """The total of this process's waits for kernels. Those that nest, or overlap on several threads, count as one."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._under_way = 0
        self._since = self._seconds = 0.0
        self._tell: Callable[[bool], None] | None = None

    @property
    def is_under_way(self) -> bool:
        return self._under_way > 0

    def begin(self) -> None:
        with self._lock:
            self._under_way += 1
            if self._under_way == 1:
                self._since = time.perf_counter()
                if self._tell:
                    self._tell(True)

    def end(self) -> None:
        with self._lock:
            if self._under_way == 1:
                self._seconds += time.perf_counter() - self._since
                if self._tell:
                    self._tell(False)
            self._under_way = max(0, self._under_way - 1)  # numba may have been at work before we listened.

    @contextmanager
    def waiting(self) -> Iterator[None]:
        self.begin()
        try:
            yield
        finally:
            self.end()

    @contextmanager
    def told_to(self, tell: Callable[[bool], None]) -> Iterator[None]:
        """Within this context, calls `tell` with True as a wait begins, and with False as it ends."""
        self._tell = tell
        try:
            yield
        finally:
            with self._lock:
                self._tell = None

    def working_time(self) -> float:
        """Returns the time in seconds, by a clock that stands still during waits."""
        with self._lock:
            return (self._since if self._under_way else time.perf_counter()) - self._seconds


WAITS = Waits()
