"""Beam search over moves: for the fewest of them, or layer by layer for the fewest layers."""

from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Ints
from stabenc.gf2.jit import helper, kernel
from stabenc.search import heap
from stabenc.search.forcing import force_lightest
from stabenc.search.rows import apply_move, copy_state, fingerprint, lighten, summarize
from stabenc.search.scoring import TIE_BITS, Offers, Parent, extend_path, new_offers, offer_any_pair, offer_couplers
from stabenc.search.space import Space, State, mix, unpack_move
from stabenc.search.sparsify import round_work, sparsify

COST, PATH, NODE, LAST_MOVE = range(4)
NO_MOVE, CLOSED = -1, -2


class Plan(NamedTuple):
    width: int
    children: int  # Moves tried in full at each step, for each place in the beam.
    layered: bool
    sparsify_percent: int  # Work spent on lighter generators for the best states, against that spent on moves.
    seed: int
    most_steps: int  # Moves, or layers, past which the search gives up.
    most_work: int  # Past this, or once stopped, it finishes by force.
    spare_work: int = 0  # For finding light operators to force, once past that.


class Generation(NamedTuple):
    """States, with the facts named above, and for each the qubits that the current layer has used."""

    states: Ints
    facts: Ints
    busy: Ints


@kernel
def _new_generation(start: State, slots: int) -> Generation:
    states = np.empty((slots, len(start), start.shape[1]), np.int64)
    return Generation(states, np.zeros((slots, 4), np.int64), np.zeros((slots, len(start) >> 1), np.int64))


@helper
def _copy_slot(source: Generation, slot: int, target: Generation, into: int) -> None:
    copy_state(source.states[slot], target.states[into])
    for fact in range(4):
        target.facts[into, fact] = source.facts[slot, fact]
    for word in range(source.busy.shape[1]):
        target.busy[into, word] = source.busy[slot, word]


@helper
def _rank(space: Space, generation: Generation, count: int, ranking: Ints, visited: Ints, sums: Ints, salt: int) -> int:
    """Sorts the cheapest states into `ranking`, leaving out any that look like one seen before. Returns how many."""
    heap.reset(ranking)
    for slot in range(count):
        key = generation.facts[slot, COST] + (mix(salt, generation.facts[slot, PATH]) >> (62 - TIE_BITS))
        if key < ranking[0, 0]:
            digest = mix(salt, fingerprint(space, generation.states[slot], generation.busy[slot], sums))
            if visited[digest & (len(visited) - 1)] != digest:
                visited[digest & (len(visited) - 1)] = digest
                heap.replace_highest(ranking, ranking.shape[1], key, slot)
    return heap.sort(ranking)


@helper
def _expand(space: Space, plan: Plan, old: Generation, beam: Ints, new: Generation, offers: Offers) -> tuple[int, int]:
    """Fills `new` with the children of the beam. Returns how many, and the slot of a finished one or -1."""
    heap.reset(offers.heap)
    for position in range(len(beam)):
        slot = beam[position]
        if old.facts[slot, LAST_MOVE] != CLOSED:
            parent = Parent(position, old.facts[slot, COST], old.facts[slot, PATH])
            if len(space.distance):
                offer_couplers(space, old.states[slot], old.busy[slot], offers, parent)
            else:
                offer_any_pair(space, old.states[slot], old.busy[slot], offers, parent)
    count = heap.sort(offers.heap)
    space.meter[0] += count * (100 + old.states[0].size // 2)
    for child in range(count):
        move = offers.heap[1, child] & ((1 << 40) - 1)
        _copy_slot(old, beam[offers.heap[1, child] >> 40], new, child)
        state, facts = new.states[child], new.facts[child]
        lighten(space, state, apply_move(space, state, move, 0))
        facts[COST], finished = summarize(space, state)
        facts[PATH], facts[LAST_MOVE] = extend_path(facts[PATH], move), move
        if finished:
            return count, child
        if plan.layered:
            for qubit in unpack_move(move)[:2]:
                new.busy[child, qubit >> 6] |= 1 << (qubit & 63)
    if plan.layered:  # A state may also end its layer here, and so competes with its children.
        for slot in beam:
            _copy_slot(old, slot, new, count)
            new.facts[count, LAST_MOVE] = CLOSED
            count += 1
    return count, -1


@kernel
def _with_room(history: Ints, used: int, more: int) -> Ints:
    if used + more <= len(history):
        return history
    larger = np.empty((2 * (used + more), 2), np.int64)
    for node in range(used):
        larger[node, 0], larger[node, 1] = history[node, 0], history[node, 1]
    return larger


@kernel
def _moves_to(history: Ints, last: int) -> Ints:
    length, node = 0, last
    while node >= 0:
        length, node = length + 1, history[node, 0]
    moves = np.empty(length, np.int64)
    for index in range(length - 1, -1, -1):
        moves[index], last = history[last, 1], history[last, 0]
    return moves


@kernel
def beam_search(space: Space, start: State, plan: Plan, stop: Ints) -> tuple[bool, Ints]:
    """Whether the state was finished within the plan's steps, and the moves that do it."""
    capacity = plan.width * plan.children
    old, new = _new_generation(start, capacity + plan.width), _new_generation(start, capacity + plan.width)
    record = _new_generation(start, 1)
    offers = new_offers(space, start.shape[1], capacity)
    visited = np.zeros(2 * len(offers.seen), np.int64)
    ranking = np.zeros((2, plan.width), np.int64)
    sums = np.zeros((space.n, 4), np.int64)
    history = np.empty((1024, 2), np.int64)  # For each node, the node before it and its move.
    forced = np.empty(16 * space.n, np.int64)
    work_limit = space.meter[0] + plan.most_work
    space.meter[0] += 5000 + len(visited)

    copy_state(start, record.states[0])
    best, best_facts = record.states[0], record.facts[0]
    best_facts[PATH], best_facts[NODE], best_facts[LAST_MOVE] = mix(plan.seed, 0), -1, NO_MOVE
    nodes = steps = forcings = record_steps = credit = 0
    credited_to, sparsify_work = space.meter[0], round_work(space, start) * (2 + space.n // 32)
    patience = 3 if plan.layered else 12 + space.n // 4
    while steps < plan.most_steps:
        # The search starts here, and comes back here from the best state so far each time it has stalled.
        best_facts[COST], finished = summarize(space, best)
        if finished:
            break
        _copy_slot(record, 0, old, 0)
        ranking[1, 0], size, salt = 0, 1, mix(plan.seed, forcings)
        hurried = False
        while size and steps < min(plan.most_steps, record_steps + patience):
            hurried = stop[0] != 0 or space.meter[0] > work_limit or forcings > 3 * start.shape[1] + 10
            if hurried:
                break
            count, winner = _expand(space, plan, old, ranking[1, :size], new, offers)
            history = _with_room(history, nodes, plan.width + 1)
            if winner >= 0:
                history[nodes, 0], history[nodes, 1] = new.facts[winner, NODE], new.facts[winner, LAST_MOVE]
                return True, _moves_to(history, nodes)
            if plan.layered:
                salt = mix(salt, 0)
            size = _rank(space, new, count, ranking, visited, sums, salt)
            old, new = new, old
            first_node = nodes
            for slot in ranking[1, :size]:
                if old.facts[slot, LAST_MOVE] >= 0:
                    history[nodes, 0], history[nodes, 1] = old.facts[slot, NODE], old.facts[slot, LAST_MOVE]
                    old.facts[slot, NODE] = nodes
                    nodes += 1
            if size == 0:
                break
            leader = ranking[1, 0]
            credit += (space.meter[0] - credited_to) * plan.sparsify_percent // 100
            credited_to = space.meter[0]
            for slot in ranking[1, :size]:
                if credit < sparsify_work:
                    break
                sparsify(space, old.states[slot], sparsify_work, mix(salt, nodes + slot))
                credit, credited_to = credit - (space.meter[0] - credited_to), space.meter[0]
                old.facts[slot, COST], finished = summarize(space, old.states[slot])
                if finished:
                    return True, _moves_to(history, old.facts[slot, NODE])
                if old.facts[slot, COST] < old.facts[leader, COST]:
                    leader = slot
            if plan.layered:
                if nodes > first_node:
                    continue
                for slot in ranking[1, :size]:
                    old.facts[slot, LAST_MOVE], old.facts[slot, PATH] = NO_MOVE, mix(old.facts[slot, PATH], steps)
                    for word in range(old.busy.shape[1]):
                        old.busy[slot, word] = 0
            steps += 1
            if old.facts[leader, COST] < best_facts[COST]:
                _copy_slot(old, leader, record, 0)
                record_steps = steps
        if steps >= plan.most_steps:
            return False, forced[:0]

        if hurried and not stop[0] and work_limit < space.meter[0] < work_limit + plan.spare_work:
            sparsify(space, best, 0, mix(plan.seed, forcings))
        count = force_lightest(space, best, forced, not hurried)
        history = _with_room(history, nodes, count)
        for move in forced[:count]:
            history[nodes, 0], history[nodes, 1], best_facts[NODE] = best_facts[NODE], move, nodes
            nodes += 1
        forcings += 1
        best_facts[PATH] = mix(best_facts[PATH], forcings)
        steps = record_steps = record_steps + (min(count, 1) if plan.layered else count)
    return summarize(space, best)[1], _moves_to(history, best_facts[NODE])
