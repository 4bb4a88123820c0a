"""The search for a small network with no violations: a random walk among such networks, and ruin and recreate.

Only sums, products and square roots are used, so every machine walks alike.
"""

import math

from stabenc.build.states.effects import (
    ITEMS,
    WIRES,
    trace,
    unstable_ancilla,
)
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.checks import propose_check, survey
from stabenc.build.states.few_faults.malignant_sets import BOTH, WORK, count_violations
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.few_faults.timing import depth_and_waiting
from stabenc.build.states.few_faults.walk_state import (
    DETOUR,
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
from stabenc.build.states.network import NONE, Goal, Network, below, copy_network, detour
from stabenc.gf2.bits import Ints, X, Z
from stabenc.kernels.jit import helper, leaf

_SCORE_BITS = 16  # A score has the size in its highest bits, then so many for the depth, and as many for the qubits.
_WALK_TEMPERATURE, _RUIN_TEMPERATURE = 0.27, 0.4  # In gates.
_WALK_STEPS, _POLISH_STEPS = 30, 4  # For each gate: before a ruin, and after each check that is added.
_MOST_CHECKS_DROPPED = 3
_CANDIDATE_CHECKS = 4  # More makes the search greedier, and its results worse.
_POLISH_STEPS_IN_HASTE, _CANDIDATE_CHECKS_IN_HASTE = 1, 40
_DETOUR_PRICE = 2  # In gates, for each step that a gate's qubits are too far apart on a device: what a relay costs.
_MOST_ANCILLAS_IN_DROP = 4  # A check, and those that rested on it.
_MOST_GAIN_IN_LATENESS = 2  # In gates. A move that could be paid for only by more is not worth tracing.
_SHARE_OF_LATENESS = 0.3  # That counts against a new check. The walk wins back the rest.
_RELOCATION_ONE_IN = 4  # Of the steps on a device.
_STEP_WORK, _RUIN_WORK = 20, 100  # Overheads, beside the work that grows with the network.


@helper
def _size(shop: Workshop) -> int:
    return PARTS_OF_A_GATE * (shop.status[GATES] + _DETOUR_PRICE * shop.status[DETOUR]) + shop.status[LATENESS]


@helper
def _walk(goal: Goal, shop: Workshop, steps_per_gate: int) -> None:
    """Metropolis steps that never add violations. A walk that starts with some ends when none is left."""
    status, counters = shop.status, shop.census.counters
    had_violations = status[VIOLATIONS] > 0
    for _ in range(steps_per_gate * status[GATES]):
        if shop.effects.counts[ITEMS] == 0 or (had_violations and status[VIOLATIONS] == 0):
            return
        counters[WORK] += _STEP_WORK + len(shop.trial) // 16
        copy_network(shop.current, shop.trial)
        is_relocation = len(goal.distance) > 0 and below(shop.rng, _RELOCATION_ONE_IN) == 0
        change = moves.relocate(shop.trial, goal, shop.rng) if is_relocation else propose(goal, shop)
        far = 0 if change == FAILED else detour(shop.trial, goal)
        temperature = 2 * _WALK_TEMPERATURE if change == 0 else _WALK_TEMPERATURE  # Sites move more freely than gates.
        slack = drawn_slack(shop, temperature) - change - _DETOUR_PRICE * (far - status[DETOUR])
        if slack < -min(_MOST_GAIN_IN_LATENESS, status[LATENESS] / PARTS_OF_A_GATE):
            continue
        if is_relocation:
            copy_network(shop.trial, shop.current)
            status[DETOUR] = far
            continue
        counters[WORK] += status[GATES]
        if not trace(shop.trial, goal, shop.trial_effects, status[GATES] + change):
            continue
        lateness = trial_lateness(goal, shop)
        if lateness - status[LATENESS] > slack * PARTS_OF_A_GATE:
            continue
        found = count_violations(goal, shop.trial_effects, shop.census, status[VIOLATIONS], BOTH, False)
        if found <= status[VIOLATIONS]:
            status[GATES], status[VIOLATIONS], status[DETOUR] = status[GATES] + change, found, far
            status[LATENESS] = lateness
            adopt_trial(goal, shop)


@helper
def _drop_check(goal: Goal, shop: Workshop) -> None:
    """Drops an ancilla, and any whose check rested on it, unless they carry part of the state."""
    copy_network(shop.current, shop.trial)
    gates = shop.status[GATES]
    ancilla = moves.random_qubit(shop.trial, goal, goal.n, shop.rng)
    for _ in range(_MOST_ANCILLAS_IN_DROP):
        if ancilla == NONE:
            return
        gates += moves.clear_ancilla(shop.trial, ancilla)
        if trace(shop.trial, goal, shop.trial_effects, gates):
            start_from(shop.trial, goal, shop)
            return
        ancilla = unstable_ancilla(shop.trial, goal, shop.trial_effects)


@helper
def _merit(before: int, after: int, cost: float) -> float:
    """Of a check that takes the violations from one number to another. Of those that gain nothing, the cheap lead."""
    gain = (before - after) / (before + after + 4)
    return gain / cost if gain > 0 else gain - 0.01 * cost


@helper
def _add_best_check(goal: Goal, shop: Workshop) -> bool:
    """Takes the best relative fall in violations for its gates, counting those that its own faults will call for."""
    census, status, effects = shop.census, shop.status, shop.effects
    x_part = count_violations(goal, effects, census, UNFINISHED, X, False)
    # X or Z faults are taken on, in proportion to their violations.
    letter = X if below(shop.rng, 1 << 20) * status[VIOLATIONS] < x_part << 20 else Z
    opposite = letter ^ X ^ Z
    opposite_part = status[VIOLATIONS] - x_part if letter == X else x_part
    before = count_violations(goal, effects, census, UNFINISHED, letter, True)
    survey(shop.current, goal, effects, census, shop.scout, shop.rng)
    best = -math.inf
    for _ in range(_CANDIDATE_CHECKS_IN_HASTE if goal.is_hasty else _CANDIDATE_CHECKS):
        copy_network(shop.current, shop.trial)
        size, work = propose_check(goal, effects, shop.by_effect, shop.scout, opposite, shop.rng)
        census.counters[WORK] += work
        if moves.add_check(bench_of(shop), goal, shop.scout.chosen[:size]) == FAILED:
            continue
        census.counters[WORK] += status[GATES]
        if not trace(shop.trial, goal, shop.trial_effects, status[GATES] + size):
            continue
        after = count_violations(goal, shop.trial_effects, census, UNFINISHED, letter, True)
        hooks = count_violations(goal, shop.trial_effects, census, UNFINISHED, opposite, False) if goal.is_css else 0
        gates_now = size + _DETOUR_PRICE * (detour(shop.trial, goal) - status[DETOUR])
        gates_later = max(0.0, math.sqrt(hooks) - math.sqrt(opposite_part))
        delay = _SHARE_OF_LATENESS * max(0, trial_lateness(goal, shop) - status[LATENESS]) / PARTS_OF_A_GATE
        merit = _merit(before, after, gates_now + gates_later + delay)
        if merit > best:
            best = merit
            copy_network(shop.trial, shop.spare)
    if best > -math.inf:
        start_from(shop.spare, goal, shop)
    return best > -math.inf


@helper
def _recreate(goal: Goal, shop: Workshop, most_size: float, most_work: int, stop: Ints) -> None:
    status, lateness = shop.status, shop.status[LATENESS]
    while status[VIOLATIONS] and not stop[0] and shop.census.counters[WORK] < most_work:
        _walk(goal, shop, _POLISH_STEPS_IN_HASTE if goal.is_hasty else _POLISH_STEPS)
        least_size = PARTS_OF_A_GATE * status[GATES] + min(lateness, status[LATENESS])
        if status[VIOLATIONS] == 0 or least_size > most_size or not _add_best_check(goal, shop):
            break
    if status[VIOLATIONS] == 0 and _size(shop) > most_size:
        _walk(goal, shop, _POLISH_STEPS)


@leaf
def improve(home: Network, best: Network, goal: Goal, shop: Workshop, work: int, stop: Ints) -> tuple[int, int]:
    """Searches on from `home`, in place. Returns the score of `best`, or UNFINISHED, and the standing of `home`.

    A score is the size, then the depth, and then the qubits of a network that is fit to use. Lower is better.
    """
    status, counters = shop.status, shop.census.counters
    record = UNFINISHED
    start_from(home, goal, shop)
    home_size = UNFINISHED if status[VIOLATIONS] else _size(shop)
    while True:
        qubits = shop.effects.counts[WIRES] - 2 * status[GATES]
        depth = depth_and_waiting(shop.current, goal, shop.effects, shop.layers)[0]
        score = (_size(shop) << _SCORE_BITS | depth) << _SCORE_BITS | qubits
        if status[VIOLATIONS] == status[DETOUR] == 0 and depth <= goal.most_depth and score < record:
            record = score
            copy_network(home, best)
        if counters[WORK] >= work or stop[0] or status[GATES] == 0:
            return record, home_size + status[VIOLATIONS]
        counters[WORK] += _RUIN_WORK
        limit = home_size + PARTS_OF_A_GATE * drawn_slack(shop, _RUIN_TEMPERATURE)
        if status[VIOLATIONS] == 0:
            _walk(goal, shop, _WALK_STEPS)
            if _size(shop) >= home_size:
                for _ in range(1 + below(shop.rng, _MOST_CHECKS_DROPPED)):
                    _drop_check(goal, shop)
        _recreate(goal, shop, limit, work, stop)
        if home_size == UNFINISHED or (status[VIOLATIONS] == 0 and _size(shop) <= limit):
            copy_network(shop.current, home)
            home_size = UNFINISHED if status[VIOLATIONS] else _size(shop)
        else:
            start_from(home, goal, shop)
