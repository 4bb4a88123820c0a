"""Random changes to a network. Each is made on a copy, and returns the change in gates, or FAILED.

They are guided by the effects in the network as it was, and so are only likely to be right: a trace decides.
"""

from stabenc.gf2.bits import Ints, X, Z
from stabenc.kernels.jit import helper, wide
from stabenc.preparation.effects import ITEMS, WIRES, Effects, Index, tag
from stabenc.preparation.network import (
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
    below,
    exchange_pasts,
    is_in_use,
    remove_gate,
    slot_of,
)

FAILED = 1 << 20


@helper
def _any_with(goal: Goal, effects: Effects, index: Index, effect: int, like: int, rng: Ints) -> int:
    """A random item with this effect, or NONE. In a CSS network it has the letter of the item `like`."""
    item, found, count = wide(index.heads[slot_of(effect, len(index.heads))]), NONE, 0
    while item != NONE:
        if tag(effects, item) == effect and (not goal.is_css or item & 3 == like & 3):
            count += 1
            found = item if count == 1 or below(rng, count) == 0 else found
        item = wide(index.links[item])
    return found


@helper
def _random_port(goal: Goal, effects: Effects, rng: Ints) -> int:
    for _ in range(20):
        wire = effects.order[below(rng, effects.counts[WIRES])]
        if wire >= goal.qubits:
            return wire
    return NONE


@helper
def _item_at(network: Network, port: int) -> int:
    return 4 * port + network[port, LETTER]


@helper
def _decompose(goal: Goal, effects: Effects, index: Index, effect: int, like: int, parts: Ints, rng: Ints) -> bool:
    """Fills `parts`, of one item or more, with items whose effects add up to this one."""
    count = effects.counts[ITEMS]
    for position in range(2, len(parts)):
        item = index.items[below(rng, count)]
        parts[position] = item & ~3 | like & 3 if goal.is_css else item
        effect ^= tag(effects, parts[position])
    if len(parts) == 1:
        parts[0] = _any_with(goal, effects, index, effect, like, rng)
        return parts[0] != NONE
    position, stride = below(rng, count), 1 + below(rng, count)
    for _ in range(min(count, 200)):
        position += stride - count * (position + stride >= count)
        parts[1] = index.items[position]
        if not goal.is_css or parts[1] & 3 == like & 3:
            parts[0] = _any_with(goal, effects, index, effect ^ tag(effects, parts[1]), like, rng)
            if parts[0] != NONE:
                return True
    return False


@helper
def rewire(
    trial: Network, network: Network, goal: Goal, effects: Effects, index: Index, taken: int, parts: Ints, rng: Ints
) -> int:
    """Replaces up to `taken` gates that share an effect on one side by others, whose far sides add up to the same."""
    port = _random_port(goal, effects, rng)
    if port == NONE:
        return FAILED
    anchor, far = _item_at(network, port), _item_at(network, port ^ 1)
    shared, total, change = tag(effects, anchor), tag(effects, far), -1
    remove_gate(trial, port)
    for _ in range(4 * (taken - 1) if shared else 0):
        other = _any_with(goal, effects, index, shared, anchor, rng)
        if -change < taken and other >> 2 >= goal.qubits and _item_at(trial, other >> 2) == other:
            total ^= tag(effects, _item_at(network, other >> 2 ^ 1))
            remove_gate(trial, other >> 2)
            change -= 1
    if shared == 0 or (total == 0 and (len(parts) == 1 or below(rng, 2))):
        return change
    if -change < taken or not _decompose(goal, effects, index, total, far, parts, rng):
        return FAILED
    for part in parts:
        near = _any_with(goal, effects, index, shared, anchor, rng) if below(rng, 2) else anchor
        if add_gate(trial, network, goal.qubits, near >> 2, near & 3, part >> 2, part & 3) == NONE:
            return FAILED
    is_as_before = (
        len(parts) == 1 == taken and near == anchor and parts[0] in (far, 4 * network[port ^ 1, PREVIOUS] + (far & 3))
    )
    return FAILED if is_as_before else change + len(parts)


@helper
def exchange(trial: Network, goal: Goal, effects: Effects, index: Index, rng: Ints) -> int:
    """Where one Pauli has the same effect on two qubits, the state does not tell them apart."""
    item = index.items[below(rng, effects.counts[ITEMS])]
    other = _any_with(goal, effects, index, tag(effects, item), item, rng)
    if other & 3 != item & 3 or trial[item >> 2, QUBIT] == trial[other >> 2, QUBIT]:
        return FAILED
    exchange_pasts(trial, item >> 2, other >> 2)
    return 0


@helper
def clear_ancilla(trial: Network, qubit: int) -> int:
    change = 0
    while trial[qubit, NEXT] != NONE:
        remove_gate(trial, wide(trial[qubit, NEXT]))
        change -= 1
    return change


@helper
def random_qubit(network: Network, goal: Goal, first: int, rng: Ints) -> int:
    """One in use, from `first` on, or NONE."""
    found, count = NONE, 0
    for qubit in range(first, goal.qubits):
        if is_in_use(network, qubit, goal.n):
            count += 1
            found = qubit if below(rng, count) == 0 else found
    return found


@helper
def _occupant(network: Network, goal: Goal, site: int) -> int:
    for qubit in range(goal.qubits):
        if network[qubit, SITE] == site and is_in_use(network, qubit, goal.n):
            return qubit
    return NONE


@helper
def _new_ancilla(trial: Network, goal: Goal, items: Ints, rng: Ints) -> int:
    """A free slot, or NONE. On a device it gets a free site near the qubits of these items."""
    ancilla, best = goal.n, FAILED
    while ancilla < goal.qubits and is_in_use(trial, ancilla, goal.n):
        ancilla += 1
    if ancilla == goal.qubits or len(items) == 0:
        return NONE
    for site in range(len(goal.distance)):
        cost = below(rng, 4)
        for item in items:
            cost += 4 * goal.distance[site, trial[trial[item >> 2, QUBIT], SITE]]
        if cost < best and _occupant(trial, goal, site) == NONE:
            best, trial[ancilla, SITE] = cost, site
    return NONE if len(goal.distance) and best == FAILED else ancilla


@helper
def relay(trial: Network, network: Network, goal: Goal, effects: Effects, parts: Ints, rng: Ints) -> int:
    """Sends a gate between far qubits through a new ancilla, which copies one side's letter and then checks it."""
    for _ in range(50):
        port = _random_port(goal, effects, rng)
        if (
            port != NONE
            and goal.distance[network[network[port, QUBIT], SITE], network[network[port ^ 1, QUBIT], SITE]] > 1
        ):
            parts[0], parts[1] = _item_at(network, port), _item_at(network, port ^ 1)
            ancilla, letter = _new_ancilla(trial, goal, parts[:2], rng), parts[0] & 3
            if ancilla == NONE:
                break
            basis = letter if goal.is_css else Z
            trial[ancilla, LETTER] = trial[ancilla, MEASURED] = basis
            remove_gate(trial, port)
            copy = add_gate(trial, network, goal.qubits, port, letter, ancilla, basis ^ X ^ Z)
            use = (
                NONE if copy == NONE else add_gate(trial, network, goal.qubits, copy + 1, basis, port ^ 1, parts[1] & 3)
            )
            return (
                FAILED
                if use == NONE or add_gate(trial, network, goal.qubits, copy, letter, use, basis ^ X ^ Z) == NONE
                else 2
            )
    return FAILED


@helper
def add_check(trial: Network, network: Network, goal: Goal, effects: Effects, items: Ints, rng: Ints) -> int:
    """Measures the product of items whose effects cancel, each at its own time, on a new ancilla."""
    ancilla = _new_ancilla(trial, goal, items, rng)
    if ancilla == NONE:
        return FAILED
    basis = items[0] & 3 if goal.is_css else X
    trial[ancilla, LETTER] = trial[ancilla, MEASURED] = basis
    for position in range(len(items)):  # The earliest first, or the gates could form a cycle.
        for later in range(position + 1, len(items)):
            if effects.place[items[later] >> 2] > effects.place[items[position] >> 2]:
                items[position], items[later] = items[later], items[position]
        wire, letter = items[position] >> 2, items[position] & 3
        if add_gate(trial, network, goal.qubits, wide(trial[ancilla, LAST]), basis ^ X ^ Z, wire, letter) == NONE:
            return FAILED
    return len(items)


@helper
def add_small_check(
    trial: Network, network: Network, goal: Goal, effects: Effects, index: Index, parts: Ints, rng: Ints
) -> int:
    parts[0] = index.items[below(rng, effects.counts[ITEMS])]
    if not _decompose(goal, effects, index, tag(effects, parts[0]), parts[0], parts[1:], rng) or parts[0] == parts[1]:
        return FAILED
    return add_check(trial, network, goal, effects, parts, rng)


@helper
def relocate(trial: Network, goal: Goal, rng: Ints) -> int:
    """Moves a qubit to a site nearby, and whatever is there to its own."""
    qubit, site = random_qubit(trial, goal, 0, rng), 0
    for _ in range(4 * len(goal.distance)):
        site = below(rng, len(goal.distance))
        if 0 < goal.distance[trial[qubit, SITE], site] <= 3:
            break
    other = _occupant(trial, goal, site)
    if other != NONE:
        trial[other, SITE] = trial[qubit, SITE]
    trial[qubit, SITE] = site
    return 0
