"""Seeds for the kernels of a search, drawn from its own generator."""

from collections.abc import Callable

_SEEDS = 2**40

# A generator's `random`, which is the one method promised to give the same numbers in every version of Python.
Draw = Callable[[], float]


def next_seed(draw: Draw) -> int:
    return int(draw() * _SEEDS)
