"""Starting points for the search on a device: annealed layouts, and an all-to-all encoder routed on them."""

from dataclasses import replace
from functools import partial

import numpy as np

from stabenc.build.search.attempts import NO_MOVES, Attempt, sparsified
from stabenc.build.search.control import Control
from stabenc.build.search.portfolio import Effort, Portfolio
from stabenc.build.search.problem import Problem
from stabenc.build.search.rows import replay
from stabenc.build.search.space import WEIGHT, move_table, renumbered
from stabenc.build.search.styles import Style, device_styles, space_for, styles_for
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.placement.regions import Region, Sites, distances, neighbours_in
from stabenc.devices.routing.restarts import Routing, RoutingProblem, replanned, routed
from stabenc.devices.routing.router import CouplingGraph
from stabenc.gf2.bits import Ints

_SMALL_CODE, _MEDIUM_CODE = 25, 50  # Qubits.
_LARGEST_WITH_CHEAP_GUIDE = 40  # On a larger code routing may win, and then each gate of the guide costs several.
_EXPONENTS = (1, 1, 0, 0.5, -0.5, 1)  # Of an operator's weight, for one layout after another.
_ROUTINGS_KEPT = 2
_GROWTH_WITHOUT_STRUCTURE = 3  # If routing multiplies the moves by more, the code has no local structure.
_STYLE_AFTER_ROUTING = Style(-3, only_cx=False)


def starting_points(
    problem: Problem, chip: Chip, room: Region | Sites, *, objective: str, effort: Effort, seed: int, control: Control
) -> list[tuple[Attempt, Sites]]:
    """Returns attempts to start from, each with the site of each of the problem's qubits.

    `room` is a region to choose in, or those sites.
    """
    free_moves = _all_to_all(problem, effort, seed, control)
    styles = device_styles(problem, objective)
    if isinstance(room, Region):
        layouts = _annealed(problem, free_moves, room, effort=effort, seed=seed, control=control)
    else:
        layouts = [room] * len(styles)

    def attempt(sites: Sites, style: Style) -> tuple[Attempt, Sites]:
        placed = sparsified(replace(problem, distance=distances(chip, sites)), effort.work // 2000, seed)
        return Attempt(placed, style, objective), sites

    points = control.run([partial(attempt, sites, styles[index % len(styles)]) for index, sites in enumerate(layouts)])
    guide = RoutingProblem(free_moves, _final_letters(problem, free_moves), may_move=isinstance(room, Region))
    shortest = _shortest_routings(guide, points, objective=objective, work=effort.work, seed=seed, control=control)
    finished = []
    for (moves, start), sites in shortest:
        # The router numbers sites as the layout did, and may start each qubit on another of them.
        point, moved = attempt([sites[site] for site in start], _STYLE_AFTER_ROUTING)
        finished.append((point.with_moves(renumbered(moves, np.argsort(start))), moved))
    # On a large code only the first few get probed. On a small one, an early good score would cut other probes short.
    return points[:2] + finished + points[2:] if problem.n > _SMALL_CODE else points + finished


def _all_to_all(problem: Problem, effort: Effort, seed: int, control: Control) -> Ints:
    if not problem.state.size:
        return NO_MOVES
    if problem.n <= _LARGEST_WITH_CHEAP_GUIDE:
        effort = effort._replace(work=effort.work // 10)
    attempts = [Attempt(problem, style, "gates") for style in styles_for(problem, "gates", any_gates=False)]
    return Portfolio(effort, seed, control.without_progress()).search(attempts)[0].moves


def _shortest_routings(
    guide: RoutingProblem,
    points: list[tuple[Attempt, Sites]],
    *,
    objective: str,
    work: int,
    seed: int,
    control: Control,
) -> list[tuple[Routing, Sites]]:
    """Routes the guide on each layout, and returns the shortest routings with their sites.

    A fifth of the work is shared among all the layouts. Where planning pays, the best get half of it each.
    """
    graphs = [_graph_of(attempt.problem) for attempt, _ in points]
    share = work // (5 * len(points))
    routings = control.run(
        [partial(routed, guide, graph, share, seed + index, control) for index, graph in enumerate(graphs)]
    )
    kept = sorted(range(len(routings)), key=lambda index: len(routings[index].moves))[:_ROUTINGS_KEPT]
    shortest = [routings[index] for index in kept]
    if objective == "gates" and len(shortest[0].moves) > _GROWTH_WITHOUT_STRUCTURE * len(guide.moves):
        tasks = [
            partial(replanned, guide, graphs[index], routings[index], work=work // 2, seed=seed + rank, control=control)
            for rank, index in enumerate(kept)
        ]
        shortest = control.run(tasks)
    return [(routing, points[index][1]) for routing, index in zip(shortest, kept, strict=False)]


def _layouts_per_task(n: int) -> int:
    if n <= _SMALL_CODE:
        return 8
    return 4 if n <= _MEDIUM_CODE else 2


def _annealed(
    problem: Problem, guide: Ints, region: Region, *, effort: Effort, seed: int, control: Control
) -> list[Sites]:
    """Returns annealed layouts: half for the code's operators, and half for the pairs that the guide couples."""
    supports = [[np.flatnonzero(row) for row in problem.letters], list(move_table(guide)[:, :2])]
    count = effort.tasks * _layouts_per_task(problem.n)
    work = effort.work // (4 * count)
    return control.run(
        [
            partial(region.place, supports[index % 2], _EXPONENTS[index % len(_EXPONENTS)], work, seed * count + index)
            for index in range(count)
        ]
    )


def _final_letters(problem: Problem, guide: Ints) -> Ints:
    """The letter in which each ancilla rests once the moves are done, and 0 for an input."""
    state = problem.state.copy()
    replay(space_for(problem, Style(0)), state, guide)
    finished = sparsified(replace(problem, state=state), 0, 0)
    is_single = finished.state[WEIGHT, : problem.stabilizers] == 1
    return finished.letters[: problem.stabilizers][is_single].sum(axis=0, dtype=np.int64)


def _graph_of(problem: Problem) -> CouplingGraph:
    assert problem.distance is not None
    return CouplingGraph(problem.distance, neighbours_in(problem.distance))
