"""Finding light generators by information-set decoding, where products of two generators find none.

Each round row-reduces on qubits in a random order, and weighs every row and every product of two (Lee and
Brickell's method). A lighter element replaces the heaviest of the generators that it is the product of.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.rows import product_sizes, reweigh, settle, size_of
from stabenc.build.search.space import WEIGHT, Moves, Space, State, half_words
from stabenc.build.search.weights import device_weight, load_support
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import mix
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import Part, Parts, allocating_helper, allocating_part, bit, helper, kernel

_LEAST_ROUNDS = 2
_DEVICE_SLACK = 2  # On a device, an operator on a few more qubits may still be the lighter.
_KEY_MASK = 0xFFFF  # A qubit's random key.
_KEY_PER_STEP = 0x8000  # What each step from the centre takes off it.
_SPREADS = 8  # Keys are scaled by 1 to this, so that some rounds follow distance more closely than others.


class Pool(NamedTuple):
    """Operators to row-reduce: the logicals, the unfinished stabilizers, products, and an identity to pair with."""

    operators: State
    factors: Ints  # For each column, a mask of the state's stabilizers that it is the product of.
    larger: Ints  # By size, a mask of the state's stabilizers that act on more qubits.
    flags: Ints  # Four rows of scratch memory for `_reduce`.
    sizes: Ints  # For each column, the size of its product with the one in hand.
    logicals: int  # How many columns they take,
    z_start: int  # where the Z checks start in a CSS search,
    live: int  # and where the products start.


@helper
def _shuffle(order: Ints, seed: int) -> None:
    for qubit in range(len(order)):
        position = (mix(seed, qubit) & _KEY_MASK) % (qubit + 1)
        order[qubit] = order[position]
        order[position] = qubit


@helper
def _shuffle_on_device(space: Space, order: Ints, keys: Ints, seed: int) -> None:
    """Puts qubits far from a random centre first, so that the reduced rows gather near the centre."""
    centre = mix(seed, -1) % space.n
    for qubit in range(space.n):
        key = (mix(seed, qubit) & _KEY_MASK) * (1 + seed % _SPREADS) - _KEY_PER_STEP * space.distance[centre, qubit]
        position = qubit
        while position and keys[position - 1] > key:
            order[position], keys[position] = order[position - 1], keys[position - 1]
            position -= 1
        order[position], keys[position] = qubit, key


@helper
def _add_where(words: Ints, source: int, masks: Ints, count: int) -> None:
    for word in range(len(words)):
        line, value = words[word], words[word, source]
        if value:
            for column in range(count):
                line[column] ^= value & masks[column]


@helper
def _reduce(space: Space, pool: Pool, order: Ints) -> int:
    """Row-reduces the pool, and appends the product of each two rows whose pivots share a qubit. Returns its size."""
    operators, factors, flags = pool.operators, pool.factors, pool.flags
    logicals, live = pool.logicals, pool.live
    half, size = half_words(operators), live
    is_pivot, masks, first_of_two, second_of_two = flags[0], flags[1], flags[2], flags[3]
    for column in range(live):
        is_pivot[column] = 0
    remaining = live - logicals
    for qubit in order:
        first = -1
        for word in (qubit >> 6, half + (qubit >> 6)):
            line, shift = operators[word], qubit & 63
            pivot = logicals
            while pivot < live and (is_pivot[pivot] or not (line[pivot] >> shift) & 1):
                pivot += 1
            if pivot == live:
                continue
            for column in range(live):
                masks[column] = -((line[column] >> shift) & 1)
            masks[pivot], is_pivot[pivot] = 0, 1
            _add_where(operators[:WEIGHT], pivot, masks, live)
            _add_where(factors, pivot, masks, live)
            remaining -= 1
            if first >= 0 and space.x_checks < 0:
                first_of_two[size], second_of_two[size] = first, pivot
                size += 1
            first = pivot
        if remaining == 0:
            break
    for column in range(live, size):
        for words in (operators, factors):
            for word in range(len(words)):
                words[word, column] = words[word, first_of_two[column]] ^ words[word, second_of_two[column]]
    return size


@helper
def _note_size(larger: Ints, operator: int, size: int) -> None:
    for bound in range(len(larger)):
        larger[bound, operator >> 6] &= ~(1 << (operator & 63))
        larger[bound, operator >> 6] |= (size > bound) << (operator & 63)


@helper
def _take(space: Space, state: State, operator: int, source: State, left: int, right: int) -> None:
    for word in range(len(state) + WEIGHT):
        state[word, operator] = source[word, left] ^ source[word, right]
    reweigh(space, state, operator)


@helper
def _weigh(space: Space, source: State, left: int, right: int, size: int) -> int:
    if not len(space.distance):
        return size
    load_support(space, source, left, right)
    return device_weight(space)


@helper
def _exchange(space: Space, state: State, pool: Pool, left: int, right: int, size: int) -> int:
    """Swaps a product in for its heaviest factor if that is heavier. Returns the operator replaced, or -1."""
    factors = pool.factors
    heaviest, most = -1, _weigh(space, pool.operators, left, right, size)
    for word in range(len(factors)):
        remaining = factors[word, left] ^ factors[word, right]
        while remaining:
            operator = 64 * word + lowest_bit(remaining)
            remaining &= remaining - 1
            if state[WEIGHT, operator] > most:
                heaviest, most = operator, state[WEIGHT, operator]
    if heaviest >= 0:
        _take(space, state, heaviest, pool.operators, left, right)
        spare = factors.shape[1] - 1
        own_word, own_bit = heaviest >> 6, bit(heaviest)
        for word in range(len(factors)):
            factors[word, spare] = factors[word, left] ^ factors[word, right]
        factors[own_word, spare] ^= own_bit
        for column in range(spare):
            if factors[own_word, column] & own_bit:
                for word in range(len(factors)):
                    factors[word, column] ^= factors[word, spare]
        space.meter[0] += spare * len(factors) + space.n
    return heaviest


@helper
def round_work(space: Space, state: State) -> int:
    """Returns about what one round of `sparsify` adds to the meter."""
    return 20 * space.n + state.size * state.shape[1] // 2


@allocating_helper
def _new_pool(space: Space, state: State, slack: int) -> Pool:
    count, d = state.shape[1], space.stabilizers
    columns = 2 * count + 2
    operators = np.zeros((len(state), columns), np.int64)
    factors = np.zeros(((d >> 6) + 1, columns), np.int64)
    larger = np.zeros((space.n + 1, len(factors)), np.int64)
    live = z_start = 0
    for index in range(count):
        operator = (index + d) % count  # The logicals go first.
        if operator >= d or state[WEIGHT, operator] > 1:
            for word in range(len(state) + WEIGHT):
                operators[word, live] = state[word, operator]
            if operator < d:
                factors[operator >> 6, live] = bit(operator)
                _note_size(larger, operator, size_of(state, operator) + slack)
            live += 1
            if operator >= d or operator < space.x_checks:
                z_start += 1
    return Pool(
        operators=operators,
        factors=factors,
        larger=larger,
        flags=np.zeros((4, columns), np.int64),
        sizes=np.zeros(columns, np.int64),
        logicals=count - d,
        z_start=z_start,
        live=live,
    )


@helper
def _try_products(space: Space, state: State, pool: Pool, identity: int, slack: int) -> None:
    """Weighs each of the columns before `identity`, and each product of two, and puts the lighter in the state."""
    operators, factors, larger, sizes = pool.operators, pool.factors, pool.larger, pool.sizes
    d, logicals = space.stabilizers, pool.logicals
    for words in (operators, factors):
        for word in range(len(words)):
            words[word, identity] = 0
    largest = 0
    for operator in range(d):
        largest = max(largest, size_of(state, operator) + slack)
    for left in range(identity):
        start = max(left + 1, logicals)
        stop = pool.z_start if space.x_checks >= 0 and logicals <= left < pool.z_start else identity
        product_sizes(operators, left, start, stop, sizes)
        sizes[stop] = size_of(operators, left)
        bound = largest if left >= logicals else size_of(state, d + left) + slack
        for index in range(start, stop + 1):
            size = sizes[index]
            if size >= bound:
                continue
            right = index if index < stop else identity
            if left < logicals:
                if _weigh(space, operators, left, right, size) < state[WEIGHT, d + left]:
                    _take(space, state, d + left, operators, left, right)
                continue
            replaceable = 0
            for word in range(len(factors)):
                replaceable |= (factors[word, left] ^ factors[word, right]) & larger[size, word]
            if replaceable:
                replaced = _exchange(space, state, pool, left, right, size)
                if replaced >= 0:
                    _note_size(larger, replaced, size_of(state, replaced) + slack)


@allocating_part
def run_rounds(space: Space, state: State, work: int, seed: int) -> None:
    """Runs rounds until about so much work is done."""
    work_limit = space.meter[0] + work
    space.meter[0] += 1000 + state.shape[1] * space.n
    slack = _DEVICE_SLACK if len(space.distance) else 0
    pool = _new_pool(space, state, slack)
    order, keys = np.zeros((2, space.n), np.int64)
    reducing_work = 20 * space.n + pool.live * pool.live * (len(state) + len(pool.factors)) // 4
    rounds = 0
    while pool.live > pool.logicals and (rounds < _LEAST_ROUNDS or space.meter[0] < work_limit):
        rounds += 1
        if len(space.distance):
            _shuffle_on_device(space, order, keys, mix(seed, rounds))
        else:
            _shuffle(order, mix(seed, rounds))
        columns = _reduce(space, pool, order)
        _try_products(space, state, pool, columns, slack)
        space.meter[0] += reducing_work + columns * columns * len(state) // 6


@helper
def sparsify(space: Space, state: State, work: int, seed: int, replay: Part, rounds: Part) -> None:
    """Makes the operators as light as about so much work can."""
    rounds(space, state, work, seed)
    settle(space, state, replay)


@kernel
def sparsify_after(space: Space, state: State, moves: Moves, work: int, seed: int, parts: Parts) -> None:
    """Weighs a state afresh, applies the moves to it, and then sparsifies it."""
    parts.replay(space, state, moves)
    sparsify(space, state, work, seed, parts.replay, parts.rounds)
