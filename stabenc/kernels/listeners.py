"""Following numba's work through its events, to announce it."""

import os
import sys
import time

from numba.core import event
from numba.core.dispatcher import Dispatcher

_SECONDS_BETWEEN_NOTICES = 5


class _CompileNotice(event.Listener):
    """numba calls this for everyone's functions, a jitclass's too, so it assumes nothing about the event."""

    last_shown: float | None = None
    done = under_way = 0

    def _is_ours(self, happened: event.Event) -> bool:
        dispatcher = happened.data.get("dispatcher")
        return isinstance(dispatcher, Dispatcher) and str(dispatcher.py_func.__module__).startswith("stabenc.")

    def on_start(self, started: event.Event) -> None:
        if self._is_ours(started):
            if self.last_shown is None:
                self._say("compiling kernels; later runs reuse them if a cache can be written")
            elif not self.under_way and time.monotonic() - self.last_shown > 2 * _SECONDS_BETWEEN_NOTICES:
                self.last_shown = time.monotonic()  # The time since then went on other work.
            self.under_way += 1

    def on_end(self, ended: event.Event) -> None:
        if self._is_ours(ended):
            self.done += 1
            self.under_way -= 1
            if time.monotonic() - (self.last_shown or 0) > _SECONDS_BETWEEN_NOTICES:
                self._say(f"still compiling: {self.done} functions done")

    def _say(self, message: str) -> None:
        self.last_shown = time.monotonic()
        if not os.environ.get("STABENC_QUIET_COMPILE"):
            print(f"stabenc: {message}", file=sys.stderr)


def listen() -> None:
    """From now on in this process."""
    event.register("numba:compile", _CompileNotice())
