"""The arithmetic in OpenQASM's angles, indices and loops. Its versions disagree on what / and ^ mean."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from functools import lru_cache

from stabenc.base.errors import InputError, shorten

Number = int | float

_CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e, "ℇ": math.e}
_OPERATORS: dict[type, Callable[..., Number]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "sqrt": math.sqrt,
    "arcsin": math.asin,
    "arccos": math.acos,
    "arctan": math.atan,
}
NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
_ALLOWED = re.compile(r"[\w\s.,()+\-*/%^<>=!]*")
_LEADING_ZEROS = re.compile(r"(?<![\w.])0+(?=[0-9])")
_LARGEST_ANGLE = 1e6
_LARGEST_WHOLE = 2**53
_LONGEST = 10_000
_UNREADABLE = (SyntaxError, ValueError, KeyError, TypeError, ArithmeticError, RecursionError, MemoryError)


@lru_cache(maxsize=4096)
def _parsed(expressions: str) -> tuple[list[ast.expr], dict[str, str]]:
    """Returns Python's syntax trees, and the name behind each stand-in. Some names are Python's keywords."""
    stand_ins: dict[str, str] = {}
    text = NAME.sub(lambda name: stand_ins.setdefault(name[0], f"v{len(stand_ins)}"), expressions)
    if len(expressions) > _LONGEST or not _ALLOWED.fullmatch(text):
        raise ValueError
    with warnings.catch_warnings(action="ignore"):
        tree = ast.parse(f"[{_LEADING_ZEROS.sub('', text)}]", mode="eval").body
    if not isinstance(tree, ast.List):
        raise ValueError
    return tree.elts, {stand_in: name for name, stand_in in stand_ins.items()}


class Arithmetic:
    """The evaluator of a program's arithmetic.

    `version` is None until the program shows which it is. `constants` include the variables of running loops.
    """

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.version: int | None = None
        self.constants: dict[str, Number] = {}
        self._warn = warn

    def values(self, expressions: str, variables: Mapping[str, Number] | None = None) -> list[Number]:
        """Evaluates comma-separated expressions, in `variables` if those are given, and otherwise in the constants."""
        if "^" in expressions and self._known_version("^") == 2:
            expressions = expressions.replace("^", "**")
        try:
            nodes, names = _parsed(expressions)
            return [self._value(node, names, self.constants if variables is None else variables) for node in nodes]
        except _UNREADABLE:
            raise InputError(f"cannot work out '{shorten(expressions)}'") from None

    def angles(self, expressions: str, variables: Mapping[str, Number] | None = None) -> tuple[float, ...]:
        values = self.values(expressions, variables) if expressions else []
        if not all(abs(value) < _LARGEST_ANGLE for value in values):
            raise InputError(f"cannot work out '{shorten(expressions)}' closely enough, as it is too large")
        return tuple(map(float, values))

    def number(self, expression: str, variables: Mapping[str, Number] | None = None) -> Number:
        values = self.values(expression, variables)
        if len(values) != 1 or not abs(values[0]) < _LARGEST_WHOLE:
            raise InputError(f"cannot work out '{shorten(expression)}' as one number")
        return values[0]

    def whole_number(self, expression: str, variables: Mapping[str, Number] | None = None) -> int:
        value = self.number(expression, variables)
        if not isinstance(value, int):
            raise InputError(f"'{shorten(expression)}' is not a whole number")
        return int(value)

    def _known_version(self, what: str) -> int:
        if self.version is None:
            raise InputError(f"OpenQASM 2 and 3 disagree on {what}, and the file has no OPENQASM line to say which")
        return self.version

    def _value(self, node: ast.expr, names: dict[str, str], variables: Mapping[str, Number]) -> Number:
        if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
            return node.value
        if isinstance(node, ast.Name):
            name = names[node.id]
            return variables[name] if name in variables else _CONSTANTS[name]
        if isinstance(node, ast.UnaryOp):
            return _OPERATORS[type(node.op)](self._value(node.operand, names, variables))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and not node.keywords:
            return _FUNCTIONS[names[node.func.id]](*(self._value(each, names, variables) for each in node.args))
        if isinstance(node, ast.Compare) and len(node.ops) == 1:
            left, right = (self._value(each, names, variables) for each in (node.left, node.comparators[0]))
            return _OPERATORS[type(node.ops[0])](left, right)
        if isinstance(node, ast.BinOp):
            left, right = (self._value(each, names, variables) for each in (node.left, node.right))
            return self._binary(type(node.op), left, right)
        raise ValueError

    def _binary(self, kind: type, left: Number, right: Number) -> Number:
        if isinstance(left, int) and isinstance(right, int) and kind not in _OPERATORS:
            return self._of_integers(kind, left, right)
        if kind is ast.Div:
            return left / right
        return math.pow(left, right) if kind is ast.Pow else _OPERATORS[kind](left, right)

    def _of_integers(self, kind: type, left: int, right: int) -> Number:
        if kind is ast.BitXor:
            return left ^ right
        if kind is ast.Pow:
            power = math.pow(left, right)
            return left**right if right >= 0 and abs(power) < _LARGEST_WHOLE else power
        if kind not in (ast.Div, ast.Mod):
            raise ValueError
        quotient, remainder = divmod(left, right)
        if remainder and self._known_version(f"{left}/{right}") == 2 and kind is ast.Div:
            return left / right
        if remainder and min(left, right) < 0:
            raise InputError(f"readers of OpenQASM 3 disagree on how the whole number {left} is divided by {right}")
        if remainder and kind is ast.Div:
            self._warn(f"OpenQASM 3 divides whole numbers without a fraction, so {left}/{right} is {quotient}")
        return quotient if kind is ast.Div else remainder
