"""The fast path for Cirq's JSON: plain Clifford gates on line qubits, read ten times faster than Cirq reads them."""

import json
import math
from functools import cache
from typing import Any

import numpy as np
import stim

from stabenc.base.limits import Limits
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.names import Names
from stabenc.circuits.notes import claims_in, parse_notes, unread_notes
from stabenc.circuits.parts import Run
from stabenc.formats.circuits.builder import TICK
from stabenc.formats.circuits.clifford import HADAMARD, PAULIS, Matrix, action_of, named, with_control

_PLACING_NOTES = ("qubits", "helpers", "layout")
# Each of these gates is a power of a matrix that squares to 1.
_POWERS = {f"{name}PowGate": name for name in ("X", "Y", "Z", "H", "CX", "CY", "CZ")}
_POWERS |= {f"_Pauli{letter}": letter for letter in PAULIS if letter != "I"}
_LARGEST_PLAIN_NUMBER = 1000  # Cirq's own arithmetic drifts for huge exponents, so it judges those itself.
_MOST_QUBITS = 1 << 24  # Stim numbers no more.


class _Gate(str):
    """A Stim line with {0} and {1} for its qubits."""


class _Moment(str):
    """The Stim lines of one moment."""


def read_if_plain(text: str, limits: Limits) -> GivenCircuit | None:
    """Returns the circuit, or None unless it has only plain gates and no note that places its qubits."""
    try:
        moments, tags = json.loads(text, object_hook=_plain)
        notes, kinds = parse_notes(tags), set(map(type, moments))
    except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
        return None
    if not kinds <= {_Moment} or not notes.keys().isdisjoint(_PLACING_NOTES) or not text.lstrip().startswith("{"):
        return None
    gates, sizes = TICK.join(moments), [moment.count("\n") for moment in moments]
    lines = [number for number, size in enumerate(sizes, 1) for _ in range(size + 1)]  # With the tick that follows.
    del lines[-1:]
    parsed = stim.Circuit(gates)
    limits.check_qubits(parsed.num_qubits)
    limits.check_gates(sum(sizes))
    given = GivenCircuit([Run(gates, lines, parsed)], parsed.num_qubits, names=Names("moment", measurements=()))
    given.claims, given.warnings = claims_in(notes, lambda _: None), unread_notes(tags, notes)
    return given


def _plain(fields: dict[str, Any]) -> object:
    """Converts one JSON object, and raises ValueError, KeyError or TypeError if it is not plain."""
    kind = fields.pop("cirq_type")
    if kind == "LineQubit":
        if type(fields["x"]) is not int or not 0 <= fields["x"] < _MOST_QUBITS:
            raise ValueError
        return (fields["x"],)
    if kind == "GateOperation":
        gate, qubits = fields["gate"], sum(fields["qubits"], ())
        if type(gate) is not _Gate or gate.count("{") != len(qubits):
            raise ValueError
        return gate.format(*qubits), qubits
    if kind == "Moment":
        used = [qubit for _, qubits in fields["operations"] for qubit in qubits]
        if len(set(used)) < len(used) or len(fields) > 1 or {type(each) for each in fields["operations"]} - {tuple}:
            raise ValueError
        return _Moment("".join([line for line, _ in fields["operations"]]))
    if kind == "Circuit":
        if type(fields["moments"]) is not list:
            raise ValueError
        return fields["moments"], fields.get("tags", [])
    return _gate(kind, tuple(fields.items()))


@cache
def _gate(kind: str, items: tuple[tuple[str, float], ...]) -> _Gate:
    fields = dict(items)
    if not all(abs(value) < _LARGEST_PLAIN_NUMBER for value in fields.values()):
        raise ValueError
    if kind == "IdentityGate" and fields == {"num_qubits": 1}:
        return _Gate(named("I").stim)
    if kind == "PhasedXZGate":
        axis = fields.pop("axis_phase_exponent")
        matrix = (
            _power("Z", fields.pop("z_exponent") + axis) @ _power("X", fields.pop("x_exponent")) @ _power("Z", -axis)
        )
    else:
        matrix = _power(_POWERS[kind], fields.pop("exponent"))
    action = action_of(matrix)
    if fields.keys() - {"global_shift"} or not action.is_one_gate:
        raise ValueError
    return _Gate(action.stim)


def _power(name: str, exponent: float) -> Matrix:
    base = HADAMARD if name == "H" else PAULIS[name[-1]]
    if name[0] == "C":
        base = with_control(base)
    one = np.eye(len(base))
    return (one + base) / 2 + np.exp(1j * math.pi * math.fmod(exponent, 2)) * (one - base) / 2
