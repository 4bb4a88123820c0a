"""The search for the least error: in turns, move a circuit to better qubits, and redo parts of it at their prices."""

import random
from dataclasses import replace
from functools import partial
from statistics import median

import networkx as nx
import numpy as np

from stabenc.build.encoders.encode import ArrayEncoder
from stabenc.build.encoders.moves import with_basis_of_gates
from stabenc.build.search.attempts import redo_parts, sparsified
from stabenc.build.search.seeds import next_seed
from stabenc.circuits.gates import CONTROLLED, GATE, gate_array
from stabenc.devices.candidates import PlacedAttempt, candidates, sited_circuit_of
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.job import DeviceJob, SitedCircuit
from stabenc.devices.placement.pricing import DevicePrices, prices_for
from stabenc.devices.placement.regions import Sites, distances, largest_part
from stabenc.devices.pricing import price_of, with_price
from stabenc.devices.smallest import smallest
from stabenc.gf2.bits import Ints

_SURVIVORS = (12, 8, 4, 4, 2, 2)  # In each round.
_BRIEF_WORK = 10**8  # With no more than this, only the last two rounds are run.
_REDOS_PER_ROUND = 2
_STAGE = 1 / 4  # Of the progress: up to three searches for candidates, and then the rounds.
_TOLERANCES = (1.5, 2, 3)  # How many times the median error a coupler may have, strictest first.
_LEEWAY_FOR_WAITING = 0.5  # Added to that for a qubit.
_SITES_PER_QUBIT = 1.6  # With fewer left, there is too little choice of layouts.


def least_error(job: DeviceJob) -> SitedCircuit:
    """The encoder with the fewest expected faults. The chip must have rates."""
    if job.problem.state.size and job.problem.n > 1:
        best = _best_after_rounds(job, _starts(job))
    else:  # There are no two-qubit gates to choose.
        best = smallest(job, "gates")
    sited = sited_circuit_of(job, best)
    if job.target.logical_x is None:
        return sited._replace(encoder=_without_input_turns(sited.encoder, job.problem.n))
    return sited


def _starts(job: DeviceJob) -> list[PlacedAttempt]:
    """Returns the candidates to improve.

    The first two searches are those of the other objectives, so the result has no more error than either's.
    """
    chip, effort = job.chip, job.amount
    searches = [(chip, "gates", effort), (chip, "depth", effort)]
    if job.fixed is None:
        largest_part(chip, job.problem.n)  # Refuses a code that does not fit.
        better = without_worst(chip, job.problem.n)
        if better is not chip:
            searches.append((better, "depth", effort._replace(work=effort.work // 2)))
    found: list[PlacedAttempt] = []
    for index, (room, objective, amount) in enumerate(searches):
        if found and job.control.stopped:
            break
        found += candidates(
            replace(job, chip=room, control=job.control.part(index * _STAGE, _STAGE)), objective, amount
        )
    return found


def without_worst(chip: Chip, n: int) -> Chip:
    """The chip less the couplers and qubits that are far worse than most, if that leaves room for n qubits."""
    assert chip.rates is not None
    rates, graph = chip.rates, chip.working
    usual_error, usual_waiting = median(map(rates.error_of, graph.edges)), median(map(rates.waiting, graph))
    for tolerance in _TOLERANCES:
        better = graph.copy()
        better.remove_edges_from([pair for pair in graph.edges if rates.error_of(pair) > tolerance * usual_error])
        most_waiting = (tolerance + _LEEWAY_FOR_WAITING) * usual_waiting
        better.remove_nodes_from([site for site in graph if rates.waiting(site) > most_waiting])
        if max(map(len, nx.connected_components(better)), default=0) >= _SITES_PER_QUBIT * n:
            return replace(chip, working=better)
    return chip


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


def _improved(job: DeviceJob, candidate: PlacedAttempt, prices: DevicePrices, work: int, seed: int) -> PlacedAttempt:
    rng = random.Random(seed)
    attempt, sites = candidate
    # Parts that the circuit does not join may have been moved apart.
    if nx.is_connected(job.chip.working.subgraph(sites)):
        for _ in range(_REDOS_PER_ROUND):
            problem = sparsified(replace(attempt.problem, distance=_steered(job.chip, sites, rng)), work // 100, seed)
            attempt = replace(attempt, problem=problem, work_per_width=attempt.work_per_width or work)
            attempt = redo_parts(attempt, work // _REDOS_PER_ROUND, next_seed(rng.random), job.control.flag)
    return with_price(PlacedAttempt(attempt, sites), prices, may_move=job.fixed is None)


def _best_after_rounds(job: DeviceJob, starts: list[PlacedAttempt]) -> PlacedAttempt:
    prices, work = prices_for(job.chip), job.amount.work
    rng = random.Random(job.seed)
    control = job.control.part(1 - _STAGE, _STAGE)
    ranked = control.run([partial(with_price, each, prices, may_move=job.fixed is None) for each in starts])
    ranked.sort(key=price_of)
    rounds = _SURVIVORS if work > _BRIEF_WORK else _SURVIVORS[-2:]
    for number, count in enumerate(rounds, 1):
        if control.stopped:
            break
        chosen = (ranked * count)[:count]  # Too few are used more than once.
        share = work // (len(rounds) * count)
        improved = control.run([partial(_improved, job, each, prices, share, next_seed(rng.random)) for each in chosen])
        ranked = sorted(improved + ranked[len(improved) :], key=price_of)
        control.progress(number / len(rounds), len(ranked[0].attempt.moves))
    return ranked[0]


def _without_input_turns(encoder: ArrayEncoder, n: int) -> ArrayEncoder:
    """Chooses the free logical basis in which no input needs a gate before its first CZ."""
    gates, turns = encoder.gates, []
    is_kept = np.ones(len(gates), bool)
    undoing = {GATE["CX"]: GATE["H"], GATE["CY"]: GATE["H_YZ"]}
    for qubit in encoder.inputs:
        for position in np.flatnonzero((gates[:, 1] == qubit) | (gates[:, 2] == qubit) & (gates[:, 0] > CONTROLLED)):
            gate, control, _ = gates[position]
            if gate > CONTROLLED:
                if control != qubit and gate in undoing:
                    turns.append((undoing[gate], qubit, 0))
                break
            is_kept[position] = False
    return with_basis_of_gates(encoder._replace(gates=np.vstack([gate_array(turns), gates[is_kept]])), n)
