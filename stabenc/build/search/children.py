"""One step of a beam: offering the moves of all its states, and making the children of the best moves."""

from stabenc.build.search.generation import CLOSED, COST, LAST_MOVE, PATH, TOLLS, Generation, copy_slot
from stabenc.build.search.rows import apply_move, lighten, summarize
from stabenc.build.search.scoring import MOVE_BITS, Offers, Parent, extend_path, offer_any_pair, offer_couplers
from stabenc.build.search.space import Space, toll_of, unpack_move
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper, part


@helper
def _as_parent(facts: Ints, position: int) -> Parent:
    return Parent(position, facts[COST] + facts[TOLLS], facts[PATH])


@part
def offer_on_any_pair(space: Space, old: Generation, beam: Ints, offers: Offers) -> None:
    """Offers the moves of each open state of the beam, where every pair of qubits is coupled."""
    for position in range(len(beam)):
        slot = beam[position]
        if old.facts[slot, LAST_MOVE] != CLOSED:
            offer_any_pair(space, old.states[slot], old.busy[slot], offers, _as_parent(old.facts[slot], position))


@part
def offer_on_couplers(space: Space, old: Generation, beam: Ints, offers: Offers) -> None:
    """Offers the moves of each open state of the beam, on a device."""
    for position in range(len(beam)):
        slot = beam[position]
        if old.facts[slot, LAST_MOVE] != CLOSED:
            offer_couplers(space, old.states[slot], old.busy[slot], offers, _as_parent(old.facts[slot], position))


@part
def make_children(space: Space, old: Generation, beam: Ints, new: Generation, chosen: Ints, layered: bool) -> int:
    """Fills `new` with a child for each chosen offer, until one is finished. Returns the slot of that one, or -1."""
    for child in range(len(chosen)):
        move = chosen[child] & ((1 << MOVE_BITS) - 1)
        copy_slot(old, beam[chosen[child] >> MOVE_BITS], new, child)
        state, facts = new.states[child], new.facts[child]
        lighten(space, state, apply_move(space, state, move, 0))
        facts[COST], finished = summarize(space, state)
        facts[PATH] = extend_path(facts[PATH], move)
        facts[LAST_MOVE] = move
        a, b, _, _ = unpack_move(move)
        facts[TOLLS] += toll_of(space, a, b)
        if finished:
            return child
        if layered:
            for qubit in (a, b):
                new.busy[child, qubit >> 6] |= 1 << (qubit & 63)
    return -1
