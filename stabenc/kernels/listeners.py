"""Following numba's work through its events: to announce it, to time it, and to keep the garbage collector off it."""

import gc
import time
from collections.abc import Callable
from contextlib import AbstractContextManager

from numba.core import event

from stabenc.kernels.notices import announce
from stabenc.kernels.waiting import WAITS

_SECONDS_BETWEEN_NOTICES = 5
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


class _OurCompiling(event.Listener):
    """A listener that calls one function as numba starts to compile any of ours, and another as it ends."""

    def __init__(self, begin: Callable[[], None], end: Callable[[], None]) -> None:
        self._begin, self._end = begin, end

    def on_start(self, started: event.Event) -> None:
        if _is_ours(started):
            self._begin()

    def on_end(self, ended: event.Event) -> None:
        if _is_ours(ended):
            self._end()


def _is_ours(happened: event.Event) -> bool:
    """Whether the event is about a function of stabenc. It may be anyone's, or a jitclass's, so nothing is assumed."""
    function = getattr(happened.data.get("dispatcher"), "py_func", None)
    return str(getattr(function, "__module__", "")).startswith("stabenc.")


class _Notice:
    """A notice that compiling has begun, and every few seconds that it goes on."""

    last_shown: float | None = None
    under_way = 0

    def begin(self) -> None:
        if self.last_shown is None:
            self._say("compiling kernels; later runs reuse them if a cache can be written")
        elif not self.under_way and time.monotonic() - self.last_shown > 2 * _SECONDS_BETWEEN_NOTICES:
            self.last_shown = time.monotonic()  # The time since then went on other work.
        self.under_way += 1

    def end(self) -> None:
        self.under_way -= 1
        if time.monotonic() - (self.last_shown or 0) > _SECONDS_BETWEEN_NOTICES:
            self._say("still compiling")

    def _say(self, message: str) -> None:
        self.last_shown = time.monotonic()
        announce(message)


class _RareCollections:
    """A higher threshold for the garbage collector, which otherwise takes a tenth of numba's time as it compiles."""

    under_way = usual = 0

    def begin(self) -> None:
        if not self.under_way:
            self.usual = gc.get_threshold()[0]
            gc.set_threshold(self.usual and max(self.usual, _OBJECTS_BETWEEN_COLLECTIONS))  # 0 means never.
        self.under_way += 1

    def end(self) -> None:
        self.under_way -= 1
        if not self.under_way:
            gc.set_threshold(self.usual)


class _LockHeld(event.Listener):
    """A listener that counts as a wait any time for which numba holds its lock, to compile or load anyone's code."""

    def on_start(self, _started: event.Event) -> None:
        WAITS.begin()

    def on_end(self, _ended: event.Event) -> None:
        WAITS.end()


def whenever_compiling(call: Callable[[], None]) -> AbstractContextManager[object]:
    """Returns a context in which the function is called each time that one of ours is compiled rather than loaded."""
    return event.install_listener("numba:compile", _OurCompiling(call, lambda: None))


def listen() -> None:
    """Registers the listeners with numba, for the rest of this process."""
    for each in (_Notice(), _RareCollections()):
        event.register("numba:compile", _OurCompiling(each.begin, each.end))
    event.register("numba:compiler_lock", _LockHeld())
