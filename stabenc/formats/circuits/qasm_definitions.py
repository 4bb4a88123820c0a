"""An OpenQASM program's gates: its own definitions over the standard ones, and what each call of one does."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.clifford import Action, action_of
from stabenc.formats.circuits.qasm_angles import evaluate
from stabenc.formats.circuits.qasm_gates import SIGNATURES, modified, standard_gate
from stabenc.formats.circuits.qasm_syntax import Call, Statement, parse_call
from stabenc.limits import ANGLE_TOLERANCE


class _Definition(NamedTuple):
    parameters: list[str]
    qubits: list[str]
    body: list[tuple[Call, "_Definition | None"]]
    size: int
    depth: int


class Piece(NamedTuple):
    """A gate on some of a call's qubits. `misprint` is how far its printed angles were from what they stand for."""

    action: Action
    positions: tuple[int, ...]
    name: str
    misprint: float


class Definitions:
    def __init__(self) -> None:
        self.defined: dict[str, _Definition] = {}
        self.opaque: dict[str, tuple[int, int]] = {}

    def declare_opaque(self, header: Call) -> None:
        self.opaque[header.name] = (
            len([name for name in header.angles.split(",") if name.strip()]),
            len(header.operands),
        )

    def define(self, header: Call, statements: list[Statement]) -> None:
        calls = [parse_call(each.text) for each in statements if each.text or each.body is not None]
        calls = [call for call in calls if call.name != "gphase" or call.modifiers]
        for call in calls:
            if not set(call.operands) <= set(header.operands) or any(each.body is not None for each in statements):
                raise InputError(f"{call.name} in the definition of {header.name} acts on a qubit that is not its own")
        body = [(call, self.look_up(call)) for call in calls if call.name != "barrier"]
        size = 1 + sum(inner.size if inner else 1 for _, inner in body)
        depth = 1 + max((inner.depth for _, inner in body if inner), default=0)
        if depth > 100 or len(set(header.operands)) < len(header.operands):
            raise InputError(f"the definition of {header.name} repeats a qubit, or is nested more than 100 deep")
        parameters = [name.strip() for name in header.angles.split(",") if name.strip()]
        self.defined[header.name] = _Definition(parameters, header.operands, body, size, depth)

    def look_up(self, call: Call) -> _Definition | None:
        definition = self.defined.get(call.name)
        if definition is None and self.opaque.get(call.name, SIGNATURES.get(call.name)) != SIGNATURES.get(call.name):
            raise InputError(f"the gate '{shorten(call.name)}' is opaque, so what it does is not known")
        if definition is None and call.name not in SIGNATURES:
            raise InputError(f"the gate '{shorten(call.name)}' is not defined")
        qubits = len(definition.qubits) if definition else SIGNATURES[call.name][1]
        qubits += sum(int(evaluate(count, {})[0]) for kind, count in call.modifiers if kind.endswith("ctrl"))
        if len(call.operands) != qubits:
            raise InputError(f"{call.name} takes {qubits} qubits, not {len(call.operands)}")
        return definition

    def pieces(self, call: Call, definition: _Definition | None, variables: dict[str, float]) -> Iterator[Piece]:
        """A definition on one or two qubits is one gate, as it is to the device; a larger one is its body."""
        given = evaluate(call.angles, variables)
        expected = len(definition.parameters) if definition else SIGNATURES[call.name][0]
        if len(given) != expected:
            raise InputError(f"{call.name} takes {expected} parameters, not {len(given)}")
        if len(set(call.operands)) < len(call.operands):
            raise InputError(f"{call.name} is given the same qubit twice")
        angles = tuple(map(_as_meant, given))
        misprint = sum(abs(angle - printed) for angle, printed in zip(angles, given, strict=True))
        if definition is None:
            action = standard_gate(call.name, angles)
        elif len(definition.qubits) > 2 and not call.modifiers:
            yield Piece(Action(""), (), call.name, misprint)
            yield from self._body(definition, angles)
            return
        else:
            action, inner_misprint = self._product(definition, angles)
            misprint += inner_misprint
        if call.modifiers:
            amounts = [(kind, evaluate(amount, variables)[0]) for kind, amount in call.modifiers]
            action = modified(action, call.name, None if definition else angles, amounts)
        name = call.name + f"({shorten(call.angles)})" * bool(angles)
        yield Piece(action, tuple(range(len(call.operands))), name, misprint)

    def _body(self, definition: _Definition, angles: tuple[float, ...]) -> Iterator[Piece]:
        values = dict(zip(definition.parameters, angles, strict=True))
        for call, inner in definition.body:
            places = list(map(definition.qubits.index, call.operands))
            for piece in self.pieces(call, inner, values):
                yield piece._replace(positions=tuple(places[position] for position in piece.positions))

    def _product(self, definition: _Definition, angles: tuple[float, ...]) -> tuple[Action, float]:
        width, misprint = len(definition.qubits), 0.0
        if width > 2:
            raise InputError("a modifier on a defined gate of more than two qubits is not read")
        product = np.eye(2**width, dtype=complex).reshape([2] * width + [-1])
        for action, positions, _, more in self._body(definition, angles):
            matrix, size = action.unitary(), len(positions)
            if matrix is None:
                return Action(None), 0.0
            applied = np.tensordot(matrix.reshape([2] * 2 * size), product, (range(size, 2 * size), positions))
            product, misprint = np.moveaxis(applied, range(size), positions), misprint + more
        return action_of(product.reshape(2**width, -1)), misprint


def _as_meant(angle: float) -> float:
    """An angle such as 1.570796 is a multiple of pi/2, printed to so many places."""
    exact = round(angle / (math.pi / 2)) * math.pi / 2
    is_print = (
        exact and abs(angle - exact) < ANGLE_TOLERANCE and any(round(exact, places) == angle for places in range(4, 12))
    )
    return exact if is_print else angle
