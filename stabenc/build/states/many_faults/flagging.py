"""Flags for one qubit's fan-out, such that s unseen faults spread to at most s of its *legs*.

The legs are the qubit's gates with other qubits of the code, and its own end. One flag is open from first to last,
which closes the qubit's wire into a *ring*. On the ring lie legs, and both ends of each further flag, which is a
*chord* and may bear a leg too. Unseen faults are then a cut of that graph, and flip the legs on one side. Khesin and
others see cat states in this way (arXiv:2603.05391).
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.control import Control
from stabenc.build.search.powers import EXPONENTIAL, Floats
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import below
from stabenc.kernels.intrinsics import popcount
from stabenc.kernels.jit import bit, helper, kernel

LEG, _NOTHING = -1, -2  # Any other entry of a ring is the number of a flag.
_MOST_SAFE_LEGS = 3  # Flipping all legs does nothing, so any error on so few is as good as one.
_MOST_CHORDS = 64  # One for each bit of a word.
_WORK_PER_LEG, _MOST_WORK = 5 * 10**6, 10**8  # For each number of chords.
_STEP_WORK = 200
_HASTE = 50  # Once the search is stopped, it does so many times less.
_TEMPERATURE = 0.25  # In legs that are flipped too many.
_NO_BOUND = 1 << 60
# The rows of `before`: for each gap in the ring, the legs before it, and the chords that have begun and ended.
_LEGS, _BEGUN, _ENDED = range(3)
# The rows of `path`: for each place at which the ring is cut, its gap, and the same three for one side of the cut.
_GAP = 3


class Fan(NamedTuple):
    """A qubit's gates in order of time: LEG for one with a qubit of the code, and each flag's number twice."""

    events: list[int]
    bearers: set[int]  # The flags that take over one more of the gates with the code's qubits.

    @property
    def flags(self) -> int:
        return len(set(self.events) - {LEG})


def flagged_fan(gates: int, faults: int, fewest_flags: int, seed: int, control: Control) -> Fan | None:
    """Returns a fan of so many gates, adding flags one by one until it is tolerant, or None if it needs too many."""
    if gates + 1 <= _MOST_SAFE_LEGS:
        return Fan([LEG] * gates, set())
    # After the ring comes what each chord bears. The ring's first entry stays put, and is the qubit's end.
    layout, rng = np.full(gates + 1, LEG, np.int64), np.array([seed], np.int64)
    for chords in range(_MOST_CHORDS + 1):
        work = min(_WORK_PER_LEG * gates, _MOST_WORK) // (_HASTE if control.stopped else 1)
        if chords + 1 >= fewest_flags and _arrange_flags(layout, chords, faults, work, rng, EXPONENTIAL):
            ring, borne = layout[1 : len(layout) - chords].tolist(), layout[len(layout) - chords :]
            events = [chords, *(event for event in ring if event != _NOTHING), chords]
            return Fan(events, set(np.flatnonzero(borne == LEG).tolist()))
        layout = np.insert(layout, [1, (len(layout) - chords) // 2 + 1, len(layout)], [chords, chords, _NOTHING])
    return None


@helper
def _tally(ring: Ints, before: Ints) -> int:
    """Returns the number of gaps."""
    gap = 0
    for event in ring:
        if event != _NOTHING:
            chord = 0 if event == LEG else bit(event)
            before[_LEGS, gap + 1] = before[_LEGS, gap] + (event == LEG)
            before[_BEGUN, gap + 1] = before[_BEGUN, gap] | chord
            before[_ENDED, gap + 1] = before[_ENDED, gap] | (before[_BEGUN, gap] & chord)
            gap += 1
    return gap


@helper
def _excess(
    layout: Ints, chords: int, faults: int, most: int, most_work: int, before: Ints, path: Ints
) -> tuple[int, int]:
    """Returns by how many legs all cuts flip too many, or something above `most`; and the work that this took.

    With many faults the cuts may be more than `most_work` allows, and the excess is then taken to be endless.
    """
    gaps, bearers = _tally(layout[: len(layout) - chords], before), 0
    for chord in range(chords):
        bearers |= bit(chord) * (layout[len(layout) - chords + chord] == LEG)
    legs, total, work, cuts = before[_LEGS, gaps] + popcount(bearers), 0, 0, 1
    path[_GAP, 1] = -1
    while cuts and total <= most:
        gap = path[_GAP, cuts] = path[_GAP, cuts] + 1
        work += 1
        if work > most_work:
            return _NO_BOUND, work
        # A chord that has ended is past the reach of later cuts, and the ring is cut an even number of times.
        settled = (path[_BEGUN, cuts - 1] ^ path[_ENDED, cuts - 1]) & before[_ENDED, gap]
        if gap == gaps or cuts + (cuts & 1) + popcount(settled) > faults:
            cuts -= 1
            continue
        begun = path[_BEGUN, cuts] = path[_BEGUN, cuts - 1] ^ before[_BEGUN, gap]
        ended = path[_ENDED, cuts] = path[_ENDED, cuts - 1] ^ before[_ENDED, gap]
        on_ring = path[_LEGS, cuts] = before[_LEGS, gap] - path[_LEGS, cuts - 1]
        size = cuts + popcount(begun ^ ended)
        if cuts & 1 == 0 and size <= faults:
            # A chord that crosses can be cut on either side of its leg.
            fewest, most_flipped = popcount(begun & ended & bearers), popcount((begun | ended) & bearers)
            total += max(0, min(on_ring + most_flipped, legs - on_ring - fewest, legs // 2) - size)
        if cuts < faults & ~1:
            cuts += 1
            path[_GAP, cuts] = gap
    return total, work


@kernel
def _arrange_flags(layout: Ints, chords: int, faults: int, most_work: int, rng: Ints, exponential: Floats) -> bool:
    """Swaps entries at random, in place. Returns True once no cut flips too many legs."""
    before, path = np.zeros((3, len(layout) + 1), np.int64), np.zeros((4, faults + 2), np.int64)
    excess, work = _excess(layout, chords, faults, _NO_BOUND, most_work, before, path)
    while excess and work < most_work:
        work += _STEP_WORK
        first, second = 1 + below(rng, len(layout) - chords - 1), 1 + below(rng, len(layout) - 1)
        if layout[first] == layout[second] or (second >= len(layout) - chords and layout[first] >= 0):
            continue
        layout[first], layout[second] = layout[second], layout[first]
        most = excess + int(_TEMPERATURE * exponential[below(rng, len(exponential))])
        found, spent = _excess(layout, chords, faults, most, most_work, before, path)
        work += spent
        if found <= most:
            excess = found
        else:
            layout[first], layout[second] = layout[second], layout[first]
    return excess == 0
