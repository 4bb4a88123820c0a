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
from stabenc.preparation.moves import FAILED
from stabenc.preparation.network import LETTER, NONE, Goal, Network, below, copy_network, detour
from stabenc.preparation.violations import BOTH, WORK, Census, count_violations, new_census
from stabenc.search.powers import EXPONENTIAL, Floats

UNFINISHED = 1 << 40
GATES, VIOLATIONS, DETOUR = range(3)

_WALK_TEMPERATURE, _RUIN_TEMPERATURE = 0.27, 0.4  # In gates.
_WALK_STEPS, _POLISH_STEPS = 30, 4  # For each gate: before a ruin, and after each check that is added.
_MOST_CHECKS_DROPPED = 3
_CANDIDATE_CHECKS = 4  # More makes the search greedier, and its results worse.
_DETOUR_PRICE = 2  # In gates, for each step that a gate's qubits are too far apart on a device: what a relay costs.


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
    rng: Ints
    status: Ints
    exponential: Floats


def new_workshop(network: Network, goal: Goal, seed: int) -> Workshop:
    wires = len(network)
    traces = new_effects(wires), new_effects(wires), new_index(wires)
    tools = new_census(wires, goal), new_scout(wires, goal), np.zeros(4, np.int64), np.array([seed], np.int64)
    networks, status = (network.copy(), network.copy(), network.copy()), np.zeros(3, np.int64)
    return Workshop._make((*networks, *traces, *tools, status, EXPONENTIAL))


@helper
def _slack(shop: Workshop, temperature: float) -> float:
    return temperature * shop.exponential[below(shop.rng, len(shop.exponential))]


@helper
def _size(shop: Workshop) -> int:
    return shop.status[GATES] + _DETOUR_PRICE * shop.status[DETOUR]


@helper
def _adopt_trial(goal: Goal, shop: Workshop) -> None:
    copy_network(shop.trial, shop.current)
    new, old = shop.trial_effects, shop.effects
    old.counts[WIRES] = new.counts[WIRES]
    for position in range(new.counts[WIRES]):
        wire = old.order[position] = new.order[position]
        old.place[wire] = position
        for letter in range(1, 4):
            old.of[wire, letter, KEY], old.of[wire, letter, LOAD] = (
                new.of[wire, letter, KEY],
                new.of[wire, letter, LOAD],
            )
    build_index(goal, old, shop.by_effect)
    shop.census.counters[WORK] += new.counts[WIRES]


@helper
def _start_from(network: Network, goal: Goal, shop: Workshop) -> None:
    gates = 0
    for port in range(goal.qubits, len(network), 2):
        gates += network[port, LETTER] != 0
    copy_network(network, shop.trial)
    trace(shop.trial, goal, shop.trial_effects, gates)
    _adopt_trial(goal, shop)
    shop.status[GATES], shop.status[DETOUR] = gates, detour(network, goal)
    shop.status[VIOLATIONS] = count_violations(goal, shop.effects, shop.census, UNFINISHED, BOTH, False)


@helper
def _propose(goal: Goal, shop: Workshop) -> int:
    """Changes the trial by a random move. Returns the change in gates, or FAILED."""
    network, trial, effects, index, rng = shop.current, shop.trial, shop.effects, shop.by_effect, shop.rng
    draw = below(rng, 106 if shop.status[DETOUR] else 96)
    if draw < 84:
        taken = 1 if draw < 50 else 2 if draw < 80 else 3
        given = 1 if draw < 40 or 50 <= draw < 65 else 2 + (taken == 3 and below(rng, 2))
        return moves.rewire(trial, network, goal, effects, index, taken, shop.parts[:given], rng)
    if draw < 94:
        return moves.exchange(trial, goal, effects, index, rng)
    if draw < 96:
        return moves.add_small_check(trial, network, goal, effects, index, shop.parts[: 2 + below(rng, 2)], rng)
    return moves.relay(trial, network, goal, effects, shop.parts, rng)


@helper
def _walk(goal: Goal, shop: Workshop, steps_per_gate: int) -> None:
    """Metropolis steps that never add violations. A walk that starts with some ends when none is left."""
    status, counters, had_violations = shop.status, shop.census.counters, shop.status[VIOLATIONS] > 0
    for _ in range(steps_per_gate * status[GATES]):
        if shop.effects.counts[ITEMS] == 0 or (had_violations and status[VIOLATIONS] == 0):
            return
        counters[WORK] += 20 + len(shop.trial) // 16
        copy_network(shop.current, shop.trial)
        is_relocation = len(goal.distance) > 0 and below(shop.rng, 4) == 0
        change = moves.relocate(shop.trial, goal, shop.rng) if is_relocation else _propose(goal, shop)
        far = 0 if change == FAILED else detour(shop.trial, goal)
        if change + _DETOUR_PRICE * (far - status[DETOUR]) > _slack(shop, _WALK_TEMPERATURE * (1 + (change == 0))):
            continue
        if is_relocation:
            copy_network(shop.trial, shop.current)
            status[DETOUR] = far
            continue
        counters[WORK] += status[GATES]
        if trace(shop.trial, goal, shop.trial_effects, status[GATES] + change):
            found = count_violations(goal, shop.trial_effects, shop.census, status[VIOLATIONS], BOTH, False)
            if found <= status[VIOLATIONS]:
                status[GATES], status[VIOLATIONS], status[DETOUR] = status[GATES] + change, found, far
                _adopt_trial(goal, shop)


@helper
def _drop_check(goal: Goal, shop: Workshop) -> None:
    """Drops an ancilla, and any whose check rested on it, unless they carry part of the state."""
    copy_network(shop.current, shop.trial)
    ancilla, gates = moves.random_qubit(shop.trial, goal, goal.n, shop.rng), shop.status[GATES]
    for _ in range(4):
        if ancilla != NONE:
            gates += moves.clear_ancilla(shop.trial, ancilla)
            if trace(shop.trial, goal, shop.trial_effects, gates):
                return _start_from(shop.trial, goal, shop)
            ancilla = unstable_ancilla(shop.trial, goal, shop.trial_effects)
    return None


@helper
def _add_best_check(goal: Goal, shop: Workshop) -> bool:
    """Takes the best relative fall in violations for its gates, counting those that its own faults will call for."""
    census, status, effects = shop.census, shop.status, shop.effects
    x_part = count_violations(goal, effects, census, UNFINISHED, X, False)
    letter = X if below(shop.rng, 1 << 20) * status[VIOLATIONS] < x_part << 20 else Z
    other, best = status[VIOLATIONS] - x_part if letter == X else x_part, -math.inf
    before = count_violations(goal, effects, census, UNFINISHED, letter, True)
    survey(shop.current, goal, effects, census, shop.scout, shop.rng)
    for _ in range(_CANDIDATE_CHECKS):
        copy_network(shop.current, shop.trial)
        size = propose_check(goal, effects, shop.by_effect, census, shop.scout, letter ^ X ^ Z, shop.rng)
        if moves.add_check(shop.trial, shop.current, goal, effects, shop.scout.chosen[:size], shop.rng) == FAILED:
            continue
        census.counters[WORK] += status[GATES]
        if trace(shop.trial, goal, shop.trial_effects, status[GATES] + size):
            after = count_violations(goal, shop.trial_effects, census, UNFINISHED, letter, True)
            hooks = (
                count_violations(goal, shop.trial_effects, census, UNFINISHED, letter ^ X ^ Z, False)
                if goal.is_css
                else 0
            )
            cost = (
                size
                + _DETOUR_PRICE * (detour(shop.trial, goal) - status[DETOUR])
                + max(0.0, math.sqrt(hooks) - math.sqrt(other))
            )
            gain = (before - after) / (before + after + 4)
            merit = gain / cost if gain > 0 else gain - 0.01 * cost
            if merit > best:
                best = merit
                copy_network(shop.trial, shop.spare)
    if best > -math.inf:
        _start_from(shop.spare, goal, shop)
    return best > -math.inf


@helper
def _recreate(goal: Goal, shop: Workshop, most_size: float, most_work: int, stop: Ints) -> None:
    status = shop.status
    while status[VIOLATIONS] and not stop[0] and shop.census.counters[WORK] < most_work:
        _walk(goal, shop, _POLISH_STEPS)
        if status[VIOLATIONS] == 0 or status[GATES] > most_size or not _add_best_check(goal, shop):
            break
    if status[VIOLATIONS] == 0 and _size(shop) > most_size:
        _walk(goal, shop, _POLISH_STEPS)


@leaf
def improve(home: Network, best: Network, goal: Goal, shop: Workshop, work: int, stop: Ints) -> tuple[int, int]:
    """Searches on from `home`, in place. Returns the score of `best`, or UNFINISHED, and the standing of `home`.

    A score is the gates and then the qubits of a network that is fit to use. Lower is better for both.
    """
    status, counters, record = shop.status, shop.census.counters, UNFINISHED
    _start_from(home, goal, shop)
    home_size = UNFINISHED if status[VIOLATIONS] else _size(shop)
    while True:
        score = status[GATES] << 16 | shop.effects.counts[WIRES] - 2 * status[GATES]
        if status[VIOLATIONS] == status[DETOUR] == 0 and score < record:
            record = score
            copy_network(home, best)
        if counters[WORK] >= work or stop[0] or status[GATES] == 0:
            return record, home_size + status[VIOLATIONS]
        counters[WORK] += 100
        limit = home_size + _slack(shop, _RUIN_TEMPERATURE)
        if status[VIOLATIONS] == 0:
            _walk(goal, shop, _WALK_STEPS)
            for _ in range(1 + below(shop.rng, _MOST_CHECKS_DROPPED) if _size(shop) >= home_size else 0):
                _drop_check(goal, shop)
        _recreate(goal, shop, limit, work, stop)
        if home_size == UNFINISHED or (status[VIOLATIONS] == 0 and _size(shop) <= limit):
            copy_network(shop.current, home)
            home_size = UNFINISHED if status[VIOLATIONS] else _size(shop)
        else:
            _start_from(home, goal, shop)
