"""A Qiskit circuit's classical bits and expressions, as parities of outcomes."""

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

from qiskit.circuit import ClassicalRegister, Clbit
from qiskit.circuit.classical import expr, types

from stabenc.base.errors import InputError, shorten
from stabenc.formats.circuits.conditions import Conditions
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity, sum_of

Bits = list[Parity]  # From the lowest.
Condition: TypeAlias = tuple[Clbit | ClassicalRegister, int] | expr.Expr
Scope = Mapping[Clbit, int]  # The whole circuit's number for each bit of a block.

_EQUALITIES = (expr.Binary.Op.EQUAL, expr.Binary.Op.NOT_EQUAL)
_ORDERS: dict[expr.Binary.Op, Callable[..., bool]] = {
    expr.Binary.Op.LESS: operator.lt,
    expr.Binary.Op.LESS_EQUAL: operator.le,
    expr.Binary.Op.GREATER: operator.gt,
    expr.Binary.Op.GREATER_EQUAL: operator.ge,
}


class ClassicalMemory:
    """The values of a Qiskit circuit's classical bits and variables so far."""

    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self.bits: dict[int, Parity] = {}
        self.variables: dict[expr.Var, Bits] = {}

    def condition(self, condition: Condition, scope: Scope) -> Parity:
        if isinstance(condition, tuple):
            target, number = condition
            return _required(self._conditions.equals(self._stored(target, scope), int(number)), target)
        return self._truth(self._value(condition, scope), condition)

    def store(self, target: expr.Expr, value: expr.Expr, scope: Scope) -> None:
        bits = self._value(value, scope)
        if isinstance(target, expr.Var) and target.standalone:
            self.variables[target] = bits
            return
        if isinstance(target, expr.Index) and isinstance(target.index, expr.Value):
            places = _clbits(target.target)[target.index.value :][:1]
        else:
            places = _clbits(target)
        if not places or not scope.keys() >= set(places):
            raise InputError(f"cannot follow a store to {shorten(target)}")
        self.bits.update(zip((scope[place] for place in places), _resized(bits, len(places)), strict=True))

    def _stored(self, target: Clbit | ClassicalRegister, scope: Scope) -> Bits:
        places = [target] if isinstance(target, Clbit) else list(target)
        if not scope.keys() >= set(places):
            raise InputError(f"the classical control reads {shorten(target)}, which is not among its block's bits")
        return [self.bits.get(scope[place], NEVER) for place in places]

    def _value(self, node: expr.Expr, scope: Scope) -> Bits:
        if node.type.kind not in (types.Bool, types.Uint):
            raise _no_parity(node)
        width = 1 if node.type.kind is types.Bool else node.type.width
        if isinstance(node, expr.Value):
            return [Parity(0, int(node.value) >> place & 1) for place in range(width)]
        if isinstance(node, expr.Var):
            if node.standalone and node not in self.variables:
                raise InputError(f"the classical control reads '{shorten(node.name)}', whose value is not known")
            return self.variables[node] if node.standalone else self._stored(node.var, scope)
        if isinstance(node, expr.Cast):
            bits = self._value(node.operand, scope)
            return [self._truth(bits, node)] if node.type.kind is types.Bool else _resized(bits, width)
        if isinstance(node, expr.Index) and isinstance(node.index, expr.Value):
            return _resized(self._value(node.target, scope)[node.index.value :], 1)
        if isinstance(node, expr.Unary) and node.op in (expr.Unary.Op.BIT_NOT, expr.Unary.Op.LOGIC_NOT):
            return [bit ^ ALWAYS for bit in self._value(node.operand, scope)]
        if isinstance(node, expr.Binary):
            return self._combined(node, self._value(node.left, scope), self._value(node.right, scope))
        raise _no_parity(node)

    def _combined(self, node: expr.Binary, left: Bits, right: Bits) -> Bits:
        width, conditions = max(len(left), len(right)), self._conditions
        pairs = list(zip(_resized(left, width), _resized(right, width), strict=True))
        if node.op == expr.Binary.Op.BIT_XOR:
            return [a ^ b for a, b in pairs]
        if node.op in (expr.Binary.Op.BIT_AND, expr.Binary.Op.LOGIC_AND):
            return [_required(conditions.all_of(pair), node) for pair in pairs]
        if node.op in (expr.Binary.Op.BIT_OR, expr.Binary.Op.LOGIC_OR):
            return [_required(conditions.any_of(pair), node) for pair in pairs]
        if node.op in _EQUALITIES:
            differs = self._truth([a ^ b for a, b in pairs], node)
            return [differs ^ ALWAYS if node.op == expr.Binary.Op.EQUAL else differs]
        if node.op in _ORDERS and None not in (numbers := list(map(conditions.number, (left, right)))):
            return [Parity(0, int(_ORDERS[node.op](*numbers)))]
        raise _no_parity(node)

    def _truth(self, bits: Bits, source: object) -> Parity:
        return _required(self._conditions.any_of(bits), source)

    def is_one_of(self, target: Clbit | ClassicalRegister | expr.Expr, numbers: Iterable[int], scope: Scope) -> Parity:
        """Whether a switch's target has one of a case's values."""
        bits = self._value(target, scope) if isinstance(target, expr.Expr) else self._stored(target, scope)
        return sum_of(_required(self._conditions.equals(bits, int(number)), target) for number in numbers)


def _clbits(node: expr.Expr) -> list[Clbit]:
    if not isinstance(node, expr.Var) or node.standalone:
        return []
    return [node.var] if isinstance(node.var, Clbit) else list(node.var)


def _resized(bits: Bits, width: int) -> Bits:
    return bits[:width] + [NEVER] * (width - len(bits))


def _required(parity: Parity | None, source: object) -> Parity:
    if parity is None:
        raise _no_parity(source)
    return parity


def _no_parity(source: object) -> InputError:
    return InputError(f"the classical control on {shorten(source)} is not a parity of outcomes")
