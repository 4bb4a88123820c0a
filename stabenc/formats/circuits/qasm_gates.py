"""The gates that OpenQASM's qelib1.inc and stdgates.inc define, and those of Quantinuum's hqslib1.inc."""

import math
from collections.abc import Callable
from functools import lru_cache, reduce

import numpy as np

from stabenc.base.errors import InputError
from stabenc.formats.circuits.clifford import HADAMARD, PAULIS, GateAction, Matrix, action_of, named, with_control

STIM_NAMES = {
    **{name: name.upper() for name in ("x", "y", "z", "h", "s", "cx", "cy", "cz", "swap", "iswap")},
    "id": "I",
    "i": "I",
    "sdg": "S_DAG",
    "sx": "SQRT_X",
    "sxdg": "SQRT_X_DAG",
    "CX": "CX",
    "ZZ": "SQRT_ZZ",
}
_ON_MANY_QUBITS = {"ccx": 3, "cswap": 3, "rccx": 3, "rc3x": 4, "c3x": 4, "c3sqrtx": 4, "c4x": 5}  # None is Clifford.
_HIGHEST_POWER = 1e9
_ROOT_OF_X = np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2


def _rotation(word: str) -> Callable[[float], Matrix]:
    axis = reduce(np.kron, [PAULIS[letter] for letter in word])
    return lambda angle: math.cos(angle / 2) * np.eye(len(axis)) - 1j * math.sin(angle / 2) * axis


def _u3(theta: float, phi: float, lam: float) -> Matrix:
    return _phase(phi) @ _rotation("Y")(theta) @ _phase(lam)


def _phase(angle: float) -> Matrix:
    return np.diag([1, np.exp(1j * angle)])


def _controlled(gate: Callable[..., Matrix]) -> Callable[..., Matrix]:
    return lambda *angles: with_control(gate(*angles))


# Each has its numbers of parameters and of qubits, and its matrix.
_MATRICES: dict[str, tuple[int, int, Callable[..., Matrix]]] = {
    **dict.fromkeys(("U", "u", "u3"), (3, 1, _u3)),
    **dict.fromkeys(("u1", "p", "phase"), (1, 1, _phase)),
    **dict.fromkeys(("cu1", "cp", "cphase"), (1, 2, _controlled(_phase))),
    **{f"r{word.lower()}": (1, len(word), _rotation(word)) for word in ("X", "Y", "Z", "XX", "YY", "ZZ", "ZX")},
    **{f"cr{letter.lower()}": (1, 2, _controlled(_rotation(letter))) for letter in "XYZ"},
    **dict.fromkeys(("u0", "delay"), (1, 1, lambda _: np.eye(2))),
    **dict.fromkeys(("U1q", "r"), (2, 1, lambda theta, phi: _u3(theta, phi - math.pi / 2, math.pi / 2 - phi))),
    "u2": (2, 1, lambda phi, lam: _u3(math.pi / 2, phi, lam)),
    "cu3": (3, 2, _controlled(_u3)),
    "cu": (4, 2, _controlled(lambda theta, phi, lam, gamma: np.exp(1j * gamma) * _u3(theta, phi, lam))),
    "t": (0, 1, lambda: _phase(math.pi / 4)),
    "tdg": (0, 1, lambda: _phase(-math.pi / 4)),
    "ch": (0, 2, lambda: with_control(HADAMARD)),
    "csx": (0, 2, lambda: with_control(_ROOT_OF_X)),
    "cs": (0, 2, lambda: with_control(_phase(math.pi / 2))),
    "csdg": (0, 2, lambda: with_control(_phase(-math.pi / 2))),
    "ecr": (0, 2, lambda: (np.kron(PAULIS["X"], PAULIS["I"]) - np.kron(PAULIS["Y"], PAULIS["X"])) / math.sqrt(2)),
    "Rz": (1, 1, _rotation("Z")),
    "RZZ": (1, 2, _rotation("ZZ")),
    "Rxxyyzz": (3, 2, lambda x, y, z: _rotation("XX")(x) @ _rotation("YY")(y) @ _rotation("ZZ")(z)),
}

SIGNATURES = {
    **{name: (0, named(gate).stim.count("{")) for name, gate in STIM_NAMES.items()},  # type: ignore[union-attr]
    **{name: (0, qubits) for name, qubits in _ON_MANY_QUBITS.items()},
    **{name: entry[:2] for name, entry in _MATRICES.items()},
}

# A control turns a global phase into a gate, and the versions of OpenQASM agree on the phase of these alone.
_EXACT = {"x": PAULIS["X"], "y": PAULIS["Y"], "z": PAULIS["Z"], "h": HADAMARD, "id": PAULIS["I"], "sx": _ROOT_OF_X}
_EXACT |= {"s": _phase(math.pi / 2), "sdg": _phase(-math.pi / 2)}
_EXACT_WITH_ANGLES = ("p", "phase", "rx", "ry", "rz", "t", "tdg")


@lru_cache(maxsize=4096)
def standard_gate(name: str, angles: tuple[float, ...]) -> GateAction:
    """The action of a gate in SIGNATURES, at these angles."""
    if name in _MATRICES:
        return action_of(_MATRICES[name][2](*angles).astype(complex))
    return named(STIM_NAMES[name]) if name in STIM_NAMES else GateAction(None)


def modified(
    action: GateAction, name: str, angles: tuple[float, ...] | None, modifiers: list[tuple[str, float]]
) -> GateAction:
    """The gate under inv, pow, ctrl and negctrl, listed outermost first. `angles` is None for a defined gate."""
    matrix = action.unitary()
    if any(kind.endswith("ctrl") for kind, _ in modifiers):
        if angles is None or not (name in _EXACT or name in _EXACT_WITH_ANGLES):
            raise InputError(f"ctrl @ {name} depends on a global phase that OpenQASM's versions do not agree on")
        matrix = _EXACT[name] if name in _EXACT else _MATRICES[name][2](*angles)
    if math.prod(max(abs(amount), 1) for _, amount in modifiers) > _HIGHEST_POWER:
        raise InputError(f"the power of {name} is too high to be worked out closely enough")
    for kind, amount in reversed(modifiers):
        if matrix is None or (kind.endswith("ctrl") and (amount != 1 or len(matrix) > 2)):
            return GateAction(None)
        if kind.endswith("ctrl"):
            matrix = with_control(matrix, int(kind == "ctrl"))
        elif kind == "inv" or amount == int(amount):
            matrix = np.linalg.matrix_power(matrix, -1 if kind == "inv" else int(amount))
        else:
            raise InputError(f"pow({amount:g}) @ {name} is not read; only whole powers are")
    return GateAction(None) if matrix is None else action_of(matrix.astype(complex))
