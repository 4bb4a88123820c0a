"""The states that a beam holds at one step, and what is known of each."""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.rows import copy_state
from stabenc.build.search.space import State
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import allocating_helper, helper

# A state's facts: its cost, a hash of the moves that led to it, its row in the history, the move made since then,
# and the tolls paid.
COST, PATH, NODE, LAST_MOVE, TOLLS = range(5)
_FACTS = TOLLS + 1
NO_MOVE, CLOSED = -1, -2  # In place of a last move: none yet in this layer, or none more.


class Generation(NamedTuple):
    """States, with the facts named above, and for each the qubits that the current layer has used."""

    states: Ints  # A State in each slot.
    facts: Ints
    busy: Ints  # A QubitMask in each slot.


@allocating_helper
def new_generation(start: State, slots: int) -> Generation:
    states = np.empty((slots, len(start), start.shape[1]), np.int64)
    return Generation(states, np.zeros((slots, _FACTS), np.int64), np.zeros((slots, len(start) >> 1), np.int64))


@helper
def copy_slot(source: Generation, slot: int, target: Generation, into: int) -> None:
    copy_state(source.states[slot], target.states[into])
    for fact in range(source.facts.shape[1]):
        target.facts[into, fact] = source.facts[slot, fact]
    for word in range(source.busy.shape[1]):
        target.busy[into, word] = source.busy[slot, word]
