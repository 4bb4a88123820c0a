"""Keeping a ledger in step with a wiring, and admitting a trial only if it has no violations."""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.many_faults.fault_index import (
    Ledger,
    add_family,
    clear,
    enter,
    family_of,
    is_heavier,
    is_in_violation,
    member_of,
    withdraw,
)
from stabenc.build.states.many_faults.wiring import (
    KEY,
    LETTER,
    LOAD,
    NEXT,
    QUBITS,
    TOUCHED,
    Wiring,
    is_wire,
    retrace_all,
)
from stabenc.build.states.network import NONE, Goal
from stabenc.gf2.bits import Words, X, Z
from stabenc.kernels.intrinsics import popcount
from stabenc.kernels.jit import bit, helper

_FAMILY, _LOAD, _IS_NEW = range(3)  # Columns of a fault that arrives or leaves.
_MOST_ARRIVALS = 100  # A change with more is slow to test, and seldom passes.
_FEWEST_FAULTS_TRIED = 3


class Turnover(NamedTuple):
    """Memory for the faults that a trial brings and takes away, if they break a check."""

    arriving: Words
    leaving: Words


def new_turnover(wires: int) -> Turnover:
    return Turnover(*np.zeros((2, 2 * wires, 3), np.int64))


@helper
def _family_at(rows: Words, qubits: int, n: int, ledger: Ledger, wire: int, letter: int) -> int:
    """That of a fault which breaks a check. A new family's checks come from later wires, so those are added first."""
    ahead = wire
    while not family_of(ledger, rows[wire, KEY + letter]):
        key, port = rows[ahead, KEY + letter], rows[ahead, NEXT]
        if port < 2 * qubits:
            check = port - qubits - n
            ledger.checks[add_family(ledger, key, 0, 0), check >> 6] = bit(check)
            ahead = wire
            continue
        along = rows[port, KEY + letter]
        across = 0 if rows[port, LETTER] == letter else rows[port ^ 1, KEY + letter]
        first, second = family_of(ledger, along), family_of(ledger, across)
        if along and not first:
            ahead = port
        elif across and not second:
            ahead = port ^ 1
        else:
            add_family(ledger, key, first, second)
            ahead = wire
    return family_of(ledger, rows[wire, KEY + letter])


@helper
def refill(goal: Goal, wiring: Wiring, ledger: Ledger) -> None:
    """Traces the kept wiring afresh, and enters its faults in an empty ledger."""
    rows, qubits = wiring.kept, wiring.counters[QUBITS]
    clear(ledger)
    for wire in wiring.queue[: retrace_all(wiring)]:
        for letter in range(X, Z + 1):
            if rows[wire, KEY + letter]:
                enter(ledger, _family_at(rows, qubits, goal.n, ledger, wire, letter), rows[wire, LOAD + letter])


@helper
def _compare(goal: Goal, wiring: Wiring, ledger: Ledger, turnover: Turnover) -> tuple[int, int]:
    """Lists the faults that arrive and leave, and returns how many. NONE arrive if one is a violation alone."""
    old, new, qubits = wiring.kept, wiring.trial, wiring.counters[QUBITS]
    arriving, leaving = turnover
    arrivals = departures = 0
    for wire in wiring.touched[: wiring.counters[TOUCHED]]:
        was_there, is_there = is_wire(old, qubits, wire), is_wire(new, qubits, wire)
        for letter in range(X, Z + 1):
            old_key, old_load = old[wire, KEY + letter], old[wire, LOAD + letter]
            key, load = new[wire, KEY + letter], new[wire, LOAD + letter]
            if was_there and is_there and key == old_key and load == old_load:
                continue
            if was_there and old_key:
                leaving[departures, _FAMILY], leaving[departures, _LOAD] = family_of(ledger, old_key), old_load
                departures += 1
            if is_there and key:
                arriving[arrivals, _FAMILY] = _family_at(new, qubits, goal.n, ledger, wire, letter)
                arriving[arrivals, _LOAD] = load
                arrivals += 1
            elif is_there and is_heavier(goal.light, ledger, load, 1):
                return NONE, 0
    return arrivals, departures


@helper
def _checks_broken(ledger: Ledger, faults: Words) -> int:
    total = 0
    for row in range(len(faults)):
        for word in range(ledger.checks.shape[1]):
            total += popcount(ledger.checks[faults[row, _FAMILY], word])
    return total


@helper
def _are_harmless(goal: Goal, ledger: Ledger, arriving: Words) -> bool:
    """Small sets are tried first, since they are cheap and refute most changes."""
    for faults in range(_FEWEST_FAULTS_TRIED, goal.faults + 1):
        for row in range(len(arriving)):
            family, load = arriving[row, _FAMILY], arriving[row, _LOAD]
            if arriving[row, _IS_NEW] and is_in_violation(goal.light, ledger, family, load, faults):
                return False
    return True


@helper
def admit(goal: Goal, wiring: Wiring, ledger: Ledger, turnover: Turnover, most_growth: float) -> bool:
    """Whether a retraced trial has no violations. If so the ledger is now the trial's, and otherwise it is as it was.

    The number of checks that a fault breaks, summed over the faults, may grow by at most `most_growth`.
    """
    arrivals, departures = _compare(goal, wiring, ledger, turnover)
    if not 0 <= arrivals <= _MOST_ARRIVALS:
        return False
    arriving, leaving = turnover.arriving[:arrivals], turnover.leaving[:departures]
    if _checks_broken(ledger, arriving) - _checks_broken(ledger, leaving) > most_growth:
        return False
    entered = 0
    for row in range(arrivals):
        arriving[row, _IS_NEW] = member_of(ledger, arriving[row, _FAMILY], arriving[row, _LOAD]) == NONE
        if not enter(ledger, arriving[row, _FAMILY], arriving[row, _LOAD]):
            break
        entered += 1
    for row in range(departures):
        withdraw(ledger, leaving[row, _FAMILY], leaving[row, _LOAD])
    if entered == arrivals and _are_harmless(goal, ledger, arriving):
        return True
    for row in range(entered):
        withdraw(ledger, arriving[row, _FAMILY], arriving[row, _LOAD])
    for row in range(departures):
        enter(ledger, leaving[row, _FAMILY], leaving[row, _LOAD])
    return False
