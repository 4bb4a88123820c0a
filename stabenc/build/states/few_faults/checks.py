"""Proposing a new check that sees many of a network's malignant sets, from a random information set of its wires."""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.effects import ITEMS, WIRES, EffectIndex, Effects, tag
from stabenc.build.states.few_faults.malignant_sets import LISTED, TOTAL, MalignantSetTables
from stabenc.build.states.network import LAST, LETTER, MEASURED, NEXT, NONE, PREVIOUS, Goal, Network, is_in_use
from stabenc.gf2.bits import Ints, Words
from stabenc.kernels.hashing import below, random_word, slot_of
from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.jit import bit, helper, wide

_SAMPLES = 64  # One to each bit of a word.
_SAMPLE_WORTH, _POLISH_NOISE = 16, 24  # So that chance can outweigh one sample caught, but not two.


class CheckFinder(NamedTuple):
    """Memory for proposing checks. Up to 64 sampled malignant sets are followed at once, one to a bit."""

    planted: Words  # By wire and letter, the samples that have that fault at the wire's end.
    sees: Words  # By wire and letter, the samples whose faults have come to anticommute with it there.
    exact: Words  # By wire and letter, the effect with a bit for each stabilizer and check.
    echelon: Words  # By leading bit: an effect, then the pivots it is the sum of, then the samples that they see.
    pivots: Ints
    shuffled: Ints
    members: Ints
    chosen: Ints
    words: Ints  # How many of the exact effects' words are in use.


def new_check_finder(wires: int, goal: Goal) -> CheckFinder:
    words = goal.syndromes.shape[2]
    bits = 64 * words
    return CheckFinder(
        planted=np.zeros((wires, 4), np.int64),
        sees=np.zeros((wires, 4), np.int64),
        exact=np.zeros((wires, 4, words), np.int64),
        echelon=np.zeros((bits + 1, 2 * words + 1), np.int64),
        pivots=np.zeros(bits, np.int64),
        shuffled=np.zeros(4 * wires, np.int64),
        members=np.zeros(bits + 1, np.int64),
        chosen=np.zeros(bits + 1, np.int64),
        words=np.zeros(1, np.int64),
    )


@helper
def _follow_samples(
    network: Network, goal: Goal, effects: Effects, tables: MalignantSetTables, finder: CheckFinder, rng: Ints
) -> None:
    planted, sees, listed = finder.planted, finder.sees, tables.listed
    count = min(tables.counters[LISTED], len(listed))
    for wire in effects.order[: effects.counts[WIRES]]:
        for letter in range(4):
            planted[wire, letter] = sees[wire, letter] = 0
    row, passed = 0, 0
    for sample in range(_SAMPLES):
        total = tables.counters[TOTAL]
        mark = (sample * total + random_word(rng) % total) // _SAMPLES
        while passed + listed[row, 0] <= mark and row + 1 < count:
            row, passed = row + 1, passed + listed[row, 0]
        for place in listed[row, 1:]:
            for item in (place & 0xFFFFFFFF, place >> 32):
                planted[item >> 2, item & 3] ^= bit(sample)
    for position in range(effects.counts[WIRES] - 1, -1, -1):
        wire = effects.order[position]
        if wire >= goal.qubits:
            before, across = network[wire, PREVIOUS], network[wire ^ 1, PREVIOUS]
            own, other = network[wire, LETTER], network[wire ^ 1, LETTER]
            spread = _seen_at_end(finder, across, other)
            for letter in range(1, 4):
                sees[wire, letter] = _seen_at_end(finder, before, letter) ^ (0 if letter == own else spread)


@helper
def _seen_at_end(finder: CheckFinder, wire: int, letter: int) -> int:
    planted = finder.planted
    return finder.sees[wire, letter] ^ planted[wire, 1] ^ planted[wire, 2] ^ planted[wire, 3] ^ planted[wire, letter]


@helper
def _exact_effects(network: Network, goal: Goal, effects: Effects, finder: CheckFinder) -> None:
    """Finds the effects with a bit for each stabilizer and check, since hashed ones would show false relations."""
    exact, position = finder.exact, goal.n
    for qubit in range(goal.qubits):
        if is_in_use(network, qubit, goal.n):
            for letter in range(1, 4):
                row = exact[network[qubit, LAST], letter]
                for word in range(len(row)):
                    row[word] = goal.syndromes[qubit, letter, word] if qubit < goal.n else 0
                if qubit >= goal.n and letter != network[qubit, MEASURED]:
                    row[position >> 6] |= bit(position)
            if qubit >= goal.n:
                position += 1
    words = finder.words[0] = (position + 63) >> 6
    for wire in effects.order[: effects.counts[WIRES]]:
        port = network[wire, NEXT]
        if port == NONE:
            continue
        own, other = network[port, LETTER], network[port ^ 1, LETTER]
        for letter in range(1, 4):
            for word in range(words):
                spread = 0 if letter == own else exact[port ^ 1, other, word]
                exact[wire, letter, word] = exact[port, letter, word] ^ spread


@helper
def _caught(finder: CheckFinder, items: Ints) -> int:
    """Counts the samples that a check would remove. A fault on a wire that it reads can slip past the read."""
    seen = slipping = 0
    for item in items:
        seen ^= finder.sees[item >> 2, item & 3]
        slipping |= _seen_at_end(finder, item >> 2, item & 3) ^ finder.sees[item >> 2, item & 3]
    return popcount(seen & ~slipping)


@helper
def _best_relation(finder: CheckFinder, count: int, words: int, rng: Ints) -> int:
    """Eliminates on the shuffled items, and puts the best set that cancels in `chosen`. Returns its size."""
    echelon, pivots, shuffled = finder.echelon, finder.pivots, finder.shuffled
    row, members = echelon[len(echelon) - 1], finder.members
    best = size = 0
    thrift = below(rng, 3)  # How much a check's size counts against it.
    for lead in range(64 * words):
        pivots[lead] = NONE
    for position in range(count):
        other = position + below(rng, count - position)
        item, shuffled[other] = shuffled[other], shuffled[position]
        for word in range(words):
            row[word], row[words + word] = finder.exact[item >> 2, item & 3, word], 0
        row[2 * words], lead = finder.sees[item >> 2, item & 3], NONE
        for word in range(words):
            while row[word] and lead == NONE:
                lead = 64 * word + lowest_bit(row[word])
                if pivots[lead] != NONE:
                    for column in range(2 * words + 1):
                        row[column] ^= echelon[lead, column]
                    lead = NONE
        if lead != NONE:
            pivots[lead] = item
            row[words + (lead >> 6)] |= bit(lead)
            for column in range(2 * words + 1):
                echelon[lead, column] = row[column]
            continue
        length = 1
        for word in range(words):
            length += popcount(row[words + word])
        # What each sample caught is worth: less in a longer check, and up to half as much again by chance.
        worth = ((64 + below(rng, 32)) << 12) // (length * (length * thrift + 3) + 6)
        if worth * popcount(row[2 * words]) > best:
            members[0], length = item, 1
            for word in range(words):
                remaining = row[words + word]
                while remaining:
                    members[length] = pivots[64 * word + lowest_bit(remaining)]
                    remaining, length = remaining & (remaining - 1), length + 1
            merit = worth * _caught(finder, members[:length])
            if merit > best:
                best, size = merit, length
                for place in range(length):
                    finder.chosen[place] = members[place]
    return size


@helper
def _polish(goal: Goal, effects: Effects, index: EffectIndex, finder: CheckFinder, size: int, rng: Ints) -> None:
    """Moves each member to the wire, among those with its effect, that makes the check see the most."""
    chosen = finder.chosen[:size]
    for position in range(size):
        item, best, kept = chosen[position], -1, chosen[position]
        other = wide(index.heads[slot_of(tag(effects, item), len(index.heads))])
        while other != NONE:
            if tag(effects, other) == tag(effects, item) and (not goal.is_css or other & 3 == item & 3):
                chosen[position] = other
                merit = _SAMPLE_WORTH * _caught(finder, chosen) + below(rng, _POLISH_NOISE)
                if merit > best:
                    best, kept = merit, other
            other = wide(index.links[other])
        chosen[position] = kept


@helper
def prepare_finder(
    network: Network, goal: Goal, effects: Effects, tables: MalignantSetTables, finder: CheckFinder, rng: Ints
) -> None:
    """Prepares to propose checks against the malignant sets that the tables list, which must be some."""
    _follow_samples(network, goal, effects, tables, finder, rng)
    _exact_effects(network, goal, effects, finder)


@helper
def propose_check(
    goal: Goal, effects: Effects, index: EffectIndex, finder: CheckFinder, letter: int, rng: Ints
) -> tuple[int, int]:
    """Puts a check's items in `finder.chosen`, all of this letter in a CSS network. Returns how many, and the work."""
    count, words = 0, finder.words[0]
    for item in index.items[: effects.counts[ITEMS]]:
        if not goal.is_css or item & 3 == letter:
            finder.shuffled[count] = item
            count += 1
    size = _best_relation(finder, count, words, rng)
    _polish(goal, effects, index, finder, size, rng)
    return size, 200 + count * (6 + 3 * words)
