"""A walk's memory, and the steps that every walk takes: proposing a move, pricing its lateness, adopting it."""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.powers import EXPONENTIAL, Floats
from stabenc.build.states.effects import (
    KEY,
    LOAD,
    WIRES,
    Effects,
    Index,
    build_index,
    new_effects,
    new_index,
    trace,
)
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.checks import Scout, new_scout
from stabenc.build.states.few_faults.malignant_sets import BOTH, WORK, Census, count_violations, new_census
from stabenc.build.states.few_faults.moves import Bench
from stabenc.build.states.few_faults.timing import WireDepths, depth_and_waiting, overrun
from stabenc.build.states.network import LETTER, Goal, Network, below, copy_network, detour
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper

UNFINISHED = 1 << 60  # Above any score, size or count of violations.
PARTS_OF_A_GATE = 256  # Sizes are whole numbers of these.
# The entries of a workshop's status. LATENESS is what waiting and depth add to the size.
GATES, VIOLATIONS, DETOUR, LATENESS = range(4)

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
    layers: WireDepths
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
        layers=WireDepths(*np.zeros((2, wires), np.int64)),
        rng=np.array([seed], np.int64),
        status=np.zeros(4, np.int64),
        exponential=EXPONENTIAL,
    )


@helper
def bench_of(shop: Workshop) -> Bench:
    return Bench(shop.trial, shop.current, shop.effects, shop.by_effect, shop.rng)


@helper
def drawn_slack(shop: Workshop, temperature: float) -> float:
    return temperature * shop.exponential[below(shop.rng, len(shop.exponential))]


@helper
def _is_timed(goal: Goal) -> bool:
    return goal.waiting_price > 0 or goal.overrun_price > 0


@helper
def trial_lateness(goal: Goal, shop: Workshop) -> int:
    """That of the trial, which has just been traced."""
    if not _is_timed(goal):
        return 0
    shop.census.counters[WORK] += shop.trial_effects.counts[WIRES] // 8
    depth, waiting = depth_and_waiting(shop.trial, goal, shop.trial_effects, shop.layers)
    excess = overrun(shop.trial, goal, shop.trial_effects, shop.layers) if depth > goal.most_depth else 0
    return int(PARTS_OF_A_GATE * (goal.waiting_price * waiting + goal.overrun_price * excess))


@helper
def adopt_trial(goal: Goal, shop: Workshop) -> None:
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
def start_from(network: Network, goal: Goal, shop: Workshop) -> None:
    gates = 0
    for port in range(goal.qubits, len(network), 2):
        if network[port, LETTER]:
            gates += 1
    copy_network(network, shop.trial)
    trace(shop.trial, goal, shop.trial_effects, gates)
    adopt_trial(goal, shop)
    shop.status[GATES], shop.status[DETOUR], shop.status[LATENESS] = (
        gates,
        detour(network, goal),
        trial_lateness(goal, shop),
    )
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
def propose(goal: Goal, shop: Workshop) -> int:
    """Changes the trial by a random move. Returns the change in gates, or FAILED."""
    bench = bench_of(shop)
    draw = below(shop.rng, _RELAY if shop.status[DETOUR] else _SMALL_CHECK)
    if draw < _THREE_FOR_TWO_OR_THREE:
        taken, given = _rewiring(draw, shop.rng)
        return moves.rewire(bench, goal, taken, shop.parts[:given])
    if draw < _EXCHANGE:
        return moves.exchange(bench, goal)
    if draw < _SMALL_CHECK:
        return moves.add_small_check(bench, goal, shop.parts[: 2 + below(shop.rng, 2)])
    return moves.relay(bench, goal, shop.parts)
