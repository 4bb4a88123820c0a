"""A Metropolis walk that may add malignant sets, at a penalty. It shrinks a large network and keeps it shallow.

Ruin and recreate cannot do that, because the checks that it adds are long chains. Here checks are parities, which grow
and shrink by one gate at a time.
"""

import math
from typing import NamedTuple

from stabenc.build.states.effects import ITEMS, WIRES, trace
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.malignant_sets import BOTH, WORK, count_malignant_sets
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.few_faults.timing import depth_and_waiting
from stabenc.build.states.few_faults.walk_state import (
    GATES,
    MALIGNANT,
    PARTS_OF_A_GATE,
    TIME_COST,
    UNFINISHED,
    WalkState,
    adopt_trial,
    drawn_slack,
    move_context,
    propose,
    start_from,
    trial_time_cost,
)
from stabenc.build.states.network import Goal, Network, copy_network
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import below
from stabenc.kernels.jit import helper, leaf

_SCORE_BITS = 16  # A score has the depth in its highest bits, then so many for the gates, and as many for the qubits.
_MOST_GAIN = 4  # In gates. A move that could be paid for only by more is not worth tracing.
_STEP_WORK = 20
_ROUNDING = 1e-9

# As in `walk_state`, each line adds a move's odds. What is left of the whole goes to the moves of every walk.
_SPLIT = 70
_DROP_GATE = _SPLIT + 40
_DROP_ANCILLA = _DROP_GATE + 10
_SMALL_CHECK = _DROP_ANCILLA + 20
_ALL_ODDS = 1000


class PenaltyTemperatures(NamedTuple):
    """A walk's temperature, and its price for a unit of `penalty`, both in gates."""

    temperature: float
    malignant_price: float


@helper
def penalty(malignant: int) -> float:
    """Returns the penalty for so many malignant sets. It grows slowly, as one change can make or mend many."""
    return math.sqrt(malignant + 4.0) - 2


@helper
def most_malignant(most_penalty: float) -> int:
    """Returns the inverse of `penalty`, rounded down."""
    return -1 if most_penalty < 0 else int((most_penalty + 2) * (most_penalty + 2) - 4 + _ROUNDING)


@helper
def _any_move(goal: Goal, walk: WalkState) -> int:
    draw = below(walk.rng, _ALL_ODDS)
    if draw < _SPLIT:
        return moves.split(move_context(walk), goal, walk.parts)
    if draw < _DROP_GATE:
        return moves.drop_gate(move_context(walk), goal)
    if draw < _DROP_ANCILLA:
        return moves.drop_ancilla(move_context(walk), goal)
    if draw < _SMALL_CHECK:
        return moves.add_small_check(move_context(walk), goal, walk.parts[: 2 + below(walk.rng, 3)])
    return propose(goal, walk)


@helper
def _step(goal: Goal, walk: WalkState, temperatures: PenaltyTemperatures) -> bool:
    """Takes one Metropolis step, and returns whether the network has changed."""
    status, counters = walk.status, walk.tables.counters
    counters[WORK] += _STEP_WORK + len(walk.trial) // 8
    copy_network(walk.current, walk.trial)
    change = _any_move(goal, walk)
    slack = drawn_slack(walk, temperatures.temperature) - change
    at_stake = temperatures.malignant_price * penalty(status[MALIGNANT])
    if change == FAILED or slack + at_stake < -min(_MOST_GAIN, status[TIME_COST] / PARTS_OF_A_GATE):
        return False
    counters[WORK] += 2 * status[GATES]
    if not trace(walk.trial, goal, walk.trial_effects, status[GATES] + change):
        return False
    time_cost = trial_time_cost(goal, walk)
    slack -= (time_cost - status[TIME_COST]) / PARTS_OF_A_GATE
    most = most_malignant((slack + at_stake) / temperatures.malignant_price)
    if most < 0:
        return False
    found = count_malignant_sets(goal, walk.trial_effects, walk.tables, most, BOTH, False)
    if found > most:
        return False
    status[GATES], status[MALIGNANT], status[TIME_COST] = status[GATES] + change, found, time_cost
    adopt_trial(goal, walk)
    return True


@helper
def _score(goal: Goal, walk: WalkState) -> int:
    if walk.status[MALIGNANT]:
        return UNFINISHED
    depth = max(goal.most_depth, depth_and_waiting(walk.current, goal, walk.effects, walk.layers)[0])
    qubits = walk.effects.counts[WIRES] - 2 * walk.status[GATES]
    return (depth << _SCORE_BITS | walk.status[GATES]) << _SCORE_BITS | qubits


@leaf
def walk_with_penalty(
    network: Network,
    best: Network,
    goal: Goal,
    walk: WalkState,
    temperatures: PenaltyTemperatures,
    work: int,
    stop: Ints,
) -> bool:
    """Walks on from `network`, in place. Returns whether `best` was filled, with one that has no malignant sets.

    That is the one that is least past the goal's depth, and then the smallest.
    """
    record, has_changed = UNFINISHED, True
    start_from(network, goal, walk)
    while True:
        if has_changed and _score(goal, walk) < record:
            record = _score(goal, walk)
            copy_network(walk.current, best)
        if walk.tables.counters[WORK] >= work or stop[0] or walk.effects.counts[ITEMS] == 0:
            break
        has_changed = _step(goal, walk, temperatures)
    copy_network(walk.current, network)
    return record < UNFINISHED
