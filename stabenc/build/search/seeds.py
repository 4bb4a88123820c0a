"""Seeds for the kernels of a search, drawn from its own generator."""

from collections.abc import Callable

_SEEDS, _WALK_SEEDS = 2**40, 2**60

# A generator's `random`, which is the one method promised to give the same numbers in every version of Python.
Draw = Callable[[], float]


def next_seed(draw: Draw) -> int:
    return int(draw() * _SEEDS)


def next_walk_seed(draw: Draw) -> int:
    """Returns a seed for a walk among fault-tolerant circuits, which is the whole state of its generator."""
    return int(draw() * _WALK_SEEDS)
