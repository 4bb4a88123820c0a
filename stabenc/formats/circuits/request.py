"""What a reader of circuits is told."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import stim

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.notes import Notes, qubit_numbers
from stabenc.circuits.steps import renumbered, without_comments
from stabenc.errors import InputError, shorten
from stabenc.limits import Limits


class Request(NamedTuple):
    n: int
    limits: Limits
    layout: Sequence[Any] | None = None  # The circuit's qubits in the code's order.
    ignore_noise: bool = False


def laid_out(given: GivenCircuit, request: Request, notes: Notes) -> GivenCircuit:
    """A circuit on numbered qubits, renumbered so that the code's come first, in order."""
    layout = qubit_numbers(notes, "layout")
    if request.layout is not None:
        words = [word for qubit in request.layout for word in str(qubit).removeprefix("q(").rstrip(")").split(",")]
        if not all(word.isascii() and word.isdigit() and len(word) < 10 for word in words):
            raise InputError(
                f"this circuit's layout is qubit numbers such as 11,6,16, not '{shorten(' '.join(words))}'"
            )
        layout = list(map(int, words))
    if layout is None:
        return given
    if len(set(layout)) != len(layout) or len(layout) not in (request.n, request.n + given.claims.helpers):
        raise InputError(f"the layout must name {request.n} different qubits, one for each of the code's")
    width = max(given.circuit.num_qubits, max(layout) + 1)
    request.limits.check_qubits(width)
    text = renumbered(without_comments(given.text or str(given.circuit)), layout, width)
    return replace(given, circuit=stim.Circuit(text), text=text)
