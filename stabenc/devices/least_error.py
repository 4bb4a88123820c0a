"""Lowering a circuit's expected faults: in turns, move it to better qubits, and redo parts of it at their prices."""

import random
from dataclasses import replace
from functools import partial
from statistics import median
from typing import NamedTuple

import networkx as nx
import numpy as np

from stabenc.devices.hardware.chip import Chip
from stabenc.devices.placement.pricing import Bill, Tariff, bill_for, scheduled, tariff_for
from stabenc.devices.placement.regions import Sites, distances
from stabenc.devices.placement.relocation import relocated
from stabenc.gf2.bits import Ints
from stabenc.search.attempts import Attempt, redo_parts, sparsified
from stabenc.search.control import Control
from stabenc.search.space import move_table

_SURVIVORS = (12, 8, 4, 4, 2, 2)  # In each round.
_SCHEDULING_WORK = 3 * 10**7


class Candidate(NamedTuple):
    attempt: Attempt
    sites: Sites  # For each of the problem's qubits.


def without_worst(chip: Chip, n: int) -> Chip:
    """The chip less the couplers and qubits that are far worse than most, if that leaves room for n qubits."""
    assert chip.rates is not None
    rates, graph = chip.rates, chip.working
    usual_error, usual_waiting = median(map(rates.error_of, graph.edges)), median(map(rates.waiting, graph))
    for tolerance in (1.5, 2, 3):
        better = graph.copy()
        better.remove_edges_from([pair for pair in graph.edges if rates.error_of(pair) > tolerance * usual_error])
        better.remove_nodes_from([site for site in graph if rates.waiting(site) > (tolerance + 0.5) * usual_waiting])
        if max(map(len, nx.connected_components(better)), default=0) >= 1.6 * n:
            return replace(chip, working=better)
    return chip


def _priced(bill: Bill, moves: Ints) -> tuple[int, Ints]:
    return scheduled(moves, bill, min(len(moves), 40))[:2]


def _settled(candidate: Candidate, tariff: Tariff, *, may_move: bool, may_reorder: bool = True) -> Candidate:
    """With its price, on the best sites found for it."""
    attempt, moves = candidate.attempt, candidate.attempt.moves
    tries = min(30 * len(moves), _SCHEDULING_WORK // (20 * len(moves) + 1)) * may_reorder
    sites = np.array(list(map(tariff.sites.index, candidate.sites)))
    _, moves, uses = scheduled(moves, bill_for(attempt.problem, sites, tariff), tries // 4)
    sites = relocated(tariff, sites, move_table(moves)[:, :2], uses) if may_move else sites
    bill = bill_for(attempt.problem, sites, tariff)
    price, moves, _ = scheduled(moves, bill, tries)
    moves = moves if may_reorder else attempt.moves
    surcharges = (
        (bill.per_gate - bill.per_gate[tuple(move_table(moves)[:, :2].T)].sum() / max(len(moves), 1))
        * len(moves)
        / max(price, 1)
    )
    priced = replace(
        attempt, objective="error", moves=moves, price=price, pricing=partial(_priced, bill), surcharges=surcharges
    )
    return Candidate(priced, [tariff.sites[site] for site in sites])


def best_placed(candidates: list[Candidate], chip: Chip) -> Candidate:
    """The one that has the least error once it is moved, with its moves as they are."""
    tariff = tariff_for(chip)
    return min((_settled(each, tariff, may_move=True, may_reorder=False) for each in candidates), key=_price)


def _price(candidate: Candidate) -> int:
    return candidate.attempt.price


def _steered(chip: Chip, sites: Sites, rng: random.Random) -> Ints:
    """Distances without some of the worse couplers, so that a search keeps off them."""
    assert chip.rates is not None
    rates, graph = chip.rates, chip.working.subgraph(sites).copy()
    pairs = sorted(map(sorted, graph.edges), key=lambda pair: (-rates.error_of(pair), pair))
    for pair in pairs[: int(rng.random() ** 2 * len(pairs) / 2)]:
        graph.remove_edge(*pair)
        if not nx.has_path(graph, *pair):
            graph.add_edge(*pair)
    return distances(replace(chip, working=graph), sites)


def _improved(
    candidate: Candidate, chip: Chip, tariff: Tariff, may_move: bool, work: int, seed: int, control: Control
) -> Candidate:
    rng, (attempt, sites) = random.Random(seed), candidate
    # Parts that the circuit does not join may have been moved apart.
    if nx.is_connected(chip.working.subgraph(sites)):
        for _ in range(2):
            problem = sparsified(replace(attempt.problem, distance=_steered(chip, sites, rng)), work // 100, seed)
            attempt = replace(attempt, problem=problem, work_per_width=attempt.work_per_width or work)
            attempt = redo_parts(attempt, work // 2, int(rng.random() * 2**40), control.flag)
    return _settled(Candidate(attempt, sites), tariff, may_move=may_move)


def least_error(
    candidates: list[Candidate], chip: Chip, work: int, seed: int, control: Control, *, may_move: bool
) -> Candidate:
    tariff, draw = tariff_for(chip), random.Random(seed).random
    ranked = sorted(
        control.run([partial(_settled, each, tariff, may_move=may_move) for each in candidates]), key=_price
    )
    rounds = _SURVIVORS if work > 10**8 else _SURVIVORS[-2:]
    for number, count in enumerate(rounds, 1):
        if control.stopped:
            break
        chosen, share = (ranked * count)[:count], work // (len(rounds) * count)
        tasks = [
            partial(_improved, each, chip, tariff, may_move, share, int(draw() * 2**40), control) for each in chosen
        ]
        improved = control.run(tasks)
        ranked = sorted(improved + ranked[len(improved) :], key=_price)
        control.progress(number / len(rounds), len(ranked[0].attempt.moves))
    return ranked[0]
