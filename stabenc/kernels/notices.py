"""Telling the user why kernels keep them waiting."""

import contextlib
import os
import sys


def announce(message: str) -> None:
    """Prints a line on standard error, unless STABENC_QUIET_COMPILE is set. One that cannot be written is dropped."""
    if sys.stderr is not None and not os.environ.get("STABENC_QUIET_COMPILE"):
        with contextlib.suppress(OSError, ValueError):  # The stream is full, or closed.
            print(f"stabenc: {message}", file=sys.stderr)
