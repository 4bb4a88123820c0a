"""How deep a network is, and how long its qubits wait, with each gate in the latest layer that it can have."""

from typing import NamedTuple

from stabenc.build.states.effects import WIRES, Effects
from stabenc.build.states.network import LAST, NEXT, NONE, PREVIOUS, Goal, Network
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper


class WireDepths(NamedTuple):
    """The most gates on a path from each wire to the end, and from the start to it."""

    after: Ints
    before: Ints


@helper
def depth_and_waiting(network: Network, goal: Goal, effects: Effects, layers: WireDepths) -> tuple[int, int]:
    """Returns a traced network's depth, and the layers in which a started qubit has no gate, summed over the qubits."""
    after, depth, waiting = layers.after, 0, 0
    for wire in effects.order[: effects.counts[WIRES]]:
        port = network[wire, NEXT]
        after[wire] = 0 if port == NONE else 1 + max(after[port], after[port ^ 1])
        if wire >= goal.qubits:
            waiting -= 1
            continue
        depth, waiting = max(depth, after[wire]), waiting + after[wire]
        if wire >= goal.n:  # An ancilla is measured as soon as its last gate is over.
            waiting -= after[network[network[wire, LAST], PREVIOUS]] - 1
    return depth, waiting


@helper
def overrun(network: Network, goal: Goal, effects: Effects, layers: WireDepths) -> int:
    """Sums over the wires by how much the longest path through each is too long. Call `depth_and_waiting` first.

    The depth alone would not fall until every longest path had been shortened, and so could not guide a walk.
    """
    before, total = layers.before, 0
    for position in range(effects.counts[WIRES] - 1, -1, -1):
        wire = effects.order[position]
        if wire < goal.qubits:
            before[wire] = 0
            continue
        before[wire] = 1 + max(before[network[wire, PREVIOUS]], before[network[wire ^ 1, PREVIOUS]])
        total += max(0, before[wire] + layers.after[wire] - goal.most_depth)
    return total
