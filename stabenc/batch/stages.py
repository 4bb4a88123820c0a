"""Taking a group of jobs through one step at a time. Jobs are known by their positions, and any may drop out."""

from collections.abc import Callable, Mapping
from typing import TypeVar

Result = TypeVar("Result")


def each(
    step: Callable[..., Result | None], first: Mapping[int, object], *others: Mapping[int, object]
) -> dict[int, Result]:
    """The step's result for each position of `first`, given its value there and in the `others`.

    A job drops out where the step gives None or raises an error. It is then run alone, which says what is wrong.
    """
    results = {}
    for position, value in first.items():
        try:
            result = step(value, *[other[position] for other in others]) if others else step(value)
        except Exception:
            continue
        if result is not None:
            results[position] = result
    return results
