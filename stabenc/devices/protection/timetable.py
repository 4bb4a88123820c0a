"""When each gate of a network runs on a device, whose measurements are in a few *rounds* that everything waits for.

Rounds are counted from the last as 0, and each gate is as late as it can be. Ancillas of different rounds may share a
site. A *slot* has a round in its high bits, and in its low bits the layer, counted from that round's end as 1.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.effects import WIRES, Effects
from stabenc.build.states.network import NEXT, NONE, QUBIT, ROUND, SITE, Goal, Network, is_in_use
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper

LAYER_BITS = 16
LAYER_MASK = (1 << LAYER_BITS) - 1


class Timetable(NamedTuple):
    """The slot of each gate and measurement of a network, and the size of each round."""

    slots: Ints  # For each wire, that of the gate at its end, or of its measurement.
    depths: Ints  # By round.
    measurements: Ints  # By round.
    occupants: Ints  # By site, one of its qubits,
    next_occupants: Ints  # and by qubit, another on the same site.


def new_timetable(wires: int, goal: Goal, most_rounds: int) -> Timetable:
    sizes = wires, most_rounds, most_rounds, len(goal.distance), goal.qubits
    return Timetable(*(np.zeros(size, np.int64) for size in sizes))


@helper
def _ends_before(network: Network, table: Timetable, ancilla: int, other: int) -> bool:
    return network[ancilla, ROUND] > table.slots[other] >> LAYER_BITS


@helper
def _has_clash(network: Network, goal: Goal, table: Timetable) -> bool:
    """Returns whether two qubits need one site at once. The code's qubits share theirs with none."""
    for site in range(len(table.occupants)):
        table.occupants[site] = NONE
    for qubit in range(goal.qubits):
        if not is_in_use(network, qubit, goal.n):
            continue
        other = table.next_occupants[qubit] = table.occupants[network[qubit, SITE]]
        table.occupants[network[qubit, SITE]] = qubit
        while other != NONE:
            take_turns = _ends_before(network, table, qubit, other) or _ends_before(network, table, other, qubit)
            if other < goal.n or not take_turns:
                return True
            other = table.next_occupants[other]
    return False


@helper
def schedule(network: Network, goal: Goal, effects: Effects, table: Timetable) -> bool:
    """Fills the table after a trace. False if the network cannot be run."""
    slots = table.slots
    for number in range(len(table.depths)):
        table.depths[number] = table.measurements[number] = 0
    for wire in effects.order[: effects.counts[WIRES]]:
        port, qubit = network[wire, NEXT], network[wire, QUBIT]
        if port != NONE:
            slots[wire] = 1 + max(slots[port], slots[port ^ 1])
            number = slots[wire] >> LAYER_BITS
            table.depths[number] = max(table.depths[number], slots[wire] & LAYER_MASK)
        elif qubit < goal.n:
            slots[wire] = 0
        else:
            slots[wire] = network[qubit, ROUND] << LAYER_BITS
            table.measurements[network[qubit, ROUND]] += 1
    return not _has_clash(network, goal, table)
