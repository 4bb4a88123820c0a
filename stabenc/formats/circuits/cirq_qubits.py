"""Numbering a Cirq circuit's qubits, and finding the code's among them."""

import re
from collections.abc import Sequence
from numbers import Real
from typing import NamedTuple

import cirq

from stabenc.base.errors import InputError
from stabenc.base.limits import Limits
from stabenc.base.options import is_command, option
from stabenc.base.wording import counted
from stabenc.circuits.given import Layout
from stabenc.circuits.notes import Notes, qubit_word
from stabenc.formats.circuits.layout_words import numbers_in
from stabenc.formats.circuits.request import Request

_NUMBERED = re.compile(r"q_?\(?([0-9]{1,18})\)?")
_RANGE_OR_NAME = re.compile(r"^[^()]*(\.\.|[^\W\d])[^()]*$")
_LARGEST_COORDINATE = 2**53  # Stim holds them as doubles.


class Numbering(NamedTuple):
    """The number of each Cirq qubit.

    Qubits that have numbers of their own keep them. Others are numbered along the layout, and have `names`.
    """

    numbers: dict[cirq.Qid, int]
    width: int
    names: list[str] | None = None
    layout: Layout = Layout()

    def coordinates(self) -> dict[int, list[float]]:
        """Returns the row and column of each qubit on a grid, by its number."""
        on_grid = (cirq.GridQubit, cirq.GridQid)
        places = {number: (each.row, each.col) for each, number in self.numbers.items() if isinstance(each, on_grid)}
        return {
            number: list(map(float, place))
            for number, place in sorted(places.items())
            if all(map(_is_coordinate, place))
        }


def _is_coordinate(value: object) -> bool:
    """Whether Stim can hold the value as a coordinate. Cirq takes any object for a row or a column."""
    return isinstance(value, Real) and value < _LARGEST_COORDINATE and not value <= -_LARGEST_COORDINATE


def layout_word(qubit: object) -> str:
    """A qubit, a pair of coordinates or a number, as a note names it."""
    word = qubit_word(qubit)
    if isinstance(qubit, tuple):
        word = word.removeprefix("(").removesuffix(")")
    return f"q({word})" if word[:1].isdigit() and not isinstance(qubit, cirq.Qid) else word


def numbering_of(qubits: list[cirq.Qid], notes: Notes, request: Request) -> Numbering:
    """Returns the numbering that the request and the notes call for. `qubits` are in sorted order."""
    if any(qubit.dimension != 2 for qubit in qubits):
        raise InputError("the circuit has qudits, and codes here are on qubits")
    words, own = list(map(qubit_word, qubits)), _own_numbers(list(map(str, qubits)))
    chosen = _chosen_words(notes, request, words)
    if chosen is None and own is not None:
        return Numbering(dict(zip(qubits, own, strict=True)), max(own, default=-1) + 1)
    if chosen is None:
        if request.n not in (0, len(qubits)) and not (request.finds_layout and len(qubits) > request.n):
            find = "find" if is_command() else '"find"'
            can_find = request.code_input is None  # No layout is searched for with a gate or a round.
            raise InputError(
                f"cannot match the circuit's {counted(len(qubits), 'qubit')} to the code's {request.n}; "
                f"give them with {option('layout')}{f', which also takes {find}' if can_find else ''}"
            )
        return Numbering({qubit: index for index, qubit in enumerate(qubits)}, len(qubits), words)
    ends = _own_numbers(chosen)
    if own is None or ends is None or max(own + ends) >= request.limits.max_qubits:
        numbering, first = along_layout(qubits, chosen), range(len(chosen))
        return numbering if request.n else numbering._replace(layout=Layout(first, first))
    return Numbering(dict(zip(qubits, own, strict=True)), max(own + ends) + 1, None, Layout(ends, ends))


def along_layout(qubits: list[cirq.Qid], chosen: Sequence[str]) -> Numbering:
    """Returns the numbering that has the chosen qubits first. Any that they leave out are ancillas."""
    position = {word: index for index, word in enumerate(chosen)}
    if len(position) < len(chosen) or len(set(map(qubit_word, qubits))) < len(qubits):
        raise InputError("the layout must name different qubits, one for each of the code's")
    numbers = {qubit: position.setdefault(qubit_word(qubit), len(position)) for qubit in qubits}
    return Numbering(numbers, len(position), list(position))


def _own_numbers(words: Sequence[str]) -> list[int] | None:
    numbers = [int(match[1]) for match in map(_NUMBERED.fullmatch, words) if match]
    return numbers if len(set(numbers)) == len(words) else None


def _layout_words(layout: Sequence[object], own_words: Sequence[str], limits: Limits) -> list[str]:
    """Each qubit of a layout as a note names it. Qubits named data0, data_1 or data[2] make up a register."""
    words: list[str] = []
    known = set(own_words)
    for item in layout:
        if isinstance(item, str) and item in known:
            words.append(str(item))
        elif not isinstance(item, str) or layout_word(item) in known or not _RANGE_OR_NAME.search(item):
            words.append(layout_word(item))
        else:
            for word in item.split(","):
                numbers = numbers_in(word, limits)
                words += _register(word, own_words) if numbers is None else map(layout_word, numbers)
    return words


def _register(name: str, own_words: Sequence[str]) -> list[str]:
    member = re.compile(rf"{re.escape(name)}[_\[(]?([0-9]{{1,9}})[\])]?")
    members = sorted((int(match[1]), match[0]) for match in map(member.fullmatch, own_words) if match)
    return [word for _, word in members] if members and name not in own_words else [name]


def _lists_numbers(word: str, n: int) -> bool:
    """Whether a word lists qubit numbers, as 11,6,16 does. With no code, two numbers are a place on a grid."""
    commas = word.count(",")
    return commas == n - 1 > 0 if n else commas > 1


def _chosen_words(notes: Notes, request: Request, own_words: Sequence[str]) -> list[str] | None:
    """The code's qubits and then any helpers, if the caller or the notes say which they are."""
    words = notes.get("qubits") if request.layout is None else _layout_words(request.layout, own_words, request.limits)
    if words is None and (notes.get("helpers") or notes.get("layout")):
        raise InputError("in Cirq, the notes 'stabenc helpers' and 'stabenc layout' need the note 'stabenc qubits'")
    if words is None:
        return None
    if len(words) == 1 and words[0] not in own_words and _lists_numbers(words[0], request.n):
        words = [f"q({number})" for number in words[0][2:-1].split(",")]
    helpers = list(map(layout_word, notes.get("helpers", [])))
    goes_on_to_ancillas = request.layout is None and not helpers and len(words) > request.n
    if request.n not in (0, len(words)) and not goes_on_to_ancillas:
        raise InputError(
            f"the layout must name {counted(request.n, 'qubit', 'different qubits')}, one for each of the code's"
        )
    return words + helpers
