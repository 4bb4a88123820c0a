"""A walk among the networks that fit a device as they are, towards fewer gates or less logical error."""

from typing import NamedTuple

from stabenc.build.states.effects import ITEMS, WIRES, trace
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.malignant_sets import BOTH, WORK, count_violations
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.few_faults.penalty_walk import PenaltyTemperatures, burden, most_violations
from stabenc.build.states.few_faults.walk_state import (
    GATES,
    VIOLATIONS,
    Workshop,
    adopt_trial,
    bench_of,
    drawn_slack,
    propose,
    start_from,
)
from stabenc.build.states.network import NONE, SITE, Goal, Network, below, copy_network, detour, is_in_use
from stabenc.devices.protection.failure_probability import Harm
from stabenc.devices.protection.moves import add_local_check, change_round, reorder
from stabenc.devices.protection.risk import Account, SiteRates, risk_of
from stabenc.devices.protection.timetable import Timetable, schedule
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper, leaf

NO_COST = 1e300  # Above any cost.
_LAYER_PRICE, _ROUND_PRICE = 0.01, 0.3  # In gates, where only gates are asked for.
_GATE_PRICE = 0.02  # Where error is asked for, so that a gate with no effect on it goes.
_LEAST_RISK = 1e-30  # Of a gate, so that a device with no errors still gets few.
_MOST_GAIN = 10  # In gates, against which a move's violations are counted before its cost is known.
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


class Scales(NamedTuple):
    """What a network is weighed with."""

    seeks_least_error: bool
    only_reorders: bool
    noise: SiteRates
    harm: Harm
    table: Timetable
    account: Account


@helper
def _cost(goal: Goal, shop: Workshop, scales: Scales, gates: int) -> float:
    """Of the trial, which has just been scheduled: its risk, or its size."""
    effects = shop.trial_effects
    if scales.seeks_least_error:
        shop.census.counters[WORK] += _RISK_WORK_PER_WIRE * effects.counts[WIRES] * (1 if goal.is_css else 4)
        risk = risk_of(shop.trial, goal, effects, scales.table, scales.noise, scales.harm, scales.account)
        return risk + _LEAST_RISK * (gates + 1)
    size = float(gates)
    for number in range(len(scales.table.depths)):
        size += _LAYER_PRICE * scales.table.depths[number] + _ROUND_PRICE * min(scales.table.measurements[number], 1)
    return size


@helper
def _rise(scales: Scales, old: float, new: float, gates: int, change: int) -> float:
    """In gates. One gate more in so many is taken to raise the logical error by the same share."""
    if not scales.seeks_least_error:
        return new - old
    return _GATE_PRICE * change + 4 * gates * (new - old) / (new + old)


@helper
def _any_move(goal: Goal, shop: Workshop, scales: Scales) -> int:
    draw, bench = below(shop.rng, _REORDER if scales.only_reorders else _ALL_ODDS), bench_of(shop)
    if draw < _REORDER:
        return reorder(bench, goal)
    if draw < _DROP_ANCILLA:
        return moves.drop_ancilla(bench, goal)
    if draw < _LOCAL_CHECK:
        return add_local_check(bench, goal, shop.parts)
    if draw < _RELOCATE:
        return moves.relocate(shop.trial, goal, shop.rng)
    if draw < _CHANGE_ROUND:
        return change_round(bench, goal, len(scales.table.depths))
    if draw < _SPLIT and goal.has_parities:
        return moves.drop_gate(bench, goal) if draw < _DROP_GATE else moves.split(bench, goal, shop.parts)
    return propose(goal, shop)


@helper
def _step(goal: Goal, shop: Workshop, scales: Scales, climate: PenaltyTemperatures, cost: float) -> float:
    """Returns the cost of the network after it."""
    status, counters = shop.status, shop.census.counters
    counters[WORK] += _STEP_WORK + len(shop.trial) // 8
    copy_network(shop.current, shop.trial)
    change = _any_move(goal, shop, scales)
    if change == FAILED or detour(shop.trial, goal):
        return cost
    counters[WORK] += 3 * status[GATES]
    gates = status[GATES] + change
    if not trace(shop.trial, goal, shop.trial_effects, gates):
        return cost
    if not schedule(shop.trial, goal, shop.trial_effects, scales.table):
        return cost
    slack = drawn_slack(shop, climate.temperature) + climate.violation_price * burden(status[VIOLATIONS])
    most = most_violations((slack + _MOST_GAIN) / climate.violation_price)
    found = count_violations(goal, shop.trial_effects, shop.census, most, BOTH, False)
    if found > most:
        return cost
    new_cost = _cost(goal, shop, scales, gates)
    if _rise(scales, cost, new_cost, status[GATES], change) + climate.violation_price * burden(found) > slack:
        return cost
    status[GATES], status[VIOLATIONS] = gates, found
    adopt_trial(goal, shop)
    return new_cost


@helper
def _begin(home: Network, goal: Goal, shop: Workshop, scales: Scales) -> float:
    start_from(home, goal, shop)
    schedule(shop.trial, goal, shop.trial_effects, scales.table)
    return _cost(goal, shop, scales, shop.status[GATES])


@helper
def _take_best_sites(home: Network, goal: Goal, shop: Workshop, scales: Scales, maps: Ints, cost: float) -> float:
    """Each map gives another site for each site, and keeps the network's gates on couplers."""
    chosen = NONE
    for index in range(len(maps)):
        for qubit in range(goal.qubits):
            if is_in_use(home, qubit, goal.n):
                shop.trial[qubit, SITE] = maps[index, home[qubit, SITE]]
        own_cost = _cost(goal, shop, scales, shop.status[GATES])
        if own_cost < cost:
            chosen, cost = index, own_cost
            copy_network(shop.trial, shop.spare)
    if chosen != NONE:
        copy_network(shop.spare, shop.current)
    return cost


@leaf
def polish(
    home: Network,
    best: Network,
    goal: Goal,
    shop: Workshop,
    scales: Scales,
    maps: Ints,
    climate: PenaltyTemperatures,
    work: int,
    stop: Ints,
) -> tuple[float, float]:
    """Moves `home` by the best of the maps, and walks on from it in place.

    Returns its cost, and that of `best`, which has no violations, or else NO_COST.
    """
    record = NO_COST
    cost = _take_best_sites(home, goal, shop, scales, maps, _begin(home, goal, shop, scales))
    shop.census.counters[WORK] = 0
    while True:
        if shop.status[VIOLATIONS] == 0 and cost < record:
            record = cost
            copy_network(shop.current, best)
        if scales.only_reorders and record < NO_COST:
            break
        if shop.census.counters[WORK] >= work or stop[0] or shop.effects.counts[ITEMS] == 0:
            break
        cost = _step(goal, shop, scales, climate, cost)
    copy_network(shop.current, home)
    return cost, record
