"""Counting *malignant sets*: sets of s faults that break no check and leave an error heavier than s.

Only sets with no undetected part are counted. Signatures that cancel include two with the same lowest bit, so pairing
faults within those groups alone finds every set, and once.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.effects import RESIDUAL, SIGNATURE, WIRES, Effects
from stabenc.build.states.network import NONE, Goal, light_slot
from stabenc.gf2.bits import Ints, Words
from stabenc.kernels.hashing import slot_of
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper

# Columns of a fault, after its SIGNATURE and RESIDUAL.
# A place is an item, with any on the gate's other port 32 bits above it.
PLACE, SAME_SIGNATURE, SAME_GROUP = range(2, 5)
# Columns of a pair of faults, after its SIGNATURE and RESIDUAL.
FIRST, SECOND, SAME_PAIR_SIGNATURE = range(2, 5)
# The tables' counters.
STAMP, TOTAL, LISTED, WORK, IS_FULL = range(5)
MOST_FAULTS = 4
BOTH = 0  # In place of the letter X or Z.
_STAMP_SHIFT = 24
_MOST_PAIRS = 1 << 17  # Pairs are kept only to find sets of four.
_BUCKETS = 256
_GROUPS = 64  # One for each bit of a signature.


class MalignantSetTables(NamedTuple):
    """Memory for counting malignant sets."""

    faults: Words
    pairs: Words
    seen: Words  # Hash tables whose entries carry the stamp of their count, so that none needs clearing.
    by_signature: Words
    by_pair_signature: Words
    groups: Ints  # By lowest bit, the latest fault.
    listed: Words  # By bucket, the weight of its malignant sets, and then the places of a random one's faults.
    counters: Words


def new_set_tables(wires: int, goal: Goal) -> MalignantSetTables:
    faults = wires if goal.is_css else 8 * wires
    pairs = _MOST_PAIRS if goal.faults > 3 else 1
    slots = 1 << (2 * faults).bit_length()
    return MalignantSetTables(
        faults=np.zeros((faults, 5), np.int64),
        pairs=np.zeros((pairs, 5), np.int64),
        seen=np.zeros(slots, np.int64),
        by_signature=np.zeros(slots, np.int64),
        by_pair_signature=np.zeros(max(1, pairs // 4), np.int64),
        groups=np.zeros(_GROUPS, np.int64),
        listed=np.zeros((_BUCKETS, 1 + MOST_FAULTS), np.int64),
        counters=np.zeros(5, np.int64),
    )


@helper
def _shortfall(goal: Goal, residual: int, size: int) -> int:
    """Returns by how much the error is too heavy, counting any past the faults asked as just past."""
    weight = (goal.light[light_slot(goal.light, residual)] & 7) or goal.faults + 1
    return 0 if residual == 0 else weight - size


@helper
def _note(tables: MalignantSetTables, shortfall: int, first: int, second: int, third: int, fourth: int) -> None:
    """Counts a malignant set, weighted by shortfall: one check lowers that by one, and leaves many sets for one."""
    counters = tables.counters
    weight = 1 << 4 * (shortfall - 1)
    counters[TOTAL] += weight
    if counters[IS_FULL]:
        draw = slot_of(counters[STAMP] << 32 | counters[TOTAL], 1 << 28)
        row = tables.listed[counters[LISTED] & (len(tables.listed) - 1)]
        if counters[LISTED] < len(tables.listed):  # The bucket's first in this count.
            row[0] = 0
        row[0] += weight
        if draw * row[0] < weight << 28:
            row[1], row[2], row[3], row[4] = first, second, third, fourth
        counters[LISTED] += 1


@helper
def _head(table: Words, word: int, stamp: int) -> int:
    entry = table[slot_of(word, len(table))]
    return entry & ((1 << _STAMP_SHIFT) - 1) if entry >> _STAMP_SHIFT == stamp else NONE


@helper
def _list_fault(goal: Goal, tables: MalignantSetTables, signature: int, residual: int, place: int, count: int) -> int:
    """Lists a fault unless its effect is known, and notes it alone and in pairs. Returns the number listed."""
    faults, stamp, seen = tables.faults, tables.counters[STAMP], tables.seen
    if (signature and goal.faults == 1) or not signature | residual:
        return count
    slot = slot_of(signature ^ residual, len(seen))
    while seen[slot] >> _STAMP_SHIFT == stamp and not tables.counters[IS_FULL]:
        known = seen[slot] & ((1 << _STAMP_SHIFT) - 1)
        if faults[known, SIGNATURE] == signature and faults[known, RESIDUAL] == residual:
            return count
        slot = (slot + 1) & (len(seen) - 1)
    seen[slot] = stamp << _STAMP_SHIFT | count
    faults[count, SIGNATURE], faults[count, RESIDUAL], faults[count, PLACE] = signature, residual, place
    if signature == 0:
        if _shortfall(goal, residual, 1) > 0:
            _note(tables, _shortfall(goal, residual, 1), place, 0, 0, 0)
        return count + 1
    other = faults[count, SAME_SIGNATURE] = _head(tables.by_signature, signature, stamp)
    tables.by_signature[slot_of(signature, len(tables.by_signature))] = stamp << _STAMP_SHIFT | count
    faults[count, SAME_GROUP], tables.groups[lowest_bit(signature)] = tables.groups[lowest_bit(signature)], count
    while other != NONE:
        if faults[other, SIGNATURE] == signature:
            shortfall = _shortfall(goal, residual ^ faults[other, RESIDUAL], 2)
            tables.counters[WORK] += 1
            if shortfall > 0:
                _note(tables, shortfall, place, faults[other, PLACE], 0, 0)
        other = faults[other, SAME_SIGNATURE]
    return count + 1


@helper
def _complete(
    goal: Goal, tables: MalignantSetTables, signature: int, residual: int, pair: tuple[int, int], third: int
) -> None:
    """Notes each malignant set that one more fault makes of these places; the third may be 0."""
    faults, last = tables.faults, _head(tables.by_signature, signature, tables.counters[STAMP])
    while last != NONE:
        if faults[last, SIGNATURE] == signature:
            shortfall = _shortfall(goal, residual ^ faults[last, RESIDUAL], 4 if third else 3)
            tables.counters[WORK] += 1
            if shortfall > 0:
                _note(tables, shortfall, pair[0], pair[1], faults[last, PLACE], third)
        last = faults[last, SAME_SIGNATURE]


@helper
def _fours(
    goal: Goal, tables: MalignantSetTables, signature: int, residual: int, pair: tuple[int, int], count: int
) -> int:
    """Notes the sets of four in which a pair is cancelled by a pair of one group, or by its own group and one more."""
    faults, pairs, stamp = tables.faults, tables.pairs, tables.counters[STAMP]
    third = tables.groups[lowest_bit(signature)]
    while third != NONE:
        left, total = signature ^ faults[third, SIGNATURE], residual ^ faults[third, RESIDUAL]
        _complete(goal, tables, left, total, pair, faults[third, PLACE])
        third = faults[third, SAME_GROUP]
        tables.counters[WORK] += 1
    other = head = _head(tables.by_pair_signature, signature, stamp)
    while other != NONE:
        cancels = pairs[other, SIGNATURE] == signature
        shortfall = _shortfall(goal, residual ^ pairs[other, RESIDUAL], 4) if cancels else 0
        if shortfall > 0:
            _note(tables, shortfall, pair[0], pair[1], pairs[other, FIRST], pairs[other, SECOND])
        other = pairs[other, SAME_PAIR_SIGNATURE]
        tables.counters[WORK] += 1
    if count == len(pairs):
        tables.counters[TOTAL] += 1  # What cannot be counted is not known to be safe.
        return count
    pairs[count, SIGNATURE], pairs[count, RESIDUAL] = signature, residual
    pairs[count, FIRST], pairs[count, SECOND] = pair
    pairs[count, SAME_PAIR_SIGNATURE] = head
    tables.by_pair_signature[slot_of(signature, len(tables.by_pair_signature))] = stamp << _STAMP_SHIFT | count
    return count + 1


@helper
def _larger_sets(goal: Goal, tables: MalignantSetTables, count: int, most: int) -> None:
    faults, pairs, work = tables.faults, 0, 0
    for first in range(count):
        second = faults[first, SAME_GROUP] if faults[first, SIGNATURE] else NONE
        while second != NONE:
            signature = faults[first, SIGNATURE] ^ faults[second, SIGNATURE]
            residual = faults[first, RESIDUAL] ^ faults[second, RESIDUAL]
            if signature:
                pair = faults[first, PLACE], faults[second, PLACE]
                _complete(goal, tables, signature, residual, pair, 0)
                if goal.faults > 3:
                    pairs = _fours(goal, tables, signature, residual, pair, pairs)
            second, work = faults[second, SAME_GROUP], work + 1
        if tables.counters[TOTAL] > most:
            break
    tables.counters[WORK] += work // 2


@helper
def count_malignant_sets(
    goal: Goal, effects: Effects, tables: MalignantSetTables, most: int, letter_asked: int, is_full: bool
) -> int:
    """Returns their weighted number, or something above `most`: of X or Z faults in a CSS network, or of BOTH.

    Faults with one effect count once, unless `is_full`. A full count shows a check that sees only some of them, and
    lists a sample of the malignant sets. After a CX, X on both qubits is X on one before it, so a CSS network's faults
    are each on one wire.
    """
    of, counters = effects.of, tables.counters
    counters[TOTAL], counters[LISTED], counters[IS_FULL] = 0, 0, is_full
    for part in range(2 if goal.is_css and letter_asked == BOTH else 1):
        counters[STAMP] += 1
        for group in range(_GROUPS):
            tables.groups[group] = NONE
        count = 0
        lowest = letter_asked if goal.is_css and letter_asked != BOTH else 1 + part
        for wire in effects.order[: effects.counts[WIRES]]:
            for letter in range(lowest, lowest + 1 if goal.is_css else 4):
                signature, residual, item = of[wire, letter, SIGNATURE], of[wire, letter, RESIDUAL], 4 * wire + letter
                count = _list_fault(goal, tables, signature, residual, item, count)
                if goal.is_css or wire < goal.qubits or wire & 1 == 0:
                    continue
                for other in range(1, 4):  # Faults on both of a gate's qubits, taken at its second port.
                    place = (4 * (wire ^ 1) + other) << 32 | item
                    joint_signature = signature ^ of[wire ^ 1, other, SIGNATURE]
                    joint_residual = residual ^ of[wire ^ 1, other, RESIDUAL]
                    count = _list_fault(goal, tables, joint_signature, joint_residual, place, count)
            if counters[TOTAL] > most:
                return counters[TOTAL]
        counters[WORK] += count + effects.counts[WIRES]
        if goal.faults > 2:
            _larger_sets(goal, tables, count, most)
    return counters[TOTAL]
