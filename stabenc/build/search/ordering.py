"""Reordering moves. Two moves commute if they have the same letter on each qubit that they share."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from stabenc.build.search.space import Moves, move_table, pack_move, unpack_move
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import kernel

Item = TypeVar("Item")

_LOOK_BACK = 255  # Layers, and a mask. Looking further back for a gap gains next to nothing.


@kernel
def _earliest_layers(moves: Moves, n: int) -> Ints:
    """Puts each move in the first layer where its qubits are free, after all earlier ones that it clashes with."""
    after = np.zeros((n, 4), np.int64)  # By qubit and letter, the first layer past every other letter's moves.
    taken = np.zeros((n, _LOOK_BACK + 1), np.int64)  # The latest layers in use, in a ring.
    top = np.zeros(n, np.int64)
    layers = np.empty(len(moves), np.int64)
    for index in range(len(moves)):
        a, b, p, q = unpack_move(moves[index])
        layer = max(after[a, p], after[b, q], top[a] - _LOOK_BACK, top[b] - _LOOK_BACK, 1)
        while taken[a, layer & _LOOK_BACK] == layer or taken[b, layer & _LOOK_BACK] == layer:
            layer += 1
        layers[index] = layer
        for qubit, own in ((a, p), (b, q)):
            taken[qubit, layer & _LOOK_BACK] = layer
            top[qubit] = max(top[qubit], layer)
            for letter in range(1, 4):
                if letter != own:
                    after[qubit, letter] = max(after[qubit, letter], layer + 1)
    return layers


def shallowest_order(moves: Moves, n: int) -> tuple[Ints, Ints]:
    """Returns the same Clifford in as few layers as packing from both ends finds, and each move's layer, from 1."""
    for _ in range(2):
        moves = moves[::-1].copy()
        layers = _earliest_layers(moves, n)
        order = layers.argsort(kind="stable")
        moves, layers = moves[order], layers[order]
    return moves, layers


@kernel
def without_consequences(moves: Moves, n: int, dropped: Ints) -> Ints:
    """Leaves out the moves flagged in `dropped`, and every later one that cannot be moved ahead of those."""
    letters_dropped = np.zeros(n, np.int64)
    kept = np.empty(len(moves), np.int64)
    count = 0
    for index in range(len(moves)):
        a, b, p, q = unpack_move(moves[index])
        if dropped[index] or letters_dropped[a] & ~(1 << p) or letters_dropped[b] & ~(1 << q):
            letters_dropped[a] |= 1 << p
            letters_dropped[b] |= 1 << q
        else:
            kept[count] = moves[index]
            count += 1
    return kept[:count]


def in_few_layers(table: Ints, n: int) -> Ints:
    """Returns moves that are rows (a, b, p, q) in their `shallowest_order`."""
    return move_table(shallowest_order(pack_move(*table.T), n)[0])  # type: ignore[arg-type]


def first_fit_order(items: Sequence[Item], qubits_of: Callable[[Item], Sequence[int]]) -> list[Item]:
    """Sorts distinct items that commute by layer, giving each in turn the first layer in which its qubits are free."""
    busy, layer_of = Counter[int](), {}  # Layers are bits.
    for item in items:
        qubits, taken = qubits_of(item), 0
        for qubit in qubits:
            taken |= busy[qubit]
        layer_of[item] = ~taken & (taken + 1)
        for qubit in qubits:
            busy[qubit] |= layer_of[item]
    return sorted(items, key=layer_of.__getitem__)
