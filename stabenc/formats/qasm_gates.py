"""The standard gates of OpenQASM 2 as Stim gates, and the arithmetic in their parameters."""

import ast
import math
import operator
import warnings
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from stabenc.errors import InputError, shorten
from stabenc.formats.clifford import PAULIS, Template, clifford_template

_FIXED = {
    "id": "I",
    "i": "I",
    "x": "X",
    "y": "Y",
    "z": "Z",
    "h": "H",
    "s": "S",
    "sdg": "S_DAG",
    "sx": "SQRT_X",
    "sxdg": "SQRT_X_DAG",
}
_FIXED_PAIRS = {"cx": "CX", "CX": "CX", "cy": "CY", "cz": "CZ", "swap": "SWAP", "iswap": "ISWAP"}
NON_CLIFFORD = {"t": 1, "tdg": 1, "ch": 2, "csx": 2, "ccx": 3, "cswap": 3, "rccx": 3, "rc3x": 4, "c3x": 4, "c4x": 5}


def _rotation(word: str) -> Callable[[float], Any]:
    axis = PAULIS[word] if len(word) == 1 else np.kron(PAULIS[word[0]], PAULIS[word[1]])
    return lambda angle: math.cos(angle / 2) * np.eye(len(axis)) - 1j * math.sin(angle / 2) * axis


def _u3(theta: float, phi: float, lam: float) -> Any:
    return _phase(phi) @ _rotation("Y")(theta) @ _phase(lam)


def _phase(angle: float) -> Any:
    return np.diag([1, np.exp(1j * angle)])


def _controlled(gate: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *angles: np.kron(np.diag([1, 0]), np.eye(2)) + np.kron(np.diag([0, 1]), gate(*angles))


# Each has its numbers of parameters and of qubits, and its matrix.
_PARAMETRIC: dict[str, tuple[int, int, Callable[..., Any]]] = {
    **dict.fromkeys(("U", "u", "u3"), (3, 1, _u3)),
    **dict.fromkeys(("u1", "p"), (1, 1, _phase)),
    **dict.fromkeys(("cu1", "cp"), (1, 2, _controlled(_phase))),
    **{f"r{word.lower()}": (1, len(word), _rotation(word)) for word in ("X", "Y", "Z", "XX", "YY", "ZZ")},
    **{f"cr{letter.lower()}": (1, 2, _controlled(_rotation(letter))) for letter in "XYZ"},
    "u0": (1, 1, lambda _: np.eye(2)),
    "u2": (2, 1, lambda phi, lam: _u3(math.pi / 2, phi, lam)),
    "cu3": (3, 2, _controlled(_u3)),
    "cu": (4, 2, _controlled(lambda theta, phi, lam, gamma: np.exp(1j * gamma) * _u3(theta, phi, lam))),
}

SIGNATURES = {
    **dict.fromkeys(_FIXED, (0, 1)),
    **dict.fromkeys(_FIXED_PAIRS, (0, 2)),
    **{name: (0, qubits) for name, qubits in NON_CLIFFORD.items()},
    **{name: entry[:2] for name, entry in _PARAMETRIC.items()},
}


@lru_cache(maxsize=1024)
def standard_gate(name: str, angles: tuple[float, ...]) -> Template | None:
    """None for a gate that is not Clifford."""
    if name in _PARAMETRIC:
        return clifford_template(_PARAMETRIC[name][2](*angles))
    if name in _FIXED_PAIRS:
        return ((_FIXED_PAIRS[name], (0, 1)),)
    return ((_FIXED[name], (0,)),) if name in _FIXED else None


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
    "sqrt": math.sqrt,
}


def evaluate(expressions: str, variables: dict[str, float]) -> tuple[float, ...]:
    """The values of comma-separated expressions. Python's parser reads them, and only arithmetic is carried out."""

    def value(node: ast.expr) -> float:
        if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
            return float(node.value)
        if isinstance(node, ast.Name):
            return {"pi": math.pi, **variables}[node.id.replace("lambda_", "lambda")]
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
