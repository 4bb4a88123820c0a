"""The search for a small network with no violations: a random walk among such networks, and ruin and recreate.

Only sums, products and square roots are used, so every machine walks alike.
"""

import math
from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Ints, X, Z
from stabenc.kernels.jit import helper, leaf
from stabenc.preparation import moves
from stabenc.preparation.checks import Scout, new_scout, propose_check, survey
from stabenc.preparation.effects import (
    ITEMS,
    KEY,
    LOAD,
    WIRES,
    Effects,
    Index,
    build_index,
    new_effects,
    new_index,
    trace,
    unstable_ancilla,
)
from stabenc.preparation.moves import FAILED, Bench
from stabenc.preparation.network import LETTER, NONE, Goal, Network, below, copy_network, detour
from stabenc.preparation.timing import Layers, depth_and_waiting, overrun
from stabenc.preparation.violations import BOTH, WORK, Census, count_violations, new_census
from stabenc.search.powers import EXPONENTIAL, Floats

UNFINISHED = 1 << 60  # Above any score, size or count of violations.
_SCORE_BITS = 16  # A score has the size in its highest bits, then so many for the depth, and as many for the qubits.
_PARTS_OF_A_GATE = 256  # Sizes are whole numbers of these.
# The entries of a workshop's status. LATENESS is what waiting and depth add to the size.
GATES, VIOLATIONS, DETOUR, LATENESS = range(4)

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

# A move is chosen by the first of these bounds that a draw is below, so what each line adds is that move's odds.
# The first five are rewirings, named for the gates that they take and give.
_ONE_FOR_ONE = 40
_ONE_FOR_TWO = _ONE_FOR_ONE + 10
_TWO_FOR_ONE = _ONE_FOR_TWO + 15
_TWO_FOR_TWO = _TWO_FOR_ONE + 15
_THREE_FOR_TWO_OR_THREE = _TWO_FOR_TWO + 4
_EXCHANGE = _THREE_FOR_TWO_OR_THREE + 10
_SMALL_CHECK = _EXCHANGE + 2
_RELAY = _SMALL_CHECK + 10  # Drawn only while some gate is between far qubits.


class Workshop(NamedTuple):
    """A search's memory. `effects`, `by_effect` and `status` are those of the current network."""

    current: Network
    trial: Network
    spare: Network
    effects: Effects
    trial_effects: Effects
    by_effect: Index
    census: Census
    scout: Scout
    parts: Ints
    layers: Layers
    rng: Ints
    status: Ints
    exponential: Floats


def new_workshop(network: Network, goal: Goal, seed: int) -> Workshop:
    """For networks with as many rows as this one."""
    wires = len(network)
    return Workshop(
        current=network.copy(),
        trial=network.copy(),
        spare=network.copy(),
        effects=new_effects(wires),
        trial_effects=new_effects(wires),
        by_effect=new_index(wires),
        census=new_census(wires, goal),
        scout=new_scout(wires, goal),
        parts=np.zeros(4, np.int64),
        layers=Layers(*np.zeros((2, wires), np.int64)),
        rng=np.array([seed], np.int64),
        status=np.zeros(4, np.int64),
        exponential=EXPONENTIAL,
    )


@helper
def _bench(shop: Workshop) -> Bench:
    return Bench(shop.trial, shop.current, shop.effects, shop.by_effect, shop.rng)


@helper
def _slack(shop: Workshop, temperature: float) -> float:
    return temperature * shop.exponential[below(shop.rng, len(shop.exponential))]


@helper
def _size(shop: Workshop) -> int:
    return _PARTS_OF_A_GATE * (shop.status[GATES] + _DETOUR_PRICE * shop.status[DETOUR]) + shop.status[LATENESS]


@helper
def _is_timed(goal: Goal) -> bool:
    return goal.waiting_price > 0 or goal.overrun_price > 0


@helper
def _lateness(goal: Goal, shop: Workshop) -> int:
    """That of the trial, which has just been traced."""
    if not _is_timed(goal):
        return 0
    shop.census.counters[WORK] += shop.trial_effects.counts[WIRES] // 8
    depth, waiting = depth_and_waiting(shop.trial, goal, shop.trial_effects, shop.layers)
    excess = overrun(shop.trial, goal, shop.trial_effects, shop.layers) if depth > goal.most_depth else 0
    return int(_PARTS_OF_A_GATE * (goal.waiting_price * waiting + goal.overrun_price * excess))


@helper
def _adopt_trial(goal: Goal, shop: Workshop) -> None:
    copy_network(shop.trial, shop.current)
    new, old = shop.trial_effects, shop.effects
    old.counts[WIRES] = new.counts[WIRES]
    for position in range(new.counts[WIRES]):
        wire = old.order[position] = new.order[position]
        old.place[wire] = position
        for letter in range(1, 4):
            old.of[wire, letter, KEY] = new.of[wire, letter, KEY]
            old.of[wire, letter, LOAD] = new.of[wire, letter, LOAD]
    build_index(goal, old, shop.by_effect)
    shop.census.counters[WORK] += new.counts[WIRES]


@helper
def _start_from(network: Network, goal: Goal, shop: Workshop) -> None:
    gates = 0
    for port in range(goal.qubits, len(network), 2):
        if network[port, LETTER]:
            gates += 1
    copy_network(network, shop.trial)
    trace(shop.trial, goal, shop.trial_effects, gates)
    _adopt_trial(goal, shop)
    shop.status[GATES], shop.status[DETOUR], shop.status[LATENESS] = gates, detour(network, goal), _lateness(goal, shop)
    shop.status[VIOLATIONS] = count_violations(goal, shop.effects, shop.census, UNFINISHED, BOTH, False)


@helper
def _rewiring(draw: int, rng: Ints) -> tuple[int, int]:
    """How many gates are taken, and how many given."""
    if draw < _ONE_FOR_ONE:
        return 1, 1
    if draw < _ONE_FOR_TWO:
        return 1, 2
    if draw < _TWO_FOR_ONE:
        return 2, 1
    if draw < _TWO_FOR_TWO:
        return 2, 2
    return 3, 2 + below(rng, 2)


@helper
def _propose(goal: Goal, shop: Workshop) -> int:
    """Changes the trial by a random move. Returns the change in gates, or FAILED."""
    bench = _bench(shop)
    draw = below(shop.rng, _RELAY if shop.status[DETOUR] else _SMALL_CHECK)
    if draw < _THREE_FOR_TWO_OR_THREE:
        taken, given = _rewiring(draw, shop.rng)
        return moves.rewire(bench, goal, taken, shop.parts[:given])
    if draw < _EXCHANGE:
        return moves.exchange(bench, goal)
    if draw < _SMALL_CHECK:
        return moves.add_small_check(bench, goal, shop.parts[: 2 + below(shop.rng, 2)])
    return moves.relay(bench, goal, shop.parts)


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
        change = moves.relocate(shop.trial, goal, shop.rng) if is_relocation else _propose(goal, shop)
        far = 0 if change == FAILED else detour(shop.trial, goal)
        temperature = 2 * _WALK_TEMPERATURE if change == 0 else _WALK_TEMPERATURE  # Sites move more freely than gates.
        slack = _slack(shop, temperature) - change - _DETOUR_PRICE * (far - status[DETOUR])
        if slack < -min(_MOST_GAIN_IN_LATENESS, status[LATENESS] / _PARTS_OF_A_GATE):
            continue
        if is_relocation:
            copy_network(shop.trial, shop.current)
            status[DETOUR] = far
            continue
        counters[WORK] += status[GATES]
        if not trace(shop.trial, goal, shop.trial_effects, status[GATES] + change):
            continue
        lateness = _lateness(goal, shop)
        if lateness - status[LATENESS] > slack * _PARTS_OF_A_GATE:
            continue
        found = count_violations(goal, shop.trial_effects, shop.census, status[VIOLATIONS], BOTH, False)
        if found <= status[VIOLATIONS]:
            status[GATES], status[VIOLATIONS], status[DETOUR] = status[GATES] + change, found, far
            status[LATENESS] = lateness
            _adopt_trial(goal, shop)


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
            _start_from(shop.trial, goal, shop)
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
        if moves.add_check(_bench(shop), goal, shop.scout.chosen[:size]) == FAILED:
            continue
        census.counters[WORK] += status[GATES]
        if not trace(shop.trial, goal, shop.trial_effects, status[GATES] + size):
            continue
        after = count_violations(goal, shop.trial_effects, census, UNFINISHED, letter, True)
        hooks = count_violations(goal, shop.trial_effects, census, UNFINISHED, opposite, False) if goal.is_css else 0
        gates_now = size + _DETOUR_PRICE * (detour(shop.trial, goal) - status[DETOUR])
        gates_later = max(0.0, math.sqrt(hooks) - math.sqrt(opposite_part))
        delay = _SHARE_OF_LATENESS * max(0, _lateness(goal, shop) - status[LATENESS]) / _PARTS_OF_A_GATE
        merit = _merit(before, after, gates_now + gates_later + delay)
        if merit > best:
            best = merit
            copy_network(shop.trial, shop.spare)
    if best > -math.inf:
        _start_from(shop.spare, goal, shop)
    return best > -math.inf


@helper
def _recreate(goal: Goal, shop: Workshop, most_size: float, most_work: int, stop: Ints) -> None:
    status, lateness = shop.status, shop.status[LATENESS]
    while status[VIOLATIONS] and not stop[0] and shop.census.counters[WORK] < most_work:
        _walk(goal, shop, _POLISH_STEPS_IN_HASTE if goal.is_hasty else _POLISH_STEPS)
        least_size = _PARTS_OF_A_GATE * status[GATES] + min(lateness, status[LATENESS])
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
    _start_from(home, goal, shop)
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
        limit = home_size + _PARTS_OF_A_GATE * _slack(shop, _RUIN_TEMPERATURE)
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
            _start_from(home, goal, shop)
