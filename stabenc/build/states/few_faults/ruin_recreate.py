"""Ruin and recreate: a random walk among networks with no malignant sets, which drops and rebuilds their checks.

Only sums, products and square roots are used, so every machine walks alike.
"""

import math

from stabenc.build.states.effects import ITEMS, WIRES, trace, unstable_ancilla
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.checks import prepare_finder, propose_check
from stabenc.build.states.few_faults.malignant_sets import BOTH, WORK, count_malignant_sets
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.few_faults.timing import depth_and_waiting
from stabenc.build.states.few_faults.walk_state import (
    DETOUR,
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
from stabenc.build.states.network import NONE, Goal, Network, copy_network, detour
from stabenc.gf2.bits import Ints, X, Z
from stabenc.kernels.hashing import below
from stabenc.kernels.jit import helper, leaf

_SCORE_BITS = 16  # A score has the size in its highest bits, then so many for the depth, and as many for the qubits.
_WALK_TEMPERATURE, _RUIN_TEMPERATURE = 0.27, 0.4  # In gates.
_WALK_STEPS, _POLISH_STEPS = 30, 4  # For each gate: before a ruin, and after each check that is added.
_MOST_CHECKS_DROPPED = 3
_CANDIDATE_CHECKS = 4  # More makes the search greedier, and its results worse.
_POLISH_STEPS_IN_HASTE, _CANDIDATE_CHECKS_IN_HASTE = 1, 40
_DETOUR_PRICE = 2  # In gates, for each step that a gate's qubits are too far apart on a device: what a relay costs.
_MOST_ANCILLAS_IN_DROP = 4  # A check, and those that rested on it.
_MOST_GAIN_IN_TIME_COST = 2  # In gates. A move that could be paid for only by more is not worth tracing.
_SHARE_OF_TIME_COST = 0.3  # That counts against a new check. The walk wins back the rest.
_RELOCATION_ONE_IN = 4  # Of the steps on a device.
_STEP_WORK, _RUIN_WORK = 20, 100  # Overheads, beside the work that grows with the network.


@helper
def _size(walk: WalkState) -> int:
    return PARTS_OF_A_GATE * (walk.status[GATES] + _DETOUR_PRICE * walk.status[DETOUR]) + walk.status[TIME_COST]


@helper
def _walk(goal: Goal, walk: WalkState, steps_per_gate: int) -> None:
    """Takes Metropolis steps that never add malignant sets. A walk that starts with some ends when none is left."""
    status, counters = walk.status, walk.tables.counters
    had_malignant = status[MALIGNANT] > 0
    for _ in range(steps_per_gate * status[GATES]):
        if walk.effects.counts[ITEMS] == 0 or (had_malignant and status[MALIGNANT] == 0):
            return
        counters[WORK] += _STEP_WORK + len(walk.trial) // 16
        copy_network(walk.current, walk.trial)
        is_relocation = len(goal.distance) > 0 and below(walk.rng, _RELOCATION_ONE_IN) == 0
        change = moves.relocate(walk.trial, goal, walk.rng) if is_relocation else propose(goal, walk)
        far = 0 if change == FAILED else detour(walk.trial, goal)
        temperature = 2 * _WALK_TEMPERATURE if change == 0 else _WALK_TEMPERATURE  # Sites move more freely than gates.
        slack = drawn_slack(walk, temperature) - change - _DETOUR_PRICE * (far - status[DETOUR])
        if slack < -min(_MOST_GAIN_IN_TIME_COST, status[TIME_COST] / PARTS_OF_A_GATE):
            continue
        if is_relocation:
            copy_network(walk.trial, walk.current)
            status[DETOUR] = far
            continue
        counters[WORK] += status[GATES]
        if not trace(walk.trial, goal, walk.trial_effects, status[GATES] + change):
            continue
        time_cost = trial_time_cost(goal, walk)
        if time_cost - status[TIME_COST] > slack * PARTS_OF_A_GATE:
            continue
        found = count_malignant_sets(goal, walk.trial_effects, walk.tables, status[MALIGNANT], BOTH, False)
        if found <= status[MALIGNANT]:
            status[GATES], status[MALIGNANT], status[DETOUR] = status[GATES] + change, found, far
            status[TIME_COST] = time_cost
            adopt_trial(goal, walk)


@helper
def _drop_check(goal: Goal, walk: WalkState) -> None:
    """Drops an ancilla, and any whose check rested on it, unless they carry part of the state."""
    copy_network(walk.current, walk.trial)
    gates = walk.status[GATES]
    ancilla = moves.random_qubit(walk.trial, goal, goal.n, walk.rng)
    for _ in range(_MOST_ANCILLAS_IN_DROP):
        if ancilla == NONE:
            return
        gates += moves.clear_ancilla(walk.trial, ancilla)
        if trace(walk.trial, goal, walk.trial_effects, gates):
            start_from(walk.trial, goal, walk)
            return
        ancilla = unstable_ancilla(walk.trial, goal, walk.trial_effects)


@helper
def _merit(before: int, after: int, cost: float) -> float:
    """Rates a check by its fall in malignant sets for its cost. Of those that gain nothing, the cheap lead."""
    gain = (before - after) / (before + after + 4)
    return gain / cost if gain > 0 else gain - 0.01 * cost


@helper
def _add_best_check(goal: Goal, walk: WalkState) -> bool:
    """Adds the check with the best relative fall in malignant sets for its gates, and those its faults will need."""
    tables, status, effects = walk.tables, walk.status, walk.effects
    x_part = count_malignant_sets(goal, effects, tables, UNFINISHED, X, False)
    # X or Z faults are taken on, in proportion to their malignant sets.
    letter = X if below(walk.rng, 1 << 20) * status[MALIGNANT] < x_part << 20 else Z
    opposite = letter ^ X ^ Z
    opposite_part = status[MALIGNANT] - x_part if letter == X else x_part
    before = count_malignant_sets(goal, effects, tables, UNFINISHED, letter, True)
    prepare_finder(walk.current, goal, effects, tables, walk.finder, walk.rng)
    best = -math.inf
    for _ in range(_CANDIDATE_CHECKS_IN_HASTE if goal.is_hasty else _CANDIDATE_CHECKS):
        copy_network(walk.current, walk.trial)
        size, work = propose_check(goal, effects, walk.by_effect, walk.finder, opposite, walk.rng)
        tables.counters[WORK] += work
        if moves.add_check(move_context(walk), goal, walk.finder.chosen[:size]) == FAILED:
            continue
        tables.counters[WORK] += status[GATES]
        if not trace(walk.trial, goal, walk.trial_effects, status[GATES] + size):
            continue
        after = count_malignant_sets(goal, walk.trial_effects, tables, UNFINISHED, letter, True)
        hooks = (
            count_malignant_sets(goal, walk.trial_effects, tables, UNFINISHED, opposite, False) if goal.is_css else 0
        )
        gates_now = size + _DETOUR_PRICE * (detour(walk.trial, goal) - status[DETOUR])
        gates_later = max(0.0, math.sqrt(hooks) - math.sqrt(opposite_part))
        delay = _SHARE_OF_TIME_COST * max(0, trial_time_cost(goal, walk) - status[TIME_COST]) / PARTS_OF_A_GATE
        merit = _merit(before, after, gates_now + gates_later + delay)
        if merit > best:
            best = merit
            copy_network(walk.trial, walk.spare)
    if best > -math.inf:
        start_from(walk.spare, goal, walk)
    return best > -math.inf


@helper
def _recreate(goal: Goal, walk: WalkState, most_size: float, most_work: int, stop: Ints) -> None:
    status, time_cost = walk.status, walk.status[TIME_COST]
    while status[MALIGNANT] and not stop[0] and walk.tables.counters[WORK] < most_work:
        _walk(goal, walk, _POLISH_STEPS_IN_HASTE if goal.is_hasty else _POLISH_STEPS)
        least_size = PARTS_OF_A_GATE * status[GATES] + min(time_cost, status[TIME_COST])
        if status[MALIGNANT] == 0 or least_size > most_size or not _add_best_check(goal, walk):
            break
    if status[MALIGNANT] == 0 and _size(walk) > most_size:
        _walk(goal, walk, _POLISH_STEPS)


@leaf
def ruin_and_recreate(
    incumbent: Network, best: Network, goal: Goal, walk: WalkState, work: int, stop: Ints
) -> tuple[int, int]:
    """Searches on from `incumbent`, in place. Returns the score of `best`, or UNFINISHED, and the incumbent's cost.

    A score is the size, then the depth, and then the qubits of a network that is fit to use. Lower is better.
    """
    status, counters = walk.status, walk.tables.counters
    record = UNFINISHED
    start_from(incumbent, goal, walk)
    incumbent_size = UNFINISHED if status[MALIGNANT] else _size(walk)
    while True:
        qubits = walk.effects.counts[WIRES] - 2 * status[GATES]
        depth = depth_and_waiting(walk.current, goal, walk.effects, walk.layers)[0]
        score = (_size(walk) << _SCORE_BITS | depth) << _SCORE_BITS | qubits
        if status[MALIGNANT] == status[DETOUR] == 0 and depth <= goal.most_depth and score < record:
            record = score
            copy_network(incumbent, best)
        if counters[WORK] >= work or stop[0] or status[GATES] == 0:
            return record, incumbent_size + status[MALIGNANT]
        counters[WORK] += _RUIN_WORK
        limit = incumbent_size + PARTS_OF_A_GATE * drawn_slack(walk, _RUIN_TEMPERATURE)
        if status[MALIGNANT] == 0:
            _walk(goal, walk, _WALK_STEPS)
            if _size(walk) >= incumbent_size:
                for _ in range(1 + below(walk.rng, _MOST_CHECKS_DROPPED)):
                    _drop_check(goal, walk)
        _recreate(goal, walk, limit, work, stop)
        if incumbent_size == UNFINISHED or (status[MALIGNANT] == 0 and _size(walk) <= limit):
            copy_network(walk.current, incumbent)
            incumbent_size = UNFINISHED if status[MALIGNANT] else _size(walk)
        else:
            start_from(incumbent, goal, walk)
