"""Choosing the swaps of a routing by beam search, which needs far fewer than taking the best one at each step."""

from typing import NamedTuple

import numpy as np

from stabenc.build.search import heap
from stabenc.build.search.heap import KEY, VALUE, Heap
from stabenc.build.search.space import Moves, move_table, unpack_move
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import mix
from stabenc.kernels.jit import helper, kernel

# Rows of a position's `per_site`: the qubit there, the site of the qubit of that number, how many moves that qubit has
# left, and a mark that two sites share if the last move on each was between them.
QUBIT_AT, SITE_OF, USES, LAST_MARK = range(4)
# A position's facts: moves left, moves spent on swaps, and the estimate of all that will have been spent on them.
LEFT, SPENT, ESTIMATE = range(3)
UNIT = 1024  # Estimates are in these parts of a move.
SUBSTEPS = 16  # The usual distance is in these parts of a step.
WIDTH = 24  # Positions in the beam.
_CHILDREN = 5  # Offers that are tried for each of them.
_SEEN_SLOTS = 1 << 18
_NO_PLAN = 1 << 40  # Dearer than any.


class PositionCosts(NamedTuple):
    """The distances and prices by which a position is judged."""

    distance: Ints
    neighbours: Ints
    per_move: int  # What the swaps for a move cost, on average.
    per_step: Ints  # What each step further apart costs, by how many layers of moves must come first.
    usual_distance: int


class Positions(NamedTuple):
    """The layouts in a beam, each with its moves that are left and its facts."""

    per_site: Ints
    todo: Ints
    facts: Ints


@helper
def _advance(costs: PositionCosts, per_site: Ints, todo: Moves, facts: Ints, after: Ints, levels: Ints) -> None:
    """Drops the moves that can go now, and estimates the rest. `levels` gets how many layers precede each."""
    for qubit in range(len(after)):
        after[qubit, 1] = after[qubit, 2] = after[qubit, 3] = 0
    kept = ahead = 0
    for move in todo[: facts[LEFT]]:
        a, b, p, q = unpack_move(move)
        level = max(after[a, p], after[b, q])
        here, there = per_site[SITE_OF, a], per_site[SITE_OF, b]
        if level == 0 and costs.distance[here, there] == 1:
            per_site[USES, a], per_site[USES, b] = per_site[USES, a] - 1, per_site[USES, b] - 1
            per_site[LAST_MARK, here] = per_site[LAST_MARK, there] = mix(move, facts[SPENT])
            continue
        todo[kept], levels[kept] = move, level
        kept += 1
        for letter in range(1, 4):
            after[a, letter] = max(after[a, letter], 0 if letter == p else level + 1)
            after[b, letter] = max(after[b, letter], 0 if letter == q else level + 1)
        if level < len(costs.per_step):
            ahead += costs.per_step[level] * (SUBSTEPS * costs.distance[here, there] - costs.usual_distance)
    facts[LEFT] = kept
    facts[ESTIMATE] = UNIT * facts[SPENT] + costs.per_move * kept + ahead // SUBSTEPS


@helper
def _pack_offer(slot: int, a: int, b: int) -> int:
    """Returns as one integer a swap of sites a and b, in the position that has this slot."""
    return slot << 32 | a << 16 | b


@helper
def _unpack_offer(offer: int) -> tuple[int, int, int]:
    return offer >> 32, offer >> 16 & 0xFFFF, offer & 0xFFFF


@helper
def _price(per_site: Ints, a: int, b: int) -> int:
    if per_site[LAST_MARK, a] == per_site[LAST_MARK, b]:
        return 1
    return 3 if per_site[USES, per_site[QUBIT_AT, a]] and per_site[USES, per_site[QUBIT_AT, b]] else 2


@helper
def _offer(costs: PositionCosts, held: Positions, slot: int, levels: Ints, gains: Ints, offers: Heap) -> None:
    """Offers each swap that brings the qubits of some next move closer, at what it seems to leave."""
    per_site, neighbours, distance = held.per_site[slot], costs.neighbours, costs.distance
    for site in range(len(gains)):
        for index in range(gains.shape[1]):
            gains[site, index] = 0
    for index in range(held.facts[slot, LEFT]):
        if levels[index] >= len(costs.per_step):
            continue
        a, b, _, _ = unpack_move(held.todo[slot, index])
        for qubit, partner in ((a, b), (b, a)):
            site, goal = per_site[SITE_OF, qubit], per_site[SITE_OF, partner]
            for way in range(1, neighbours[site, 0] + 1):
                closer = distance[site, goal] - max(distance[neighbours[site, way], goal], 1)
                gains[site, way] += costs.per_step[levels[index]] * closer
                # Column 0 has a bit for each way that helps a move of the first two layers.
                gains[site, 0] |= (closer > 0 and levels[index] <= 1) << (way & 31)
    for site in range(len(gains)):
        for way in range(1, neighbours[site, 0] + 1):
            other, back = neighbours[site, way], 1
            while neighbours[other, back] != site:
                back += 1
            if site < other and (gains[site, 0] >> (way & 31) | gains[other, 0] >> (back & 31)) & 1:
                key = held.facts[slot, ESTIMATE] + UNIT * _price(per_site, site, other)
                key -= gains[site, way] + gains[other, back]
                if key < offers[KEY, 0]:
                    heap.replace_highest(offers, offers.shape[1], key, _pack_offer(slot, site, other))


@helper
def _make_child(old: Positions, offer: int, new: Positions, child: int) -> int:
    """Returns a hash of the child, before it is advanced."""
    slot, a, b = _unpack_offer(offer)
    source, per_site = old.per_site[slot], new.per_site[child]
    for row in range(len(source)):
        for site in range(source.shape[1]):
            per_site[row, site] = source[row, site]
    for index in range(old.facts[slot, LEFT]):
        new.todo[child, index] = old.todo[slot, index]
    new.facts[child, LEFT] = old.facts[slot, LEFT]
    new.facts[child, SPENT] = old.facts[slot, SPENT] + _price(source, a, b)
    per_site[QUBIT_AT, a], per_site[QUBIT_AT, b] = source[QUBIT_AT, b], source[QUBIT_AT, a]
    per_site[SITE_OF, per_site[QUBIT_AT, a]], per_site[SITE_OF, per_site[QUBIT_AT, b]] = a, b
    per_site[LAST_MARK, a], per_site[LAST_MARK, b] = -a, -b
    digest = old.facts[slot, LEFT]
    for qubit in range(source.shape[1]):  # Qubits that are finished are all alike.
        digest = digest * 1_000_003 + (per_site[SITE_OF, qubit] if per_site[USES, qubit] > 0 else 0)
    return mix(digest, 0)


@kernel
def _search(
    costs: PositionCosts, old: Positions, new: Positions, trail: Ints, first: Ints, stop: Ints
) -> tuple[int, int]:
    """Fills `trail` with the offer that made each position at each step. Returns the best end's step and offer."""
    n, width = old.per_site.shape[2], len(old.facts) // _CHILDREN
    after, gains = np.zeros((n, 4), np.int64), np.zeros((n, costs.neighbours.shape[1]), np.int64)
    offers, beam = np.zeros((2, len(old.facts)), np.int64), np.zeros((2, width), np.int64)
    levels = np.zeros(old.todo.shape, np.int64)
    seen = np.zeros(_SEEN_SLOTS, np.int64)
    size = 1
    least, ending = _NO_PLAN, (-1, 0)
    _advance(costs, old.per_site[0], old.todo[0], old.facts[0], after, levels[0])
    for step in range(len(trail)):
        heap.reset(offers)
        if step < len(first):
            heap.replace_highest(offers, offers.shape[1], 0, _pack_offer(0, first[step, 0], first[step, 1]))
        else:
            for slot in beam[VALUE, :size]:
                _offer(costs, old, slot, levels[slot], gains, offers)
        heap.reset(beam)
        for child in range(heap.sort(offers)):
            trail[step, child] = offers[VALUE, child]
            digest, facts = _make_child(old, offers[VALUE, child], new, child), new.facts[child]
            if seen[digest & (len(seen) - 1)] == digest or facts[SPENT] >= least:
                continue
            seen[digest & (len(seen) - 1)] = digest
            _advance(costs, new.per_site[child], new.todo[child], facts, after, levels[child])
            if facts[LEFT] == 0:
                least, ending = facts[SPENT], (step, child)
            elif facts[ESTIMATE] < beam[KEY, 0]:
                heap.replace_highest(beam, width, facts[ESTIMATE], child)
        size = heap.sort(beam)
        old, new = new, old
        if size == 0 or stop[0]:
            break
    return ending


def planned_swaps(moves: Moves, start: Ints, first: Ints, costs: PositionCosts, *, most_swaps: int, stop: Ints) -> Ints:
    """Returns pairs of sites to swap in turn, beginning with `first`, or none if the search fails."""
    n, slots = len(start), WIDTH * _CHILDREN
    shapes = (slots, 4, n), (slots, len(moves)), (slots, 3)
    old, new = (Positions(*(np.zeros(shape, np.int64) for shape in shapes)) for _ in range(2))
    uses = np.bincount(move_table(moves)[:, :2].ravel(), minlength=n)
    old.per_site[0] = np.argsort(start), start, uses, -np.arange(n)
    old.todo[0] = moves
    old.facts[0, LEFT] = len(moves)
    trail = np.zeros((most_swaps, slots), np.int64)
    last, slot = _search(costs, old, new, trail, first, stop)
    swaps = np.zeros((last + 1, 2), np.int64)
    for step in range(last, -1, -1):
        slot, a, b = _unpack_offer(int(trail[step, slot]))
        swaps[step] = a, b
    return swaps
