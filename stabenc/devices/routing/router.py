"""Routing an all-to-all encoder with swaps. On large codes with no local structure it beats search on the couplers.

Swaps are chosen by looking ahead, as in SABRE (Li, Ding and Xie, 2019), with moves free to pass those they commute
with. A swap is three moves; it is two next to a finished ancilla, and adds only one straight after a move on its pair.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.powers import Floats
from stabenc.build.search.space import pack_move, unpack_move
from stabenc.gf2.bits import Ints, Y, Z
from stabenc.kernels.hashing import mix
from stabenc.kernels.jit import helper, kernel

NO_SWAPS = np.zeros((0, 2), np.int64)
_LOOKAHEAD = 12  # Layers of moves.
_NOISE = 0.3  # The most by which chance raises a swap's worth, so that each seed routes differently.
_LAST_RESORT, _FORCED = 1e-9, 1e9  # Worths below and above any other.


class CouplingGraph(NamedTuple):
    """A device's distances and neighbours, by site."""

    distance: Ints
    neighbours: Ints  # Each list starts with its length.


class RouterState(NamedTuple):
    """The layout and the moves that a routing has reached."""

    site_of: Ints
    qubit_at: Ints
    frame: Ints  # For each qubit, what its letters have become on its present site.
    last_on: Ints  # For each site, the position in `written` of the last move on it.
    written: Ints  # With -1 where a move has been cancelled.
    length: Ints


class Lookahead(NamedTuple):
    """A summary of the moves that are left."""

    final_letters: Ints
    uses: Ints  # How many each qubit has.
    after: Ints  # By qubit and letter, the first layer past those with any other letter.
    gains: Floats  # By site and neighbour, how much closer a step there brings them.


class SwapSettings(NamedTuple):
    """The settings by which swaps are chosen. The `planned` ones come first, and any more are chosen one by one."""

    decay: float  # What each layer of moves counts for, against the one before.
    seed: int
    planned: Ints = NO_SWAPS


@helper
def _write(state: RouterState, a: int, b: int, p: int, q: int) -> None:
    state.written[state.length[0]] = pack_move(a, b, p, q)
    state.last_on[a] = state.last_on[b] = state.length[0]
    state.length[0] += 1


@helper
def _swap(state: RouterState, a: int, b: int, resting_letter: int) -> None:
    """Exchanges two sites by moves (p, q), (p', q'), (p, q), which turn p into q' and p' into q.

    The first is saved if it cancels the last move on the pair, or if site b is an ancilla at rest in letter q.
    """
    p, q = Z, resting_letter or Z
    previous = state.last_on[a]
    if previous >= 0 and previous == state.last_on[b]:
        first, _, p, q = unpack_move(state.written[previous])
        p, q = (p, q) if first == a else (q, p)
        state.written[previous] = -1
    elif not resting_letter:
        _write(state, a, b, p, q)
    other_p = Z if p == Y else p ^ Y
    other_q = Z if q == Y else q ^ Y
    _write(state, a, b, other_p, other_q)
    _write(state, a, b, p, q)
    for site, own, other, own_image, other_image in ((a, p, other_p, other_q, q), (b, q, other_q, other_p, p)):
        letters = state.frame[state.qubit_at[site]]
        for index in range(1, 4):
            letter = letters[index]
            letters[index] = (0 if letter == other else own_image) ^ (0 if letter == own else other_image)
    state.qubit_at[a], state.qubit_at[b] = state.qubit_at[b], state.qubit_at[a]
    state.site_of[state.qubit_at[a]], state.site_of[state.qubit_at[b]] = a, b


@helper
def _resting_letter(state: RouterState, ahead: Lookahead, site: int) -> int:
    """Returns the letter of a finished ancilla on the site, or else 0."""
    resident = state.qubit_at[site]
    return state.frame[resident, ahead.final_letters[resident]] if ahead.uses[resident] == 0 else 0


@helper
def _price(state: RouterState, ahead: Lookahead, site: int, other: int) -> int:
    """Returns the moves that a swap adds."""
    if state.last_on[site] == state.last_on[other] >= 0:
        return 1
    return 2 if _resting_letter(state, ahead, other) else 3


@helper
def _best_swap(
    state: RouterState, graph: CouplingGraph, ahead: Lookahead, oldest: int, is_stalled: bool, seed: int
) -> tuple[int, int]:
    distance, neighbours = graph
    uses, gains = ahead.uses, ahead.gains
    a, b, _, _ = unpack_move(oldest)
    goal = state.site_of[b]
    best, pair = 0.0, (-1, -1)
    for site in range(len(uses)):
        for slot in range(1, neighbours[site, 0] + 1):
            other, gain = neighbours[site, slot], gains[site, slot]
            for back in range(1, neighbours[other, 0] + 1):
                if neighbours[other, back] == site:
                    gain += gains[other, back]
            draw = mix(seed + state.length[0], site * 8 + slot) & 1023
            worth = gain / _price(state, ahead, site, other) * (1 + _NOISE * draw / 1024)
            if site == state.site_of[a] and distance[other, goal] < distance[site, goal]:
                # A step for the oldest move is always on offer, and is the only choice once looking ahead stalls.
                worth = _FORCED if is_stalled else max(worth, _LAST_RESORT)
            if worth > best:
                best, pair = worth, (site, other)
    return pair


@kernel
def route(
    moves: Ints, start: Ints, final_letters: Ints, graph: CouplingGraph, settings: SwapSettings
) -> tuple[Ints, Ints]:
    """Returns moves on couplers, from qubit i at `start[i]`, and where each ends. Ancillas end in their letters."""
    n, planned = len(start), settings.planned
    todo, left = moves.copy(), len(moves)
    written, frame = np.empty(16 * (len(moves) + n), np.int64), np.empty((n, 4), np.int64)
    state = RouterState(start.copy(), start.copy(), frame, np.full(n, -1), written, np.zeros(1, np.int64))
    uses = np.zeros(n, np.int64)
    ahead = Lookahead(final_letters, uses, np.zeros((n, 4), np.int64), np.zeros((n, graph.neighbours.shape[1])))
    for qubit in range(n):
        state.qubit_at[start[qubit]] = qubit
        for letter in range(4):
            state.frame[qubit, letter] = letter
    for move in moves:
        a, b, _, _ = unpack_move(move)
        uses[a], uses[b] = uses[a] + 1, uses[b] + 1

    swaps = idle_swaps = 0
    while left:
        if state.length[0] + left + 3 > len(state.written):
            longer = np.concatenate((state.written, state.written))
            state = RouterState(state.site_of, state.qubit_at, state.frame, state.last_on, longer, state.length)
        kept = _advance(state, graph, ahead, todo[:left], settings.decay)
        idle_swaps = idle_swaps + 1 if kept == left else 0
        left = kept
        if not left:
            break
        if swaps < len(planned):
            a, b = planned[swaps, 0], planned[swaps, 1]
            if _resting_letter(state, ahead, a):
                a, b = b, a
        else:
            a, b = _best_swap(state, graph, ahead, todo[0], idle_swaps > 2 * n, settings.seed)
        _swap(state, a, b, _resting_letter(state, ahead, b))
        swaps += 1
    written = state.written[: state.length[0]]
    return written[written >= 0], state.site_of


@helper
def _advance(state: RouterState, graph: CouplingGraph, ahead: Lookahead, todo: Ints, decay: float) -> int:
    """Writes the moves that can go now, and packs the rest to the front. Sums what each step of a qubit would gain."""
    distance, neighbours = graph
    _, uses, after, gains = ahead
    for site in range(len(uses)):
        for index in range(4):
            after[site, index] = 0
        for index in range(gains.shape[1]):
            gains[site, index] = 0
    kept = 0
    for move in todo:
        a, b, p, q = unpack_move(move)
        level = max(after[a, p], after[b, q])
        here, there = state.site_of[a], state.site_of[b]
        if level == 0 and distance[here, there] == 1:
            _write(state, here, there, state.frame[a, p], state.frame[b, q])
            uses[a], uses[b] = uses[a] - 1, uses[b] - 1
            continue
        todo[kept] = move
        kept += 1
        for qubit, own, site, goal in ((a, p, here, there), (b, q, there, here)):
            for letter in range(1, 4):
                after[qubit, letter] = max(after[qubit, letter], 0 if letter == own else level + 1)
            if level < _LOOKAHEAD:
                for slot in range(1, neighbours[site, 0] + 1):
                    step = neighbours[site, slot]
                    gains[site, slot] += decay**level * (distance[site, goal] - max(distance[step, goal], 1))
    return kept
