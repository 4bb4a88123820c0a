"""Random changes to a wiring, like those of `moves`. Each returns the change in gates, or FAILED.

An *item* is 4·wire + letter, and its *tag* is its effect in one word.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.many_faults.wiring import (
    LETTER,
    NEXT,
    PREVIOUS,
    QUBITS,
    RESIDUAL,
    SIGNATURE,
    STEPS,
    Wiring,
    add_gate,
    is_wire,
    remove_gate,
    trade_futures,
)
from stabenc.build.states.network import NONE
from stabenc.gf2.bits import Ints, Words, X, Z
from stabenc.kernels.hashing import below
from stabenc.kernels.jit import helper, wide

_TRIES_FOR_PARTS = 24
_TRIES_PER_SHARED_GATE = 4
_BOTH_SLIDE_ONE_IN = 8


class ItemsByEffect(NamedTuple):
    """A hash table of the kept items that have an effect, chained by their tags."""

    heads: Ints
    links: Ints
    tags: Words
    rng: Ints


def new_items_by_effect(rows: int, seed: int) -> ItemsByEffect:
    heads = np.zeros(1 << (8 * rows).bit_length(), np.int32)
    links, tags = np.zeros(4 * rows, np.int32), np.zeros(4 * rows, np.int64)
    return ItemsByEffect(heads, links, tags, np.array([seed], np.int64))


@helper
def index_row(by_effect: ItemsByEffect, rows: Words, qubits: int, row: int) -> None:
    """Brings the table up to date with one row. No item is 0, which therefore ends a chain."""
    heads, links, tags = by_effect.heads, by_effect.links, by_effect.tags
    for letter in (X, Z):
        item = 4 * row + letter
        tag = rows[row, SIGNATURE + letter] ^ rows[row, RESIDUAL + letter] if is_wire(rows, qubits, row) else 0
        if tag == tags[item]:
            continue
        if tags[item]:
            slot = tags[item] & (len(heads) - 1)
            before = heads[slot]
            if before == item:
                heads[slot] = links[item]
            else:
                while links[before] != item:
                    before = links[before]
                links[before] = links[item]
        tags[item] = tag
        if tag:
            links[item], heads[tag & (len(heads) - 1)] = heads[tag & (len(heads) - 1)], item


@helper
def _any_with(by_effect: ItemsByEffect, tag: int) -> int:
    """Returns a random item with this tag, or NONE."""
    links, tags = by_effect.links, by_effect.tags
    item = head = wide(by_effect.heads[tag & (len(by_effect.heads) - 1)])
    count = 0
    while item:
        count += tags[item] == tag
        item = links[item]
    if count == 0:
        return NONE
    item, count = head, below(by_effect.rng, count)
    while count or tags[item] != tag:
        count -= tags[item] == tag
        item = links[item]
    return item


@helper
def _adjacent(rows: Words, qubits: int, wire: int, rng: Ints) -> int:
    """Returns a random wire of a gate at either end of this one, or this one where it has no gate there."""
    draw = below(rng, 8)
    port = rows[wire, NEXT] if draw & 1 else wire
    if port < 2 * qubits:
        return wire
    port ^= draw >> 1 & 1
    return rows[port, PREVIOUS] if draw & 4 else port


@helper
def _split(wiring: Wiring, by_effect: ItemsByEffect, total: int, like: int) -> tuple[int, int]:
    """Returns two items whose tags add up to the total, one of them like an item near `like`; or NONE for both."""
    rows, qubits, tags, wire = wiring.kept, wiring.counters[QUBITS], by_effect.tags, like >> 2
    for _ in range(_TRIES_FOR_PARTS):
        wiring.counters[STEPS] += 2
        wire = _adjacent(rows, qubits, wire, by_effect.rng)
        tag = tags[4 * wire + (like & 3)]
        if tag and tags[like] not in (tag, tag ^ total):
            other = _any_with(by_effect, tag ^ total)
            if other != NONE:
                return other, _any_with(by_effect, tag)
    return NONE, NONE


@helper
def slide(wiring: Wiring, by_effect: ItemsByEffect, port: int) -> int:
    """Moves this port to another wire on which its letter has the same effect, and now and then its partner too."""
    rows, tags = wiring.kept, by_effect.tags
    letter, before, across = rows[port, LETTER], rows[port, PREVIOUS], rows[port ^ 1, PREVIOUS]
    near, far = _any_with(by_effect, tags[4 * port + letter]), 4 * across
    if below(by_effect.rng, _BOTH_SLIDE_ONE_IN) == 0:
        far = _any_with(by_effect, tags[4 * (port ^ 1) + (letter ^ X ^ Z)])
    if near >> 2 in (port, before) and far >> 2 in (port ^ 1, across):
        return FAILED
    if not remove_gate(wiring, port):
        return FAILED
    if NONE in (near, far):  # The gate did nothing.
        return -1
    return 0 if add_gate(wiring, near >> 2, letter, far >> 2) else FAILED


@helper
def rewire(wiring: Wiring, by_effect: ItemsByEffect, port: int, taken: int, given: int) -> int:
    """Replaces gates that share this port's effect by one or two others, whose far sides add up to the same."""
    rows, tags, rng = wiring.kept, by_effect.tags, by_effect.rng
    letter = rows[port, LETTER]
    anchor, far = 4 * port + letter, 4 * (port ^ 1) + (letter ^ X ^ Z)
    shared, total, removed = tags[anchor], tags[far], 1
    if not remove_gate(wiring, port):
        return FAILED
    if shared == 0:  # The gate did nothing.
        return -removed
    for _ in range(_TRIES_PER_SHARED_GATE * (taken - 1)):
        other = _any_with(by_effect, shared) >> 2 if removed < taken else port
        if other >= wiring.counters[QUBITS] and wiring.trial[other, LETTER] == letter:
            total ^= tags[4 * (other ^ 1) + (far & 3)]
            removed += 1
            if not remove_gate(wiring, other):
                return FAILED
    if total == 0:
        return -removed
    if removed < taken:
        return FAILED
    parts = _split(wiring, by_effect, total, far) if given == 2 else (_any_with(by_effect, total), NONE)
    for place in range(given):
        near = _any_with(by_effect, shared) if below(rng, 2) else anchor
        if parts[place] == NONE or not add_gate(wiring, near >> 2, letter, parts[place] >> 2):
            return FAILED
    return given - removed


@helper
def exchange(wiring: Wiring, by_effect: ItemsByEffect, wire: int) -> int:
    """Trades the futures of two wires on which one Pauli has the same effect. The state cannot tell them apart."""
    other = _any_with(by_effect, by_effect.tags[4 * wire + X + below(by_effect.rng, 2)])
    return 0 if other != NONE and other >> 2 != wire and trade_futures(wiring, wire, other >> 2) else FAILED


@helper
def drop_ancilla(wiring: Wiring, n: int, wire: int) -> int:
    """Removes every gate of this wire's qubit, if it is an ancilla."""
    rows, qubits, end, change = wiring.trial, wiring.counters[QUBITS], wire, 0
    while not qubits <= end < 2 * qubits:
        end = rows[end, NEXT]
    while end >= qubits + n and rows[end, PREVIOUS] >= qubits:
        if not remove_gate(wiring, rows[end, PREVIOUS]):
            return FAILED
        change -= 1
    return change or FAILED
