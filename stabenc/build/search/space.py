"""What a search works on, in the form that its kernels take.

A *state* is an array with one column a Pauli operator, so that loops over operators vectorize: its X words, its Z
words, its weight, and a hash of its kind and weight. Stabilizers come first, then any pinned logical Xs, then their Zs.
Costs are integers, so that a seed gives the same circuit on every machine.

Kernels add an estimate of their time to a *meter*, and searches end by that and not by a clock. So the numbers in
those estimates, like those in the hashes, decide which circuit a seed gives.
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

NOT_CSS = -1  # In place of a number of X checks.
NO_OPERATOR = -1
SPARE_BITS = 20  # A hash is shifted down by this, to leave room for a sum of many or for a number beside it.
QUBIT_MASK = (1 << 18) - 1  # A packed move has 18 bits for each qubit, above 2 for each letter.

# The rows of a space's scratch memory.
SUPPORT = 0  # The QubitMask of the operator that is being weighed.
TREE, GAPS = 1, 2  # Its qubits as a list, and the distance of each from the spanning tree so far.
PENDING, IS_PENDING = 3, 4  # The queue of operators that may have a lighter product, and a flag for each operator.
PRODUCT_SIZES = 5  # For each operator, the size of its product with the one in hand.
OWNER = 6  # For each qubit, the finished operator that sits on it, or NO_OPERATOR.
_SCRATCH_ROWS = 7

_SMALL_DEVICE = 16  # Qubits. With fewer, there are few supports to remember.
_SMALL_CACHE, _LARGE_CACHE = 1 << 14, 1 << 18


class Space(NamedTuple):
    """The data that stay the same from one state of a search to the next, and the search's working memory."""

    n: int
    stabilizers: int
    x_checks: int  # The first so many stabilizers are X checks, and every move is a CX; or NOT_CSS.
    cost: Ints  # By weight.
    emphasis: Ints  # For each operator, a factor on its cost.
    distance: Distances  # Between qubits on a device; empty where every pair is coupled.
    couplers: Ints  # Rows (a, b).
    tolls: Ints  # By pair of qubits, what a move between them adds to the cost of a path; usually empty.
    known_weights: Ints  # A cache for devices: the high bits of a support's hash, and its weight in the SPARE_BITS.
    scratch: Ints
    meter: Ints  # Work done, in units of about two nanoseconds.


def new_space(n: int, stabilizers: int, x_checks: int, *, cost: Ints, emphasis: Ints, distance: Ints | None) -> Space:
    """Returns a space with scratch memory of its own. Each thread needs one."""
    if distance is None:
        distances = np.zeros((0, 0), np.int32)
        cache_size = 1
    else:
        distances = np.ascontiguousarray(distance, np.int32)
        cache_size = _SMALL_CACHE if n < _SMALL_DEVICE else _LARGE_CACHE
    return Space(
        n=n,
        stabilizers=stabilizers,
        x_checks=x_checks,
        cost=cost,
        emphasis=emphasis,
        distance=distances,
        couplers=np.ascontiguousarray(np.argwhere(np.triu(distances == 1))),
        tolls=np.zeros((0, 0), np.int64),
        known_weights=np.zeros(cache_size, np.int64),
        scratch=np.zeros((_SCRATCH_ROWS, max(n, len(emphasis)) + 2), np.int64),
        meter=np.zeros(1, np.int64),
    )


@helper
def pack_move(a: int, b: int, p: int, q: int) -> int:
    """Returns as one integer the move that applies letter q to qubit b where letter p on qubit a is -1."""
    return (a << 22) | (b << 4) | (p << 2) | q


@helper
def unpack_move(move: int) -> tuple[int, int, int, int]:
    """Returns the (a, b, p, q) that `pack_move` was given."""
    return (move >> 22) & QUBIT_MASK, (move >> 4) & QUBIT_MASK, (move >> 2) & 3, move & 3


def move_table(moves: Moves) -> Ints:
    """Returns packed moves as rows (a, b, p, q)."""
    return np.stack(unpack_move(moves), axis=1)  # type: ignore[arg-type]


def renumbered(moves: Moves, new_number: Ints) -> Moves:
    """Returns the same moves, with each qubit i replaced by `new_number[i]`."""
    a, b, p, q = move_table(moves).T
    return pack_move(new_number[a], new_number[b], p, q)  # type: ignore[arg-type, return-value]


@helper
def half_words(state: State) -> int:
    """Returns how many X words a state has, which is also the row of its first Z word."""
    return (len(state) + WEIGHT) >> 1


@helper
def letter_at(state: State, operator: int, qubit: int) -> int:
    half, word, bit = half_words(state), qubit >> 6, qubit & 63
    return ((state[word, operator] >> bit) & 1) | (((state[half + word, operator] >> bit) & 1) << 1)


@helper
def toll_of(space: Space, a: int, b: int) -> int:
    """Returns what a move between the qubits adds to the cost of a path."""
    return space.tolls[a, b] if len(space.tolls) else 0


@helper
def cost_of(space: Space, operator: int, weight: int) -> int:
    """Returns what the operator would add to a state's cost if it had this weight."""
    return space.cost[weight] * space.emphasis[operator]
