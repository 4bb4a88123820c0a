"""A Metropolis walk among CSS networks with no malignant sets, whose steps cost only as much as they change.

Beside gates, it pays a little for each check that each fault breaks. Checks then stay small, which makes the steps and
the proof quick, and leads to fewer gates in the end. It pays for time at the goal's prices.
"""

from typing import NamedTuple

from stabenc.build.search.powers import EXPONENTIAL, Floats
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.goals import GateList
from stabenc.build.states.many_faults.fault_index import WORK, FaultIndex, needs_clearing, new_fault_index
from stabenc.build.states.many_faults.incremental_check import (
    FaultChanges,
    accept_if_tolerant,
    new_fault_changes,
    refill,
)
from stabenc.build.states.many_faults.rewiring import (
    ItemsByEffect,
    drop_ancilla,
    exchange,
    index_row,
    new_items_by_effect,
    rewire,
    slide,
)
from stabenc.build.states.many_faults.wiring import (
    LETTER,
    PREVIOUS,
    QUBITS,
    STEPS,
    TOUCHED,
    Wiring,
    as_wiring,
    conclude,
    gate_list_of,
    retrace,
    time_cost,
)
from stabenc.build.states.network import Goal
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import below
from stabenc.kernels.jit import helper, leaf

_GATES_PER_SPARE, _LEAST_SPARE = 4, 24  # Room for gates to be added.
_STEPS_PER_MOVE, _WORK_PER_STEP = 10, 5

# A move is chosen by the first of these bounds that a draw is below, so what each line adds is that move's odds.
_ONE_FOR_TWO = 60
_TWO_FOR_ONE = _ONE_FOR_TWO + 15
_TWO_FOR_TWO = _TWO_FOR_ONE + 15
_THREE_FOR_TWO = _TWO_FOR_TWO + 4
_SLIDE = _THREE_FOR_TWO + 20
_EXCHANGE = _SLIDE + 15
_DROP = _EXCHANGE + 1


class Temperatures(NamedTuple):
    """A walk's temperature, and its price for each check that each fault breaks, both in gates."""

    temperature: float
    check_price: float


class IncrementalWalkState(NamedTuple):
    """A walk's network, and the tables that are kept in step with it."""

    wiring: Wiring
    by_effect: ItemsByEffect
    fault_index: FaultIndex
    changes: FaultChanges
    exponential: Floats


def walk_incrementally(
    start: GateList, goal: Goal, temperatures: Temperatures, work: int, seed: int, stop: Ints
) -> GateList:
    """Returns where a walk from a tolerant circuit ends, for 3 faults or more. Work is in units of 5 ns."""
    gates, qubits = len(start.moves), len(start.starts)
    wiring = as_wiring(start, goal, gates + gates // _GATES_PER_SPARE + _LEAST_SPARE)
    rows = len(wiring.kept)
    index = new_fault_index(rows, qubits - goal.n + 1, goal)
    walk = IncrementalWalkState(wiring, new_items_by_effect(rows, seed), index, new_fault_changes(rows), EXPONENTIAL)
    _walk(goal, walk, temperatures, work, stop)
    return gate_list_of(wiring.kept, qubits, goal.n)


@helper
def _propose(wiring: Wiring, by_effect: ItemsByEffect, n: int, slack: float) -> int:
    """Changes the trial by a random move. Returns the change in gates, or FAILED."""
    rows, first_port, rng = wiring.kept, 2 * wiring.counters[QUBITS], by_effect.rng
    port, draw = first_port + below(rng, len(rows) - first_port), below(rng, _DROP)
    if not rows[port, LETTER] or (draw < _ONE_FOR_TWO and slack < 1):
        return FAILED
    wiring.counters[STEPS] += _STEPS_PER_MOVE
    if draw < _THREE_FOR_TWO:
        taken = 1 + (draw >= _ONE_FOR_TWO) + (draw >= _TWO_FOR_TWO)
        return rewire(wiring, by_effect, port, taken, 1 if _ONE_FOR_TWO <= draw < _TWO_FOR_ONE else 2)
    if draw < _SLIDE:
        return slide(wiring, by_effect, port)
    if draw < _EXCHANGE:
        return exchange(wiring, by_effect, rows[port, PREVIOUS] if below(rng, 2) else port)
    return drop_ancilla(wiring, n, port)


@leaf
def _walk(goal: Goal, walk: IncrementalWalkState, temperatures: Temperatures, work: int, stop: Ints) -> None:
    wiring, by_effect, index, changes, exponential = walk
    counters = wiring.counters
    refill(goal, wiring, index)
    for row in range(len(wiring.kept)):
        index_row(by_effect, wiring.kept, counters[QUBITS], row)
    paid = time_cost(wiring, goal)
    while index.counters[WORK] + _WORK_PER_STEP * counters[STEPS] < work and not stop[0]:
        if needs_clearing(index):
            refill(goal, wiring, index)
        counters[STEPS] += 1
        slack = temperatures.temperature * exponential[below(by_effect.rng, len(exponential))]
        slack -= _propose(wiring, by_effect, goal.n, slack)
        trial_paid = time_cost(wiring, goal) if slack >= 0 else paid
        slack -= trial_paid - paid
        is_kept = (
            slack >= 0
            and retrace(wiring)
            and accept_if_tolerant(goal, wiring, index, changes, slack / temperatures.check_price)
        )
        if is_kept:
            paid = trial_paid
            for row in wiring.touched[: counters[TOUCHED]]:
                index_row(by_effect, wiring.trial, counters[QUBITS], row)
        conclude(wiring, is_kept)
