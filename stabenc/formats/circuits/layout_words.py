"""A layout as users write it: qubit numbers, ranges such as 3..9, registers, and their members."""

import re
from collections.abc import Iterator, Mapping, Sequence

from stabenc.base.errors import InputError, shorten
from stabenc.base.limits import Limits
from stabenc.base.wording import counted, listed

_NUMBERS = re.compile(r"([0-9]{1,9})(?:\.\.([0-9]{1,9}))?")
_MEMBERS = re.compile(r"(.+)\[([^\[\]]+)\]")


def numbers_in(word: str, limits: Limits) -> range | None:
    """Returns the numbers that a word lists, or None unless it is a number or a range.

    A range has both its ends, and may run downwards.
    """
    match = _NUMBERS.fullmatch(word)
    if match is None:
        return None
    first, last = int(match[1]), int(match[2] or match[1])
    limits.check_qubits(abs(last - first) + 1)
    return range(first, last + 1) if first <= last else range(first, last - 1, -1)


def layout_numbers(layout: Sequence[object], registers: Mapping[str, Sequence[int]], limits: Limits) -> list[int]:
    """Returns the qubit numbers that a layout lists, for a circuit whose qubits are numbered."""
    numbers: list[int] = []
    for qubit in layout:
        for word in str(qubit).removeprefix("q(").rstrip(")").split(","):
            numbers += _qubits_named(word, registers, limits)
            limits.check_qubits(len(numbers))
    return numbers


def _qubits_named(word: str, registers: Mapping[str, Sequence[int]], limits: Limits) -> Iterator[int]:
    numbers, members = numbers_in(word, limits), _MEMBERS.fullmatch(word)
    if numbers is not None:
        return iter(numbers)
    if word in registers:
        return iter(registers[word])
    if members and members[1] in registers and (indices := numbers_in(members[2], limits)):
        register = registers[members[1]]
        if max(indices) >= len(register):
            raise InputError(
                f"the layout names {shorten(word)}, but that register has {counted(len(register), 'qubit')}"
            )
        return (register[index] for index in indices)
    forms = "qubit numbers such as 11,6,16, a range such as 3..9"
    if registers:
        forms += f", a register ({listed(list(map(shorten, registers)))})"
    raise InputError(f"this circuit's layout is {forms}, or find; not '{shorten(word)}'")
