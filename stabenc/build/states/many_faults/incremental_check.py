"""The incremental check: keeping a fault index in step with a wiring, and testing only the faults that are new."""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.many_faults.fault_index import (
    FaultIndex,
    add_family,
    add_fault,
    clear,
    family_of,
    is_heavier,
    is_in_malignant_set,
    member_of,
    remove_fault,
)
from stabenc.build.states.many_faults.wiring import (
    LETTER,
    NEXT,
    QUBITS,
    RESIDUAL,
    SIGNATURE,
    TOUCHED,
    Wiring,
    is_wire,
    retrace_all,
)
from stabenc.build.states.network import NONE, Goal
from stabenc.gf2.bits import Words, X, Z
from stabenc.kernels.intrinsics import popcount
from stabenc.kernels.jit import bit, helper

_FAMILY, _RESIDUAL, _IS_NEW = range(3)  # Columns of a fault that arrives or leaves.
_MOST_ARRIVALS = 100  # A change with more is slow to test, and seldom passes.
_FEWEST_FAULTS_TRIED = 3


class FaultChanges(NamedTuple):
    """Memory for the faults that a trial brings and takes away, if they break a check."""

    arriving: Words
    leaving: Words


def new_fault_changes(wires: int) -> FaultChanges:
    return FaultChanges(*np.zeros((2, 2 * wires, 3), np.int64))


@helper
def _family_at(rows: Words, qubits: int, n: int, index: FaultIndex, wire: int, letter: int) -> int:
    """Returns the family of a fault that breaks a check. A new one's checks come from later wires', added first."""
    ahead = wire
    while not family_of(index, rows[wire, SIGNATURE + letter]):
        signature, port = rows[ahead, SIGNATURE + letter], rows[ahead, NEXT]
        if port < 2 * qubits:
            check = port - qubits - n
            index.checks[add_family(index, signature, 0, 0), check >> 6] = bit(check)
            ahead = wire
            continue
        along = rows[port, SIGNATURE + letter]
        across = 0 if rows[port, LETTER] == letter else rows[port ^ 1, SIGNATURE + letter]
        first, second = family_of(index, along), family_of(index, across)
        if along and not first:
            ahead = port
        elif across and not second:
            ahead = port ^ 1
        else:
            add_family(index, signature, first, second)
            ahead = wire
    return family_of(index, rows[wire, SIGNATURE + letter])


@helper
def refill(goal: Goal, wiring: Wiring, index: FaultIndex) -> None:
    """Traces the kept wiring afresh, and adds its faults to an empty index."""
    rows, qubits = wiring.kept, wiring.counters[QUBITS]
    clear(index)
    for wire in wiring.queue[: retrace_all(wiring)]:
        for letter in range(X, Z + 1):
            if rows[wire, SIGNATURE + letter]:
                add_fault(index, _family_at(rows, qubits, goal.n, index, wire, letter), rows[wire, RESIDUAL + letter])


@helper
def _compare(goal: Goal, wiring: Wiring, index: FaultIndex, changes: FaultChanges) -> tuple[int, int]:
    """Lists the faults that arrive and leave, and returns how many. NONE arrive if one is malignant alone."""
    old, new, qubits = wiring.kept, wiring.trial, wiring.counters[QUBITS]
    arriving, leaving = changes
    arrivals = departures = 0
    for wire in wiring.touched[: wiring.counters[TOUCHED]]:
        was_there, is_there = is_wire(old, qubits, wire), is_wire(new, qubits, wire)
        for letter in range(X, Z + 1):
            old_signature, old_residual = old[wire, SIGNATURE + letter], old[wire, RESIDUAL + letter]
            signature, residual = new[wire, SIGNATURE + letter], new[wire, RESIDUAL + letter]
            if was_there and is_there and signature == old_signature and residual == old_residual:
                continue
            if was_there and old_signature:
                leaving[departures, _FAMILY] = family_of(index, old_signature)
                leaving[departures, _RESIDUAL] = old_residual
                departures += 1
            if is_there and signature:
                arriving[arrivals, _FAMILY] = _family_at(new, qubits, goal.n, index, wire, letter)
                arriving[arrivals, _RESIDUAL] = residual
                arrivals += 1
            elif is_there and is_heavier(goal.light, index, residual, 1):
                return NONE, 0
    return arrivals, departures


@helper
def _checks_broken(index: FaultIndex, faults: Words) -> int:
    total = 0
    for row in range(len(faults)):
        for word in range(index.checks.shape[1]):
            total += popcount(index.checks[faults[row, _FAMILY], word])
    return total


@helper
def _are_benign(goal: Goal, index: FaultIndex, arriving: Words) -> bool:
    """Returns whether no new fault is in a malignant set. Small sets go first, as they cheaply refute most changes."""
    for faults in range(_FEWEST_FAULTS_TRIED, goal.faults + 1):
        for row in range(len(arriving)):
            family, residual = arriving[row, _FAMILY], arriving[row, _RESIDUAL]
            if arriving[row, _IS_NEW] and is_in_malignant_set(goal.light, index, family, residual, faults):
                return False
    return True


@helper
def accept_if_tolerant(
    goal: Goal, wiring: Wiring, index: FaultIndex, changes: FaultChanges, most_growth: float
) -> bool:
    """Returns whether a retraced trial has no malignant sets. Only then does the index become the trial's.

    The number of checks that a fault breaks, summed over the faults, may grow by at most `most_growth`.
    """
    arrivals, departures = _compare(goal, wiring, index, changes)
    if not 0 <= arrivals <= _MOST_ARRIVALS:
        return False
    arriving, leaving = changes.arriving[:arrivals], changes.leaving[:departures]
    if _checks_broken(index, arriving) - _checks_broken(index, leaving) > most_growth:
        return False
    entered = 0
    for row in range(arrivals):
        arriving[row, _IS_NEW] = member_of(index, arriving[row, _FAMILY], arriving[row, _RESIDUAL]) == NONE
        if not add_fault(index, arriving[row, _FAMILY], arriving[row, _RESIDUAL]):
            break
        entered += 1
    for row in range(departures):
        remove_fault(index, leaving[row, _FAMILY], leaving[row, _RESIDUAL])
    if entered == arrivals and _are_benign(goal, index, arriving):
        return True
    for row in range(entered):
        remove_fault(index, arriving[row, _FAMILY], arriving[row, _RESIDUAL])
    for row in range(departures):
        add_fault(index, leaving[row, _FAMILY], leaving[row, _RESIDUAL])
    return False
