"""Routing one circuit many times over, with other settings and from other starts, to keep the shortest."""

import random
from typing import NamedTuple

import numpy as np

from stabenc.build.search.control import Control
from stabenc.build.search.seeds import next_seed
from stabenc.devices.routing.router import NO_SWAPS, CouplingGraph, SwapSettings, route
from stabenc.devices.routing.swaps import SUBSTEPS, UNIT, WIDTH, PositionCosts, planned_swaps
from stabenc.gf2.bits import Ints

_USUAL_DECAY = 0.5
_CHANCE_OF_NEW_START = 0.7
_PLAN_LOOKAHEAD = 12  # Layers of moves.


class _SettingRange(NamedTuple):
    """The values from which a setting is drawn."""

    lowest: float
    width: float

    def draw(self, rng: random.Random) -> float:
        return self.lowest + self.width * rng.random()


_DECAY = _SettingRange(0.3, 0.55)
# For a `PositionCosts`.
_PER_MOVE = _SettingRange(1.3, 1.5)  # Times what the best routing so far spends on each move.
_PER_STEP, _PER_STEP_DECAY = _SettingRange(1.2, 1.3), _SettingRange(0.45, 0.3)
_USUAL_DISTANCE = _SettingRange(3.5, 2)


class RoutingProblem(NamedTuple):
    """All-to-all moves, to be carried out on couplers."""

    moves: Ints
    final_letters: Ints  # In which each ancilla rests once they are done, and 0 for an input.
    may_move: bool  # Whether a qubit may start on another's site.


class Routing(NamedTuple):
    """Moves on couplers, and the layout that they start from."""

    moves: Ints
    start: Ints  # The site of each qubit before them.


def routed(problem: RoutingProblem, graph: CouplingGraph, work: int, seed: int, control: Control) -> Routing:
    """Returns the shortest of many routings. Routing the first moves there and back finds a better start."""
    rng, letters, n = random.Random(seed), problem.final_letters, len(graph.distance)
    start = np.arange(n)
    moves, _ = route(problem.moves, start, letters, graph, SwapSettings(_USUAL_DECAY, seed))
    best = Routing(moves, start)
    work_each = 20_000 + len(best.moves) * (3 * len(problem.moves) + 12 * n)
    for _ in range(work // work_each):
        if control.stopped:
            break
        start = best.start
        settings = SwapSettings(_DECAY.draw(rng), next_seed(rng.random))
        if problem.may_move and rng.random() < _CHANCE_OF_NEW_START:
            opening = _opening(problem, rng)
            _, turn = route(opening, start, letters, graph, settings)
            _, start = route(opening[::-1].copy(), turn, letters, graph, settings)
        moves, _ = route(problem.moves, start, letters, graph, settings)
        if len(moves) <= len(best.moves):
            best = Routing(moves, start)
    return best


def replanned(
    problem: RoutingProblem, graph: CouplingGraph, best: Routing, *, work: int, seed: int, control: Control
) -> Routing:
    """Returns the shortest routing with planned swaps: from new starts, then from ever later in the best plan."""
    rng, best_plan = random.Random(seed), NO_SWAPS
    runs = work // (WIDTH * len(best.moves) * (4 * len(problem.moves) + 10 * len(graph.distance)))

    def planned(moves: Ints, start: Ints, first: Ints) -> tuple[Ints, Ints, Ints]:
        """Returns the routed moves, where each qubit ends, and the swaps."""
        costs = _random_costs(graph, len(best.moves) / len(problem.moves) - 1, rng)
        plan = planned_swaps(moves, start, first, costs, most_swaps=len(best.moves) // 2, stop=control.flag)
        return *route(moves, start, problem.final_letters, graph, SwapSettings(_USUAL_DECAY, seed, plan)), plan

    for run in range(runs):
        if control.stopped:
            break
        start = best.start
        lateness = max(0, 1.5 * run / runs - 0.5)  # 0 for a third of the runs, and then rising to 1.
        kept = best_plan[: int(len(best_plan) * lateness * (0.5 + rng.random() / 2))]
        if problem.may_move and 0 < run < runs // 3:
            opening = _opening(problem, rng)
            _, turn, _ = planned(opening, start, NO_SWAPS)
            _, start, _ = planned(opening[::-1].copy(), turn, NO_SWAPS)
        moves, _, plan = planned(problem.moves, start, kept)
        if len(moves) <= len(best.moves):
            best, best_plan = Routing(moves, start), plan
    return best


def _opening(problem: RoutingProblem, rng: random.Random) -> Ints:
    return problem.moves[: 1 + int(rng.random() * len(problem.moves))]


def _random_costs(graph: CouplingGraph, spent_per_move: float, rng: random.Random) -> PositionCosts:
    per_move = UNIT * spent_per_move * _PER_MOVE.draw(rng)
    first_step = UNIT * _PER_STEP.draw(rng)
    per_step = first_step * np.cumprod([1] + [_PER_STEP_DECAY.draw(rng)] * (_PLAN_LOOKAHEAD - 1))
    return PositionCosts(*graph, int(per_move), per_step.astype(np.int64), int(SUBSTEPS * _USUAL_DISTANCE.draw(rng)))
