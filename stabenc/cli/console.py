"""Summaries and progress, which go to standard error."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypedDict

if TYPE_CHECKING:
    from tqdm import tqdm

_STANDARD_ERROR = 2
_SHARE_FORMAT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"


class SearchControls(TypedDict, total=False):
    """The keywords by which a search shows its progress, and is stopped."""

    progress: Callable[[float, int], None]
    stop: threading.Event


def say(message: str) -> None:
    """Prints a line on standard error, which keeps standard output for the result."""
    print(f"stabenc: {message}", file=sys.stderr)


def progress_bar(total: float | None, **style: str) -> "tqdm":
    """Returns a bar that is shown only on a terminal, and only once the work has taken a second."""
    from tqdm import tqdm

    return tqdm(total=total, disable=None, delay=1, leave=False, **style)


@contextmanager
def share_bar(label: str, *, is_wanted: bool = True) -> Iterator[Callable[[float], object] | None]:
    """A function that shows the share of some work that is done."""
    if not is_wanted:
        yield None
        return
    with progress_bar(1.0, desc=label, bar_format=_SHARE_FORMAT) as bar:
        yield lambda share: bar.update(share - bar.n)


@contextmanager
def search_controls(*, searching: bool) -> Iterator[SearchControls]:
    """Yields the controls of a search: a progress bar, and a first Ctrl-C that ends it with the best so far."""
    if not searching:
        yield {}
        return
    from stabenc.build.search.portfolio import NO_CEILING
    from stabenc.kernels.waiting import WAITS

    stop = threading.Event()

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()
        if WAITS.is_under_way:  # print may have been interrupted itself, and cannot be entered twice.
            os.write(_STANDARD_ERROR, b"\nstabenc: stopping once the kernels are compiled; Ctrl-C again quits now\n")

    def show(share: float, best: int) -> None:
        bar.set_description_str(f"best so far {best}" if best < NO_CEILING else "searching", refresh=False)
        bar.update(share - bar.n)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        with progress_bar(1.0, bar_format=f"{_SHARE_FORMAT}; Ctrl-C keeps the best") as bar:
            yield {"progress": show, "stop": stop}
    finally:
        signal.signal(signal.SIGINT, previous)
    if stop.is_set():
        say("interrupted; this is the best circuit so far")
