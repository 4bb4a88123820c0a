"""OpenQASM 3's `for` loops and constants, and the indices that are worked out from them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten
from stabenc.formats.circuits.qasm_arithmetic import NAME, Arithmetic, Number

_TYPE = r"(int|uint|float)(?:\s*\[\s*([0-9]{1,3})\s*\]\s*|\s+)"
_HEAD = re.compile(rf"for\s+(?:{_TYPE})?([^\W\d]\w*)\s+in\s*([\[{{])(.*).", re.DOTALL)
_CONSTANT = re.compile(rf"const\s+{_TYPE}([^\W\d]\w*)\s*=(.*)", re.DOTALL)
_INDEX = re.compile(r"\[(?![0-9]*\])([^\[\]]*)\]")


class Loop(NamedTuple):
    """The head of a `for` loop: its variable, and the value for each round."""

    variable: str
    values: Sequence[Number]


def parse_loop(head: str, arithmetic: Arithmetic) -> Loop:
    """Returns the loop with a head such as "for int i in [0:2:n]", with the constants as they are now."""
    match = _HEAD.fullmatch(head)
    if match is None:
        raise InputError(f"cannot read '{shorten(head)}': loops are over a range or a set of int, uint or float")
    kind, bits, variable, bracket, listed = match.groups()
    if bracket == "{":
        return Loop(variable, [_typed(value, kind, bits) for value in arithmetic.values(listed)])
    values = _range(listed, arithmetic)
    if kind == "float":
        raise InputError(f"cannot read '{shorten(head)}': a range is of whole numbers")
    for end in (*values[:1], *values[-1:]):
        _typed(end, kind, bits)
    return Loop(variable, values)


def declare_constant(text: str, arithmetic: Arithmetic) -> None:
    """Carries out a statement such as "const int n = 5"."""
    match = _CONSTANT.fullmatch(text)
    if match is None or match[3] in arithmetic.constants:
        raise InputError(f"cannot read '{shorten(text)}': a constant is an int, uint or float with a new name")
    arithmetic.constants[match[3]] = _typed(arithmetic.number(match[4]), match[1], match[2])


def _typed(value: Number, kind: str | None, bits: str | None) -> Number:
    if kind is None:
        return value
    if kind == "float":
        return float(value)
    size = 1 << int(bits or 64)
    least = 0 if kind == "uint" else -size // 2
    if not isinstance(value, int) or not least <= value < least + size:
        raise InputError(f"{shorten(value)} is not a value of the type {kind}{f'[{bits}]' if bits else ''}")
    return value


def _range(text: str, arithmetic: Arithmetic) -> range:
    """Returns the range first:last or first:step:last, with both ends in it."""
    numbers = [arithmetic.whole_number(word) for word in text.split(":")]
    step = numbers[1] if len(numbers) == 3 else 1
    if len(numbers) not in (2, 3) or step == 0:
        raise InputError(f"'[{shorten(text)}]' is no range such as [0:4] or [0:2:4]")
    return range(numbers[0], numbers[-1] + (1 if step > 0 else -1), step)


def with_indices_worked_out(text: str, arithmetic: Arithmetic) -> str:
    """Returns the text with each index as a number, and each slice as [first:step:last]."""

    def worked_out(index: re.Match[str]) -> str:
        if ":" not in index[1]:
            return f"[{arithmetic.whole_number(index[1])}]"
        members = _range(index[1], arithmetic)
        if not members or min(members[0], members[-1]) < 0:
            raise InputError(f"the slice '{shorten(index[0])}' is empty, or counts from the end")
        return f"[{members[0]}:{members.step}:{members[-1]}]"

    return _INDEX.sub(worked_out, text)


@contextmanager
def bound(loop: Loop, value: Number, arithmetic: Arithmetic) -> Iterator[None]:
    """Binds the loop's variable for one round.

    The variable hides any constant of its name, and constants that the round declares end with it.
    """
    constants = arithmetic.constants
    hidden = constants.get(loop.variable)
    constants[loop.variable] = value
    count = len(constants)
    try:
        yield
    finally:
        while len(constants) > count:
            constants.popitem()
        if hidden is None:
            del constants[loop.variable]
        else:
            constants[loop.variable] = hidden


def constant_truth(condition: str, arithmetic: Arithmetic) -> bool | None:
    """Whether a condition holds, or None unless it is on constants and the variables of loops alone."""
    names = NAME.findall(condition)
    if names and all(name in arithmetic.constants for name in names):
        return bool(arithmetic.number(condition))
    return None
