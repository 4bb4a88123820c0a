"""The exceptions and warnings that stabenc raises."""

import importlib
import math
import sys
from collections.abc import Callable, Collection, Sequence
from numbers import Real
from types import ModuleType
from typing import Any, TypeGuard

from stabenc.base.options import argument_name


class StabencError(Exception):
    """Base of every refusal. The message names the place, where there is one, and the cause.

    Attributes:
        source: The name of the file or other source that was refused, or None.

    Examples:
        >>> import stabenc
        >>> try:
        ...     stabenc.StabilizerCode(["XX", "ZI"])
        ... except stabenc.StabencError as error:
        ...     print(error)
        generators 0 (+XX) and 1 (+Z_) anticommute
    """

    source: str | None = None


class CodeError(StabencError):
    """The error for operators that are no stabilizer code. `rows` and `gauge_rows` number those at fault."""

    def __init__(self, message: str, rows: Sequence[int] = (), *, gauge_rows: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.rows, self.gauge_rows = tuple(rows), tuple(gauge_rows)


class InputError(StabencError):
    """The error for text that cannot be read. A reader gives the line, and `located` adds the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")
        self.line = line

    def at(self, line: int, word: str = "line") -> "InputError":
        """The same error with its place in front, unless it has one."""
        if self.line is None:
            self.args = (f"{word} {line}: {self}",)
            self.line = line
        return self


class LimitError(InputError):
    """The error for input that is larger than a limit that the user can raise."""


class NonCliffordError(InputError):
    """The error for a gate that is not Clifford. One can be allowed only where it makes an input's state."""


class SynthesisError(StabencError):
    """The error for a circuit of our own that failed verification and was withheld. This is a bug in stabenc."""


class StabencWarning(UserWarning):
    """A warning that the input was read, but something in it deserves a look.

    Examples:
        >>> import stabenc
        >>> import warnings
        >>> with warnings.catch_warnings(record=True) as caught:
        ...     warnings.simplefilter("always", stabenc.StabencWarning)
        ...     code = stabenc.StabilizerCode(["1ZZ"])
        >>> print(caught[0].message)
        '1ZZ' starts with a 1, which was read as a sign; write I for the identity
    """


def located(error: StabencError, source: str) -> StabencError:
    """Puts the name of the file, or other source, at the front of the error's message."""
    separator = ", " if str(error).startswith(("line ", "lines ", "moment ")) else ": "
    error.args = (f"{source}{separator}{error}",)
    error.source = source
    return error


def check_choice(argument: str, value: object, choices: Collection[object]) -> None:
    """Refuses a value that is not among the choices, in a message that names the argument."""
    if getattr(value, "ndim", 0) or value not in tuple(choices):  # An array would compare item by item.
        listed = ", ".join(repr(choice) for choice in choices if choice is not None)
        or_none = ", or left out" if None in tuple(choices) else ""
        raise StabencError(f"{argument_name(argument)} must be one of {listed}{or_none}, not {short_repr(value)}")


def check_work(max_work: object) -> None:
    """Refuses anything but a number of steps from 1."""
    if not _is_float(max_work) or not max_work >= 1:
        raise StabencError(f"max_work must be a number of steps from 1, not {short_repr(max_work)}")


def check_idle(idle: object) -> None:
    """Refuses anything but a ratio from 0."""
    if not _is_float(idle) or not 0 <= idle < math.inf:
        wanted = "a number from 0, the error of waiting against that of a gate"
        raise StabencError(f"idle must be {wanted}, not {short_repr(idle)}")


def _is_float(value: object) -> TypeGuard[float]:
    """Whether it is a real number that a float can hold."""
    if isinstance(value, int):
        return not isinstance(value, bool) and abs(value) <= sys.float_info.max
    return isinstance(value, Real)


def import_extra(module: str, extra: str) -> ModuleType:
    """Imports an optional dependency, or says which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise StabencError(
            f"this needs {module}, from stabenc's '{extra}' extra: run pip install '.[{extra}]' in the checkout"
        ) from error


def text_of(value: object, convert: Callable[[Any], str] = str) -> str:
    """Returns `convert(value)`, or a description where Python refuses to write out an int of thousands of digits."""
    try:
        return convert(value)
    except ValueError:
        if isinstance(value, int):
            return f"about {'-' if value < 0 else ''}10**{round(math.log10(abs(value)))}"
        return f"a {type(value).__name__} that cannot be shown"


def short_repr(value: object) -> str:
    """Returns the value's `repr`, cut to fit in a message."""
    return shorten(text_of(value, repr))


def shorten(text: object, length: int = 60) -> str:
    """Users' text cut to fit in a one-line message, with control characters escaped."""
    whole = text_of(text)
    shown = whole if len(whole) <= length else whole[: length - 3] + "..."
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in shown)
