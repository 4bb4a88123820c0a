"""A walk that may add violations, at a price. It shrinks a large shallow network without making it deeper.

Ruin and recreate cannot do that, because the checks that it adds are long chains. Here checks are parities, which grow
and shrink by one gate at a time.
"""

import math
from typing import NamedTuple

from stabenc.build.states.effects import ITEMS, WIRES, trace
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.malignant_sets import BOTH, WORK, count_violations
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.few_faults.timing import depth_and_waiting
from stabenc.build.states.few_faults.walk_state import (
    GATES,
    LATENESS,
    PARTS_OF_A_GATE,
    UNFINISHED,
    VIOLATIONS,
    Workshop,
    adopt_trial,
    bench_of,
    drawn_slack,
    propose,
    start_from,
    trial_lateness,
)
from stabenc.build.states.network import Goal, Network, below, copy_network
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper, leaf

_SCORE_BITS = 16  # A score has the depth in its highest bits, then so many for the gates, and as many for the qubits.
_MOST_GAIN = 4  # In gates. A move that could be paid for only by more is not worth tracing.
_STEP_WORK = 20
_ROUNDING = 1e-9

# As in `workshop`, each line adds a move's odds. What is left of the whole goes to the moves of every walk.
_SPLIT = 70
_DROP_GATE = _SPLIT + 40
_DROP_ANCILLA = _DROP_GATE + 10
_SMALL_CHECK = _DROP_ANCILLA + 20
_ALL_ODDS = 1000


class PenaltyTemperatures(NamedTuple):
    """Both are in gates."""

    temperature: float
    violation_price: float


@helper
def burden(violations: int) -> float:
    """It grows slowly, since one change can make or mend many violations at once."""
    return math.sqrt(violations + 4.0) - 2


@helper
def most_violations(most_burden: float) -> int:
    """The inverse of `burden`, rounded down."""
    return -1 if most_burden < 0 else int((most_burden + 2) * (most_burden + 2) - 4 + _ROUNDING)


@helper
def _any_move(goal: Goal, shop: Workshop) -> int:
    draw = below(shop.rng, _ALL_ODDS)
    if draw < _SPLIT:
        return moves.split(bench_of(shop), goal, shop.parts)
    if draw < _DROP_GATE:
        return moves.drop_gate(bench_of(shop), goal)
    if draw < _DROP_ANCILLA:
        return moves.drop_ancilla(bench_of(shop), goal)
    if draw < _SMALL_CHECK:
        return moves.add_small_check(bench_of(shop), goal, shop.parts[: 2 + below(shop.rng, 3)])
    return propose(goal, shop)


@helper
def _step(goal: Goal, shop: Workshop, climate: PenaltyTemperatures) -> bool:
    """Whether the network has changed."""
    status, counters = shop.status, shop.census.counters
    counters[WORK] += _STEP_WORK + len(shop.trial) // 8
    copy_network(shop.current, shop.trial)
    change = _any_move(goal, shop)
    slack = drawn_slack(shop, climate.temperature) - change
    at_stake = climate.violation_price * burden(status[VIOLATIONS])
    if change == FAILED or slack + at_stake < -min(_MOST_GAIN, status[LATENESS] / PARTS_OF_A_GATE):
        return False
    counters[WORK] += 2 * status[GATES]
    if not trace(shop.trial, goal, shop.trial_effects, status[GATES] + change):
        return False
    lateness = trial_lateness(goal, shop)
    slack -= (lateness - status[LATENESS]) / PARTS_OF_A_GATE
    most = most_violations((slack + at_stake) / climate.violation_price)
    if most < 0:
        return False
    found = count_violations(goal, shop.trial_effects, shop.census, most, BOTH, False)
    if found > most:
        return False
    status[GATES], status[VIOLATIONS], status[LATENESS] = status[GATES] + change, found, lateness
    adopt_trial(goal, shop)
    return True


@helper
def _score(goal: Goal, shop: Workshop) -> int:
    if shop.status[VIOLATIONS]:
        return UNFINISHED
    depth = max(goal.most_depth, depth_and_waiting(shop.current, goal, shop.effects, shop.layers)[0])
    qubits = shop.effects.counts[WIRES] - 2 * shop.status[GATES]
    return (depth << _SCORE_BITS | shop.status[GATES]) << _SCORE_BITS | qubits


@leaf
def roam(
    home: Network, best: Network, goal: Goal, shop: Workshop, climate: PenaltyTemperatures, work: int, stop: Ints
) -> bool:
    """Walks on from `home`, in place. Returns whether `best` was filled, with a network that has no violations.

    That is the one that is least past the goal's depth, and then the smallest.
    """
    record, has_changed = UNFINISHED, True
    start_from(home, goal, shop)
    while True:
        if has_changed and _score(goal, shop) < record:
            record = _score(goal, shop)
            copy_network(shop.current, best)
        if shop.census.counters[WORK] >= work or stop[0] or shop.effects.counts[ITEMS] == 0:
            break
        has_changed = _step(goal, shop, climate)
    copy_network(shop.current, home)
    return record < UNFINISHED
