"""A walk among the networks that fit a device as they are, towards fewer gates or less logical error."""

from typing import NamedTuple

from stabenc.build.states.effects import ITEMS, WIRES, trace
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.malignant_sets import BOTH, WORK, count_malignant_sets
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.few_faults.penalty_walk import PenaltyTemperatures, most_malignant, penalty
from stabenc.build.states.few_faults.walk_state import (
    GATES,
    MALIGNANT,
    WalkState,
    adopt_trial,
    drawn_slack,
    move_context,
    propose,
    start_from,
)
from stabenc.build.states.network import NONE, SITE, Goal, Network, copy_network, detour, is_in_use
from stabenc.devices.protection.failure_probability import FailureTable
from stabenc.devices.protection.moves import add_local_check, change_round, reorder
from stabenc.devices.protection.risk import MergedFaults, SiteRates, risk_of
from stabenc.devices.protection.timetable import Timetable, schedule
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import below
from stabenc.kernels.jit import helper, leaf

NO_COST = 1e300  # Above any cost.
_LAYER_PRICE, _ROUND_PRICE = 0.01, 0.3  # In gates, where only gates are asked for.
_GATE_PRICE = 0.02  # Where error is asked for, so that a gate with no effect on it goes.
_LEAST_RISK = 1e-30  # Of a gate, so that a device with no errors still gets few.
_MOST_GAIN = 10  # In gates, against which a move's malignant sets are counted before its cost is known.
_STEP_WORK, _RISK_WORK_PER_WIRE = 30, 10

# Each line adds a move's odds. What is left of the whole goes to the moves of every walk.
_REORDER = 200
_DROP_ANCILLA = _REORDER + 5
_LOCAL_CHECK = _DROP_ANCILLA + 40
_RELOCATE = _LOCAL_CHECK + 20
_CHANGE_ROUND = _RELOCATE + 10
_DROP_GATE = _CHANGE_ROUND + 10  # These two make outcomes random.
_SPLIT = _DROP_GATE + 20
_ALL_ODDS = 1000


class CostModel(NamedTuple):
    """The objective, rates and memory with which a network's cost is found."""

    seeks_least_error: bool
    only_reorders: bool
    noise: SiteRates
    failures: FailureTable
    table: Timetable
    merged: MergedFaults


@helper
def _cost(goal: Goal, walk: WalkState, model: CostModel, gates: int) -> float:
    """Returns the risk or the size of the trial, which has just been scheduled."""
    effects = walk.trial_effects
    if model.seeks_least_error:
        walk.tables.counters[WORK] += _RISK_WORK_PER_WIRE * effects.counts[WIRES] * (1 if goal.is_css else 4)
        risk = risk_of(walk.trial, goal, effects, model.table, model.noise, model.failures, model.merged)
        return risk + _LEAST_RISK * (gates + 1)
    size = float(gates)
    for number in range(len(model.table.depths)):
        size += _LAYER_PRICE * model.table.depths[number] + _ROUND_PRICE * min(model.table.measurements[number], 1)
    return size


@helper
def _rise(model: CostModel, old: float, new: float, gates: int, change: int) -> float:
    """Returns the rise in cost, in gates. One gate more in so many is taken to raise the error by the same share."""
    if not model.seeks_least_error:
        return new - old
    return _GATE_PRICE * change + 4 * gates * (new - old) / (new + old)


@helper
def _any_move(goal: Goal, walk: WalkState, model: CostModel) -> int:
    draw, context = below(walk.rng, _REORDER if model.only_reorders else _ALL_ODDS), move_context(walk)
    if draw < _REORDER:
        return reorder(context, goal)
    if draw < _DROP_ANCILLA:
        return moves.drop_ancilla(context, goal)
    if draw < _LOCAL_CHECK:
        return add_local_check(context, goal, walk.parts)
    if draw < _RELOCATE:
        return moves.relocate(walk.trial, goal, walk.rng)
    if draw < _CHANGE_ROUND:
        return change_round(context, goal, len(model.table.depths))
    if draw < _SPLIT and goal.has_parities:
        return moves.drop_gate(context, goal) if draw < _DROP_GATE else moves.split(context, goal, walk.parts)
    return propose(goal, walk)


@helper
def _step(goal: Goal, walk: WalkState, model: CostModel, temperatures: PenaltyTemperatures, cost: float) -> float:
    """Takes one Metropolis step, and returns the cost of the network after it."""
    status, counters = walk.status, walk.tables.counters
    counters[WORK] += _STEP_WORK + len(walk.trial) // 8
    copy_network(walk.current, walk.trial)
    change = _any_move(goal, walk, model)
    if change == FAILED or detour(walk.trial, goal):
        return cost
    counters[WORK] += 3 * status[GATES]
    gates = status[GATES] + change
    if not trace(walk.trial, goal, walk.trial_effects, gates):
        return cost
    if not schedule(walk.trial, goal, walk.trial_effects, model.table):
        return cost
    slack = drawn_slack(walk, temperatures.temperature) + temperatures.malignant_price * penalty(status[MALIGNANT])
    most = most_malignant((slack + _MOST_GAIN) / temperatures.malignant_price)
    found = count_malignant_sets(goal, walk.trial_effects, walk.tables, most, BOTH, False)
    if found > most:
        return cost
    new_cost = _cost(goal, walk, model, gates)
    if _rise(model, cost, new_cost, status[GATES], change) + temperatures.malignant_price * penalty(found) > slack:
        return cost
    status[GATES], status[MALIGNANT] = gates, found
    adopt_trial(goal, walk)
    return new_cost


@helper
def _begin(network: Network, goal: Goal, walk: WalkState, model: CostModel) -> float:
    start_from(network, goal, walk)
    schedule(walk.trial, goal, walk.trial_effects, model.table)
    return _cost(goal, walk, model, walk.status[GATES])


@helper
def _take_best_sites(network: Network, goal: Goal, walk: WalkState, model: CostModel, maps: Ints, cost: float) -> float:
    """Moves the network by the cheapest of the maps of sites, which keep its gates on couplers. Returns its cost."""
    chosen = NONE
    for index in range(len(maps)):
        for qubit in range(goal.qubits):
            if is_in_use(network, qubit, goal.n):
                walk.trial[qubit, SITE] = maps[index, network[qubit, SITE]]
        own_cost = _cost(goal, walk, model, walk.status[GATES])
        if own_cost < cost:
            chosen, cost = index, own_cost
            copy_network(walk.trial, walk.spare)
    if chosen != NONE:
        copy_network(walk.spare, walk.current)
    return cost


@leaf
def polish(
    network: Network,
    best: Network,
    goal: Goal,
    walk: WalkState,
    model: CostModel,
    maps: Ints,
    temperatures: PenaltyTemperatures,
    work: int,
    stop: Ints,
) -> tuple[float, float]:
    """Moves `network` by the best of the maps, and walks on from it in place.

    Returns its cost, and that of `best`, which has no malignant sets, or else NO_COST.
    """
    record = NO_COST
    cost = _take_best_sites(network, goal, walk, model, maps, _begin(network, goal, walk, model))
    walk.tables.counters[WORK] = 0
    while True:
        if walk.status[MALIGNANT] == 0 and cost < record:
            record = cost
            copy_network(walk.current, best)
        if model.only_reorders and record < NO_COST:
            break
        if walk.tables.counters[WORK] >= work or stop[0] or walk.effects.counts[ITEMS] == 0:
            break
        cost = _step(goal, walk, model, temperatures, cost)
    copy_network(walk.current, network)
    return cost, record
