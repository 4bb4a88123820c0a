"""Sharing out the work of polishing among circuits that fit a device, of which the most promising go on."""

from collections.abc import Sequence
from functools import partial
from random import Random
from typing import NamedTuple

import networkx as nx
import numpy as np

from stabenc.build.search.control import Control
from stabenc.build.search.seeds import next_seed
from stabenc.build.states.few_faults.penalty_walk import PenaltyTemperatures
from stabenc.build.states.few_faults.walk_state import MALIGNANT, new_walk_state
from stabenc.build.states.goals import are_all_cx, even_above
from stabenc.build.states.network import Goal
from stabenc.devices.placement.embedding import embeddings
from stabenc.devices.protection.failure_probability import FailureTable
from stabenc.devices.protection.placed_gates import PlacedGates, network_of, placed_from
from stabenc.devices.protection.polishing import NO_COST, CostModel, polish
from stabenc.devices.protection.risk import SiteRates, new_merged_faults
from stabenc.devices.protection.timetable import new_timetable
from stabenc.gf2.bits import Ints

_STAGES = 4  # Of a round, each cooler than the last.
_SPARE_GATES, _SPARE_ANCILLAS = 12, 6
_MALIGNANT_PRICE = 1000.0  # In gates, so that a walk never adds one.
_REORDERING = PenaltyTemperatures(temperature=0.05, malignant_price=2.0)
_REORDERING_WORK = 4000  # For each pair of gates.
_MOST_PLACEMENTS = 150
_HOPELESS_AT_FIRST, _HOPELESS = 3.0, 1.4  # Times the least cost.


class _SelectionStage(NamedTuple):
    """One round of walks: how many there are, from which circuits, and how hot."""

    walks: int  # With 0, one for each circuit.
    leaders: int  # How many of the best they go on from.
    temperatures: tuple[float, float]  # In gates, at its start and its end.
    tries_placements: bool


_ROUNDS = [
    _SelectionStage(0, 0, (0.5, 0.15), tries_placements=True),
    _SelectionStage(4, 4, (0.4, 0.15), tries_placements=True),
    _SelectionStage(2, 2, (0.3, 0.1), tries_placements=False),
    _SelectionStage(2, 1, (0.15, 0.02), tries_placements=True),
]


class SearchContext(NamedTuple):
    """The inputs of all walks. The goal has the distances between sites, and says whether a frame is allowed."""

    goal: Goal
    noise: SiteRates
    failures: FailureTable
    seeks_least_error: bool
    has_resets: bool

    @property
    def couplers(self) -> list[set[int]]:
        return [set(np.flatnonzero(row == 1).tolist()) for row in self.goal.distance]

    def allows_frame(self, placed: PlacedGates) -> bool:
        """Returns whether the circuit may have random outcomes, and so leave a Pauli frame.

        An ancilla whose outcome is random cannot be used again without a reset. In a CSS goal the parities of X and of
        Z are found apart, which is right only if every gate is a CX.
        """
        if self.goal.is_css and not are_all_cx(placed.gate_list.moves):
            return False
        return self.goal.has_frame and (self.has_resets or placed.round_count == 1)


class _PlacedWalker(NamedTuple):
    """One walk's current circuit and its best so far, with their costs."""

    current: PlacedGates
    malignant: int = 0
    cost: float = NO_COST
    best: PlacedGates | None = None  # With no malignant sets.
    best_cost: float = NO_COST


def _placements(placed: PlacedGates, context: SearchContext, seed: int) -> Ints:
    """Returns maps of the sites that keep the circuit's gates on couplers."""
    sites = placed.gate_list.sites
    shape = nx.Graph((sites[a], sites[b]) for a, b, _, _ in placed.gate_list.moves.tolist())
    shape.add_nodes_from(sites)
    found = embeddings(shape, context.couplers, _MOST_PLACEMENTS, seed)
    maps = np.zeros((len(found), len(context.goal.distance)), np.int64)
    for row, site_of in zip(maps, found, strict=True):
        row[list(site_of)] = list(site_of.values())
    return maps


def _stage(
    walker: _PlacedWalker,
    context: SearchContext,
    maps: Ints,
    temperatures: PenaltyTemperatures,
    work: int,
    seed: int,
    control: Control,
) -> _PlacedWalker:
    start, has_frame = walker.current, context.allows_frame(walker.current)
    qubits = even_above(len(start.gate_list.starts) + _SPARE_ANCILLAS)
    goal = context.goal._replace(qubits=qubits, has_parities=has_frame, has_frame=has_frame)
    current = network_of(start, goal, len(start.rounds) + _SPARE_GATES)
    best, walk = current.copy(), new_walk_state(current, goal, seed)
    model = CostModel(
        seeks_least_error=context.seeks_least_error,
        only_reorders=temperatures is _REORDERING,
        noise=context.noise,
        failures=context.failures,
        table=new_timetable(len(current), goal, start.round_count),
        merged=new_merged_faults(len(current), goal, start.round_count),
    )
    cost, best_cost = polish(current, best, goal, walk, model, maps, temperatures, work, control.flag)
    walker = walker._replace(current=placed_from(current, goal), malignant=int(walk.status[MALIGNANT]), cost=cost)
    if best_cost < walker.best_cost:
        return walker._replace(best=placed_from(best, goal), best_cost=best_cost)
    return walker


def _no_placements(context: SearchContext) -> Ints:
    return np.zeros((0, len(context.goal.distance)), np.int64)


def _reordered(start: PlacedGates, context: SearchContext, seed: int, control: Control) -> _PlacedWalker:
    """Reorders the gates for few malignant sets. A free walk would first drop the gates that this needs."""
    work, for_size = _REORDERING_WORK * len(start.rounds) ** 2, context._replace(seeks_least_error=False)
    walker = _stage(_PlacedWalker(start), for_size, _no_placements(context), _REORDERING, work, seed, control)
    return _stage(_PlacedWalker(walker.current), context, _no_placements(context), _REORDERING, 0, seed, control)


def _walked(
    walker: _PlacedWalker, context: SearchContext, plan: _SelectionStage, work: int, seed: int, control: Control
) -> _PlacedWalker:
    hottest, coldest = plan.temperatures
    for stage in range(_STAGES):
        is_placed = stage == 0 and plan.tries_placements and context.seeks_least_error and not control.stopped
        maps = _placements(walker.current, context, seed) if is_placed else _no_placements(context)
        temperatures = PenaltyTemperatures(hottest + (coldest - hottest) * stage / (_STAGES - 1), _MALIGNANT_PRICE)
        walker = _stage(walker, context, maps, temperatures, work // _STAGES, seed + stage, control)
    return walker


def _hopeful(walkers: list[_PlacedWalker], factor: float) -> list[_PlacedWalker]:
    """Returns the walkers, best first, that cost at most so many times as much as the best."""
    ranked = sorted(walkers, key=lambda walker: (walker.malignant, walker.cost))
    return [walker for walker in ranked if walker.cost <= factor * ranked[0].cost]


def polished(
    starts: Sequence[PlacedGates], context: SearchContext, work: int, seed: int, control: Control
) -> PlacedGates | None:
    """Returns the best circuit with no malignant sets, if any is found. The starts may have some."""
    if not starts:
        return None
    draw = Random(seed).random
    walkers = control.run([partial(_reordered, start, context, next_seed(draw), control) for start in starts])
    walkers = _hopeful([walker for walker in walkers if not walker.malignant] or walkers, _HOPELESS_AT_FIRST)
    record = _PlacedWalker(starts[0])
    for number, plan in enumerate(_ROUNDS):
        count, leaders = plan.walks or len(walkers), walkers[: plan.leaders or None]
        share = work // (len(_ROUNDS) * count)
        tasks = [
            partial(_walked, leaders[index % len(leaders)], context, plan, share, next_seed(draw), control)
            for index in range(count)
        ]
        walkers = control.run(tasks)
        record = min([record, *walkers], key=lambda walker: walker.best_cost)
        walkers = _hopeful(walkers, _HOPELESS)
        control.progress((number + 1) / len(_ROUNDS), len((record.best or walkers[0].current).rounds))
        if control.stopped:
            break
    return record.best
