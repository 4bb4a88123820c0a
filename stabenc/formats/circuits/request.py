"""What a reader of circuits is told."""

from collections.abc import Sequence
from typing import NamedTuple

from stabenc.circuits.given import GivenCircuit, Layout
from stabenc.circuits.notes import NoteError, Notes, qubit_numbers
from stabenc.errors import InputError, shorten
from stabenc.limits import Limits

_MOST_DIGITS = 9


class Request(NamedTuple):
    n: int
    limits: Limits
    layout: Sequence[object] | None = None  # The circuit's qubits in the code's order.
    ignore_noise: bool = False


def laid_out(given: GivenCircuit, request: Request, notes: Notes) -> GivenCircuit:
    """Gives a circuit on numbered qubits the layout that was asked for, or else that of its notes."""
    given.is_laid_out = True
    qubits = qubit_numbers(notes, "layout") if request.layout is None else _numbers(request.layout)
    helpers = _noted_helpers(notes, request.n)
    if qubits is None and not helpers:
        return given
    if qubits is None:
        qubits = list(range(request.n))
    if len(set(qubits)) != len(qubits) or len(qubits) not in (request.n, request.n + given.claims.helpers):
        raise InputError(f"the layout must name {request.n} different qubits, one for each of the code's")
    if helpers:
        qubits = _with_helpers(qubits, helpers, request.n)
    given.width = max(given.width, max(qubits) + 1)
    request.limits.check_qubits(given.width)
    given.layout = Layout(qubits, qubits)
    return given


def _noted_helpers(notes: Notes, n: int) -> list[int]:
    """Their numbers, where the notes give any.

    Our exports name helpers as the device does, beside a note of the code's qubits in the same words. Their numbers
    then end the layout or, with no layout, follow the code's.
    """
    words = notes.get("helpers", [])
    if "qubits" not in notes or all(word.isdigit() for word in words):
        return qubit_numbers(notes, "helpers") or []
    return (qubit_numbers(notes, "layout") or [])[n:]


def _with_helpers(layout: list[int], helpers: list[int], n: int) -> list[int]:
    whole = layout[:n] + helpers
    if layout[n:] not in ([], helpers) or len(set(whole)) < len(whole):
        raise NoteError("the layout and the note 'stabenc helpers' disagree on which qubits are helpers", "helpers")
    return whole


def _numbers(layout: Sequence[object]) -> list[int]:
    words = [word for qubit in layout for word in str(qubit).removeprefix("q(").rstrip(")").split(",")]
    if not all(word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS for word in words):
        raise InputError(f"this circuit's layout is qubit numbers such as 11,6,16, not '{shorten(' '.join(words))}'")
    return list(map(int, words))
