"""What a search works on, in the form that its kernels take.

A *state* is an array with one column a Pauli operator, so that loops over operators vectorize: its X words, its Z
words, its weight, and a hash of its kind and weight. Stabilizers come first, then any pinned logical Xs, then their Zs.
Costs are integers, so that a seed gives the same circuit on every machine.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper

State = Ints
WEIGHT, LABEL = -2, -1  # A state's last two rows, so `state[:WEIGHT]` is its words.
Moves = Ints  # Each as `pack_move` gives it, in the order in which a decoder applies them.
QubitMask = Ints  # A bit for each qubit, in words of 64.
Distances = NDArray[np.int32]

# The rows of a space's scratch memory.
SUPPORT = 0  # The QubitMask of the operator that is being weighed.
TREE, GAPS = 1, 2  # Its qubits as a list, and the distance of each from the spanning tree so far.
PENDING, IS_PENDING = 3, 4  # The queue of operators that may have a lighter product, and a flag for each operator.
PRODUCT_SIZES = 5  # For each operator, the size of its product with the one in hand.
OWNER = 6  # For each qubit, the finished operator that sits on it, or -1.
_SCRATCH_ROWS = 7


class Space(NamedTuple):
    n: int
    stabilizers: int
    x_checks: int  # The first so many stabilizers are X checks, and every move is a CX; -1 for any moves.
    cost: Ints  # By weight.
    emphasis: Ints  # For each operator, a factor on its cost.
    distance: Distances  # Between qubits on a device; empty where every pair is coupled.
    couplers: Ints  # Rows (a, b).
    tolls: Ints  # By pair of qubits, what a move between them adds to the cost of a path; usually empty.
    known_weights: Ints  # A cache for devices: the high bits of a support's hash, and its weight in the low 20.
    scratch: Ints
    meter: Ints  # Work done, in units of about two nanoseconds.


def new_space(n: int, stabilizers: int, x_checks: int, cost: Ints, emphasis: Ints, distance: Ints | None) -> Space:
    """A space has scratch memory of its own, so each thread needs one."""
    distances = np.zeros((0, 0), np.int32) if distance is None else np.ascontiguousarray(distance, np.int32)
    couplers = np.ascontiguousarray(np.argwhere(np.triu(distances == 1)))
    cache = np.zeros(1 if distance is None else 1 << (14 if n < 16 else 18), np.int64)
    scratch = np.zeros((_SCRATCH_ROWS, max(n, len(emphasis)) + 2), np.int64)
    tolls, meter = np.zeros((0, 0), np.int64), np.zeros(1, np.int64)
    return Space(n, stabilizers, x_checks, cost, emphasis, distances, couplers, tolls, cache, scratch, meter)


@helper
def mix(left: int, right: int) -> int:
    """A non-negative hash of two integers, with the finalizer of SplitMix64."""
    value = (np.uint64(left) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(right)
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((value ^ (value >> np.uint64(31))) >> np.uint64(2))  # type: ignore[return-value]


@helper
def pack_move(a: int, b: int, p: int, q: int) -> int:
    return (a << 22) | (b << 4) | (p << 2) | q


@helper
def unpack_move(move: int) -> tuple[int, int, int, int]:
    return (move >> 22) & 0x3FFFF, (move >> 4) & 0x3FFFF, (move >> 2) & 3, move & 3


def move_table(moves: Moves) -> Ints:
    """Packed moves as rows (a, b, p, q)."""
    return np.stack(unpack_move(moves), axis=1)  # type: ignore[arg-type]


def renumbered(moves: Moves, new_number: Ints) -> Moves:
    a, b, p, q = move_table(moves).T
    return pack_move(new_number[a], new_number[b], p, q)  # type: ignore[arg-type, return-value]


@helper
def half_words(state: State) -> int:
    """How many X words a state has, which is also the row of its first Z word."""
    return (len(state) + WEIGHT) >> 1


@helper
def letter_at(state: State, operator: int, qubit: int) -> int:
    half, word, bit = half_words(state), qubit >> 6, qubit & 63
    return ((state[word, operator] >> bit) & 1) | (((state[half + word, operator] >> bit) & 1) << 1)


@helper
def toll_of(space: Space, a: int, b: int) -> int:
    return space.tolls[a, b] if len(space.tolls) else 0


@helper
def cost_of(space: Space, operator: int, weight: int) -> int:
    return space.cost[weight] * space.emphasis[operator]
