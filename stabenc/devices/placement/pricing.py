"""What a list of moves costs in expected faults, and the order in which it costs least.

Moves are in a decoder's order, so a qubit that is finished early is one that the encoder starts late. Prices are whole
billionths of a fault, so that every machine compares them alike.
"""

from typing import NamedTuple

import cirq
import numpy as np

from stabenc.build.search.problem import Problem
from stabenc.build.search.space import unpack_move
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.placement.regions import Sites, padded_lists
from stabenc.gf2.bits import Bits, Ints, Z
from stabenc.kernels.hashing import mix
from stabenc.kernels.jit import helper, kernel

# What a qubit pays for: each one-qubit gate, and each layer in which it is live.
TURNS, LAYERS = range(2)
ONE_FAULT = 10**9


class DevicePrices(NamedTuple):
    """The prices of a device's couplers and qubits. A gate's is its error, less the waiting that it saves."""

    sites: Sites
    neighbours: Ints  # Each list starts with its length.
    per_gate: Ints  # On the coupler to each of those neighbours.
    per_use: Ints  # By site, for TURNS and LAYERS.


def prices_for(chip: Chip) -> DevicePrices:
    """Returns the prices on a chip's working qubits. It must have rates."""
    assert chip.rates is not None
    rates, times, sites = chip.rates, chip.rates.times, list(chip.working)
    number = {site: index for index, site in enumerate(sites)}

    def price(time: float, *qubits: cirq.Qid) -> int:
        return round(ONE_FAULT * (rates.error_of(qubits) - time * sum(map(rates.waiting, qubits))))

    layer = times.one_qubit + times.two_qubit
    return DevicePrices(
        sites,
        padded_lists([[number[b] for b in chip.working[a]] for a in sites]),
        # One more for each gate, so that a device with no errors still gets few of them.
        padded_lists([[1 + price(times.two_qubit, a, b) for b in chip.working[a]] for a in sites]),
        np.array([(price(times.one_qubit, site), round(ONE_FAULT * layer * rates.waiting(site))) for site in sites]),
    )


class PricedProblem(NamedTuple):
    """A problem on chosen sites, as the kernels take it."""

    per_gate: Ints  # By pair of qubits.
    per_use: Ints
    stabilizers: Bits  # Their letters, by qubit.
    plain_letter: Ints  # For each qubit, the letter that is the user's Z, which a CZ needs no one-qubit gate for.
    input_turns: int  # 1 where the logical basis is pinned, so that an input may need a gate first.


def priced_problem(problem: Problem, sites: Ints, prices: DevicePrices) -> PricedProblem:
    """Returns the problem on these sites, which are positions in `prices.sites`."""
    qubit_at = {site: qubit for qubit, site in enumerate(sites.tolist())}
    per_gate = np.zeros((problem.n, problem.n), np.int64)
    for site, qubit in qubit_at.items():
        for slot in range(1, prices.neighbours[site, 0] + 1):
            if prices.neighbours[site, slot] in qubit_at:
                per_gate[qubit, qubit_at[prices.neighbours[site, slot]]] = prices.per_gate[site, slot]
    letters = problem.letters
    plain = (problem.frame == Z).argmax(axis=1)
    stabilizers = np.ascontiguousarray(letters[: problem.stabilizers].T)
    is_pinned = len(letters) > problem.stabilizers
    return PricedProblem(per_gate, prices.per_use[sites], stabilizers, plain, input_turns=1 if is_pinned else 0)


class Schedule(NamedTuple):
    """The layers of a list of moves, and what each qubit uses in them."""

    layer_of: Ints  # For each move, from 1.
    letter_in: Ints  # By qubit and layer; 0 where the qubit waits.
    after: Ints  # By qubit and letter, the first layer past the moves with any other letter.
    is_input: Ints
    uses: Ints  # By qubit, for TURNS and LAYERS.


@helper
def _mark_inputs(moves: Ints, letters: Bits, is_input: Ints) -> None:
    """Applies the moves to the stabilizers' letters. The inputs are the qubits on which none is left."""
    for move in moves:
        a, b, p, q = unpack_move(move)
        for row in range(letters.shape[1]):
            u, v = letters[a, row], letters[b, row]
            # Free of branches, as this runs for every move and stabilizer, and the letters follow no pattern.
            letters[a, row] = u ^ p * (v != 0 and v != q)
            letters[b, row] = v ^ q * (u != 0 and u != p)
    for qubit in range(len(letters)):
        is_input[qubit] = 1
        for letter in letters[qubit]:
            is_input[qubit] &= letter == 0


@helper
def _price_of_qubits(moves: Ints, priced: PricedProblem, schedule: Schedule) -> int:
    """Packs the moves in this order, each as early as it can go, and fills in the schedule."""
    letter_in, after, uses = schedule.letter_in, schedule.after, schedule.uses
    depth = price = 0
    for qubit in range(len(after)):
        after[qubit, 1] = after[qubit, 2] = after[qubit, 3] = 1
    for index in range(len(moves)):
        a, b, p, q = unpack_move(moves[index])
        layer = max(after[a, p], after[b, q])
        while letter_in[a, layer] or letter_in[b, layer]:
            layer += 1
        schedule.layer_of[index] = layer
        letter_in[a, layer], letter_in[b, layer] = p, q
        depth = max(depth, layer)
        for letter in range(1, 4):
            after[a, letter] = max(after[a, letter], 0 if letter == p else layer + 1)
            after[b, letter] = max(after[b, letter], 0 if letter == q else layer + 1)
    for qubit in range(len(after)):
        letter, last = priced.plain_letter[qubit], 0
        turns = priced.input_turns if schedule.is_input[qubit] else 1
        for layer in range(1, depth + 1):
            if letter_in[qubit, layer]:
                if letter_in[qubit, layer] != letter:
                    turns += 1
                letter, last = letter_in[qubit, layer], layer
                letter_in[qubit, layer] = 0
        uses[qubit, TURNS] = turns
        uses[qubit, LAYERS] = depth if schedule.is_input[qubit] else last
        price += priced.per_use[qubit, TURNS] * turns + priced.per_use[qubit, LAYERS] * uses[qubit, LAYERS]
    return price


@helper
def _hoist(moves: Ints, start: int, chosen: int, hoisted: Ints, letters: Ints) -> None:
    """Fills `hoisted` with the moves, but with one brought forward to `start`, behind all that it must follow."""
    for index in range(len(moves)):
        hoisted[index] = moves[index]
    for qubit in range(len(letters)):
        letters[qubit] = 0
    passed, brought = chosen, start
    for index in range(chosen, start - 1, -1):
        a, b, p, q = unpack_move(moves[index])
        if index == chosen or letters[a] & ~(1 << p) or letters[b] & ~(1 << q):
            letters[a], letters[b] = letters[a] | 1 << p, letters[b] | 1 << q
            hoisted[brought], brought = moves[index], brought + 1
        else:
            hoisted[passed], passed = moves[index], passed - 1
    for offset in range((brought - start) // 2):
        left, right = start + offset, brought - 1 - offset
        hoisted[left], hoisted[right] = hoisted[right], hoisted[left]


@kernel
def _best_order(moves: Ints, priced: PricedProblem, schedule: Schedule, tries: int) -> tuple[int, Ints]:
    best, trial = moves.copy(), moves.copy()
    letters = np.zeros(len(schedule.after), np.int64)
    _mark_inputs(moves, priced.stabilizers.copy(), schedule.is_input)
    lowest = _price_of_qubits(best, priced, schedule)
    for step in range(tries):
        draw = mix(lowest, step)
        chosen = draw % len(moves)
        start = max(0, chosen - 1 - (draw >> 24) % (2 * len(letters)))
        _hoist(best, start, chosen, trial, letters)
        price = _price_of_qubits(trial, priced, schedule)
        if price <= lowest:
            lowest, best, trial = price, trial, best
    lowest = _price_of_qubits(best, priced, schedule)
    for move in moves:
        a, b, _, _ = unpack_move(move)
        lowest += priced.per_gate[a, b]
    return lowest, best


def scheduled(moves: Ints, priced: PricedProblem, tries: int) -> tuple[int, Ints, Ints]:
    """Returns the price, the moves layer by layer, and what each qubit uses. Each try brings one move forward."""
    n, count = len(priced.per_use), len(moves)
    schedule = Schedule(
        layer_of=np.zeros(count, np.int64),
        letter_in=np.zeros((n, count + 2), np.int64),
        after=np.zeros((n, 4), np.int64),
        is_input=np.zeros(n, np.int64),
        uses=np.zeros((n, 2), np.int64),
    )
    price, ordered = _best_order(moves, priced, schedule, tries if count else 0)
    return int(price), ordered[np.argsort(schedule.layer_of, kind="stable")], schedule.uses
