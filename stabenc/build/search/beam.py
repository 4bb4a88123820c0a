"""Beam search over moves: for the fewest of them, or layer by layer for the fewest layers."""

from typing import NamedTuple

import numpy as np

from stabenc.build.search import heap
from stabenc.build.search.generation import (
    CLOSED,
    COST,
    LAST_MOVE,
    NO_MOVE,
    NODE,
    PATH,
    TOLLS,
    Generation,
    copy_slot,
    new_generation,
)
from stabenc.build.search.heap import KEY, VALUE, Heap
from stabenc.build.search.rows import copy_state, fingerprint, settle, summarize
from stabenc.build.search.scoring import TIE_BITS, Offers, new_offers
from stabenc.build.search.space import Moves, Space, State
from stabenc.build.search.sparsify import round_work, sparsify
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import HASH_BITS, mix
from stabenc.kernels.jit import Part, Parts, allocating_helper, helper, kernel

History = Ints  # A tree of moves, with a row for each node.
BEFORE, MOVE = range(2)

# Counters: rows of the history in use, moves or layers made, those of the best state, operators finished by force,
# work that may go to lighter generators, and the meter when that was last reckoned.
NODES, STEPS, RECORD_STEPS, FORCINGS, CREDIT, CREDITED_TO = range(6)
STALLED, HURRIED, FINISHED = range(3)  # How a descent ends.

_LAYERS_OF_PATIENCE = 3  # A descent stalls after so many layers with no better state,
_MOVES_OF_PATIENCE = 12  # or so many moves, and one more for every four qubits.
_FIRST_HISTORY_ROWS = 1024
_FORCED_MOVES_PER_QUBIT = 16  # Room for all that one forcing writes.


class BeamSettings(NamedTuple):
    """The width, limits and seed of one beam search."""

    width: int
    children: int  # Moves tried in full at each step, for each place in the beam.
    layered: bool
    sparsify_percent: int  # Work spent on lighter generators for the best states, against that spent on moves.
    seed: int
    most_steps: int  # Moves, or layers, past which the search gives up.
    most_work: int  # Past this, or once stopped, it finishes by force.
    spare_work: int = 0  # For finding light operators to force, once past that.


class Workspace(NamedTuple):
    """The generations, tables and counters of one beam search."""

    old: Generation
    new: Generation
    record: Generation  # One slot: the best state so far.
    offers: Offers
    ranking: Heap  # Once sorted, its values are the beam's slots.
    visited: Ints  # A hash table of fingerprints.
    letter_sums: Ints  # For `fingerprint`.
    counters: Ints
    work_limit: int


@helper
def _rank(space: Space, work: Workspace, generation: Generation, count: int, salt: int) -> int:
    """Sorts the cheapest states into the ranking, but for any that look like one seen before. Returns how many."""
    ranking, visited = work.ranking, work.visited
    heap.reset(ranking)
    for slot in range(count):
        facts = generation.facts[slot]
        key = facts[COST] + facts[TOLLS] + (mix(salt, facts[PATH]) >> (HASH_BITS - TIE_BITS))
        if key < ranking[KEY, 0]:
            digest = mix(salt, fingerprint(space, generation.states[slot], generation.busy[slot], work.letter_sums))
            if visited[digest & (len(visited) - 1)] != digest:
                visited[digest & (len(visited) - 1)] = digest
                heap.replace_highest(ranking, ranking.shape[1], key, slot)
    return heap.sort(ranking)


@helper
def _expand(
    space: Space,
    plan: BeamSettings,
    old: Generation,
    beam: Ints,
    new: Generation,
    offers: Offers,
    offer: Part,
    branch: Part,
) -> tuple[int, int]:
    """Fills `new` with the children of the beam. Returns how many, and the slot of a finished one or -1."""
    heap.reset(offers.heap)
    offer(space, old, beam, offers)
    count = heap.sort(offers.heap)
    space.meter[0] += count * (100 + old.states[0].size // 2)
    winner = branch(space, old, beam, new, offers.heap[VALUE, :count], plan.layered)
    if winner >= 0:
        return count, winner
    if plan.layered:  # A state may also end its layer here, and so competes with its children.
        for slot in beam:
            copy_slot(old, slot, new, count)
            new.facts[count, LAST_MOVE] = CLOSED
            count += 1
    return count, -1


@allocating_helper
def _with_room(history: History, used: int, more: int) -> History:
    if used + more <= len(history):
        return history
    larger = np.empty((2 * (used + more), 2), np.int64)
    for node in range(used):
        larger[node, BEFORE], larger[node, MOVE] = history[node, BEFORE], history[node, MOVE]
    return larger


@allocating_helper
def _moves_to(history: History, last: int) -> Moves:
    length, node = 0, last
    while node >= 0:
        length += 1
        node = history[node, BEFORE]
    moves = np.empty(length, np.int64)
    for index in range(length - 1, -1, -1):
        moves[index] = history[last, MOVE]
        last = history[last, BEFORE]
    return moves


@allocating_helper
def _new_workspace(space: Space, start: State, plan: BeamSettings) -> Workspace:
    capacity = plan.width * plan.children
    offers = new_offers(space, start.shape[1], capacity)
    record = new_generation(start, 1)
    copy_state(start, record.states[0])
    record.facts[0, PATH] = mix(plan.seed, 0)
    record.facts[0, NODE] = -1
    record.facts[0, LAST_MOVE] = NO_MOVE
    return Workspace(
        old=new_generation(start, capacity + plan.width),
        new=new_generation(start, capacity + plan.width),
        record=record,
        offers=offers,
        ranking=np.zeros((2, plan.width), np.int64),
        visited=np.zeros(2 * len(offers.seen), np.int64),
        letter_sums=np.zeros((space.n, 4), np.int64),
        counters=np.zeros(CREDITED_TO + 1, np.int64),
        work_limit=space.meter[0] + plan.most_work,
    )


@helper
def _add_node(history: History, counters: Ints, facts: Ints, move: int) -> None:
    node = counters[NODES]
    history[node, BEFORE], history[node, MOVE] = facts[NODE], move
    facts[NODE] = node
    counters[NODES] += 1


@helper
def _lighten_beam(
    space: Space,
    plan: BeamSettings,
    held: Generation,
    beam: Ints,
    counters: Ints,
    salt: int,
    replay: Part,
    rounds: Part,
) -> tuple[int, bool]:
    """Spends the credit on lighter generators, best states first. Returns the cheapest slot, and if it is finished."""
    leader = beam[0]
    price = round_work(space, held.states[0]) * (2 + space.n // 32)
    counters[CREDIT] += (space.meter[0] - counters[CREDITED_TO]) * plan.sparsify_percent // 100
    counters[CREDITED_TO] = space.meter[0]
    for slot in beam:
        if counters[CREDIT] < price:
            break
        sparsify(space, held.states[slot], price, mix(salt, counters[NODES] + slot), replay, rounds)
        counters[CREDIT] -= space.meter[0] - counters[CREDITED_TO]
        counters[CREDITED_TO] = space.meter[0]
        held.facts[slot, COST], finished = summarize(space, held.states[slot])
        if finished:
            return slot, True
        if held.facts[slot, COST] < held.facts[leader, COST]:
            leader = slot
    return leader, False


@helper
def _open_layer(held: Generation, beam: Ints, layer: int) -> None:
    for slot in beam:
        held.facts[slot, LAST_MOVE] = NO_MOVE
        held.facts[slot, PATH] = mix(held.facts[slot, PATH], layer)
        for word in range(held.busy.shape[1]):
            held.busy[slot, word] = 0


@allocating_helper
def _descend(
    space: Space, plan: BeamSettings, work: Workspace, history: History, stop: Ints, parts: Parts
) -> tuple[int, History]:
    """Runs the beam from the best state so far, for as long as it keeps finding better ones."""
    old, new, record, counters = work.old, work.new, work.record, work.counters
    copy_slot(record, 0, old, 0)
    work.ranking[VALUE, 0] = 0
    size = 1
    salt = mix(plan.seed, counters[FORCINGS])
    most_forcings = 3 * old.states.shape[2] + 10  # With more than a few for each operator, force alone ends it.
    patience = _LAYERS_OF_PATIENCE if plan.layered else _MOVES_OF_PATIENCE + space.n // 4
    while counters[STEPS] < min(plan.most_steps, counters[RECORD_STEPS] + patience):
        if stop[0] or space.meter[0] > work.work_limit or counters[FORCINGS] > most_forcings:
            return HURRIED, history
        count, winner = _expand(
            space, plan, old, work.ranking[VALUE, :size], new, work.offers, parts.offer, parts.branch
        )
        history = _with_room(history, counters[NODES], plan.width + 1)
        if winner >= 0:
            _add_node(history, counters, new.facts[winner], new.facts[winner, LAST_MOVE])
            copy_slot(new, winner, record, 0)
            return FINISHED, history
        if plan.layered:
            salt = mix(salt, 0)
        size = _rank(space, work, new, count, salt)
        if size == 0:
            break
        old, new = new, old
        beam = work.ranking[VALUE, :size]
        first_node = counters[NODES]
        for slot in beam:
            if old.facts[slot, LAST_MOVE] >= 0:
                _add_node(history, counters, old.facts[slot], old.facts[slot, LAST_MOVE])
        leader, finished = _lighten_beam(space, plan, old, beam, counters, salt, parts.replay, parts.rounds)
        if finished:
            copy_slot(old, leader, record, 0)
            return FINISHED, history
        if plan.layered:
            if counters[NODES] > first_node:  # Some state is still adding to this layer.
                continue
            _open_layer(old, beam, counters[STEPS])
        counters[STEPS] += 1
        if old.facts[leader, COST] < record.facts[0, COST]:
            copy_slot(old, leader, record, 0)
            counters[RECORD_STEPS] = counters[STEPS]
    return STALLED, history


@kernel
def beam_search(space: Space, start: State, plan: BeamSettings, stop: Ints, parts: Parts) -> tuple[bool, Moves]:
    """Returns whether the state was finished within the plan's steps, and the moves that do it.

    Each time the beam stalls, one operator of the best state is finished by force, and the beam starts again there.
    """
    work = _new_workspace(space, start, plan)
    history = np.empty((_FIRST_HISTORY_ROWS, 2), np.int64)
    counters, best, facts = work.counters, work.record.states[0], work.record.facts[0]
    forced = np.empty(_FORCED_MOVES_PER_QUBIT * space.n, np.int64)
    space.meter[0] += 5000 + len(work.visited)
    counters[CREDITED_TO] = space.meter[0]
    while counters[STEPS] < plan.most_steps:
        facts[COST], finished = summarize(space, best)
        if finished:
            break
        ending, history = _descend(space, plan, work, history, stop, parts)
        if ending == FINISHED:
            break
        if counters[STEPS] >= plan.most_steps:
            return False, forced[:0]
        if ending == HURRIED and not stop[0] and 0 < space.meter[0] - work.work_limit < plan.spare_work:
            sparsify(space, best, 0, mix(plan.seed, counters[FORCINGS]), parts.replay, parts.rounds)
        count = parts.force(space, best, forced)
        if ending != HURRIED and count:
            settle(space, best, parts.replay)
        history = _with_room(history, counters[NODES], count)
        for move in forced[:count]:
            _add_node(history, counters, facts, move)
        counters[FORCINGS] += 1
        facts[PATH] = mix(facts[PATH], counters[FORCINGS])
        counters[RECORD_STEPS] += min(count, 1) if plan.layered else count
        counters[STEPS] = counters[RECORD_STEPS]
    return summarize(space, best)[1], _moves_to(history, facts[NODE])
