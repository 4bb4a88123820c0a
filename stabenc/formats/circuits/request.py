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
    noted = qubit_numbers(notes, "layout")
    qubits = noted if request.layout is None else _numbers(request.layout)
    helpers = _noted_helpers(notes, noted, request.n)
    if qubits is None and helpers is None:
        return given
    qubits = list(range(request.n)) if qubits is None else qubits
    if len(set(qubits)) != len(qubits) or len(qubits) not in (request.n, request.n + given.claims.helpers):
        raise InputError(f"the layout must name {request.n} different qubits, one for each of the code's")
    if helpers is not None:
        if qubits[request.n :] not in ([], helpers) or len({*qubits[: request.n], *helpers}) < request.n + len(helpers):
            raise NoteError("the layout and the note 'stabenc helpers' disagree on which qubits are helpers", "helpers")
        qubits = qubits[: request.n] + helpers
    given.width = max(given.width, max(qubits) + 1)
    request.limits.check_qubits(given.width)
    given.layout = Layout(qubits, qubits)
    return given


def _noted_helpers(notes: Notes, noted_layout: list[int] | None, n: int) -> list[int] | None:
    """None where the note gives a device's names alone. Helpers then follow the code's qubits, as we export them."""
    words = notes.get("helpers", [])
    if words and all(word.isdigit() for word in words):
        return qubit_numbers(notes, "helpers")
    return noted_layout[n:] if words and noted_layout and len(noted_layout) == n + len(words) else None


def _numbers(layout: Sequence[object]) -> list[int]:
    words = [word for qubit in layout for word in str(qubit).removeprefix("q(").rstrip(")").split(",")]
    if not all(word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS for word in words):
        raise InputError(f"this circuit's layout is qubit numbers such as 11,6,16, not '{shorten(' '.join(words))}'")
    return list(map(int, words))
