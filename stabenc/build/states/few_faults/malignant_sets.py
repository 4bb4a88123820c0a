"""Counting *violations*: sets of s faults that break no check and leave an error heavier than s.

Only sets with no unseen part are counted. Keys that cancel include two with the same lowest bit, so pairing faults
within those groups alone finds every set, and once.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.effects import KEY, LOAD, WIRES, Effects
from stabenc.build.states.network import NONE, Goal, slot_of
from stabenc.gf2.bits import Ints, Words
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper

# Columns of a fault, after its KEY and LOAD. A place is an item, with any on the gate's other port 32 bits above it.
PLACE, SAME_KEY, SAME_GROUP = range(2, 5)
# Columns of a pair of faults, after its KEY and LOAD.
FIRST, SECOND, SAME_PAIR_KEY = range(2, 5)
# A census's counters.
STAMP, TOTAL, LISTED, WORK, IS_FULL = range(5)
MOST_FAULTS = 4
BOTH = 0  # In place of the letter X or Z.
_STAMP_SHIFT = 24
_MOST_PAIRS = 1 << 17  # Pairs are kept only to find sets of four.
_BUCKETS = 256
_GROUPS = 64  # One for each bit of a key.


class Census(NamedTuple):
    """Memory for counting violations."""

    faults: Words
    pairs: Words
    seen: Words  # Hash tables whose entries carry the stamp of their count, so that none needs clearing.
    by_key: Words
    by_pair_key: Words
    groups: Ints  # By lowest bit, the latest fault.
    listed: Words  # By bucket, the weight of its violations, and then the places of a random one's faults.
    counters: Words


def new_census(wires: int, goal: Goal) -> Census:
    faults = wires if goal.is_css else 8 * wires
    pairs = _MOST_PAIRS if goal.faults > 3 else 1
    slots = 1 << (2 * faults).bit_length()
    return Census(
        faults=np.zeros((faults, 5), np.int64),
        pairs=np.zeros((pairs, 5), np.int64),
        seen=np.zeros(slots, np.int64),
        by_key=np.zeros(slots, np.int64),
        by_pair_key=np.zeros(max(1, pairs // 4), np.int64),
        groups=np.zeros(_GROUPS, np.int64),
        listed=np.zeros((_BUCKETS, 1 + MOST_FAULTS), np.int64),
        counters=np.zeros(5, np.int64),
    )


@helper
def _shortfall(goal: Goal, load: int, size: int) -> int:
    """By how much the error is too heavy, counting any past the faults asked as just past."""
    light = goal.light
    slot = slot_of(load >> 3, len(light))
    while light[slot] and (light[slot] ^ load) >> 3:
        slot = (slot + 1) & (len(light) - 1)
    weight = (light[slot] & 7) or goal.faults + 1
    return 0 if load == 0 else weight - size


@helper
def _note(census: Census, shortfall: int, first: int, second: int, third: int, fourth: int) -> None:
    """One check lowers a shortfall by one, and leaves many violations where there was one."""
    counters = census.counters
    weight = 1 << 4 * (shortfall - 1)
    counters[TOTAL] += weight
    if counters[IS_FULL]:
        draw = slot_of(counters[STAMP] << 32 | counters[TOTAL], 1 << 28)
        row = census.listed[counters[LISTED] & (len(census.listed) - 1)]
        if counters[LISTED] < len(census.listed):  # The bucket's first in this count.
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
def _admit(goal: Goal, census: Census, key: int, load: int, place: int, count: int) -> int:
    """Lists a fault unless its effect is known, and notes it alone and in pairs. Returns the number listed."""
    faults, stamp, seen = census.faults, census.counters[STAMP], census.seen
    if (key and goal.faults == 1) or not key | load:
        return count
    slot = slot_of(key ^ load, len(seen))
    while seen[slot] >> _STAMP_SHIFT == stamp and not census.counters[IS_FULL]:
        known = seen[slot] & ((1 << _STAMP_SHIFT) - 1)
        if faults[known, KEY] == key and faults[known, LOAD] == load:
            return count
        slot = (slot + 1) & (len(seen) - 1)
    seen[slot] = stamp << _STAMP_SHIFT | count
    faults[count, KEY], faults[count, LOAD], faults[count, PLACE] = key, load, place
    if key == 0:
        if _shortfall(goal, load, 1) > 0:
            _note(census, _shortfall(goal, load, 1), place, 0, 0, 0)
        return count + 1
    other = faults[count, SAME_KEY] = _head(census.by_key, key, stamp)
    census.by_key[slot_of(key, len(census.by_key))] = stamp << _STAMP_SHIFT | count
    faults[count, SAME_GROUP], census.groups[lowest_bit(key)] = census.groups[lowest_bit(key)], count
    while other != NONE:
        if faults[other, KEY] == key:
            shortfall = _shortfall(goal, load ^ faults[other, LOAD], 2)
            census.counters[WORK] += 1
            if shortfall > 0:
                _note(census, shortfall, place, faults[other, PLACE], 0, 0)
        other = faults[other, SAME_KEY]
    return count + 1


@helper
def _complete(goal: Goal, census: Census, key: int, load: int, pair: tuple[int, int], third: int) -> None:
    """Notes each violation that one more fault makes of these places; the third may be 0."""
    faults, last = census.faults, _head(census.by_key, key, census.counters[STAMP])
    while last != NONE:
        if faults[last, KEY] == key:
            shortfall = _shortfall(goal, load ^ faults[last, LOAD], 4 if third else 3)
            census.counters[WORK] += 1
            if shortfall > 0:
                _note(census, shortfall, pair[0], pair[1], faults[last, PLACE], third)
        last = faults[last, SAME_KEY]


@helper
def _fours(goal: Goal, census: Census, key: int, load: int, pair: tuple[int, int], count: int) -> int:
    """A pair's key is cancelled by another pair from one group, or by a fault from its own group and one more."""
    faults, pairs, stamp = census.faults, census.pairs, census.counters[STAMP]
    third = census.groups[lowest_bit(key)]
    while third != NONE:
        _complete(goal, census, key ^ faults[third, KEY], load ^ faults[third, LOAD], pair, faults[third, PLACE])
        third = faults[third, SAME_GROUP]
        census.counters[WORK] += 1
    other = head = _head(census.by_pair_key, key, stamp)
    while other != NONE:
        shortfall = _shortfall(goal, load ^ pairs[other, LOAD], 4) if pairs[other, KEY] == key else 0
        if shortfall > 0:
            _note(census, shortfall, pair[0], pair[1], pairs[other, FIRST], pairs[other, SECOND])
        other = pairs[other, SAME_PAIR_KEY]
        census.counters[WORK] += 1
    if count == len(pairs):
        census.counters[TOTAL] += 1  # What cannot be counted is not known to be safe.
        return count
    pairs[count, KEY], pairs[count, LOAD] = key, load
    pairs[count, FIRST], pairs[count, SECOND] = pair
    pairs[count, SAME_PAIR_KEY] = head
    census.by_pair_key[slot_of(key, len(census.by_pair_key))] = stamp << _STAMP_SHIFT | count
    return count + 1


@helper
def _larger_sets(goal: Goal, census: Census, count: int, most: int) -> None:
    faults, pairs, work = census.faults, 0, 0
    for first in range(count):
        second = faults[first, SAME_GROUP] if faults[first, KEY] else NONE
        while second != NONE:
            key, load = faults[first, KEY] ^ faults[second, KEY], faults[first, LOAD] ^ faults[second, LOAD]
            if key:
                pair = faults[first, PLACE], faults[second, PLACE]
                _complete(goal, census, key, load, pair, 0)
                if goal.faults > 3:
                    pairs = _fours(goal, census, key, load, pair, pairs)
            second, work = faults[second, SAME_GROUP], work + 1
        if census.counters[TOTAL] > most:
            break
    census.counters[WORK] += work // 2


@helper
def count_violations(goal: Goal, effects: Effects, census: Census, most: int, letter_asked: int, is_full: bool) -> int:
    """Their weighted number, or something above `most`: of X or Z faults in a CSS network, or for BOTH, of all.

    Faults with one effect count once, unless `is_full`. A full count shows a check that sees only some of them, and
    lists a sample of the violations. After a CX, X on both qubits is X on one before it, so a CSS network's faults
    are each on one wire.
    """
    of, counters = effects.of, census.counters
    counters[TOTAL], counters[LISTED], counters[IS_FULL] = 0, 0, is_full
    for part in range(2 if goal.is_css and letter_asked == BOTH else 1):
        counters[STAMP] += 1
        for group in range(_GROUPS):
            census.groups[group] = NONE
        count = 0
        lowest = letter_asked if goal.is_css and letter_asked != BOTH else 1 + part
        for wire in effects.order[: effects.counts[WIRES]]:
            for letter in range(lowest, lowest + 1 if goal.is_css else 4):
                key, load, item = of[wire, letter, KEY], of[wire, letter, LOAD], 4 * wire + letter
                count = _admit(goal, census, key, load, item, count)
                if goal.is_css or wire < goal.qubits or wire & 1 == 0:
                    continue
                for other in range(1, 4):  # Faults on both of a gate's qubits, taken at its second port.
                    place = (4 * (wire ^ 1) + other) << 32 | item
                    count = _admit(
                        goal, census, key ^ of[wire ^ 1, other, KEY], load ^ of[wire ^ 1, other, LOAD], place, count
                    )
            if counters[TOTAL] > most:
                return counters[TOTAL]
        counters[WORK] += count + effects.counts[WIRES]
        if goal.faults > 2:
            _larger_sets(goal, census, count, most)
    return counters[TOTAL]
