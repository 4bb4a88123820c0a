"""The arithmetic in the parameters of OpenQASM's gates."""

import ast
import math
import operator
import warnings
from collections.abc import Callable

from stabenc.errors import InputError, shorten

_CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e}
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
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


def evaluate(expressions: str, variables: dict[str, float]) -> tuple[float, ...]:
    """The values of comma-separated expressions. Python's parser reads them, and only arithmetic is carried out."""

    def value(node: ast.expr) -> float:
        if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
            return float(node.value)
        if isinstance(node, ast.Name):
            return {**_CONSTANTS, **variables}[node.id.replace("lambda_", "lambda")]
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.UnaryOp):
            return _OPERATORS[type(node.op)](value(node.operand))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            return _FUNCTIONS[node.func.id](*map(value, node.args))
        raise ValueError

    if not expressions.strip():
        return ()
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(f"[{expressions.replace('^', '**').replace('lambda', 'lambda_')}]", mode="eval").body
        values = tuple(map(value, tree.elts)) if isinstance(tree, ast.List) else (math.nan,)
    except (SyntaxError, ValueError, KeyError, TypeError, ArithmeticError, RecursionError, MemoryError):
        values = (math.nan,)
    if not all(abs(angle) < 1e6 for angle in values):
        raise InputError(f"cannot work out the angles '{shorten(expressions)}'")
    return values
