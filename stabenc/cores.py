"""How many cores to use."""

import os

from stabenc.errors import StabencError


def core_count(workers: int | None) -> int:
    """`workers` once it is checked, or for None every core that this process may use."""
    if workers is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not isinstance(workers, int) or workers < 1:
        raise StabencError(f"workers must be a whole number from 1, not {workers!r}")
    return workers
