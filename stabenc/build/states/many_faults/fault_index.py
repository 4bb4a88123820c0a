"""The effects of a CSS network's faults, kept up to date as it changes, and the violations that one of them is in.

A change to a network with no violations can only make one that has a fault with a new effect. Faults with one key
form a *family*. Keys are hashes, so a family also has its checks in full, a bit for each ancilla's slot.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.network import NONE, Goal, slot_of
from stabenc.gf2.bits import Ints, Words, word_count
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper, wide

FAMILIES, WORK = range(2)  # A ledger's counters.
_FILTER_SLOTS = 1 << 15
_SLOTS_PER_FAMILY = 2
_RECENT_LOADS = 1 << 15
_WORK_PER_NODE, _WORK_PER_SET, _WORK_PER_CACHE_MISS = 12, 4, 40


class Ledger(NamedTuple):
    """Family 0 has the key 0 and no members. A family that loses its members keeps its number until a clearing."""

    keys: Words
    checks: Words
    sizes: Ints  # How many different loads each family has.
    loads: Words  # By family and member.
    uses: Ints  # How many wires have that effect.
    slots: Ints  # A hash table of the families.
    seen_by: Ints  # For each check, the families with members that break it,
    seen_keys: Words  # their keys,
    seen_counts: Ints  # and how many they are.
    present: Ints  # By the low bits of a key, how many families with members have them.
    recent: Words  # Entries of the goal's table of light errors, which is too large for the processor's cache.
    picks: Ints  # From here on, by level of the search for a violation: the family chosen,
    members: Ints  # its member,
    left_keys: Words  # the key that is left to cancel,
    left_checks: Words
    branch: Ints  # the one of its checks that the next family must break,
    cursors: Ints  # and how many such families are yet to be tried.
    counters: Ints


def new_ledger(wires: int, checks: int, goal: Goal) -> Ledger:
    """It has room for the families of three networks: one that is kept, a trial, and those that have lost members."""
    families, levels = 6 * wires, goal.faults + 1
    members = goal.n + 4  # The loads in a family differ by at most weight 2, so they are seldom more.
    return Ledger(
        keys=np.zeros(families, np.int64),
        checks=np.zeros((families, word_count(checks)), np.int64),
        sizes=np.zeros(families, np.int32),
        loads=np.zeros((families, members), np.int64),
        uses=np.zeros((families, members), np.int32),
        slots=np.zeros(1 << (_SLOTS_PER_FAMILY * families).bit_length(), np.int32),
        seen_by=np.zeros((checks, 2 * wires), np.int32),
        seen_keys=np.zeros((checks, 2 * wires), np.int64),
        seen_counts=np.zeros(checks, np.int64),
        present=np.zeros(_FILTER_SLOTS, np.int8),
        recent=np.zeros(_RECENT_LOADS, np.int64),
        picks=np.zeros(levels, np.int64),
        members=np.zeros(levels, np.int64),
        left_keys=np.zeros(levels, np.int64),
        left_checks=np.zeros((levels, word_count(checks)), np.int64),
        branch=np.zeros(levels, np.int64),
        cursors=np.zeros(levels, np.int64),
        counters=np.zeros(2, np.int64),
    )


@helper
def clear(ledger: Ledger) -> None:
    for slot in range(len(ledger.slots)):
        ledger.slots[slot] = 0
    for check in range(len(ledger.seen_counts)):
        ledger.seen_counts[check] = 0
    for slot in range(len(ledger.present)):
        ledger.present[slot] = 0
    ledger.counters[FAMILIES] = 1


@helper
def needs_clearing(ledger: Ledger) -> bool:
    """Whether one more trial might find no room."""
    return 3 * ledger.counters[FAMILIES] > 2 * len(ledger.keys)


@helper
def _slot(slots: Ints, keys: Words, key: int) -> int:
    slot = key & (len(slots) - 1)  # Keys are random already.
    while slots[slot] and keys[slots[slot]] != key:
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@helper
def family_of(ledger: Ledger, key: int) -> int:
    """0 if the key is not known."""
    return wide(ledger.slots[_slot(ledger.slots, ledger.keys, key)])


@helper
def add_family(ledger: Ledger, key: int, first: int, second: int) -> int:
    """For a key that is not known. Its checks start as the sum of those of two families."""
    family = ledger.counters[FAMILIES]
    ledger.counters[FAMILIES] += 1
    ledger.slots[_slot(ledger.slots, ledger.keys, key)] = family
    ledger.keys[family], ledger.sizes[family] = key, 0
    for word in range(ledger.checks.shape[1]):
        ledger.checks[family, word] = ledger.checks[first, word] ^ ledger.checks[second, word]
    return family


@helper
def member_of(ledger: Ledger, family: int, load: int) -> int:
    """NONE if no fault has this effect."""
    for member in range(ledger.sizes[family]):
        if ledger.loads[family, member] == load:
            return member
    return NONE


@helper
def _show_to_checks(ledger: Ledger, family: int, is_present: bool) -> None:
    seen_by, seen_keys, counts = ledger.seen_by, ledger.seen_keys, ledger.seen_counts
    ledger.present[ledger.keys[family] & (_FILTER_SLOTS - 1)] += 1 if is_present else -1
    for word in range(ledger.checks.shape[1]):
        bits = ledger.checks[family, word]
        while bits:
            check = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            if is_present:
                seen_by[check, counts[check]], seen_keys[check, counts[check]] = family, ledger.keys[family]
                counts[check] += 1
                continue
            last = place = counts[check] = counts[check] - 1
            while seen_by[check, place] != family:
                place -= 1
            seen_by[check, place], seen_keys[check, place] = seen_by[check, last], seen_keys[check, last]


@helper
def enter(ledger: Ledger, family: int, load: int) -> bool:
    """Adds a fault. False if its family has no room."""
    member = member_of(ledger, family, load)
    if member == NONE:
        member = wide(ledger.sizes[family])
        if member == ledger.loads.shape[1]:
            return False
        ledger.loads[family, member], ledger.uses[family, member] = load, 0
        ledger.sizes[family] += 1
        if member == 0:
            _show_to_checks(ledger, family, True)
    ledger.uses[family, member] += 1
    return True


@helper
def withdraw(ledger: Ledger, family: int, load: int) -> None:
    """The reverse of `enter`."""
    member = member_of(ledger, family, load)
    ledger.uses[family, member] -= 1
    if ledger.uses[family, member] == 0:
        last = ledger.sizes[family] = ledger.sizes[family] - 1
        ledger.loads[family, member] = ledger.loads[family, last]
        ledger.uses[family, member] = ledger.uses[family, last]
        if last == 0:
            _show_to_checks(ledger, family, False)


@helper
def is_heavier(light: Words, ledger: Ledger, load: int, weight: int) -> bool:
    """Whether the error with this load is heavier than a weight that the table of light errors reaches."""
    if load == 0:
        return False
    place = (load >> 3) & (len(ledger.recent) - 1)
    if (ledger.recent[place] ^ load) >> 3:
        ledger.counters[WORK] += _WORK_PER_CACHE_MISS
        slot = slot_of(load >> 3, len(light))
        while light[slot] and (light[slot] ^ load) >> 3:
            slot = (slot + 1) & (len(light) - 1)
        if light[slot] == 0:
            return True
        ledger.recent[place] = light[slot]
    return ledger.recent[place] & 7 > weight


@helper
def _has_heavy_choice(light: Words, ledger: Ledger, load: int, size: int) -> bool:
    """Tries this load with one member of each family that was picked after the first."""
    picks, members, loads = ledger.picks, ledger.members, ledger.loads
    for level in range(1, size):
        members[level] = 0
        load ^= loads[picks[level], 0]
    level = 1
    while level < size:
        ledger.counters[WORK] += _WORK_PER_SET
        if is_heavier(light, ledger, load, size):
            return True
        level = 1
        while level < size:  # Counts on, as an odometer does.
            family, member = picks[level], members[level]
            members[level] = member + 1 if member + 1 < ledger.sizes[family] else 0
            load ^= loads[family, member] ^ loads[family, members[level]]
            if members[level]:
                break
            level += 1
    return False


@helper
def _rarest_check(left: Words, level: int, checks: Words, family: int, counts: Ints) -> int:
    """Adds a family's checks to those left at this level. Of the sum, returns the one that fewest families break."""
    best = 1 << 62  # The count, with the check in the low half of the word.
    for word in range(left.shape[1]):
        bits = left[level + 1, word] = left[level, word] ^ checks[family, word]
        while bits:
            check = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            best = min(best, counts[check] << 32 | check)
    return best & 0xFFFFFFFF


@helper
def is_in_violation(light: Words, ledger: Ledger, family: int, load: int, faults: int) -> bool:
    """Whether a fault that breaks a check is in a violation of at most so many faults, which is 3 or more.

    Some other fault of the set must break each check that is left, so one check is enough to branch on. The last
    fault is looked up. A set with an unseen part is passed over, as that part is a smaller case.
    """
    keys, sizes, picks, cursors, present = ledger.keys, ledger.sizes, ledger.picks, ledger.cursors, ledger.present
    seen_by, seen_keys, counts, branch = ledger.seen_by, ledger.seen_keys, ledger.seen_counts, ledger.branch
    left_keys, left_checks, checks = ledger.left_keys, ledger.left_checks, ledger.checks
    picks[0] = picks[1] = family
    if _has_heavy_choice(light, ledger, load, 2):
        return True
    level = work = 0
    while True:
        left = left_keys[level + 1] = left_keys[level] ^ keys[picks[level]]
        if left:
            check = _rarest_check(left_checks, level, checks, picks[level], counts)
            level += 1
            work += _WORK_PER_NODE + counts[check]
            for place in range(counts[check]):
                key = left ^ seen_keys[check, place]
                if present[key & (_FILTER_SLOTS - 1)]:
                    picks[level], picks[level + 1] = seen_by[check, place], ledger.slots[_slot(ledger.slots, keys, key)]
                    if sizes[picks[level + 1]] and _has_heavy_choice(light, ledger, load, level + 2):
                        ledger.counters[WORK] += work
                        return True
            branch[level], cursors[level] = check, counts[check] if level + 2 < faults else 0
        while level and cursors[level] == 0:
            level -= 1
        if level == 0:
            ledger.counters[WORK] += work
            return False
        cursors[level] -= 1
        picks[level] = seen_by[branch[level], cursors[level]]
