"""What a reader of circuits is told."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stabenc.base.errors import InputError
from stabenc.base.limits import Limits
from stabenc.base.wording import counted
from stabenc.circuits.given import GivenCircuit, Layout
from stabenc.circuits.notes import NoteError, Notes, noted_size, qubit_numbers
from stabenc.formats.circuits.conditions import CodeInput
from stabenc.formats.circuits.layout_words import layout_numbers


class Request(NamedTuple):
    """What a reader is told besides the circuit: the code's size, the limits, and any layout."""

    n: int  # 0 where there is no code. The circuit then gets a layout only if the caller or its notes give one.
    limits: Limits
    layout: Sequence[object] | None = None  # The circuit's qubits in the code's order.
    ignore_noise: bool = False
    finds_layout: bool = False  # Then any order of the qubits will do to start with.
    keeps_non_clifford: bool = False  # Then such gates are listed as they are, and neither merged nor refused.
    code_input: CodeInput | None = None  # What conditions are decided from, where that is not |0>.


def asked_layout(request: Request, notes: Notes, registers: Mapping[str, Sequence[int]]) -> list[int] | None:
    """Returns the numbers of the qubits that the caller lists, or else the notes, or None if neither does."""
    if request.layout is None:
        qubits = qubit_numbers(notes, "layout")
    else:
        qubits = layout_numbers(request.layout, registers, request.limits)
    request.limits.check_qubits(max(qubits or [-1]) + 1)
    return qubits


def laid_out(given: GivenCircuit, request: Request, notes: Notes) -> GivenCircuit:
    """Gives a circuit on numbered qubits the layout that was asked for, or else that of its notes."""
    given.is_laid_out = True
    qubits = asked_layout(request, notes, given.registers)
    is_sized_here = not request.n and bool(qubits or notes)
    if is_sized_here:
        request = request._replace(n=noted_size(notes) if request.layout is None else len(qubits or ()))
    helpers = _noted_helpers(notes, request.n) if request.n else []
    if qubits is None and is_sized_here and request.n:
        qubits = list(range(request.n if helpers else request.n + given.claims.helpers))
    if qubits is None and not helpers:
        return given
    if qubits is None:
        qubits = list(range(request.n))
    if len(set(qubits)) != len(qubits) or len(qubits) not in (request.n, request.n + given.claims.helpers):
        raise InputError(
            f"the layout must name {counted(request.n, 'qubit', 'different qubits')}, one for each of the code's"
        )
    if helpers:
        qubits = _with_helpers(qubits, helpers, request.n)
    given.width = max(given.width, max(qubits) + 1)
    request.limits.check_qubits(given.width)
    given.layout = Layout(qubits, qubits)
    return given


def _noted_helpers(notes: Notes, n: int) -> list[int]:
    """Returns the numbers of the helper qubits, where the notes give any.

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
