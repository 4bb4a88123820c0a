"""Circuits as arrays with one (gate, qubit, second qubit) row a gate, and writing them as Stim circuits.

Gates 0 to 23 are the one-qubit Cliffords. Gate CONTROLLED + letter is CX, CZ or CY.
"""

from collections.abc import Iterable

import numpy as np
import stim
from numpy.typing import NDArray

from stabenc.gf2.bits import Bits, Ints
from stabenc.kernels.jit import helper, quick_kernel

Gates = NDArray[np.int32]

ONE_QUBIT_NAMES = (
    *("I", "X", "Y", "Z", "H", "S", "S_DAG", "SQRT_X", "SQRT_X_DAG", "SQRT_Y", "SQRT_Y_DAG", "H_XY", "H_YZ"),
    *("H_NXY", "H_NXZ", "H_NYZ", "C_XYZ", "C_NXYZ", "C_XNYZ", "C_XYNZ", "C_ZYX", "C_NZYX", "C_ZNYX", "C_ZYNX"),
)
NAMES = (*ONE_QUBIT_NAMES, "CX", "CZ", "CY")
GATE = {name: gate for gate, name in enumerate(NAMES)}
CONTROLLED = len(ONE_QUBIT_NAMES) - 1

TABLEAUS = [stim.Tableau.from_named_gate(name) for name in ONE_QUBIT_NAMES]
_BY_IMAGES = {(str(tableau.x_output(0)), str(tableau.z_output(0))): gate for gate, tableau in enumerate(TABLEAUS)}

# By letter and sign bit, the gate that turns |0> into the +1 eigenstate.
PREPARE = np.array(
    [[GATE[name] for name in pair] for pair in (("I", "I"), ("H", "SQRT_Y_DAG"), ("I", "X"), ("SQRT_X_DAG", "SQRT_X"))]
)

_NEW_LINE, _SPACE, _ZERO, _IDENTITY = b"\n 0I"
_TARGET_BYTES = 8  # A space and up to seven digits.
_LONGEST_NAME = 11
NAME_BYTES = np.array([list(name.encode().ljust(_LONGEST_NAME, b"\0")) for name in NAMES], np.uint8)


def gate_with_images(x_image: object, z_image: object) -> int:
    """The one-qubit gate that turns X and Z into these signed Paulis, such as "+Z" and "-Y"."""
    return _BY_IMAGES[str(x_image), str(z_image)]


def gate_of(tableau: stim.Tableau) -> int:
    """The number of the one-qubit gate with this tableau."""
    return gate_with_images(tableau.x_output(0), tableau.z_output(0))


def gate_array(gates: Iterable[tuple[int, int, int]]) -> Gates:
    """Returns a gate array from rows of a gate's number and its qubits. A one-qubit gate's second is not read."""
    return np.array(list(gates), np.int32).reshape(-1, 3)


@helper
def _write_target(text: Bits, end: int, qubit: int, spelled: Bits, lengths: Ints) -> int:
    for index in range(_TARGET_BYTES):  # A fixed length compiles to one store; the excess is overwritten.
        text[np.uint64(end + index)] = spelled[np.uint64(qubit), index]
    return end + lengths[qubit]


@quick_kernel
def gates_as_text(gates: Gates, n: int, names: Bits) -> Bits:
    """The bytes that `to_stim` parses. `names` is `NAME_BYTES`."""
    spelled = np.full((n, _TARGET_BYTES), _SPACE, np.uint8)
    lengths = np.empty(n, np.int64)
    for qubit in range(n):
        digits = 1
        while qubit >= 10**digits:
            digits += 1
        lengths[qubit] = digits + 1
        for place in range(digits):
            spelled[qubit, digits - place] = _ZERO + qubit // 10**place % 10

    lines = 0
    for index in range(len(gates)):
        lines += index == 0 or gates[index, 0] != gates[index - 1, 0]
    text = np.empty((2 * len(gates) + n) * lengths[n - 1] + (_LONGEST_NAME + 1) * lines + 2 * _TARGET_BYTES, np.uint8)
    idle = np.ones(n, np.uint8)
    end, previous = 0, -1
    for index in range(len(gates)):
        gate = gates[index, 0]
        if gate != previous:
            previous = gate
            text[end] = _NEW_LINE
            end += 1
            for char in names[gate]:
                text[end] = char
                end += char != 0
        for column in range(1, 3 if gate > CONTROLLED else 2):
            idle[gates[index, column]] = 0
            end = _write_target(text, end, gates[index, column], spelled, lengths)
    started = False
    for qubit in range(n):
        if idle[qubit]:
            if not started:
                text[end], text[end + 1] = _NEW_LINE, _IDENTITY
                end += 2
                started = True
            end = _write_target(text, end, qubit, spelled, lengths)
    return text[:end]


def to_stim(gates: Gates, n: int) -> stim.Circuit:
    """The circuit on all n qubits: idle ones get an identity. Parsing text is 100 times faster than appending."""
    return parsed(gates_as_text(gates, n, NAME_BYTES))


def parsed(text: Bits) -> stim.Circuit:
    """Returns the Stim circuit for the bytes that `gates_as_text` gives."""
    return stim.Circuit(str(text.data, "ascii"))
