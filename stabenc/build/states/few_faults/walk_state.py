"""A walk's state, and the steps that every walk takes: proposing a move, pricing its time, and adopting it."""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.powers import EXPONENTIAL, Floats
from stabenc.build.states.effects import (
    RESIDUAL,
    SIGNATURE,
    WIRES,
    EffectIndex,
    Effects,
    build_index,
    new_effects,
    new_index,
    trace,
)
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.checks import CheckFinder, new_check_finder
from stabenc.build.states.few_faults.malignant_sets import (
    BOTH,
    WORK,
    MalignantSetTables,
    count_malignant_sets,
    new_set_tables,
)
from stabenc.build.states.few_faults.moves import MoveContext
from stabenc.build.states.few_faults.timing import WireDepths, depth_and_waiting, overrun
from stabenc.build.states.network import LETTER, Goal, Network, copy_network, detour
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import below
from stabenc.kernels.jit import helper

UNFINISHED = 1 << 60  # Above any score, size or count of malignant sets.
PARTS_OF_A_GATE = 256  # Sizes are whole numbers of these.
# The entries of a walk's status. TIME_COST is what waiting and depth add to the size.
GATES, MALIGNANT, DETOUR, TIME_COST = range(4)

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


class WalkState(NamedTuple):
    """A walk's networks and memory. `effects`, `by_effect` and `status` are those of the current network."""

    current: Network
    trial: Network
    spare: Network
    effects: Effects
    trial_effects: Effects
    by_effect: EffectIndex
    tables: MalignantSetTables
    finder: CheckFinder
    parts: Ints
    layers: WireDepths
    rng: Ints
    status: Ints
    exponential: Floats


def new_walk_state(network: Network, goal: Goal, seed: int) -> WalkState:
    """Returns the state for a walk among networks with as many rows as this one."""
    wires = len(network)
    return WalkState(
        current=network.copy(),
        trial=network.copy(),
        spare=network.copy(),
        effects=new_effects(wires),
        trial_effects=new_effects(wires),
        by_effect=new_index(wires),
        tables=new_set_tables(wires, goal),
        finder=new_check_finder(wires, goal),
        parts=np.zeros(4, np.int64),
        layers=WireDepths(*np.zeros((2, wires), np.int64)),
        rng=np.array([seed], np.int64),
        status=np.zeros(4, np.int64),
        exponential=EXPONENTIAL,
    )


@helper
def move_context(walk: WalkState) -> MoveContext:
    return MoveContext(walk.trial, walk.current, walk.effects, walk.by_effect, walk.rng)


@helper
def drawn_slack(walk: WalkState, temperature: float) -> float:
    return temperature * walk.exponential[below(walk.rng, len(walk.exponential))]


@helper
def _is_timed(goal: Goal) -> bool:
    return goal.waiting_price > 0 or goal.overrun_price > 0


@helper
def trial_time_cost(goal: Goal, walk: WalkState) -> int:
    """Returns what waiting and depth add to the size of the trial, which has just been traced."""
    if not _is_timed(goal):
        return 0
    walk.tables.counters[WORK] += walk.trial_effects.counts[WIRES] // 8
    depth, waiting = depth_and_waiting(walk.trial, goal, walk.trial_effects, walk.layers)
    excess = overrun(walk.trial, goal, walk.trial_effects, walk.layers) if depth > goal.most_depth else 0
    return int(PARTS_OF_A_GATE * (goal.waiting_price * waiting + goal.overrun_price * excess))


@helper
def adopt_trial(goal: Goal, walk: WalkState) -> None:
    copy_network(walk.trial, walk.current)
    new, old = walk.trial_effects, walk.effects
    old.counts[WIRES] = new.counts[WIRES]
    for position in range(new.counts[WIRES]):
        wire = old.order[position] = new.order[position]
        old.place[wire] = position
        for letter in range(1, 4):
            old.of[wire, letter, SIGNATURE] = new.of[wire, letter, SIGNATURE]
            old.of[wire, letter, RESIDUAL] = new.of[wire, letter, RESIDUAL]
    build_index(goal, old, walk.by_effect)
    walk.tables.counters[WORK] += new.counts[WIRES]


@helper
def start_from(network: Network, goal: Goal, walk: WalkState) -> None:
    gates = 0
    for port in range(goal.qubits, len(network), 2):
        if network[port, LETTER]:
            gates += 1
    copy_network(network, walk.trial)
    trace(walk.trial, goal, walk.trial_effects, gates)
    adopt_trial(goal, walk)
    walk.status[GATES], walk.status[DETOUR] = gates, detour(network, goal)
    walk.status[TIME_COST] = trial_time_cost(goal, walk)
    walk.status[MALIGNANT] = count_malignant_sets(goal, walk.effects, walk.tables, UNFINISHED, BOTH, False)


@helper
def _rewiring(draw: int, rng: Ints) -> tuple[int, int]:
    """Returns how many gates a rewiring takes, and how many it gives."""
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
def propose(goal: Goal, walk: WalkState) -> int:
    """Changes the trial by a random move. Returns the change in gates, or FAILED."""
    context = move_context(walk)
    draw = below(walk.rng, _RELAY if walk.status[DETOUR] else _SMALL_CHECK)
    if draw < _THREE_FOR_TWO_OR_THREE:
        taken, given = _rewiring(draw, walk.rng)
        return moves.rewire(context, goal, taken, walk.parts[:given])
    if draw < _EXCHANGE:
        return moves.exchange(context, goal)
    if draw < _SMALL_CHECK:
        return moves.add_small_check(context, goal, walk.parts[: 2 + below(walk.rng, 2)])
    return moves.relay(context, goal, walk.parts)
