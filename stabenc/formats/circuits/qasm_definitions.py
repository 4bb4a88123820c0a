"""An OpenQASM program's gates: its own definitions over the standard ones, and what each call of one does."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from stabenc.base.errors import InputError, shorten
from stabenc.base.limits import ANGLE_TOLERANCE
from stabenc.formats.circuits.clifford import GateAction, action_of
from stabenc.formats.circuits.qasm_arithmetic import NAME, Arithmetic, Number
from stabenc.formats.circuits.qasm_gates import SIGNATURES, modified, standard_gate
from stabenc.formats.circuits.qasm_syntax import Call, Statement, parse_call

_DEEPEST_NESTING = 100
_MOST_MISPRINT_IN_A_GATE = 1e-4  # Radians. Past this, a power or a long definition has magnified the last digit.
_PRINTED_PLACES = range(4, 12)
_MOST_REMEMBERED = 100_000


class Piece(NamedTuple):
    """One gate. `misprint` is how far its printed angles were from what they stand for."""

    action: GateAction
    name: str
    misprint: float


BARRIER = Piece(GateAction(None), "barrier", 0.0)  # Stands for a tick in an `Expansion`.


class Expansion(NamedTuple):
    """A defined gate on more than two qubits: each part of its body, with the positions of that part's qubits."""

    parts: list[tuple["Piece | Expansion", Sequence[int]]]


class _BodyCall(NamedTuple):
    """A call in a gate's definition, with the positions of its qubits among the gate's."""

    call: Call
    definition: "Definition | None"
    positions: list[int]


@dataclass
class Definition:
    """A gate that the program defines. `size` is the number of gates that a call counts as."""

    parameters: list[str]
    width: int
    body: list[_BodyCall]
    constants: dict[str, Number]  # Those of the program that the body uses.
    size: int
    depth: int
    barriers: set[int]  # For each barrier, how many of the body's gates come before it.
    # Without these, definitions that each call the last twice would take exponential time.
    products: dict[tuple[tuple[float, ...], bool], tuple[GateAction, float]] = field(default_factory=dict)
    expansions: dict[tuple[float, ...], Expansion] = field(default_factory=dict)


class Definitions:
    """The gates that a program has defined or declared opaque so far."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.defined: dict[str, Definition] = {}
        self.opaque: dict[str, tuple[int, int]] = {}

    def declare_opaque(self, header: Call) -> None:
        self.opaque[header.name] = len(_parameters(header)), len(header.operands)

    def define(self, header: Call, statements: list[Statement]) -> None:
        parameters, positions = _parameters(header), {name: place for place, name in enumerate(header.operands)}
        names = [*parameters, *header.operands]
        if not all(map(NAME.fullmatch, names)) or len(set(parameters)) < len(parameters):
            raise InputError(f"cannot read the parameters and qubits of the gate {shorten(header.name)}")
        body: list[_BodyCall] = []
        barriers = set()  # Those in a row count as one, since no limit counts them.
        for statement in statements:
            try:
                lines = self._lines(statement, header.name, positions)
            except InputError as error:
                raise error.at(statement.line) from None
            if not lines and statement.text.startswith("barrier"):
                barriers.add(len(body))
            body += lines
        inner = [line.definition for line in body if line.definition is not None]
        size = 1 + len(body) + sum(each.size - 1 for each in inner)
        depth = 1 + max((each.depth for each in inner), default=0)
        if depth > _DEEPEST_NESTING or len(positions) < len(header.operands):
            raise InputError(
                f"the definition of {header.name} repeats a qubit, or is nested more than {_DEEPEST_NESTING} deep"
            )
        known = self.arithmetic.constants
        used = (name for line in body for name in NAME.findall(f"{line.call.angles} {line.call.modifiers}"))
        constants = {name: known[name] for name in used if name in known}
        self.defined[header.name] = Definition(parameters, len(positions), body, constants, size, depth, barriers)

    def _lines(self, statement: Statement, gate: str, positions: dict[str, int]) -> list[_BodyCall]:
        if statement.body is not None:
            raise InputError(f"the definition of {gate} may hold only gates, not '{shorten(statement.text)}'")
        if not statement.text:
            return []
        call = parse_call(statement.text)
        is_idle = call.name in ("barrier", "gphase") and not call.modifiers
        if not positions.keys() >= set(call.operands) and not (is_idle and call.operands == ("",)):
            raise InputError(f"{call.name} in the definition of {gate} acts on a qubit that is not its own")
        return [] if is_idle else [_BodyCall(call, self.look_up(call), [positions[name] for name in call.operands])]

    def look_up(self, call: Call) -> Definition | None:
        """Returns the definition that a call uses, or None for a standard gate. It refuses a wrong call."""
        definition = self.defined.get(call.name)
        if definition is None and self.opaque.get(call.name, SIGNATURES.get(call.name)) != SIGNATURES.get(call.name):
            raise InputError(f"the gate '{shorten(call.name)}' is opaque, so what it does is not known")
        if definition is None and call.name not in SIGNATURES:
            raise InputError(f"the gate '{shorten(call.name)}' is not defined")
        qubits = definition.width if definition else SIGNATURES[call.name][1]
        qubits += sum(self.arithmetic.whole_number(count) for kind, count in call.modifiers if kind.endswith("ctrl"))
        if len(call.operands) != qubits:
            raise InputError(f"{call.name} takes {qubits} qubits, not {len(call.operands)}")
        if len(set(call.operands)) < qubits:
            raise InputError(f"{call.name} is given the same qubit twice")
        return definition

    def resolve(self, call: Call, definition: Definition | None, variables: Mapping[str, Number]) -> Piece | Expansion:
        """Returns what a call does. A definition on one or two qubits is one gate, and a larger one is its body."""
        if definition is not None and definition.width > 2 and not call.modifiers:
            return self._expansion(definition, self._angles(call, definition, variables))
        action, misprint = self._action(call, definition, variables, is_literal=False)
        if misprint > _MOST_MISPRINT_IN_A_GATE:
            action, misprint = self._action(call, definition, variables, is_literal=True)
        modifiers = "".join(f"{kind} @ " if count == "1" else f"{kind}({count}) @ " for kind, count in call.modifiers)
        angles = f"({' '.join(call.angles.split())})" if call.angles else ""
        return Piece(action, shorten(f"{modifiers}{call.name}{angles}"), misprint)

    def _angles(self, call: Call, definition: Definition | None, variables: Mapping[str, Number]) -> tuple[float, ...]:
        angles = self.arithmetic.angles(call.angles, variables)
        expected = len(definition.parameters) if definition else SIGNATURES[call.name][0]
        if len(angles) != expected:
            raise InputError(f"{call.name} takes {expected} parameters, not {len(angles)}")
        return angles

    def _expansion(self, definition: Definition, angles: tuple[float, ...]) -> Expansion:
        if angles not in definition.expansions:
            variables = _variables(definition, angles)
            parts = [(self.resolve(call, inner, variables), positions) for call, inner, positions in definition.body]
            for position in sorted(definition.barriers, reverse=True):
                parts.insert(position, (BARRIER, []))
            definition.expansions[angles] = Expansion(list(parts))
        return definition.expansions[angles]

    def _action(
        self, call: Call, definition: Definition | None, variables: Mapping[str, Number], *, is_literal: bool
    ) -> tuple[GateAction, float]:
        """Returns a call's action and its misprint.

        Unless literal, printed angles are taken as meant, once all arithmetic on them is done.
        """
        angles = printed = self._angles(call, definition, variables)
        if definition is None:
            angles = printed if is_literal else tuple(map(_as_meant, printed))
            action = standard_gate(call.name, angles)
            misprint = sum(abs(meant - angle) for meant, angle in zip(angles, printed, strict=True))
        else:
            action, misprint = self._product(definition, angles, is_literal)
        if not call.modifiers:
            return action, misprint
        amounts = [(kind, float(self.arithmetic.number(amount, variables))) for kind, amount in call.modifiers]
        power = math.prod(abs(amount) for kind, amount in amounts if kind == "pow")
        return modified(action, call.name, None if definition else angles, amounts), misprint * power

    def _product(self, definition: Definition, angles: tuple[float, ...], is_literal: bool) -> tuple[GateAction, float]:
        if (angles, is_literal) in definition.products:
            return definition.products[angles, is_literal]
        width, variables, misprint = definition.width, _variables(definition, angles), 0.0
        if width > 2:
            raise InputError("a modifier on a defined gate of more than two qubits is not read")
        product = np.eye(2**width, dtype=complex).reshape([2] * width + [-1])
        for call, inner, positions in definition.body:
            action, more = self._action(call, inner, variables, is_literal=is_literal)
            matrix, size = action.unitary(), len(positions)
            if matrix is None:
                return GateAction(None), 0.0
            applied = np.tensordot(matrix.reshape([2] * 2 * size), product, (range(size, 2 * size), positions))
            product, misprint = np.moveaxis(applied, range(size), positions), misprint + more
        found = action_of(product.reshape(2**width, -1)), misprint
        if len(definition.products) < _MOST_REMEMBERED:
            definition.products[angles, is_literal] = found
        return found


def pieces_of(gate: Piece | Expansion, qubits: Sequence[int]) -> Iterator[tuple[Piece, Sequence[int]]]:
    """The gates of a call, in order, each with its qubits."""
    waiting = [(gate, qubits)]
    while waiting:
        gate, qubits = waiting.pop()
        if isinstance(gate, Piece):
            yield gate, qubits
        else:
            waiting += [(part, [qubits[place] for place in places]) for part, places in reversed(gate.parts)]


def _parameters(header: Call) -> list[str]:
    return [name.strip() for name in header.angles.split(",")] if header.angles else []


def _variables(definition: Definition, angles: tuple[float, ...]) -> dict[str, Number]:
    return definition.constants | dict(zip(definition.parameters, angles, strict=True))


def _as_meant(angle: float) -> float:
    """Returns the multiple of pi/2 that an angle such as 1.570796 is a print of, or else the angle."""
    exact = round(angle / (math.pi / 2)) * math.pi / 2
    if (
        exact
        and abs(angle - exact) < ANGLE_TOLERANCE
        and any(round(exact, places) == angle for places in _PRINTED_PLACES)
    ):
        return exact
    return angle
