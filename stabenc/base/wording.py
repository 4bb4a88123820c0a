"""Small pieces of messages."""

from collections.abc import Sequence

_MOST_LISTED = 5


def agreeing(count: int, singular: str, plural: str | None = None) -> str:
    """The form of a word that goes with so many. The plural adds an s, unless it is given."""
    return singular if count == 1 else plural or f"{singular}s"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Returns the count with its noun, as in "1 fault" and "2 faults"."""
    return f"{count:,} {agreeing(count, noun, plural)}"


def listed(items: Sequence[object], most: int = _MOST_LISTED) -> str:
    """The first few, joined by commas, and how many more there are."""
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown}, and {len(items) - most:,} more"
