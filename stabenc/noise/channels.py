"""The text of Stim's noise channels."""

import math
import re
import warnings
from collections.abc import Iterable, Sequence
from itertools import product

from stabenc.base.errors import StabencWarning
from stabenc.circuits.operations import Operation
from stabenc.circuits.steps import stim_line

FULLY_MIXING = 0.75  # The rate of depolarizing that leaves one qubit wholly random.
WIDEST = 6  # Qubits of one operation, which has 4 to that power of faults.
_HEAD = re.compile(r"\w+(?:\[[^\]]*\])?")


def fully_mixing(size: int) -> float:
    """Returns the rate of depolarizing that leaves so many qubits wholly random."""
    return 1 - 4.0**-size


def flip(p: float, basis: str, qubits: Iterable[int]) -> str:
    """Returns the channel that flips each qubit in the basis "X", "Y" or "Z"."""
    return stim_line(f"{'Z' if basis == 'X' else 'X'}_ERROR({p!r})", qubits)


def depolarize_each(p: float, qubits: Iterable[int]) -> str:
    """Returns the channel that depolarizes each qubit by itself."""
    return stim_line(f"DEPOLARIZE1({p!r})", qubits)


def depolarize(p: float, qubits: Sequence[int], tag: str = "") -> list[str]:
    """Returns the channels that give the qubits together one of all their Paulis, with chance p in all.

    Stim has no such channel past two qubits. Each Pauli then has one of its own, and together they are exactly that.
    """
    size, tag = len(qubits), f"[{tag}]" if tag else ""
    if size <= 2:
        return [stim_line(f"DEPOLARIZE{size}{tag}({p!r})", qubits)]
    mixed = p / fully_mixing(size)
    each = 0.5 if mixed >= 1 else -math.expm1(math.log1p(-mixed) * 2 / 4**size) / 2
    lines = []
    for letters in list(product("IXYZ", repeat=size))[1:]:
        factors = (f"{letter}{qubit}" for letter, qubit in zip(letters, qubits, strict=True) if letter != "I")
        lines.append(f"E{tag}({each!r}) {' '.join(factors)}")
    return lines


def decay(relaxing: float, dephasing: float, qubit: int) -> list[str]:
    """Returns the Pauli twirl of waiting for these multiples of T1 and Tphi. It stops at a wholly random qubit."""
    x_or_y, phase = min(relaxing / 4, 0.25), min(dephasing / 2, 0.25)
    return [f"PAULI_CHANNEL_1({x_or_y!r}, {x_or_y!r}, {phase!r}) {qubit}"] if x_or_y or phase else []


def with_flipped_outcome(measurement: Operation, p: float, tag: str = "") -> str:
    """Returns the text of a measurement whose outcome is wrong with chance p."""
    text, tag = str(measurement), f"[{tag}]" if tag else ""
    return _HEAD.sub(lambda head: f"{head[0]}{tag}({p!r})", text, count=1) if p else text


def depolarize_operation(p: float, operation: Operation) -> list[str]:
    """Returns `depolarize` on its qubits. Where they are too many, each is depolarized alone, with a warning."""
    if len(operation.qubits) <= WIDEST:
        return depolarize(p, operation.qubits)
    cause = f"past {WIDEST} qubits, the faults of one {operation.name} are too many to list"
    effect = "so each of its qubits is depolarized by itself, and the circuit may seem to tolerate more than it does"
    warnings.warn(f"{cause}, {effect}", StabencWarning, stacklevel=2)
    return [depolarize_each(min(p, FULLY_MIXING), operation.qubits)]
