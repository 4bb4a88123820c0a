"""Errors that no command expects. Python's own way with them is a traceback, and the status of a wrong circuit."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from stabenc.base.errors import shorten

_TRACEBACK_VARIABLE = "STABENC_TRACEBACK"
_LONGEST_CAUSE = 300


def described(error: BaseException) -> str:
    """Returns one line on the error. Its traceback is printed first, if the user has asked for that."""
    try:
        text = " ".join(str(error).split())
    except Exception:  # An exception's text is its own class's work.
        text = ""
    cause = f"unexpected {type(error).__name__}{': ' if text else ''}{shorten(text, _LONGEST_CAUSE)}"
    if os.environ.get(_TRACEBACK_VARIABLE, "") in ("", "0"):
        return f"{cause}; for a bug report, {_TRACEBACK_VARIABLE}=1 shows the traceback"
    sys.__excepthook__(type(error), error, error.__traceback__)
    return cause


@contextmanager
def errors_of_threads_raised() -> Iterator[None]:
    """Raises, at the end, the first error that ended another thread. It comes before any that followed from it."""
    errors: list[BaseException] = []

    def keep(ended: threading.ExceptHookArgs) -> None:
        if ended.exc_value is not None and ended.exc_type is not SystemExit:
            errors.append(ended.exc_value)

    previous, threading.excepthook = threading.excepthook, keep
    try:
        yield
    finally:
        threading.excepthook = previous
        if errors:
            raise errors[0]
