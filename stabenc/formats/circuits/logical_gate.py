"""The logical gate that a circuit is held to, from Stim's words, a circuit or a tableau."""

from typing import TypeAlias

import stim

from stabenc.base.errors import InputError, LimitError, StabencError, shorten
from stabenc.base.limits import Limits
from stabenc.base.wording import counted
from stabenc.formats.circuits import stim_text
from stabenc.formats.circuits.request import Request

AnyGate: TypeAlias = str | stim.Circuit | stim.Tableau


def read_logical_gate(gate: AnyGate, k: int, limits: Limits) -> stim.Tableau:
    """Returns its tableau on the k logical qubits. In text, a semicolon may end a line."""
    if not isinstance(gate, str | stim.Circuit | stim.Tableau):
        raise _refusal(f"it is a {type(gate).__name__}")
    whole = gate if isinstance(gate, stim.Tableau) else _within_limits(gate, limits)
    size = len(whole) if isinstance(whole, stim.Tableau) else whole.num_qubits
    if size > k:
        raise StabencError(f"the gate acts on qubit {size - 1}, but the blocks have {counted(k, 'logical qubit')}")
    try:
        return _widened(whole if isinstance(whole, stim.Tableau) else _tableau_of(whole), k)
    except (ValueError, IndexError) as error:
        raise _refusal(str(error).splitlines()[0]) from None


def _refusal(cause: str) -> StabencError:
    return StabencError(
        f"the gate must be Clifford gates in Stim's words, such as 'H 0; CX 0 1': {shorten(cause, 200)}"
    )


def _within_limits(gate: str | stim.Circuit, limits: Limits) -> stim.Circuit:
    try:
        given = stim_text.read(gate.replace(";", "\n") if isinstance(gate, str) else gate, Request(0, limits))
    except LimitError as error:
        raise LimitError(f"the gate that is asked for is too large: {error}") from None
    except InputError as error:
        raise _refusal(str(error)) from None
    assert given.stim_source is not None
    return given.stim_source


def _widened(tableau: stim.Tableau, size: int) -> stim.Tableau:
    return tableau + stim.Tableau(size - len(tableau))


def _tableau_of(circuit: stim.Circuit) -> stim.Tableau:
    """Returns the circuit's tableau. A REPEAT block is raised to its power, where Stim would unroll it."""
    whole, start = stim.Tableau(circuit.num_qubits), 0
    for position, each in enumerate(circuit):
        if isinstance(each, stim.CircuitRepeatBlock):
            for part in (circuit[start:position].to_tableau(), _tableau_of(each.body_copy()) ** each.repeat_count):
                whole.append(part, range(len(part)))
            start = position + 1
    rest = circuit[start:].to_tableau()
    return whole.then(_widened(rest, len(whole))) if start else rest
