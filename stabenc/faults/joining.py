"""Kernels that find a few items whose signatures cancel and whose residuals add up to something outside a given set.

An *item* is a row of words: its signature, then its residual. For a fault, they are its detector signature (the checks
that it breaks) and its residual syndrome (that of the error which it leaves). For a one-qubit error, they are its
syndrome and its logical effect.
"""

from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Ints, Words
from stabenc.kernels.hashing import FIRST_MIXER, GOLDEN_RATIO
from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.jit import helper, kernel


class Items(NamedTuple):
    """The items of a search as packed rows, with an index of those that have each bit of the signature."""

    rows: Words
    signature_words: int
    having: Ints  # The items with signature bit b are having[starts[b] : starts[b + 1]], in order.
    starts: Ints
    heaviest_signature: int


class SumTable(NamedTuple):
    """Distinct sums of a few items, by signature. Entry 0 is the empty sum; any other is a parent and an item."""

    rows: Words
    slots: Ints  # An entry, or -1.
    parents: Ints
    last_items: Ints


class Sought(NamedTuple):
    """A set of `size` items whose signatures add up to that of `start`, and whose first is one of `firsts`."""

    size: int
    start: Words
    firsts: Ints


@helper
def _first_slot(row: Words, start: int, stop: int, slots: int) -> int:
    value = np.uint64(0)
    for word in range(start, stop):
        value = (value ^ np.uint64(row[word])) * GOLDEN_RATIO
        value ^= value >> np.uint64(32)
    return np.int64((value * FIRST_MIXER) >> np.uint64(24)) & (slots - 1)  # type: ignore[return-value]


@helper
def _agrees(table: Words, entry: int, row: Words, start: int, count: int) -> bool:
    difference = 0
    for word in range(count):
        difference |= table[entry, word] ^ row[start + word]
    return difference == 0


@kernel
def fill_table(table: SumTable, items: Words, signature_words: int, depth: int) -> None:
    """Fills an empty table with the sums of up to `depth` items, fewest first, but for those of zero signature."""
    rows, slots, width = table.rows, table.slots, items.shape[1]
    slots[_first_slot(rows[0], 0, signature_words, len(slots))] = 0
    table.last_items[0], size, level_start = -1, 1, 0
    for _ in range(depth):
        level_end = size
        for parent in range(level_start, level_end):
            for item in range(table.last_items[parent] + 1, len(items)):
                row, signature = rows[size], 0
                for word in range(width):
                    row[word] = rows[parent, word] ^ items[item, word]
                    if word < signature_words:
                        signature |= row[word]
                slot = _first_slot(row, 0, signature_words, len(slots))
                while slots[slot] >= 0 and not _agrees(rows, slots[slot], row, 0, width):
                    slot = (slot + 1) & (len(slots) - 1)
                if signature and slots[slot] < 0:
                    slots[slot], table.parents[size], table.last_items[size] = size, parent, item
                    size += 1
        level_start = level_end


@helper
def _completion(
    table: SumTable, allowed: SumTable, total: Words, signature_words: int, residuals: Words, slot: int
) -> int:
    """Returns the next slot whose entry cancels the total's signature and leaves a forbidden residual, or -1."""
    while table.slots[slot] >= 0:
        entry = table.slots[slot]
        if _agrees(table.rows, entry, total, 0, signature_words):
            for word in range(len(residuals)):
                residuals[word] = total[signature_words + word] ^ table.rows[entry, signature_words + word]
            place = _first_slot(residuals, 0, len(residuals), len(allowed.slots))
            while allowed.slots[place] >= 0 and not _agrees(
                allowed.rows, allowed.slots[place], residuals, 0, len(residuals)
            ):
                place = (place + 1) & (len(allowed.slots) - 1)
            if allowed.slots[place] < 0:
                return slot
        slot = (slot + 1) & (len(table.slots) - 1)
    return -1


@kernel
def join(items: Items, table: SumTable, allowed: SumTable, sought: Sought, matches: Ints) -> int:
    """Fills rows of `matches` with some items and then a table entry, until it is full. Returns how many.

    Each pick after the first must cancel the lowest signature bit left. From a zero start, the first
    is the lowest-numbered of the set, and a set is dropped once part of it cancels, as that part is a smaller case.
    """
    size, start, firsts = sought
    depth, width, count = matches.shape[1] - 1, items.rows.shape[1], 0
    picks = np.zeros(depth, np.int64)
    totals, residuals = np.zeros((depth, width), np.int64), np.zeros(width - items.signature_words, np.int64)
    cursors, ends = np.zeros(depth, np.int64), np.zeros(depth, np.int64)
    is_from_zero = True
    for word in range(width):
        is_from_zero &= start[word] == 0
    level, ends[0] = 0, len(firsts)
    while level >= 0:
        if cursors[level] == ends[level]:
            level -= 1
            continue
        # Lists are walked from their ends, so that passing the first pick ends one.
        ends[level] -= 1
        item = firsts[ends[0]] if level == 0 else items.having[ends[level]]
        if level and is_from_zero and item <= picks[0]:
            level -= 1
            continue
        picks[level] = item
        total, bits, lowest = totals[level], 0, -1
        for word in range(width):
            total[word] = (totals[level - 1, word] if level else start[word]) ^ items.rows[item, word]
        for word in range(items.signature_words - 1, -1, -1):
            bits += popcount(total[word])
            if total[word]:
                lowest = 64 * word + lowest_bit(total[word])
        if bits > (size - level - 1) * items.heaviest_signature:
            continue
        if level == depth - 1:
            slot = _first_slot(total, 0, items.signature_words, len(table.slots))
            slot = _completion(table, allowed, total, items.signature_words, residuals, slot)
            while slot >= 0:
                for place in range(depth):
                    matches[count, place] = picks[place]
                matches[count, depth], count = table.slots[slot], count + 1
                if count == len(matches):
                    return count
                slot = _completion(
                    table, allowed, total, items.signature_words, residuals, (slot + 1) & (len(table.slots) - 1)
                )
        elif bits:
            level += 1
            cursors[level], ends[level] = items.starts[lowest], items.starts[lowest + 1]
    return count
