"""Cirq's JSON. Plain Clifford gates on line qubits are read here, ten times faster; Cirq reads everything else."""

import json
import math
import re
from functools import cache
from typing import Any

import numpy as np
import stim

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.names import Names
from stabenc.circuits.notes import claims_in, parse_notes, unread_notes
from stabenc.circuits.parts import Run
from stabenc.errors import InputError, import_extra, shorten
from stabenc.formats.circuits.clifford import PAULIS, Matrix, action_of, named
from stabenc.formats.circuits.request import Request
from stabenc.formats.source import tidied
from stabenc.limits import Limits

_PLACING_NOTES = ("qubits", "helpers", "layout")
# Each of these gates is a power of a matrix that squares to 1.
_POWERS = {f"{name}PowGate": name for name in ("X", "Y", "Z", "H", "CX", "CY", "CZ")}
_POWERS |= {f"_Pauli{letter}": letter for letter in PAULIS if letter != "I"}
_LARGEST_PLAIN_NUMBER = 1000  # Cirq's own arithmetic drifts for huge exponents, so it judges those itself.
_SIZE = re.compile(r'"(repetitions|num_qubits|n_qubits|num_copies)"\s*:\s*-?([0-9]{1,30})')


class _Gate(str):
    """A Stim line with {0} and {1} for its qubits."""


class _Moment(str):
    """Stim lines."""


def read(text: str, request: Request) -> GivenCircuit:
    try:
        moments, tags = json.loads(text, object_hook=_plain)
        notes = parse_notes(tags)
        is_plain = (
            set(map(type, moments)) <= {_Moment} and request.layout is None and notes.keys().isdisjoint(_PLACING_NOTES)
        )
    except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
        is_plain = False
    if not is_plain or not text.lstrip().startswith("{"):
        _refuse_other_json(text)
        return _read_with_cirq(text, request)
    text = "".join(moments)
    lines = [number for number, moment in enumerate(moments, 1) for _ in range(moment.count("\n"))]
    parsed = stim.Circuit(text)
    request.limits.check_qubits(parsed.num_qubits)
    request.limits.check_gates(len(lines))
    claims, names = claims_in(notes, lambda _: None), Names("moment", measurements=())
    return GivenCircuit(
        [Run(text, lines, parsed)], parsed.num_qubits, claims, names, warnings=unread_notes(tags, notes)
    )


def _plain(fields: dict[str, Any]) -> Any:
    """Raises ValueError, KeyError or TypeError at anything that is not plain."""
    kind = fields.pop("cirq_type")
    if kind == "LineQubit":
        if type(fields["x"]) is not int or not 0 <= fields["x"] < 1 << 24:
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
def _gate(kind: str, items: tuple[tuple[str, Any], ...]) -> _Gate:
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
    base = (PAULIS["X"] + PAULIS["Z"]) / math.sqrt(2) if name == "H" else PAULIS[name[-1]]
    if name[0] == "C":
        base = np.kron(np.diag([1, 0]), PAULIS["I"]) + np.kron(np.diag([0, 1]), base)
    one = np.eye(len(base))
    return (one + base) / 2 + np.exp(1j * math.pi * math.fmod(exponent, 2)) * (one - base) / 2


def _refuse_other_json(text: str) -> None:
    if "cirq_type" in text:
        return
    if '"commands"' in text and '"qubits"' in text:
        raise InputError("this JSON is a pytket circuit, which is not read; OpenQASM is")
    raise InputError("this is no JSON of Cirq's, as it has no 'cirq_type'; no other JSON is read as a circuit")


def _check_sizes(text: str, limits: Limits) -> None:
    """Cirq's constructors make lists of these lengths before anything could be checked."""
    for size in _SIZE.finditer(text):
        try:
            if size[1] == "repetitions":
                limits.check_gates(int(size[2]))
            else:
                limits.check_qubits(int(size[2]))
        except InputError as error:
            raise error.at(text.count("\n", 0, size.start()) + 1) from None


def _read_with_cirq(text: str, request: Request) -> GivenCircuit:
    import cirq
    import stimcirq

    from stabenc.formats.circuits import cirq_circuits

    if re.search(r'"cirq_type":\s*"(SycamoreGate|PhysicalZTag|CalibrationTag|InternalTag|Compress|cirq\.google)', text):
        import_extra("cirq_google", "google")
    _check_sizes(text, request.limits)
    indices = []

    def key_condition(key: cirq.MeasurementKey, index: int = -1, **_: object) -> cirq.Condition:
        """Cirq writes a condition's index, but does not read it back."""
        indices.append(index)
        return cirq.KeyCondition(key, index)

    resolvers: list[Any] = [{"KeyCondition": key_condition}.get, *cirq.DEFAULT_RESOLVERS, stimcirq.JSON_RESOLVER]
    try:
        circuit = cirq.read_json(json_text=text, resolvers=resolvers)
    except MemoryError:
        raise
    except Exception as error:  # Any of Cirq's constructors may object.
        if isinstance(error, json.JSONDecodeError) and tidied(text) != text:
            return read(tidied(text), request)
        raise InputError(f"Cirq cannot read this JSON: {shorten(error, 200)}", getattr(error, "lineno", None)) from None
    if not isinstance(circuit, cirq.AbstractCircuit):
        raise InputError(f"this JSON holds a {type(circuit).__name__}, not a Cirq circuit")
    try:
        given = cirq_circuits.read(circuit, request)
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, ArithmeticError, RecursionError) as error:
        # Cirq's constructors take fields of any type, and fail only when these are used.
        raise InputError(f"Cirq cannot use the circuit in this JSON: {shorten(error, 200)}") from None
    if set(indices) - {-1}:
        given.warnings.append("a condition's index was followed, though cirq.read_json reads every index as -1")
    return given
