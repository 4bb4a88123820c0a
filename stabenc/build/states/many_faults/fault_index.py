"""An index of a CSS network's faults by effect, kept up to date, and the search for a malignant set with one.

A change to a network with no malignant sets can only make one that has a fault with a new effect. Faults with one
signature form a *family*. Signatures are hashes, so a family also has its checks in full, a bit for each ancilla's
slot.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.network import NONE, Goal, light_slot
from stabenc.gf2.bits import Ints, Words, word_count
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper, wide

FAMILIES, WORK = range(2)  # A fault index's counters.
_FILTER_SLOTS = 1 << 15
_SLOTS_PER_FAMILY = 2
_RECENT_RESIDUALS = 1 << 15
_WORK_PER_NODE, _WORK_PER_SET, _WORK_PER_CACHE_MISS = 12, 4, 40


class FaultIndex(NamedTuple):
    """A network's faults by family. Family 0 has the signature 0 and no members. Empty ones stay until a clearing."""

    signatures: Words
    checks: Words
    sizes: Ints  # How many different residuals each family has.
    residuals: Words  # By family and member.
    uses: Ints  # How many wires have that effect.
    slots: Ints  # A hash table of the families.
    seen_by: Ints  # For each check, the families with members that break it,
    seen_signatures: Words  # their signatures,
    seen_counts: Ints  # and how many they are.
    present: Ints  # By the low bits of a signature, how many families with members have them.
    recent: Words  # Entries of the goal's table of light errors, which is too large for the processor's cache.
    picks: Ints  # From here on, by level of the search for a malignant set: the family chosen,
    members: Ints  # its member,
    left_signatures: Words  # the signature that is left to cancel,
    left_checks: Words
    branch: Ints  # the one of its checks that the next family must break,
    cursors: Ints  # and how many such families are yet to be tried.
    counters: Ints


def new_fault_index(wires: int, checks: int, goal: Goal) -> FaultIndex:
    """Returns an index with room for the families of a kept network, of a trial, and as many that are empty."""
    families, levels = 6 * wires, goal.faults + 1
    members = goal.n + 4  # The residuals in a family differ by at most weight 2, so they are seldom more.
    return FaultIndex(
        signatures=np.zeros(families, np.int64),
        checks=np.zeros((families, word_count(checks)), np.int64),
        sizes=np.zeros(families, np.int32),
        residuals=np.zeros((families, members), np.int64),
        uses=np.zeros((families, members), np.int32),
        slots=np.zeros(1 << (_SLOTS_PER_FAMILY * families).bit_length(), np.int32),
        seen_by=np.zeros((checks, 2 * wires), np.int32),
        seen_signatures=np.zeros((checks, 2 * wires), np.int64),
        seen_counts=np.zeros(checks, np.int64),
        present=np.zeros(_FILTER_SLOTS, np.int8),
        recent=np.zeros(_RECENT_RESIDUALS, np.int64),
        picks=np.zeros(levels, np.int64),
        members=np.zeros(levels, np.int64),
        left_signatures=np.zeros(levels, np.int64),
        left_checks=np.zeros((levels, word_count(checks)), np.int64),
        branch=np.zeros(levels, np.int64),
        cursors=np.zeros(levels, np.int64),
        counters=np.zeros(2, np.int64),
    )


@helper
def clear(index: FaultIndex) -> None:
    for slot in range(len(index.slots)):
        index.slots[slot] = 0
    for check in range(len(index.seen_counts)):
        index.seen_counts[check] = 0
    for slot in range(len(index.present)):
        index.present[slot] = 0
    index.counters[FAMILIES] = 1


@helper
def needs_clearing(index: FaultIndex) -> bool:
    """Returns whether one more trial might find no room."""
    return 3 * index.counters[FAMILIES] > 2 * len(index.signatures)


@helper
def _slot(slots: Ints, signatures: Words, signature: int) -> int:
    slot = signature & (len(slots) - 1)  # Signatures are random already.
    while slots[slot] and signatures[slots[slot]] != signature:
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@helper
def family_of(index: FaultIndex, signature: int) -> int:
    """Returns the family with this signature, or 0 if it is not known."""
    return wide(index.slots[_slot(index.slots, index.signatures, signature)])


@helper
def add_family(index: FaultIndex, signature: int, first: int, second: int) -> int:
    """Adds and returns the family of a new signature. Its checks start as the sum of those of two families."""
    family = index.counters[FAMILIES]
    index.counters[FAMILIES] += 1
    index.slots[_slot(index.slots, index.signatures, signature)] = family
    index.signatures[family], index.sizes[family] = signature, 0
    for word in range(index.checks.shape[1]):
        index.checks[family, word] = index.checks[first, word] ^ index.checks[second, word]
    return family


@helper
def member_of(index: FaultIndex, family: int, residual: int) -> int:
    """Returns the family's member with this residual, or NONE if no fault has that effect."""
    for member in range(index.sizes[family]):
        if index.residuals[family, member] == residual:
            return member
    return NONE


@helper
def _show_to_checks(index: FaultIndex, family: int, is_present: bool) -> None:
    seen_by, seen_signatures, counts = index.seen_by, index.seen_signatures, index.seen_counts
    index.present[index.signatures[family] & (_FILTER_SLOTS - 1)] += 1 if is_present else -1
    for word in range(index.checks.shape[1]):
        bits = index.checks[family, word]
        while bits:
            check = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            if is_present:
                seen_by[check, counts[check]], seen_signatures[check, counts[check]] = family, index.signatures[family]
                counts[check] += 1
                continue
            last = place = counts[check] = counts[check] - 1
            while seen_by[check, place] != family:
                place -= 1
            seen_by[check, place], seen_signatures[check, place] = seen_by[check, last], seen_signatures[check, last]


@helper
def add_fault(index: FaultIndex, family: int, residual: int) -> bool:
    """Adds a fault. False if its family has no room."""
    member = member_of(index, family, residual)
    if member == NONE:
        member = wide(index.sizes[family])
        if member == index.residuals.shape[1]:
            return False
        index.residuals[family, member], index.uses[family, member] = residual, 0
        index.sizes[family] += 1
        if member == 0:
            _show_to_checks(index, family, True)
    index.uses[family, member] += 1
    return True


@helper
def remove_fault(index: FaultIndex, family: int, residual: int) -> None:
    """Removes a fault that `add_fault` added."""
    member = member_of(index, family, residual)
    index.uses[family, member] -= 1
    if index.uses[family, member] == 0:
        last = index.sizes[family] = index.sizes[family] - 1
        index.residuals[family, member] = index.residuals[family, last]
        index.uses[family, member] = index.uses[family, last]
        if last == 0:
            _show_to_checks(index, family, False)


@helper
def is_heavier(light: Words, index: FaultIndex, residual: int, weight: int) -> bool:
    """Returns whether the error with this residual is heavier than a weight that the table of light errors reaches."""
    if residual == 0:
        return False
    place = (residual >> 3) & (len(index.recent) - 1)
    if (index.recent[place] ^ residual) >> 3:
        index.counters[WORK] += _WORK_PER_CACHE_MISS
        slot = light_slot(light, residual)
        if light[slot] == 0:
            return True
        index.recent[place] = light[slot]
    return index.recent[place] & 7 > weight


@helper
def _has_heavy_choice(light: Words, index: FaultIndex, residual: int, size: int) -> bool:
    """Tries this residual with one member of each family that was picked after the first."""
    picks, members, residuals = index.picks, index.members, index.residuals
    for level in range(1, size):
        members[level] = 0
        residual ^= residuals[picks[level], 0]
    level = 1
    while level < size:
        index.counters[WORK] += _WORK_PER_SET
        if is_heavier(light, index, residual, size):
            return True
        level = 1
        while level < size:  # Counts on, as an odometer does.
            family, member = picks[level], members[level]
            members[level] = member + 1 if member + 1 < index.sizes[family] else 0
            residual ^= residuals[family, member] ^ residuals[family, members[level]]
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
def is_in_malignant_set(light: Words, index: FaultIndex, family: int, residual: int, faults: int) -> bool:
    """Returns whether a fault that breaks a check is in a malignant set of at most so many faults, 3 or more.

    Some other fault of the set must break each check that is left, so one check is enough to branch on. The last
    fault is looked up. A set with an unseen part is passed over, as that part is a smaller case.
    """
    signatures, sizes, present = index.signatures, index.sizes, index.present
    picks, cursors = index.picks, index.cursors
    seen_by, seen_signatures, counts, branch = index.seen_by, index.seen_signatures, index.seen_counts, index.branch
    left_signatures, left_checks, checks = index.left_signatures, index.left_checks, index.checks
    picks[0] = picks[1] = family
    if _has_heavy_choice(light, index, residual, 2):
        return True
    level = work = 0
    while True:
        left = left_signatures[level + 1] = left_signatures[level] ^ signatures[picks[level]]
        if left:
            check = _rarest_check(left_checks, level, checks, picks[level], counts)
            level += 1
            work += _WORK_PER_NODE + counts[check]
            for place in range(counts[check]):
                signature = left ^ seen_signatures[check, place]
                if present[signature & (_FILTER_SLOTS - 1)]:
                    picks[level] = seen_by[check, place]
                    picks[level + 1] = index.slots[_slot(index.slots, signatures, signature)]
                    if sizes[picks[level + 1]] and _has_heavy_choice(light, index, residual, level + 2):
                        index.counters[WORK] += work
                        return True
            branch[level], cursors[level] = check, counts[check] if level + 2 < faults else 0
        while level and cursors[level] == 0:
            level -= 1
        if level == 0:
            index.counters[WORK] += work
            return False
        cursors[level] -= 1
        picks[level] = seen_by[branch[level], cursors[level]]
