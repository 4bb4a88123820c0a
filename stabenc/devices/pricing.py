"""Giving a candidate its price in expected faults, in the order and on the qubits where that is lowest."""

from dataclasses import replace
from functools import partial

import numpy as np

from stabenc.build.search.powers import Floats
from stabenc.build.search.space import move_table
from stabenc.devices.candidates import PlacedAttempt
from stabenc.devices.placement.pricing import DevicePrices, PricedProblem, priced_problem, scheduled
from stabenc.devices.placement.relocation import relocated
from stabenc.gf2.bits import Ints

# Tries at a better order of the moves.
_TRIES_PER_MOVE = 30
_MOST_TRIES_IN_SEARCH = 40  # Where each redone part is priced.
_SCHEDULING_WORK, _WORK_PER_MOVE = 3 * 10**7, 20  # The most for all tries, and what one takes for each move.


def with_price(
    candidate: PlacedAttempt, prices: DevicePrices, *, may_move: bool, may_reorder: bool = True
) -> PlacedAttempt:
    """Returns the candidate with its price in expected faults, in the best order and on the best sites found."""
    attempt, count = candidate.attempt, len(candidate.attempt.moves)
    tries = min(_TRIES_PER_MOVE * count, _SCHEDULING_WORK // (_WORK_PER_MOVE * count + 1)) if may_reorder else 0
    sites = np.array(list(map(prices.sites.index, candidate.sites)))
    _, moves, uses = scheduled(attempt.moves, priced_problem(attempt.problem, sites, prices), tries // 4)
    if may_move:
        sites = relocated(prices, sites, move_table(moves)[:, :2], uses)
    priced = priced_problem(attempt.problem, sites, prices)
    price, moves, _ = scheduled(moves, priced, tries)
    if not may_reorder:
        moves = attempt.moves
    surcharges = _surcharges(priced, moves, price)
    repriced = replace(
        attempt, objective="error", moves=moves, price=price, pricing=partial(_priced, priced), surcharges=surcharges
    )
    return PlacedAttempt(repriced, [prices.sites[site] for site in sites])


def price_of(candidate: PlacedAttempt) -> int:
    """Returns the price that `with_price` gave a candidate."""
    return candidate.attempt.price


def _priced(priced: PricedProblem, moves: Ints) -> tuple[int, Ints]:
    return scheduled(moves, priced, min(len(moves), _MOST_TRIES_IN_SEARCH))[:2]


def _surcharges(priced: PricedProblem, moves: Ints, price: int) -> Floats:
    """How much more than the circuit's mean gate one costs on each pair, in units of its mean price for a move."""
    a, b = move_table(moves)[:, :2].T
    usual = priced.per_gate[a, b].sum() / max(len(moves), 1)
    return (priced.per_gate - usual) * len(moves) / max(price, 1)
