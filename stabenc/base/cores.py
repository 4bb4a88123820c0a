"""How many cores to use."""

import os

from stabenc.base.arguments import as_whole_number


def core_count(workers: int | None) -> int:
    """Returns `workers` once it is checked, or for None the number of cores that this process may use."""
    if workers is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return as_whole_number("workers", workers, 1)
