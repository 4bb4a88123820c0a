"""Checks of the arguments of public functions. Each refuses with a `StabencError` that names the argument."""

import math
import os
from collections.abc import Collection, Iterable
from numbers import Integral, Real

from stabenc.base.errors import StabencError, short_repr, shorten
from stabenc.base.options import argument_name


def refusal(argument: str, wanted: str, value: object) -> StabencError:
    """Returns the error that says what the argument must be, and what it was."""
    return StabencError(f"{argument_name(argument)} must be {wanted}, not {short_repr(value)}")


def check_switches(**switches: object) -> None:
    """Refuses all but True and False, 1 and 0, and None for off. Python would take "no" for true."""
    for argument, value in switches.items():
        if value is False or value is True or value is None:
            continue
        plain = _unwrapped(value)
        if not isinstance(plain, Real) or plain not in (0, 1):
            raise refusal(argument, "True or False", value)


def as_whole_number(argument: str, value: object, least: int = 0, most: int | None = None) -> int:
    """Returns Python's own int for any integer in the range, numpy's too. True and False are no numbers here."""
    plain = value if type(value) is int else _unwrapped(value)
    is_whole = type(plain) is int or (isinstance(plain, Integral) and not isinstance(plain, bool))
    if is_whole and least <= (whole := int(plain)) and (most is None or whole <= most):  # type: ignore[call-overload]
        return whole
    raise refusal(argument, f"a whole number from {least}" + ("" if most is None else f" to {most}"), value)


def as_number(argument: str, value: object, wanted: str, least: float = 0, most: float = math.inf) -> float:
    """Returns Python's own float for any real number in the range, which `wanted` puts into words."""
    plain = _unwrapped(value)
    if not isinstance(plain, Real) or isinstance(plain, bool) or not least <= plain <= most:  # type: ignore[operator]
        raise refusal(argument, wanted, value)
    try:
        return float(plain)
    except OverflowError:
        return math.inf


def as_seconds(argument: str, value: object) -> float | None:
    """Returns a checked time limit, or None for none."""
    return None if value is None else as_number(argument, value, "a positive number of seconds", math.ulp(0))


def check_type(argument: str, value: object, kind: type, wanted: str) -> None:
    """Refuses what is not of the class, which `wanted` puts into words."""
    if not isinstance(value, kind):
        raise refusal(argument, wanted, value)


def check_callback(argument: str, value: object) -> None:
    """Refuses all but a function, or None."""
    if value is not None and not callable(value):
        raise refusal(argument, "a function, or left out", value)


def as_path(argument: str, value: object) -> "str | os.PathLike[str]":
    """The path, decoded if it is bytes. `open` would take a number for a file descriptor."""
    if not isinstance(value, str | bytes | os.PathLike) or "\0" in os.fsdecode(value):
        raise refusal(argument, "a path", value)
    return os.fsdecode(value) if isinstance(value, bytes) else value


def check_iterable(argument: str, value: object, wanted: str) -> None:
    """Refuses what has no items to go through, and text and bytes, whose characters would pass for items."""
    if isinstance(value, str | bytes | bytearray):
        raise refusal(argument, wanted, value)
    try:
        iter(value)  # type: ignore[call-overload]
    except TypeError:
        raise refusal(argument, wanted, value) from None


def check_keywords(given: Iterable[str], known: Collection[str]) -> None:
    """Refuses unknown `**keywords`, where Python's own complaint would name some other function."""
    for keyword in given:
        if keyword not in known:
            raise StabencError(f"there is no argument '{shorten(keyword)}'; the keywords are {', '.join(known)}")


def _unwrapped(value: object) -> object:
    """Python's own value for one of numpy's, which is recognised without loading numpy."""
    return value.item() if getattr(value, "shape", None) == () and hasattr(value, "item") else value
