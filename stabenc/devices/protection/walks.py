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
from stabenc.build.states.few_faults.walk_state import VIOLATIONS, new_workshop
from stabenc.build.states.goals import are_all_cx, even_above
from stabenc.build.states.network import Goal
from stabenc.devices.placement.embedding import embeddings
from stabenc.devices.protection.failure_probability import Harm
from stabenc.devices.protection.placed_gates import Fitted, fitted_from, network_of
from stabenc.devices.protection.polishing import NO_COST, Scales, polish
from stabenc.devices.protection.risk import SiteRates, new_account
from stabenc.devices.protection.timetable import new_timetable
from stabenc.gf2.bits import Ints

_STAGES = 4  # Of a round, each cooler than the last.
_SPARE_GATES, _SPARE_ANCILLAS = 12, 6
_VIOLATION_PRICE = 1000.0  # In gates, so that a walk never adds one.
_REORDERING = PenaltyTemperatures(temperature=0.05, violation_price=2.0)
_REORDERING_WORK = 4000  # For each pair of gates.
_MOST_PLACEMENTS = 150
_HOPELESS_AT_FIRST, _HOPELESS = 3.0, 1.4  # Times the least cost.


class _SelectionStage(NamedTuple):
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
    """What the walks share. The goal has the distances between the sites, and says whether a frame is allowed."""

    goal: Goal
    noise: SiteRates
    harm: Harm
    seeks_least_error: bool
    has_resets: bool

    @property
    def couplers(self) -> list[set[int]]:
        return [set(np.flatnonzero(row == 1).tolist()) for row in self.goal.distance]

    def allows_frame(self, fitted: Fitted) -> bool:
        """An ancilla whose outcome is random cannot be used again without a reset.

        In a CSS goal the parities of X and of Z are found apart, which is right only if every gate is a CX.
        """
        if self.goal.is_css and not are_all_cx(fitted.blueprint.moves):
            return False
        return self.goal.has_frame and (self.has_resets or fitted.round_count == 1)


class _PlacedWalker(NamedTuple):
    home: Fitted
    violations: int = 0
    cost: float = NO_COST
    best: Fitted | None = None  # With no violations.
    best_cost: float = NO_COST


def _placements(fitted: Fitted, ground: SearchContext, seed: int) -> Ints:
    """Maps of the sites that keep its gates on couplers."""
    sites = fitted.blueprint.sites
    shape = nx.Graph((sites[a], sites[b]) for a, b, _, _ in fitted.blueprint.moves.tolist())
    shape.add_nodes_from(sites)
    found = embeddings(shape, ground.couplers, _MOST_PLACEMENTS, seed)
    maps = np.zeros((len(found), len(ground.goal.distance)), np.int64)
    for row, site_of in zip(maps, found, strict=True):
        row[list(site_of)] = list(site_of.values())
    return maps


def _stage(
    walker: _PlacedWalker,
    ground: SearchContext,
    maps: Ints,
    climate: PenaltyTemperatures,
    work: int,
    seed: int,
    control: Control,
) -> _PlacedWalker:
    start, has_frame = walker.home, ground.allows_frame(walker.home)
    qubits = even_above(len(start.blueprint.starts) + _SPARE_ANCILLAS)
    goal = ground.goal._replace(qubits=qubits, has_parities=has_frame, has_frame=has_frame)
    home = network_of(start, goal, len(start.rounds) + _SPARE_GATES)
    best, shop = home.copy(), new_workshop(home, goal, seed)
    scales = Scales(
        seeks_least_error=ground.seeks_least_error,
        only_reorders=climate is _REORDERING,
        noise=ground.noise,
        harm=ground.harm,
        table=new_timetable(len(home), goal, start.round_count),
        account=new_account(len(home), goal, start.round_count),
    )
    cost, best_cost = polish(home, best, goal, shop, scales, maps, climate, work, control.flag)
    walker = walker._replace(home=fitted_from(home, goal), violations=int(shop.status[VIOLATIONS]), cost=cost)
    if best_cost < walker.best_cost:
        return walker._replace(best=fitted_from(best, goal), best_cost=best_cost)
    return walker


def _no_placements(ground: SearchContext) -> Ints:
    return np.zeros((0, len(ground.goal.distance)), np.int64)


def _reordered(start: Fitted, ground: SearchContext, seed: int, control: Control) -> _PlacedWalker:
    """With its gates in an order that has few violations. A free walk would first drop the gates that this needs."""
    work, for_size = _REORDERING_WORK * len(start.rounds) ** 2, ground._replace(seeks_least_error=False)
    walker = _stage(_PlacedWalker(start), for_size, _no_placements(ground), _REORDERING, work, seed, control)
    return _stage(_PlacedWalker(walker.home), ground, _no_placements(ground), _REORDERING, 0, seed, control)


def _walked(
    walker: _PlacedWalker, ground: SearchContext, plan: _SelectionStage, work: int, seed: int, control: Control
) -> _PlacedWalker:
    hottest, coldest = plan.temperatures
    for stage in range(_STAGES):
        is_placed = stage == 0 and plan.tries_placements and ground.seeks_least_error and not control.stopped
        maps = _placements(walker.home, ground, seed) if is_placed else _no_placements(ground)
        climate = PenaltyTemperatures(hottest + (coldest - hottest) * stage / (_STAGES - 1), _VIOLATION_PRICE)
        walker = _stage(walker, ground, maps, climate, work // _STAGES, seed + stage, control)
    return walker


def _hopeful(walkers: list[_PlacedWalker], factor: float) -> list[_PlacedWalker]:
    """From the best, those that cost at most so many times as much."""
    ranked = sorted(walkers, key=lambda walker: (walker.violations, walker.cost))
    return [walker for walker in ranked if walker.cost <= factor * ranked[0].cost]


def polished(starts: Sequence[Fitted], ground: SearchContext, work: int, seed: int, control: Control) -> Fitted | None:
    """The best circuit with no violations, if any is found. The starts may have some."""
    if not starts:
        return None
    draw = Random(seed).random
    walkers = control.run([partial(_reordered, start, ground, next_seed(draw), control) for start in starts])
    walkers = _hopeful([walker for walker in walkers if not walker.violations] or walkers, _HOPELESS_AT_FIRST)
    record = _PlacedWalker(starts[0])
    for number, plan in enumerate(_ROUNDS):
        count, leaders = plan.walks or len(walkers), walkers[: plan.leaders or None]
        share = work // (len(_ROUNDS) * count)
        tasks = [
            partial(_walked, leaders[index % len(leaders)], ground, plan, share, next_seed(draw), control)
            for index in range(count)
        ]
        walkers = control.run(tasks)
        record = min([record, *walkers], key=lambda walker: walker.best_cost)
        walkers = _hopeful(walkers, _HOPELESS)
        control.progress((number + 1) / len(_ROUNDS), len((record.best or walkers[0].home).rounds))
        if control.stopped:
            break
    return record.best
