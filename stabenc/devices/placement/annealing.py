"""Placing qubits by simulated annealing, so that operators have short spanning trees on a connected patch."""

import math
from typing import NamedTuple

import numpy as np

from stabenc.build.search.powers import Floats
from stabenc.build.search.weights import tree_weight
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import mix
from stabenc.kernels.jit import helper, kernel

_TRIALS = 100  # The first steps only measure how large a change tends to be.
_FINAL_HEAT = 0.02  # Heats are temperatures, as shares of that change.


class PlacementProblem(NamedTuple):
    """The operators to place, and the device. In the first three fields, each list starts with its length."""

    rows: Ints  # The qubits of each operator.
    rows_of: Ints  # The operators on each qubit.
    neighbours: Ints
    distance: Ints


@helper
def _row_cost(members: Ints, site_of: Ints, distance: Ints, costs: Floats, scratch: Ints) -> float:
    for index in range(1, members[0] + 1):
        scratch[0, index - 1] = site_of[members[index]]
    return costs[min(tree_weight(distance, scratch[0], scratch[1], members[0]), len(costs) - 1)]


@helper
def _is_connected(site_of: Ints, qubit_at: Ints, neighbours: Ints, scratch: Ints) -> bool:
    queue, is_reached = scratch[0], scratch[1]
    for qubit in range(len(site_of)):
        is_reached[qubit] = qubit == 0
    queue[0], reached, head = 0, 1, 0
    while head < reached:
        around = neighbours[site_of[queue[head]]]
        head += 1
        for site in around[1 : around[0] + 1]:
            qubit = qubit_at[site]
            if qubit >= 0 and not is_reached[qubit]:
                is_reached[qubit], queue[reached] = 1, qubit
                reached += 1
    return reached == len(site_of)


@helper
def exchange_sites(site_of: Ints, qubit_at: Ints, left: int, right: int) -> None:
    """Makes two sites trade their qubits. `qubit_at` is -1 on a free site."""
    qubit_at[left], qubit_at[right] = qubit_at[right], qubit_at[left]
    for site in (left, right):
        if qubit_at[site] >= 0:
            site_of[qubit_at[site]] = site


@kernel
def anneal(site_of: Ints, problem: PlacementProblem, costs: Floats, steps: int, heat: float, seed: int) -> None:
    """Improves `site_of` in place. An operator whose tree has weight w costs `costs[w]`."""
    rows, rows_of, neighbours, distance = problem
    n, count = len(site_of), len(rows)
    qubit_at = np.full(len(distance), -1, np.int64)
    for qubit in range(n):
        qubit_at[site_of[qubit]] = qubit
    scratch = np.zeros((2, n + 1), np.int64)
    touched, last_touched = np.zeros((2, count), np.int64)
    current, proposed = np.zeros((2, count))
    for row in range(count):
        current[row] = _row_cost(rows[row], site_of, distance, costs, scratch)

    typical = 0.0
    for step in range(1, _TRIALS + steps):
        draw = mix(seed, step)
        # A qubit goes one or two hops: from its own site, or one time in four from another qubit's.
        left = site_of[draw % n]
        right = site_of[(draw >> 20) % n] if draw >> 60 == 0 else left
        for hop in range(1 + ((draw >> 58) & 1)):
            right = neighbours[right, 1 + (draw >> (40 + 8 * hop)) % neighbours[right, 0]]
        if left == right:
            continue
        exchange_sites(site_of, qubit_at, left, right)
        change, changed = 0.0, 0
        for site in (left, right):
            if qubit_at[site] >= 0:
                own = rows_of[qubit_at[site]]
                for row in own[1 : own[0] + 1]:
                    if last_touched[row] != step:
                        last_touched[row], touched[changed] = step, row
                        changed += 1
                        proposed[row] = _row_cost(rows[row], site_of, distance, costs, scratch)
                        change += proposed[row] - current[row]
        if step < _TRIALS:
            typical += abs(change) / _TRIALS
        temperature = typical * heat * (_FINAL_HEAT / heat) ** ((step - _TRIALS) / steps)
        accepted = step >= _TRIALS and change <= -temperature * math.log((mix(draw, 0) + 1) / 2.0**62)
        if accepted and (qubit_at[left] >= 0 or _is_connected(site_of, qubit_at, neighbours, scratch)):
            for row in touched[:changed]:
                current[row] = proposed[row]
        else:
            exchange_sites(site_of, qubit_at, left, right)
