"""Seeds for the kernels of a search, drawn from its own generator."""

import random

_SEEDS = 2**40


def next_seed(rng: random.Random) -> int:
    """Only `random` is promised to give the same numbers in every version of Python."""
    return int(rng.random() * _SEEDS)
