"""What a reader did not use. Readers only list it, and this is the one place that words it for the user."""

from collections.abc import Sequence
from typing import NamedTuple

from stabenc.base.errors import InputError

MOST_WARNINGS = 5
MOST_NAMED = 25


class Leftover(NamedTuple):
    """Something in a file that was not used.

    `what` is a phrase such as "the key 'colour'", and `advice` says how to have it used.
    """

    line: int | None
    what: str
    advice: str = ""


def warnings_about(left: Sequence[Leftover]) -> list[str]:
    """A warning each for the first few, and one for all the others."""
    warnings = []
    for line, what, advice in left[:MOST_WARNINGS]:
        cause = f"{what} was not used; {advice}" if advice else f"{what} was not used"
        warnings.append(str(InputError(cause, line)))
    if len(left) > MOST_WARNINGS:
        named = ", ".join(map(_with_place, left[MOST_WARNINGS:MOST_NAMED]))
        if len(left) > MOST_NAMED:
            named += f", and {len(left) - MOST_NAMED:,} more"
        warnings.append(f"also not used: {named}")
    return warnings


def _with_place(leftover: Leftover) -> str:
    return leftover.what if leftover.line is None else f"{leftover.what} (line {leftover.line})"
