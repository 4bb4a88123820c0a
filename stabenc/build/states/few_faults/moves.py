"""Random changes to a network. Each is made on a copy, and returns the change in gates, or FAILED.

They are guided by the effects in the network as it was, and so are only likely to be right: a trace decides.
"""

from typing import NamedTuple

from stabenc.build.states.effects import ITEMS, RESIDUAL, WIRES, EffectIndex, Effects, tag
from stabenc.build.states.network import (
    LAST,
    LETTER,
    MEASURED,
    NEXT,
    NONE,
    PREVIOUS,
    QUBIT,
    SITE,
    Goal,
    Network,
    add_gate,
    exchange_pasts,
    gate_distance,
    is_in_use,
    remove_gate,
)
from stabenc.gf2.bits import Ints, X, Z
from stabenc.kernels.hashing import below, slot_of
from stabenc.kernels.jit import helper, wide

FAILED = 1 << 20  # More gates than any search would accept.

# How often each random choice is tried before its move gives up.
_TRIES_FOR_PORT = 20
_TRIES_FOR_PARTS = 200
_TRIES_FOR_FAR_GATE = 50
_TRIES_PER_SHARED_GATE = 4
_TRIES_PER_SITE = 4

_FARTHEST_RELOCATION = 3
_STEP_PRICE = 4  # Of a new ancilla's distance. Noise below this breaks ties between sites.


class MoveContext(NamedTuple):
    """The arrays of a move. It changes `trial`, which starts as a copy of the network that `effects` describes."""

    trial: Network
    network: Network
    effects: Effects
    by_effect: EffectIndex
    rng: Ints


@helper
def _any_with(goal: Goal, effects: Effects, index: EffectIndex, effect: int, like: int, rng: Ints) -> int:
    """Returns a random item with this effect, or NONE. In a CSS network it has the letter of the item `like`."""
    item, found, count = wide(index.heads[slot_of(effect, len(index.heads))]), NONE, 0
    while item != NONE:
        if tag(effects, item) == effect and (not goal.is_css or item & 3 == like & 3):
            count += 1
            if count == 1 or below(rng, count) == 0:
                found = item
        item = wide(index.links[item])
    return found


@helper
def random_port(goal: Goal, effects: Effects, rng: Ints) -> int:
    for _ in range(_TRIES_FOR_PORT):
        wire = effects.order[below(rng, effects.counts[WIRES])]
        if wire >= goal.qubits:
            return wire
    return NONE


@helper
def _item_at(network: Network, port: int) -> int:
    return 4 * port + network[port, LETTER]


@helper
def _decompose(context: MoveContext, goal: Goal, effect: int, like: int, parts: Ints) -> bool:
    """Fills `parts`, of one item or more, with items whose effects add up to this one."""
    effects, index, rng = context.effects, context.by_effect, context.rng
    count = effects.counts[ITEMS]
    for position in range(2, len(parts)):
        item = index.items[below(rng, count)]
        parts[position] = (item & ~3) | (like & 3) if goal.is_css else item
        effect ^= tag(effects, parts[position])
    if len(parts) == 1:
        parts[0] = _any_with(goal, effects, index, effect, like, rng)
        return parts[0] != NONE
    position, stride = below(rng, count), 1 + below(rng, count)
    for _ in range(min(count, _TRIES_FOR_PARTS)):
        # Wraps round by a product: a branch here could not be predicted.
        position += stride - count * (position + stride >= count)
        parts[1] = index.items[position]
        if not goal.is_css or parts[1] & 3 == like & 3:
            parts[0] = _any_with(goal, effects, index, effect ^ tag(effects, parts[1]), like, rng)
            if parts[0] != NONE:
                return True
    return False


@helper
def rewire(context: MoveContext, goal: Goal, taken: int, parts: Ints) -> int:
    """Replaces up to `taken` gates that share an effect on one side by others, whose far sides add up to the same."""
    trial, network, effects, index, rng = context
    port = random_port(goal, effects, rng)
    if port == NONE:
        return FAILED
    anchor, far = _item_at(network, port), _item_at(network, port ^ 1)
    shared, total = tag(effects, anchor), tag(effects, far)
    remove_gate(trial, port)
    removed = 1
    if shared == 0:  # The gate did nothing.
        return -removed
    for _ in range(_TRIES_PER_SHARED_GATE * (taken - 1)):
        other = _any_with(goal, effects, index, shared, anchor, rng)
        if removed < taken and other >> 2 >= goal.qubits and _item_at(trial, other >> 2) == other:
            total ^= tag(effects, _item_at(network, (other >> 2) ^ 1))
            remove_gate(trial, other >> 2)
            removed += 1
    if total == 0 and (len(parts) == 1 or below(rng, 2)):
        return -removed
    if removed < taken or not _decompose(context, goal, total, far, parts):
        return FAILED
    for part in parts:
        near = _any_with(goal, effects, index, shared, anchor, rng) if below(rng, 2) else anchor
        if add_gate(trial, network, goal.qubits, near, part) == NONE:
            return FAILED
    just_before_far = 4 * network[port ^ 1, PREVIOUS] + (far & 3)
    is_as_before = len(parts) == 1 == taken and near == anchor and parts[0] in (far, just_before_far)
    return FAILED if is_as_before else len(parts) - removed


@helper
def exchange(context: MoveContext, goal: Goal) -> int:
    """Trades the pasts of two qubits on which one Pauli has the same effect. The state cannot tell them apart."""
    trial, _, effects, index, rng = context
    item = index.items[below(rng, effects.counts[ITEMS])]
    other = _any_with(goal, effects, index, tag(effects, item), item, rng)
    if other & 3 != item & 3 or trial[item >> 2, QUBIT] == trial[other >> 2, QUBIT]:
        return FAILED
    exchange_pasts(trial, item >> 2, other >> 2)
    return 0


@helper
def clear_ancilla(trial: Network, qubit: int) -> int:
    """Removes all of an ancilla's gates, which frees its slot."""
    change = 0
    while trial[qubit, NEXT] != NONE:
        remove_gate(trial, wide(trial[qubit, NEXT]))
        change -= 1
    return change


@helper
def random_qubit(network: Network, goal: Goal, first: int, rng: Ints) -> int:
    """Returns a random qubit in use, from `first` on, or NONE."""
    found, count = NONE, 0
    for qubit in range(first, goal.qubits):
        if is_in_use(network, qubit, goal.n):
            count += 1
            if below(rng, count) == 0:
                found = qubit
    return found


@helper
def drop_ancilla(context: MoveContext, goal: Goal) -> int:
    ancilla = random_qubit(context.trial, goal, goal.n, context.rng)
    return FAILED if ancilla == NONE else clear_ancilla(context.trial, ancilla)


@helper
def occupant(network: Network, goal: Goal, site: int) -> int:
    for qubit in range(goal.qubits):
        if network[qubit, SITE] == site and is_in_use(network, qubit, goal.n):
            return qubit
    return NONE


@helper
def _new_ancilla(trial: Network, goal: Goal, items: Ints, rng: Ints) -> int:
    """Returns a free slot for an ancilla, or NONE. On a device it gets a free site near these items' qubits."""
    ancilla, best = goal.n, FAILED
    while ancilla < goal.qubits and is_in_use(trial, ancilla, goal.n):
        ancilla += 1
    if ancilla == goal.qubits or len(items) == 0:
        return NONE
    for site in range(len(goal.distance)):
        cost = below(rng, _STEP_PRICE)
        for item in items:
            cost += _STEP_PRICE * goal.distance[site, trial[trial[item >> 2, QUBIT], SITE]]
        if cost < best and occupant(trial, goal, site) == NONE:
            best, trial[ancilla, SITE] = cost, site
    return NONE if len(goal.distance) and best == FAILED else ancilla


@helper
def _random_far_port(context: MoveContext, goal: Goal) -> int:
    for _ in range(_TRIES_FOR_FAR_GATE):
        port = random_port(goal, context.effects, context.rng)
        if port != NONE and gate_distance(context.network, goal, port) > 1:
            return port
    return NONE


@helper
def relay(context: MoveContext, goal: Goal, parts: Ints) -> int:
    """Sends a gate between far qubits through a new ancilla, which copies one side's letter and then checks it."""
    trial, network = context.trial, context.network
    port = _random_far_port(context, goal)
    if port == NONE:
        return FAILED
    parts[0], parts[1] = _item_at(network, port), _item_at(network, port ^ 1)
    ancilla = _new_ancilla(trial, goal, parts[:2], context.rng)
    if ancilla == NONE:
        return FAILED
    letter = parts[0] & 3
    basis = letter if goal.is_css else Z
    flip = basis ^ X ^ Z
    trial[ancilla, LETTER] = trial[ancilla, MEASURED] = basis
    remove_gate(trial, port)
    copy = add_gate(trial, network, goal.qubits, parts[0], 4 * ancilla + flip)
    if copy == NONE:
        return FAILED
    use = add_gate(trial, network, goal.qubits, 4 * (copy + 1) + basis, parts[1])
    if use == NONE or add_gate(trial, network, goal.qubits, 4 * copy + letter, 4 * use + flip) == NONE:
        return FAILED
    return 2


@helper
def _random_checking_port(context: MoveContext, goal: Goal) -> int:
    """Returns a random port whose gate's far side changes outcomes and nothing else, or NONE."""
    for _ in range(_TRIES_FOR_PORT):
        port = random_port(goal, context.effects, context.rng)
        if port != NONE and context.effects.of[port ^ 1, context.network[port ^ 1, LETTER], RESIDUAL] == 0:
            return port
    return NONE


@helper
def drop_gate(context: MoveContext, goal: Goal) -> int:
    """Drops a gate of a check. Where checks are parities, fewer of them are then left."""
    port = _random_checking_port(context, goal)
    if port == NONE:
        return FAILED
    remove_gate(context.trial, port)
    return -1


@helper
def split(context: MoveContext, goal: Goal, parts: Ints) -> int:
    """Gives a gate of a check a new ancilla, entangled beforehand with the old, so that they can work at once.

    Its outcome is random, and joins the check's parity. A second gate from the same Pauli may be taken over too.
    """
    trial, network, effects, index, rng = context
    port = _random_checking_port(context, goal)
    if port == NONE:
        return FAILED
    anchor, taken = _item_at(network, port), 1
    parts[0] = _item_at(network, port ^ 1)
    ancilla = _new_ancilla(trial, goal, parts[:1], rng)
    if ancilla == NONE or tag(effects, anchor) == 0 or tag(effects, parts[0]) == 0:
        return FAILED
    remove_gate(trial, port)
    other = _any_with(goal, effects, index, tag(effects, anchor), anchor, rng)
    if other >> 2 >= goal.qubits and _item_at(trial, other >> 2) == other:
        parts[1] = _item_at(network, (other >> 2) ^ 1)
        if effects.of[parts[1] >> 2, parts[1] & 3, RESIDUAL] == 0 and tag(effects, parts[1]):
            remove_gate(trial, other >> 2)
            taken = 2
    letter = parts[0] & 3 if goal.is_css else X
    trial[ancilla, LETTER], trial[ancilla, MEASURED] = letter, letter ^ X ^ Z
    for far in parts[:taken]:
        twin = _any_with(goal, effects, index, tag(effects, far), far, rng)
        if add_gate(trial, network, goal.qubits, 4 * wide(trial[ancilla, LAST]) + (letter ^ X ^ Z), twin) == NONE:
            return FAILED
    moved = add_gate(trial, network, goal.qubits, anchor, 4 * wide(trial[ancilla, LAST]) + letter)
    return FAILED if moved == NONE else 1


@helper
def add_check(context: MoveContext, goal: Goal, items: Ints) -> int:
    """Measures the product of items whose effects cancel, each at its own time, on a new ancilla."""
    trial, network, effects, _, rng = context
    ancilla = _new_ancilla(trial, goal, items, rng)
    if ancilla == NONE:
        return FAILED
    basis = items[0] & 3 if goal.is_css else X
    trial[ancilla, LETTER] = trial[ancilla, MEASURED] = basis
    for position in range(len(items)):  # The earliest first, or the gates could form a cycle.
        for later in range(position + 1, len(items)):
            if effects.place[items[later] >> 2] > effects.place[items[position] >> 2]:
                items[position], items[later] = items[later], items[position]
        on_ancilla = 4 * wide(trial[ancilla, LAST]) + (basis ^ X ^ Z)
        if add_gate(trial, network, goal.qubits, on_ancilla, items[position]) == NONE:
            return FAILED
    return len(items)


@helper
def add_small_check(context: MoveContext, goal: Goal, parts: Ints) -> int:
    """Adds a random check, on as many items as `parts` has room for."""
    parts[0] = context.by_effect.items[below(context.rng, context.effects.counts[ITEMS])]
    if not _decompose(context, goal, tag(context.effects, parts[0]), parts[0], parts[1:]) or parts[0] == parts[1]:
        return FAILED
    return add_check(context, goal, parts)


@helper
def relocate(trial: Network, goal: Goal, rng: Ints) -> int:
    """Moves a qubit to a site nearby, and whatever is there to its own."""
    qubit, site = random_qubit(trial, goal, 0, rng), 0
    for _ in range(_TRIES_PER_SITE * len(goal.distance)):
        site = below(rng, len(goal.distance))
        if 0 < goal.distance[trial[qubit, SITE], site] <= _FARTHEST_RELOCATION:
            break
    other = occupant(trial, goal, site)
    if other != NONE:
        trial[other, SITE] = trial[qubit, SITE]
    trial[qubit, SITE] = site
    return 0
