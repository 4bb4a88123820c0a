"""Changing a state: applying a move, then multiplying operators wherever that makes one lighter, which is free."""

import numpy as np

from stabenc.build.search.space import (
    IS_PENDING,
    LABEL,
    NO_OPERATOR,
    PENDING,
    PRODUCT_SIZES,
    SPARE_BITS,
    WEIGHT,
    Moves,
    QubitMask,
    Space,
    State,
    cost_of,
    half_words,
    letter_at,
    unpack_move,
)
from stabenc.build.search.weights import device_weight, load_support
from stabenc.gf2.bits import Ints, Words, X, Y, Z
from stabenc.kernels.hashing import mix
from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.jit import Part, helper, leaf, part

_OTHER_STABILIZER, _X_CHECK, _LOGICAL = range(3)  # The kinds of operator that a label tells apart.


@helper
def size_of(state: State, operator: int) -> int:
    """Returns how many qubits the operator acts on. Off a device, that is its weight."""
    half = half_words(state)
    size = 0
    for word in range(half):
        size += popcount(state[word, operator] | state[half + word, operator])
    return size


@helper
def reweigh(space: Space, state: State, operator: int) -> None:
    """Brings an operator's weight and label up to date with its letters."""
    if len(space.distance):
        load_support(space, state, operator, NO_OPERATOR)
        weight = device_weight(space)
    else:
        weight = size_of(state, operator)
    if operator >= space.stabilizers:
        kind = _LOGICAL
    elif operator < space.x_checks:
        kind = _X_CHECK
    else:
        kind = _OTHER_STABILIZER
    state[WEIGHT, operator] = weight
    state[LABEL, operator] = mix(kind, weight) >> SPARE_BITS


@helper
def multiply(space: Space, state: State, operator: int, factor: int) -> None:
    """Replaces the operator by its product with the factor."""
    for word in range(len(state) + WEIGHT):
        state[word, operator] ^= state[word, factor]
    reweigh(space, state, operator)


@helper
def mark(space: Space, operator: int, pending: int) -> int:
    """Queues an operator for `lighten`, and returns the length of the queue."""
    if space.scratch[IS_PENDING, operator]:
        return pending
    space.scratch[IS_PENDING, operator] = 1
    space.scratch[PENDING, pending] = operator
    return pending + 1


@helper
def apply_move(space: Space, state: State, move: int, pending: int) -> int:
    """Applies a move, and queues each operator that it changes."""
    a, b, p, q = unpack_move(move)
    half = half_words(state)
    xa, za, xb, zb = state[a >> 6], state[half + (a >> 6)], state[b >> 6], state[half + (b >> 6)]
    on_a, on_b = 1 << (a & 63), 1 << (b & 63)
    for operator in range(state.shape[1]):
        if ((xa[operator] | za[operator]) & on_a) | ((xb[operator] | zb[operator]) & on_b):
            u, v = letter_at(state, operator, a), letter_at(state, operator, b)
            changes_b, changes_a = u != 0 and u != p, v != 0 and v != q
            if changes_b:  # The letter's two bits multiply the mask, which spares a branch for each.
                xb[operator] ^= on_b * (q & 1)
                zb[operator] ^= on_b * (q >> 1)
            if changes_a:
                xa[operator] ^= on_a * (p & 1)
                za[operator] ^= on_a * (p >> 1)
            if changes_a or changes_b:
                reweigh(space, state, operator)
                pending = mark(space, operator, pending)
    space.meter[0] += 50 + state.shape[1]
    return pending


@helper
def product_sizes(state: State, operator: int, start: int, stop: int, sizes: Ints) -> None:
    """Fills in, for each operator from start to stop, on how many qubits its product with this one acts."""
    half = half_words(state)
    out = sizes[start:stop]
    for index in range(len(out)):
        out[index] = 0
    for word in range(half):
        x, z = state[word, operator], state[half + word, operator]
        xs, zs = state[word, start:stop], state[half + word, start:stop]
        for index in range(len(out)):
            out[index] += popcount((xs[index] ^ x) | (zs[index] ^ z))


@helper
def _overlap(state: State, left: int, right: int) -> bool:
    half = half_words(state)
    shared = 0
    for word in range(half):
        shared |= (state[word, left] | state[half + word, left]) & (state[word, right] | state[half + word, right])
    return shared != 0


@helper
def partner_range(space: Space, operator: int, count: int) -> tuple[int, int]:
    """Returns the range of operators worth multiplying with this one: in a CSS search, only those of its type."""
    if operator >= space.stabilizers:
        return 0, space.stabilizers
    if space.x_checks < 0 or count > space.stabilizers:
        return 0, count
    return (0, space.x_checks) if operator < space.x_checks else (space.x_checks, count)


@helper
def lighten(space: Space, state: State, pending: int) -> None:
    """Multiplies operators by stabilizers until none of those queued has a product that is lighter."""
    weights, sizes = state[len(state) + WEIGHT], space.scratch[PRODUCT_SIZES]
    while pending:
        pending -= 1
        operator = space.scratch[PENDING, pending]
        space.scratch[IS_PENDING, operator] = 0
        start, stop = partner_range(space, operator, state.shape[1])
        product_sizes(state, operator, start, stop, sizes)
        space.meter[0] += 30 + (stop - start) * (len(state) >> 1) // 2
        own = sizes[operator] = weights[operator]
        promising = 0  # Negative if any product is lighter than one of its factors. ORing the signs vectorizes.
        their_sizes, their_weights = sizes[start:stop], weights[start:stop]
        for index in range(len(their_sizes)):
            promising |= their_sizes[index] - max(own, their_weights[index])
        if promising >= 0:
            continue

        best_factor, lightest = -1, own
        for other in range(start, stop):
            weight = sizes[other]
            if weight >= max(own, weights[other]):
                continue
            if len(space.distance):
                if not _overlap(state, operator, other):
                    continue
                load_support(space, state, operator, other)
                weight = device_weight(space)
                space.meter[0] += 20
            if (
                weight < weights[other]
                and operator < space.stabilizers
                and (weights[other] >= own or other >= space.stabilizers)
            ):
                multiply(space, state, other, operator)
                pending = mark(space, other, pending)
            elif weight < lightest and other < space.stabilizers:
                best_factor, lightest = other, weight
        if best_factor >= 0:
            multiply(space, state, operator, best_factor)
            pending = mark(space, operator, pending)


@helper
def summarize(space: Space, state: State) -> tuple[int, bool]:
    """Returns a state's cost, and whether every operator is down to one qubit."""
    cost = excess = 0
    for operator in range(state.shape[1]):
        weight = state[WEIGHT, operator]
        cost += cost_of(space, operator, weight)
        excess |= weight - 1
    return cost, excess == 0


@helper
def fingerprint(space: Space, state: State, busy: QubitMask, sums: Ints) -> int:
    """Returns a hash that ignores how operators, qubits and letters are numbered, except for the qubits of a device.

    Good codes have many symmetries, and copies of one state under them would otherwise fill the beam.
    """
    half, entries = half_words(state), 0
    for operator in range(state.shape[1]):
        label = state[LABEL, operator]
        for word in range(half):
            x, z = state[word, operator], state[half + word, operator]
            remaining = x | z
            while remaining:
                bit = lowest_bit(remaining)
                remaining &= remaining - 1
                sums[np.uint64(64 * word + bit), np.uint64(((x >> bit) & 1) | (((z >> bit) & 1) << 1))] += label
                entries += 1
    digest = 0
    for qubit in range(space.n):
        x, z, y = sums[qubit, X], sums[qubit, Z], sums[qubit, Y]
        sums[qubit, X] = sums[qubit, Z] = sums[qubit, Y] = 0
        site = qubit if len(space.distance) else 0
        place = 2 * site + ((busy[qubit >> 6] >> (qubit & 63)) & 1)
        digest += mix(x + z + y + place, max(x, z, y) - min(x, z, y)) >> SPARE_BITS
    space.meter[0] += 3 * (entries + space.n) + state.shape[1] * half
    return digest


@helper
def copy_state(source: State, target: State) -> None:
    for word in range(len(source)):
        source_words, target_words = source[word], target[word]
        for operator in range(len(source_words)):
            target_words[operator] = source_words[operator]


@part
def replay_moves(space: Space, state: State, moves: Moves) -> None:
    """Weighs every operator afresh, lightens them all, and applies the moves."""
    pending = 0
    for operator in range(state.shape[1] - 1, -1, -1):
        reweigh(space, state, operator)
        pending = mark(space, operator, pending)
    lighten(space, state, pending)
    for move in moves:
        lighten(space, state, apply_move(space, state, move, 0))


@helper
def settle(space: Space, state: State, replay: Part) -> None:
    """Weighs every operator afresh, and lightens them all."""
    no_moves = state[0, :0]
    replay(space, state, no_moves)


@leaf
def _replay(space: Space, state: State, moves: Moves, replay: Part) -> None:
    replay(space, state, moves)


def replay(space: Space, state: State, moves: Moves) -> None:
    """Weighs a state afresh, and applies the moves to it."""
    _replay(space, state, moves, replay_moves)


def as_state(rows: Words) -> State:
    """Returns the rows as a state that has yet to be weighed."""
    return np.ascontiguousarray(np.hstack([rows, np.zeros((len(rows), 2), np.int64)]).T)
