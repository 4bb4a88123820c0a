"""Cirq's JSON. Cirq builds each distinct gate and qubit once; making an object of every use takes 20 times as long."""

import gc
import json
import re
from typing import Any, NamedTuple

import cirq
import stimcirq
from cirq.protocols.json_serialization import ObjectHook

from stabenc.circuits.given import GivenCircuit
from stabenc.errors import InputError, StabencError, import_extra, shorten
from stabenc.formats.circuits import cirq_circuits
from stabenc.formats.circuits.request import Request
from stabenc.formats.source import tidied


class _Use(NamedTuple):
    gate: cirq.Gate
    qubits: tuple[cirq.Qid, ...]
    tags: tuple[()] = ()

    def in_cirq(self) -> cirq.Operation:
        return cirq.GateOperation(self.gate, self.qubits)

    def __str__(self) -> str:
        return str(self.in_cirq())


class _Flat(NamedTuple):
    moments: list[list[Any]]
    tags: list[Any]


class _Nested(Exception):
    """The circuit holds circuits, which only Cirq's own reader follows."""


def read(text: str, request: Request) -> GivenCircuit:
    was_collecting = gc.isenabled()
    gc.disable()  # Nothing here is garbage, and looking for some would double the time.
    try:
        circuit, qubits = _load(text)
    finally:
        if was_collecting:
            gc.enable()
    if isinstance(circuit, _Flat):
        return cirq_circuits.read_moments(circuit.moments, qubits, circuit.tags, request)
    if not isinstance(circuit, cirq.AbstractCircuit):
        raise InputError(f"this JSON holds a {type(circuit).__name__}, not a Cirq circuit")
    return cirq_circuits.read(circuit, request)


def _load(text: str) -> tuple[Any, set[cirq.Qid]]:
    hook = _SharingHook()
    try:
        try:
            return json.loads(text, object_hook=hook.build), set(hook.qubits.values())
        except _Nested:
            return json.loads(text, object_hook=ObjectHook([_resolve])), set()
    except (StabencError, MemoryError):
        raise
    except Exception as error:  # Any of Cirq's constructors may object.
        if isinstance(error, json.JSONDecodeError) and tidied(text) != text:
            return _load(tidied(text))
        raise InputError(f"Cirq cannot read this JSON: {shorten(error, 200)}", getattr(error, "lineno", None)) from None


def _resolve(cirq_type: str) -> Any:
    def known() -> Any:
        return next(
            filter(None, (resolve(cirq_type) for resolve in (*cirq.DEFAULT_RESOLVERS, stimcirq.JSON_RESOLVER))), None
        )

    if known() is None and re.search("^SycamoreGate|Tag$|^cirq.google", cirq_type):
        import_extra("cirq_google", "google")
    return known()


class _SharingHook:
    def __init__(self) -> None:
        self.in_cirq = ObjectHook([_resolve])
        self.shared: dict[object, tuple[Any, Any]] = {}
        self.widths: dict[int, int] = {}
        self.qubits: dict[int, cirq.Qid] = {}

    def build(self, fields: dict[str, Any]) -> Any:
        kind = fields.get("cirq_type")
        if kind == "LineQubit" and len(fields) == 2 and fields["x"] in self.shared:
            return self.shared[fields["x"]][0]
        if kind == "GateOperation":
            return self._use(fields["gate"], fields["qubits"])
        if kind == "Moment":
            return self._moment(fields["operations"])
        if kind in ("Circuit", "FrozenCircuit"):
            return _Flat(fields["moments"], fields.get("tags", []))
        if kind in ("VAL", "REF", "CircuitOperation") or isinstance(kind, str) and kind.startswith("_"):
            raise _Nested
        key = fields["x"] if kind == "LineQubit" else tuple([_key(value) for value in fields.values()] + list(fields))
        if key not in self.shared:
            inner = {name: value.in_cirq() if isinstance(value, _Use) else value for name, value in fields.items()}
            self.shared[key] = self.in_cirq(inner), fields  # Keeping the fields keeps the ids in the key their own.
        return self.shared[key][0]

    def _use(self, gate: cirq.Gate, qubits: list[cirq.Qid]) -> _Use:
        if self.widths.get(id(gate)) != len(qubits):
            self.widths[id(gate)] = len(cirq.GateOperation(gate, qubits).qubits)
        return _Use(gate, tuple(qubits))

    def _moment(self, operations: list[Any]) -> list[Any]:
        used = {id(qubit): qubit for operation in operations for qubit in operation.qubits}
        if len(used) != sum([len(operation.qubits) for operation in operations]):
            raise ValueError("a moment uses a qubit twice")
        self.qubits |= used
        return operations


def _key(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_key, value))
    return value if isinstance(value, str | int | float | None) else ("object", id(value))
