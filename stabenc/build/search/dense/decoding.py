"""Kernels that add one qubit to a circuit, with its controlled Pauli written as a short sum of what wires hold.

Any Pauli on a wire, pulled back to the start, is a vector of *coordinates*, and a controlled Pauli may be applied as
any wires whose vectors add up to its own, each at its own time (after de Brugière and others). The *lead* of
a vector is its lowest coordinate. Gates are kept in *slots* by the lead of their target, and slots run from the
highest to the lowest. X on a control, after its gate in slot j, then has lead j too, and joins that slot's *items*.

Every control here is Z; the caller maps letters to and from that frame.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stabenc.gf2.bits import Bits, Ints, Words, X, Z
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import bit, helper, leaf, wide

FARTHEST_JUMP = 40  # Coordinates that one item is credited with clearing.
_ITEM_BITS = 20  # An offer has its place above these, and its item in them.


class Slots(NamedTuple):
    """A circuit's items by slot. Item 0 is a qubit's letter at its start, and i + 1 is X on the control of gate i."""

    sizes: Ints
    qubits: NDArray[np.int16]
    targets: NDArray[np.int16]  # For each item past the first, the item of this slot that its gate applies.
    first_letters: Bits
    windows: Words  # The 64 coordinates from the lead on.
    starts: NDArray[np.int32]  # Where in `vectors` each item's words are, from its lead's word on.
    vectors: Words


class Beam(NamedTuple):
    """Working memory for `decode`. A *residue* is what is left of the vector once some items are taken from it."""

    residues: Words  # By generation and place.
    leads: Ints
    offers: Ints  # By jump, the place and item of each.
    offer_counts: Ints
    history: NDArray[np.int32]  # By step and place: the place before, the slot and the item.


@helper
def _window(words: Words, offset: int, count: int, lead: int) -> int:
    """Returns 64 coordinates from the lead on, of a vector with its lead's word at `offset` and `count` words left."""
    shift = np.uint64(lead & 63)
    low = np.uint64(words[offset]) >> shift
    if count > 1 and shift:
        low |= np.uint64(words[offset + 1]) << (np.uint64(64) - shift)
    return wide(low)


@helper
def _lead(words: Words, start: int, used: int) -> int:
    for word in range(start >> 6, used):
        if words[word]:
            return 64 * word + lowest_bit(words[word])
    return -1


@helper
def _letter(slots: Slots, slot: int, item: int) -> int:
    return X if item else wide(slots.first_letters[slot])


@helper
def _apply(frame: Bits, control: int, target: int, letter: int) -> None:
    """Applies one gate with no branch: the letters are as good as random, and this runs for every gate and qubit."""
    at_control, at_target = wide(frame[control]), wide(frame[target])
    frame[target] = at_target ^ letter * (at_control & X)
    frame[control] = at_control ^ Z * ((at_target != 0) & (at_target != letter))


@leaf
def pull_back(slots: Slots, count: int, frame: Bits) -> None:
    """Takes a Pauli, with a letter for each qubit, from the end of the first `count` slots' gates to their start."""
    for slot in range(count):
        for item in range(slots.sizes[slot] - 1, 0, -1):
            target = wide(slots.targets[slot, item])
            _apply(
                frame,
                wide(slots.qubits[slot, item]),
                wide(slots.qubits[slot, target]),
                _letter(slots, slot, target),
            )


@leaf
def add_coordinate(slots: Slots, count: int, frame: Bits, coordinate: int) -> None:
    """Sets the coordinate in each item that anticommutes with what the Pauli at the start has become there."""
    for slot in range(count - 1, -1, -1):
        for item in range(slots.sizes[slot]):
            qubit = wide(slots.qubits[slot, item])
            if item:
                target = wide(slots.targets[slot, item])
                _apply(frame, qubit, wide(slots.qubits[slot, target]), _letter(slots, slot, target))
            if frame[qubit] and frame[qubit] != _letter(slots, slot, item):
                slots.vectors[slots.starts[slot, item] + (coordinate >> 6) - (slot >> 6)] |= bit(coordinate)
                if coordinate - slot < 64:
                    slots.windows[slot, item] |= bit(coordinate - slot)


@helper
def _offer(slots: Slots, beam: Beam, old: int, size: int, used: int, count: int) -> None:
    """Sorts each state's items by how far they take it, past the foremost state. Any that ends it goes furthest."""
    width, front = beam.offers.shape[1], beam.leads[old, 0]
    least = 0  # The shortest jump that may still get a place.
    for jump in range(len(beam.offer_counts)):
        beam.offer_counts[jump] = 0
    ahead = 0  # How many offers go further than `least`.
    for place in range(size):
        lead = beam.leads[old, place]
        window = _window(beam.residues[old, place], lead >> 6, used - (lead >> 6), lead)
        windows = slots.windows[lead]
        behind = FARTHEST_JUMP + lead - front
        worthwhile = least + 1 if ahead + beam.offer_counts[least] >= width else least
        needed = bit(min(max(worthwhile - behind, 0), 63)) - 1  # The coordinates that an item must clear.
        for item in range(slots.sizes[lead]):
            difference = window ^ windows[item]
            if difference & needed == 0:
                is_done = difference == 0 and lead + 64 >= count
                reach = behind + min(lowest_bit(difference | bit(63)), FARTHEST_JUMP)
                jump = 2 * FARTHEST_JUMP + 1 if is_done else max(reach, 0)
                if jump >= least and beam.offer_counts[jump] < width:
                    beam.offers[jump, beam.offer_counts[jump]] = place << _ITEM_BITS | item
                    beam.offer_counts[jump] += 1
                    if jump > least:
                        ahead += 1
                    while ahead >= width:
                        least += 1
                        ahead -= beam.offer_counts[least]


@leaf
def decode(slots: Slots, count: int, beam: Beam, chosen: Ints) -> int:
    """Writes the vector in `beam.residues[0, 0]` as few items, by a beam search that clears it from its lead on.

    Puts the slot and item of each in `chosen`, from the highest slot, and returns how many.
    """
    used, width = (count + 63) >> 6, beam.offers.shape[1]
    beam.leads[0, 0] = _lead(beam.residues[0, 0], 0, used)
    size, step = 1, 0
    finished = 0 if beam.leads[0, 0] < 0 else -1
    while finished < 0:
        old, new = step & 1, ~step & 1
        _offer(slots, beam, old, size, used, count)
        size = 0
        for jump in range(len(beam.offer_counts) - 1, -1, -1):
            for offer in beam.offers[jump, : min(beam.offer_counts[jump], width - size)]:
                place, item = offer >> _ITEM_BITS, offer & ((1 << _ITEM_BITS) - 1)
                slot = beam.leads[old, place]
                source, residue = beam.residues[old, place], beam.residues[new, size]
                start = slots.starts[slot, item] - (slot >> 6)
                for word in range(slot >> 6, used):
                    residue[word] = source[word] ^ slots.vectors[start + word]
                beam.leads[new, size] = _lead(residue, slot, used)
                beam.history[step, size, 0] = place
                beam.history[step, size, 1] = slot
                beam.history[step, size, 2] = item
                if finished < 0 and beam.leads[new, size] < 0:
                    finished = size
                size += 1
        step += 1
    for position in range(step):
        finished, slot, item = beam.history[step - 1 - position, finished]
        chosen[position, 0], chosen[position, 1] = slot, item
    return step


@leaf
def add_gates(slots: Slots, control: int, chosen: Ints, end: int, words: int, total: Words) -> int:
    """Adds the control's gates, and its items, whose words go in `vectors` from `end`. Returns the new end."""
    for position in range(len(chosen)):
        slot, target = chosen[position, 0], chosen[position, 1]
        item, first = slots.sizes[slot], slot >> 6
        slots.sizes[slot] += 1
        slots.qubits[slot, item] = control
        slots.targets[slot, item] = target
        slots.starts[slot, item] = end
        for word in range(first, words):
            total[word] ^= slots.vectors[slots.starts[slot, target] + word - first]
            slots.vectors[end + word - first] = total[word]
        slots.windows[slot, item] = _window(slots.vectors, end, words - first, slot)
        end += words - first
    return end
