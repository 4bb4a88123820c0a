"""Finding light generators by information-set decoding, where products of two generators find none.

Each round row-reduces on qubits in a random order, and weighs every row and every product of two (Lee and
Brickell's method). A lighter element replaces the heaviest of the generators that it is the product of.
"""

import numpy as np

from stabenc.gf2.bits import Ints
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper, kernel, leaf
from stabenc.search.rows import product_sizes, reweigh, settle, size_of
from stabenc.search.space import (
    WEIGHT,
    Space,
    State,
    mix,
)
from stabenc.search.weights import device_weight, load_support


@helper
def _shuffle(space: Space, order: Ints, keys: Ints, seed: int) -> None:
    """On a device, qubits far from a random centre come first, so that the reduced rows gather near the centre."""
    centre = mix(seed, -1) % space.n
    for qubit in range(space.n):
        key = mix(seed, qubit) & 0xFFFF
        if len(space.distance):
            key = key * (1 + seed % 8) - 0x8000 * space.distance[centre, qubit]
        position = qubit if len(space.distance) else key % (qubit + 1)
        while len(space.distance) and position and keys[position - 1] > key:
            order[position], keys[position] = order[position - 1], keys[position - 1]
            position -= 1
        if not len(space.distance):
            order[qubit] = order[position]
        order[position], keys[position] = qubit, key


@helper
def _add_where(words: Ints, source: int, masks: Ints, count: int) -> None:
    for word in range(len(words)):
        line, value = words[word], words[word, source]
        if value:
            for column in range(count):
                line[column] ^= value & masks[column]


@helper
def _reduce(space: Space, pool: State, factors: Ints, logicals: int, live: int, order: Ints, flags: Ints) -> int:
    """Row-reduces the pool, and appends the product of each two rows whose pivots share a qubit. Returns its size."""
    half, size = (len(pool) >> 1) - 1, live
    is_pivot, masks, first_of_two, second_of_two = flags[0], flags[1], flags[2], flags[3]
    for column in range(live):
        is_pivot[column] = 0
    remaining = live - logicals
    for qubit in order:
        first = -1
        for word in (qubit >> 6, half + (qubit >> 6)):
            line, bit = pool[word], qubit & 63
            pivot = logicals
            while pivot < live and (is_pivot[pivot] or not (line[pivot] >> bit) & 1):
                pivot += 1
            if pivot == live:
                continue
            for column in range(live):
                masks[column] = -((line[column] >> bit) & 1)
            masks[pivot], is_pivot[pivot] = 0, 1
            _add_where(pool[:WEIGHT], pivot, masks, live)
            _add_where(factors, pivot, masks, live)
            remaining -= 1
            if first >= 0 and space.x_checks < 0:
                first_of_two[size], second_of_two[size] = first, pivot
                size += 1
            first = pivot
        if remaining == 0:
            break
    for column in range(live, size):
        for words in (pool, factors):
            for word in range(len(words)):
                words[word, column] = words[word, first_of_two[column]] ^ words[word, second_of_two[column]]
    return size


@helper
def _note_size(larger: Ints, operator: int, size: int) -> None:
    for bound in range(len(larger)):
        larger[bound, operator >> 6] &= ~(1 << (operator & 63))
        larger[bound, operator >> 6] |= (size > bound) << (operator & 63)


@helper
def _take(space: Space, state: State, operator: int, pool: State, left: int, right: int) -> None:
    for word in range(len(state) + WEIGHT):
        state[word, operator] = pool[word, left] ^ pool[word, right]
    reweigh(space, state, operator)


@helper
def _weigh(space: Space, pool: State, left: int, right: int, size: int) -> int:
    if not len(space.distance):
        return size
    load_support(space, pool, left, right)
    return device_weight(space)


@helper
def _exchange(space: Space, state: State, pool: State, factors: Ints, left: int, right: int, size: int) -> int:
    """Swaps a product in for its heaviest factor if that is heavier. Returns the operator replaced, or -1."""
    heaviest, most = -1, _weigh(space, pool, left, right, size)
    for word in range(len(factors)):
        remaining = factors[word, left] ^ factors[word, right]
        while remaining:
            operator = 64 * word + lowest_bit(remaining)
            remaining &= remaining - 1
            if state[WEIGHT, operator] > most:
                heaviest, most = operator, state[WEIGHT, operator]
    if heaviest >= 0:
        _take(space, state, heaviest, pool, left, right)
        spare, own_word, own_bit = factors.shape[1] - 1, heaviest >> 6, 1 << (heaviest & 63)
        for word in range(len(factors)):
            factors[word, spare] = factors[word, left] ^ factors[word, right]
        factors[own_word, spare] ^= own_bit
        for column in range(spare):
            if factors[own_word, column] & own_bit:
                for word in range(len(factors)):
                    factors[word, column] ^= factors[word, spare]
        space.meter[0] += spare * len(factors) + space.n
    return heaviest


@leaf
def round_work(space: Space, state: State) -> int:
    return 20 * space.n + state.size * state.shape[1] // 2


@kernel
def sparsify(space: Space, state: State, work: int, seed: int) -> None:
    """Runs rounds until about so much work is done."""
    work_limit, round_number = space.meter[0] + work, 0
    space.meter[0] += 1000 + state.shape[1] * space.n
    count, d = state.shape[1], space.stabilizers
    logicals, slack = count - d, 2 if len(space.distance) else 0
    # The pool holds the logicals, the unfinished stabilizers, products, and an identity to pair each of them with.
    pool = np.zeros((len(state), 2 * count + 2), np.int64)
    factors = np.zeros(((d >> 6) + 1, 2 * count + 2), np.int64)
    larger = np.zeros((space.n + 1, len(factors)), np.int64)  # By size, the stabilizers that act on more qubits.
    flags = np.zeros((5, 2 * count + 2), np.int64)
    order, keys = np.zeros((2, space.n), np.int64)
    sizes = flags[4]
    live = z_start = 0
    for index in range(count):
        operator = (index + d) % count
        if operator >= d or state[WEIGHT, operator] > 1:
            for word in range(len(state) + WEIGHT):
                pool[word, live] = state[word, operator]
            if operator < d:
                factors[operator >> 6, live] = 1 << (operator & 63)
                _note_size(larger, operator, size_of(state, operator) + slack)
            live += 1
            z_start += operator >= d or operator < space.x_checks

    while live > logicals and (round_number < 2 or space.meter[0] < work_limit):
        round_number += 1
        _shuffle(space, order, keys, mix(seed, round_number))
        identity = _reduce(space, pool, factors, logicals, live, order, flags)
        for words in (pool, factors):
            for word in range(len(words)):
                words[word, identity] = 0
        largest = 0
        for operator in range(d):
            largest = max(largest, size_of(state, operator) + slack)
        for left in range(identity):
            start = max(left + 1, logicals)
            stop = z_start if space.x_checks >= 0 and logicals <= left < z_start else identity
            product_sizes(pool, left, start, stop, sizes)
            sizes[stop] = size_of(pool, left)
            bound = largest if left >= logicals else size_of(state, d + left) + slack
            for index in range(start, stop + 1):
                size, right = sizes[index], index if index < stop else identity
                if size >= bound:
                    continue
                if left < logicals:
                    if _weigh(space, pool, left, right, size) < state[WEIGHT, d + left]:
                        _take(space, state, d + left, pool, left, right)
                    continue
                replaceable = 0
                for word in range(len(factors)):
                    replaceable |= (factors[word, left] ^ factors[word, right]) & larger[size, word]
                if replaceable:
                    replaced = _exchange(space, state, pool, factors, left, right, size)
                    if replaced >= 0:
                        _note_size(larger, replaced, size_of(state, replaced) + slack)
        space.meter[0] += (
            20 * space.n + live * live * (len(state) + len(factors)) // 4 + identity * identity * len(state) // 6
        )
    settle(space, state)
