"""The *effect* of a Pauli on a wire: its detector *signature* (the checks that it breaks) and its residual syndrome.

Two Paulis with the same effect are the same operator on the state, so one can stand in for the other in any gate.
Paulis whose effects cancel multiply to a stabilizer, and so make a check.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.network import LAST, LETTER, MEASURED, NONE, PREVIOUS, Goal, Network, is_in_use
from stabenc.gf2.bits import Ints, Words, X, Y, Z
from stabenc.kernels.hashing import slot_of
from stabenc.kernels.jit import bit, helper, wide

SIGNATURE, RESIDUAL = range(2)
WIRES, ITEMS = range(2)
_SIGNATURE_BITS = 64


class Effects(NamedTuple):
    """The effects of the Paulis on a network's wires, as `trace` finds them."""

    of: Words  # By wire, letter, and SIGNATURE or RESIDUAL.
    order: Ints  # The wires in use, each before any that leads to it.
    place: Ints  # Each wire's position in that order.
    counts: Ints  # Of WIRES, and of the ITEMS in the index.
    random: Words  # Effects of starts that flip outcomes at random, in echelon form. In a CSS network, of one letter.


class EffectIndex(NamedTuple):
    """A hash table of the items that have an effect, chained by it."""

    items: Ints
    heads: Ints
    links: Ints


def new_effects(wires: int) -> Effects:
    return Effects(
        of=np.zeros((wires, 4, 2), np.int64),
        order=np.zeros(wires, np.int64),
        place=np.zeros(wires, np.int64),
        counts=np.zeros(2, np.int64),
        random=np.zeros((_SIGNATURE_BITS, 2), np.int64),
    )


def new_index(wires: int) -> EffectIndex:
    return EffectIndex(
        items=np.zeros(4 * wires, np.int64),
        heads=np.zeros(1 << (2 * wires).bit_length(), np.int32),
        links=np.zeros(4 * wires, np.int32),
    )


@helper
def tag(effects: Effects, item: int) -> int:
    """Returns an item's effect in one word."""
    return effects.of[item >> 2, item & 3, SIGNATURE] ^ effects.of[item >> 2, item & 3, RESIDUAL]


@helper
def _check_word(number: int) -> int:
    """Returns a check's part in a signature: a bit of its own while there are bits, and then a hash."""
    if number < _SIGNATURE_BITS:
        return bit(number)
    return wide(np.uint64(slot_of(number, 1 << 28)) * np.uint64(0x2545F4914F6CDD1D)) | 1


@helper
def _end_wires(network: Network, goal: Goal, effects: Effects) -> int:
    """Starts the order with each qubit's last wire, and returns how many."""
    count = x_checks = other_checks = 0
    for qubit in range(goal.qubits):
        if is_in_use(network, qubit, goal.n):
            wire, measured, word = network[qubit, LAST], network[qubit, MEASURED], 0
            if qubit >= goal.n and goal.is_css and measured == X:
                word, x_checks = _check_word(x_checks), x_checks + 1
            elif qubit >= goal.n:
                word, other_checks = _check_word(other_checks), other_checks + 1
            for letter in range(1, 4):
                effects.of[wire, letter, SIGNATURE] = 0 if letter == measured else word
                effects.of[wire, letter, RESIDUAL] = goal.residuals[qubit, letter] if qubit < goal.n else 0
            effects.order[count] = wire
            count += 1
    return count


@helper
def _reduce(effect: Words, random: Words, rank: int) -> None:
    """Leaves the part of a signature that is in checks. The rest misleads the frame, and so changes the residual."""
    signature, residual = effect[SIGNATURE], effect[RESIDUAL]
    for row in range(rank):
        known = random[row, SIGNATURE]
        has_lead = -np.int64(signature & known & -known != 0)  # A mask: a branch here could not be predicted.
        signature, residual = signature ^ (known & has_lead), residual ^ (random[row, RESIDUAL] & has_lead)
    effect[SIGNATURE], effect[RESIDUAL] = signature, residual


@helper
def _keep_parities(network: Network, goal: Goal, effects: Effects, lowest: int, highest: int) -> bool:
    """Reduces these letters' effects by the random outcomes, which are those that a start's own letter flips.

    Returns False if some sign of the state is random too, and no outcome tells it.
    """
    of, random, rank = effects.of, effects.random, 0
    for start in range(goal.qubits):
        if lowest <= network[start, LETTER] <= highest and is_in_use(network, start, goal.n):
            own = of[start, network[start, LETTER]]
            _reduce(own, random, rank)
            if own[SIGNATURE]:
                random[rank, SIGNATURE], random[rank, RESIDUAL] = own[SIGNATURE], own[RESIDUAL]
                rank += 1
            elif own[RESIDUAL]:
                return False
    for wire in effects.order[: effects.counts[WIRES] if rank else 0]:
        for letter in range(lowest, highest + 1):
            _reduce(of[wire, letter], random, rank)
    return True


@helper
def trace(network: Network, goal: Goal, effects: Effects, gates: int) -> bool:
    """Fills in the effects, backwards. False if the gates form a cycle, or do not prepare the state and its checks."""
    of, order, place = effects.of, effects.order, effects.place
    for wire in range(len(place)):
        place[wire] = NONE
    ends = count = _end_wires(network, goal, effects)
    position = wrong_signatures = wrong_residuals = 0
    while position < count:
        wire = order[position]
        place[wire] = position
        position += 1
        if wire < goal.qubits:
            wrong_signatures |= of[wire, network[wire, LETTER], SIGNATURE]
            wrong_residuals |= of[wire, network[wire, LETTER], RESIDUAL]
        elif place[wire ^ 1] != NONE:
            for port in (wire, wire ^ 1):
                before, own = network[port, PREVIOUS], network[port, LETTER]
                far = network[port ^ 1, LETTER]
                signature, residual = of[port ^ 1, far, SIGNATURE], of[port ^ 1, far, RESIDUAL]
                for letter in range(1, 4):
                    spreads = -np.int64(letter != own)  # A mask: a branch here could not be predicted.
                    of[before, letter, SIGNATURE] = of[port, letter, SIGNATURE] ^ (signature & spreads)
                    of[before, letter, RESIDUAL] = of[port, letter, RESIDUAL] ^ (residual & spreads)
                order[count] = before
                count += 1
    effects.counts[WIRES] = count
    if (
        count != ends + 2 * gates
        or (wrong_residuals and not goal.has_frame)
        or (wrong_signatures and not goal.has_parities)
    ):
        return False
    if not wrong_signatures | wrong_residuals:
        return True
    for letter in range(X, Z + 1 if goal.is_css else X + 1):  # In a CSS network X and Z have signatures of their own.
        if not _keep_parities(network, goal, effects, letter, letter if goal.is_css else Y):
            return False
    return True


@helper
def unstable_ancilla(network: Network, goal: Goal, effects: Effects) -> int:
    """Returns an ancilla whose outcome a failed trace found random, or NONE if the state itself is wrong."""
    for start in range(goal.qubits):
        if is_in_use(network, start, goal.n):
            own = network[start, LETTER]
            if effects.place[start] == NONE or effects.of[start, own, RESIDUAL]:
                return NONE
            if effects.of[start, own, SIGNATURE] == 0:
                continue
            for qubit in range(goal.n, goal.qubits):
                is_same_part = not goal.is_css or network[qubit, MEASURED] != own
                word = effects.of[network[qubit, LAST], 3 - network[qubit, MEASURED], SIGNATURE]
                if (
                    is_in_use(network, qubit, goal.n)
                    and is_same_part
                    and word & effects.of[start, own, SIGNATURE] == word
                ):
                    return qubit
    return NONE


@helper
def build_index(goal: Goal, effects: Effects, index: EffectIndex) -> None:
    """Fills the index afresh after a trace. In a CSS network it leaves out Y."""
    for slot in range(len(index.heads)):
        index.heads[slot] = NONE
    count = 0
    for wire in effects.order[: effects.counts[WIRES]]:
        for item in range(4 * wire + 1, 4 * wire + (3 if goal.is_css else 4)):
            if tag(effects, item):
                slot = slot_of(tag(effects, item), len(index.heads))
                index.items[count], index.links[item], index.heads[slot] = item, index.heads[slot], item
                count += 1
    effects.counts[ITEMS] = count
