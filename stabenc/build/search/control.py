"""Running a search's tasks on all cores, with a way to stop them. Results never depend on the number of cores."""

import copy
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from stabenc.base.arguments import as_seconds, check_callback, refusal
from stabenc.base.cores import core_count
from stabenc.base.options import keeping_spelling

Result = TypeVar("Result")
Progress = Callable[[float, int], None]  # Told the share of the work done, and the best count so far.

_SECONDS_BETWEEN_LOOKS = 0.05  # At the clock and the user's event, while tasks run.


def _ignore(_share: float, _best: int) -> None:
    """Ignores progress that nobody asked for."""


class Control:
    """A search's cores, its deadline and its progress. Copies share one flag, so they all stop together."""

    def __init__(
        self, workers: int | None, time_limit: float | None, stop: threading.Event | None, progress: Progress | None
    ) -> None:
        time_limit = as_seconds("time_limit", time_limit)
        check_callback("progress", progress)
        if stop is not None and (isinstance(stop, type) or not hasattr(stop, "is_set")):  # Any library's will do.
            raise refusal("stop", "an event, such as threading.Event()", stop)
        self.flag = np.zeros(1, np.int64)  # Kernels read this at each step.
        self.progress: Progress = progress or _ignore
        self.workers = core_count(workers)
        self._deadline = None if time_limit is None else time.monotonic() + time_limit
        self._stop = stop

    def without_progress(self) -> "Control":
        """Returns the control for a side search, whose counts would mislead the user."""
        silent = copy.copy(self)
        silent.progress = _ignore
        return silent

    def part(self, start: float, share: float) -> "Control":
        """Returns the control for one of several searches, whose progress is a share of the whole."""
        part = copy.copy(self)
        part.progress = lambda done, best: self.progress(start + share * done, best)
        return part

    @property
    def stopped(self) -> bool:
        """Whether time is up or the user has said to stop. Asking is what passes that on to the kernels."""
        if (self._stop and self._stop.is_set()) or (self._deadline and time.monotonic() > self._deadline):
            self.flag[0] = 1
        return bool(self.flag[0])

    def run(
        self, tasks: Sequence[Callable[[], Result]], on_done: Callable[[Result], None] | None = None
    ) -> list[Result]:
        """Returns the tasks' results in order. Once stopped, those not begun are left out, but never the first."""
        with ThreadPoolExecutor(self.workers) as pool:
            futures = [pool.submit(keeping_spelling(task)) for task in tasks]
            pending = set(futures)
            try:
                while pending:
                    # From the end, so that each result keeps its task's position.
                    while self.stopped and len(futures) > 1 and futures[-1].cancel():
                        pending.discard(futures.pop())
                    done, pending = wait(pending, timeout=_SECONDS_BETWEEN_LOOKS)
                    for future in done:
                        if on_done:
                            on_done(future.result())
            except BaseException:
                self.flag[0] = 1
                pool.shutdown(cancel_futures=True)
                raise
        return [future.result() for future in futures]
