"""Estimating what every move would do to a state's cost, and offering the best to the beam.

A move (a, b, p, q) meets an operator with letters (u, v) on those qubits. If only u is there, the operator grows
unless u = p. If both are, it loses v when v = q and u ≠ p; and likewise with the qubits exchanged.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.heap import KEY, Heap, replace_highest
from stabenc.build.search.space import (
    NO_OPERATOR,
    SUPPORT,
    WEIGHT,
    QubitMask,
    Space,
    State,
    cost_of,
    half_words,
    letter_at,
    pack_move,
    toll_of,
)
from stabenc.build.search.weights import device_weight, load_support
from stabenc.gf2.bits import Ints, X, Y, Z
from stabenc.kernels.hashing import HASH_BITS, mix
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import allocating_helper, helper

TIE_BITS = 10  # Costs are multiples of 2**TIE_BITS, which leaves room for a seeded tie-break.
MOVE_BITS = 40
_LEAST_SEEN, _SEEN_PER_OFFER = 1024, 32  # Places in the table of recent offers.

# Rows of `per_operator`: where its letters start and end in `by_operator`, and what growing or shrinking costs.
START, END, UP, DOWN = range(4)
# Rows of `per_qubit` where every pair is coupled: where its letters end in `by_qubit`, the least that a move on it
# adds, the most that a move between it and the qubit in hand could save, and the list of that qubit's partners.
COLUMN_END, LEAST_GROWTH, BEST_CASE, PARTNER = range(4)
# The same rows on a device: the operator for which a qubit's toggle was last costed, that cost, the letter of the
# operator in hand, and whether a move on the qubit would lighten anything.
COSTED_FOR, TOGGLE_COST, LETTER, IS_PROMISING = range(4)

Scores = Ints  # The change in cost for letters p and q is at 4p + q. Entries with p or q zero hold partial sums.


class Offers(NamedTuple):
    """The best moves so far from all states of the beam, and memory for finding them."""

    heap: Heap  # Estimated costs, with the state's position in the beam above the MOVE_BITS of the move.
    seen: Ints  # Hashes of recent offers: the same moves in another order lead to the same state.
    by_operator: Ints  # 4·qubit + letter, for each letter of each unfinished operator.
    by_qubit: Ints  # 4·operator + letter, for the same letters, sorted by qubit.
    per_operator: Ints
    per_qubit: Ints
    per_coupler: Scores
    growth: Ints  # By qubit and a move's letter on it, the cost of the operators that the move would spread.
    scores: Scores


class Parent(NamedTuple):
    """The state whose moves are being offered. `position` is its place in the beam."""

    position: int
    cost: int
    path_hash: int


@allocating_helper
def new_offers(space: Space, operators: int, capacity: int) -> Offers:
    """Returns room for the best `capacity` moves, from states with so many operators."""
    entries = 0 if len(space.distance) else operators * space.n
    table_size = _LEAST_SEEN
    while table_size < _SEEN_PER_OFFER * capacity:
        table_size *= 2
    return Offers(
        heap=np.empty((2, capacity), np.int64),
        seen=np.zeros(table_size, np.int64),
        by_operator=np.empty(entries, np.int64),
        by_qubit=np.empty(entries, np.int64),
        per_operator=np.zeros((4, operators + 1), np.int64),
        per_qubit=np.zeros((4, space.n + 2), np.int64),
        per_coupler=np.zeros((len(space.couplers), 16), np.int64),
        growth=np.zeros((space.n, 4), np.int64),
        scores=np.zeros(16, np.int64),
    )


@helper
def extend_path(path_hash: int, move: int) -> int:
    """Returns the hash of a path with one more move. It does not depend on the order of the moves."""
    return path_hash ^ mix(1, move)


@helper
def _offer_pair(space: Space, offers: Offers, parent: Parent, a: int, b: int, scores: Scores) -> None:
    """Offers the moves on one pair of qubits."""
    for p in range(1, 4):
        for q in range(1, 4):
            estimate = parent.cost + scores[4 * p + q]
            if estimate > offers.heap[KEY, 0] or (space.x_checks >= 0 and p ^ q != X ^ Z):
                continue
            move = pack_move(a, b, p, q)
            digest = mix(extend_path(parent.path_hash, move), estimate)
            key = estimate + (digest >> (HASH_BITS - TIE_BITS))
            slot = digest & (len(offers.seen) - 1)
            if key < offers.heap[KEY, 0] and offers.seen[slot] != digest:
                offers.seen[slot] = digest
                replace_highest(offers.heap, offers.heap.shape[1], key, (parent.position << MOVE_BITS) | move)
                space.meter[0] += 40


@helper
def _index_supports(space: Space, state: State, offers: Offers) -> int:
    """Lists the letters of unfinished operators by operator and by qubit, and sums what growing would cost."""
    half, count = half_words(state), state.shape[1]
    starts, ends = offers.per_operator[START], offers.per_operator[END]
    up, down = offers.per_operator[UP], offers.per_operator[DOWN]
    column_ends, least_growth = offers.per_qubit[COLUMN_END], offers.per_qubit[LEAST_GROWTH]
    for qubit in range(space.n + 1):
        column_ends[qubit] = 0
    for qubit in range(space.n):
        for letter in range(4):
            offers.growth[qubit, letter] = 0
    entries = 0
    for operator in range(count):
        weight = state[WEIGHT, operator]
        starts[operator] = entries
        if weight > 1 or operator >= space.stabilizers:
            here = cost_of(space, operator, weight)
            up[operator] = cost_of(space, operator, weight + 1) - here
            down[operator] = cost_of(space, operator, weight - 1) - here
            for word in range(half):
                x, z = state[word, operator], state[half + word, operator]
                remaining = x | z
                while remaining:
                    bit = lowest_bit(remaining)
                    remaining &= remaining - 1
                    qubit = 64 * word + bit
                    letter = ((x >> bit) & 1) | (((z >> bit) & 1) << 1)
                    offers.by_operator[entries] = (qubit << 2) | letter
                    entries += 1
                    column_ends[qubit + 1] += 1
                    offers.growth[qubit, letter] += up[operator]
        ends[operator] = entries
    for qubit in range(space.n):
        column_ends[qubit + 1] += column_ends[qubit]
        growth = offers.growth[qubit]
        total = growth[X] + growth[Z] + growth[Y]
        for letter in range(1, 4):
            growth[letter] = total - growth[letter]
        least_growth[qubit] = min(growth[X], growth[Z], growth[Y])
    for operator in range(count):
        for entry in range(starts[operator], ends[operator]):
            qubit = offers.by_operator[entry] >> 2
            offers.by_qubit[column_ends[qubit]] = (operator << 2) | (offers.by_operator[entry] & 3)
            column_ends[qubit] += 1
    return entries


@helper
def _score_pair(state: State, offers: Offers, column: Ints, a: int, b: int) -> None:
    """Fills `offers.scores`. `column` is the part of `by_qubit` for qubit a."""
    up, down, scores = offers.per_operator[UP], offers.per_operator[DOWN], offers.scores
    for index in range(16):
        scores[index] = 0
    # Growth was charged for each of the two letters alone; operators that have both get it back here.
    refund = 0
    for entry in column:
        operator, u = entry >> 2, entry & 3
        v = letter_at(state, operator, b)
        # Products and not an `if`: this is the search's innermost loop, and v is unpredictable.
        shrinks, grows = down[operator] * (v != 0), up[operator] * (v != 0)
        refund += 2 * grows
        scores[4 * u] += shrinks + grows
        scores[v] += shrinks + grows
        scores[4 * u + v] -= 2 * shrinks
    for p in range(1, 4):
        for q in range(1, 4):
            scores[4 * p + q] += scores[4 * p] + scores[q] - refund + offers.growth[a, p] + offers.growth[b, q]


@helper
def offer_any_pair(space: Space, state: State, busy: QubitMask, offers: Offers, parent: Parent) -> None:
    """Scores the pairs of qubits that share an operator, in O(Σ weight²). A cheap bound rules most of them out."""
    work = 100 + 8 * space.n + 6 * _index_supports(space, state, offers)
    starts, ends = offers.per_operator[START], offers.per_operator[END]
    up, down = offers.per_operator[UP], offers.per_operator[DOWN]
    column_ends, least_growth = offers.per_qubit[COLUMN_END], offers.per_qubit[LEAST_GROWTH]
    best_case, partners = offers.per_qubit[BEST_CASE], offers.per_qubit[PARTNER]
    for a in range(space.n):
        column = offers.by_qubit[column_ends[a - 1] if a else 0 : column_ends[a]]
        is_free = not (busy[a >> 6] >> (a & 63)) & 1
        partner_count = 0
        for entry in column:
            operator = entry >> 2
            starts[operator] += 1
            if is_free:
                gain = min(down[operator] - up[operator], -2 * up[operator], -1)
                later = offers.by_operator[starts[operator] : ends[operator]]
                for other in later:
                    b = np.uint64(other >> 2)
                    partners[np.uint64(partner_count)] = b
                    partner_count += best_case[b] == 0  # Keeps b only if it is new, without a branch.
                    best_case[b] += gain
                work += 4 + len(later)
        work += 2 * partner_count
        for b in partners[:partner_count]:
            bound = parent.cost + least_growth[a] + least_growth[b] + best_case[b]
            best_case[b] = 0
            if bound > offers.heap[KEY, 0] or (busy[b >> 6] >> (b & 63)) & 1:
                continue
            _score_pair(state, offers, column, a, b)
            _offer_pair(space, offers, parent, a, b, offers.scores)
            work += 40 + 3 * len(column)
    space.meter[0] += work


@helper
def _toggle_effect(space: Space, offers: Offers, operator: int, qubit: int, cost_now: int) -> int:
    """Returns the change in cost if the loaded support gained or lost the qubit, cached for its other couplers."""
    if offers.per_qubit[COSTED_FOR, qubit] != operator:
        space.scratch[SUPPORT, qubit >> 6] ^= 1 << (qubit & 63)
        offers.per_qubit[COSTED_FOR, qubit] = operator
        offers.per_qubit[TOGGLE_COST, qubit] = cost_of(space, operator, device_weight(space)) - cost_now
        space.scratch[SUPPORT, qubit >> 6] ^= 1 << (qubit & 63)
        space.meter[0] += 20
    return offers.per_qubit[TOGGLE_COST, qubit]


@helper
def _score_couplers(space: Space, state: State, offers: Offers, operator: int) -> None:
    """Adds one operator's part to the scores of every coupler."""
    table, letters = offers.per_coupler, offers.per_qubit[LETTER]
    load_support(space, state, operator, NO_OPERATOR)
    cost_now = cost_of(space, operator, state[WEIGHT, operator])
    for qubit in range(space.n):
        letters[qubit] = letter_at(state, operator, qubit)
    for coupler in range(len(table)):
        a, b = space.couplers[coupler, 0], space.couplers[coupler, 1]
        u, v = letters[a], letters[b]
        if u | v == 0:
            continue
        at_a = _toggle_effect(space, offers, operator, a, cost_now) if v else 0
        at_b = _toggle_effect(space, offers, operator, b, cost_now) if u else 0
        # Row 0 and column 0 hold what applies to a whole column or row; entry 0, to every move.
        scores = table[coupler]
        if u and v:
            scores[v] += at_b
            scores[4 * u] += at_a
            scores[4 * u + v] -= at_a + at_b
        else:
            scores[0] += at_a + at_b
            scores[4 * u + v] -= at_a + at_b
        offers.per_qubit[IS_PROMISING, a] |= (at_a < 0) | (at_b < 0)
        offers.per_qubit[IS_PROMISING, b] |= (at_a < 0) | (at_b < 0)


@helper
def offer_couplers(space: Space, state: State, busy: QubitMask, offers: Offers, parent: Parent) -> None:
    """Scores the couplers of a device. Only those that would lighten some operator are offered."""
    table = offers.per_coupler
    for coupler in range(len(table)):
        for index in range(16):
            table[coupler, index] = 0
    for qubit in range(space.n):
        offers.per_qubit[COSTED_FOR, qubit] = NO_OPERATOR
    for operator in range(state.shape[1]):
        _score_couplers(space, state, offers, operator)
    for coupler in range(len(table)):
        a, b = space.couplers[coupler, 0], space.couplers[coupler, 1]
        is_busy = (busy[a >> 6] >> (a & 63) | busy[b >> 6] >> (b & 63)) & 1
        if offers.per_qubit[IS_PROMISING, a] and offers.per_qubit[IS_PROMISING, b] and not is_busy:
            scores = table[coupler]
            for p in range(1, 4):
                for q in range(1, 4):
                    scores[4 * p + q] += scores[0] + scores[4 * p] + scores[q] + toll_of(space, a, b)
            _offer_pair(space, offers, parent, a, b, scores)
    for qubit in range(space.n):
        offers.per_qubit[IS_PROMISING, qubit] = 0
    space.meter[0] += 30 * len(table) + 2 * state.shape[1] * (len(table) + space.n)
