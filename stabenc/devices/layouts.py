"""Starting points for the search on a device: annealed layouts, and an all-to-all encoder routed on them."""

import random
from dataclasses import replace
from functools import partial

import numpy as np

from stabenc.devices.hardware.chip import Chip
from stabenc.devices.placement.regions import Region, Sites, distances, neighbours_in
from stabenc.devices.routing.router import NO_SWAPS, Graph, route
from stabenc.devices.routing.swaps import UNIT, Outlook, planned_swaps
from stabenc.gf2.bits import Ints
from stabenc.search.attempts import NO_MOVES, Attempt, sparsified
from stabenc.search.control import Control
from stabenc.search.portfolio import Effort, Portfolio
from stabenc.search.problem import Problem
from stabenc.search.rows import replay
from stabenc.search.space import WEIGHT, move_table, renumbered
from stabenc.search.styles import Style, device_styles, space_for, styles_for

_PLAN_WIDTH = 24
_EXPONENTS = (1, 1, 0, 0.5, -0.5, 1)


def starting_points(
    problem: Problem, chip: Chip, room: Region | Sites, objective: str, effort: Effort, seed: int, control: Control
) -> list[tuple[Attempt, Sites]]:
    """Attempts, each with the site of each of the problem's qubits. `room` is a region to choose in, or those sites."""
    free = [Attempt(problem, style, "gates") for style in styles_for(problem, "gates", any_gates=False)]
    # On a large code routing may win, and then each gate of the guide costs several.
    share = effort._replace(work=effort.work // 10) if problem.n <= 40 else effort
    guide = (
        Portfolio(share, seed, control.without_progress(), 1 << 40).search(free)[0].moves
        if problem.state.size
        else NO_MOVES
    )
    styles = device_styles(problem, objective)
    is_free = isinstance(room, Region)
    layouts = (
        _annealed(problem, guide, room, effort, seed, control) if isinstance(room, Region) else [room] * len(styles)
    )

    def attempt(sites: Sites, style: Style) -> tuple[Attempt, Sites]:
        placed = sparsified(replace(problem, distance=distances(chip, sites)), effort.work // 2000, seed)
        return Attempt(placed, style, objective), sites

    points = control.run([partial(attempt, sites, styles[index % len(styles)]) for index, sites in enumerate(layouts)])
    letters, work = _final_letters(problem, guide), effort.work // (5 * len(points))
    routings = control.run(
        [
            partial(_routed, guide, letters, each.problem, is_free, work, seed + index, control)
            for index, (each, _) in enumerate(points)
        ]
    )
    shortest = sorted(zip(routings, points, strict=False), key=lambda each: len(each[0][0]))[:2]
    if len(shortest[0][0][0]) > 3 * len(guide) and objective == "gates":  # The code has no local structure.
        tasks = [
            partial(_replanned, guide, letters, each.problem, found, is_free, effort.work // 2, seed + index, control)
            for index, (found, (each, _)) in enumerate(shortest)
        ]
        shortest = list(zip(control.run(tasks), (point for _, point in shortest), strict=False))
    routed = []
    for (moves, start), (_, sites) in shortest:
        # The router numbers sites as the layout did, and may start each qubit on another of them.
        point, moved = attempt([sites[site] for site in start], Style(-3, only_cx=False))
        routed.append((point.with_moves(renumbered(moves, np.argsort(start))), moved))
    # On a large code only the first few get probed. On a small one, an early good score would cut other probes short.
    return points[:2] + routed + points[2:] if problem.n > 25 else points + routed


def _annealed(
    problem: Problem, guide: Ints, region: Region, effort: Effort, seed: int, control: Control
) -> list[Sites]:
    """Half are annealed for the code's operators, and half for the pairs that the all-to-all encoder couples."""
    supports = [[np.flatnonzero(row) for row in problem.letters], list(move_table(guide)[:, :2])]
    count = effort.tasks * (8 if problem.n <= 25 else 4 if problem.n <= 50 else 2)
    work = effort.work // (4 * count)
    return control.run(
        [
            partial(region.place, supports[index % 2], _EXPONENTS[index % 6], work, seed * count + index)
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


def _routed(
    guide: Ints, letters: Ints, problem: Problem, is_free: bool, work: int, seed: int, control: Control
) -> tuple[Ints, Ints]:
    """The shortest of many routings, and its start. Routing the first moves backwards finds a better start."""
    draw = random.Random(seed).random
    graph = _graph_of(problem)
    start = np.arange(problem.n)
    best = route(guide, start, letters, graph, 0.5, seed, NO_SWAPS)[0], start
    work_each = 20_000 + len(best[0]) * (3 * len(guide) + 12 * problem.n)
    for _ in range(work // work_each):
        if control.stopped:
            break
        start, settings = best[1], (0.3 + 0.55 * draw(), int(draw() * 2**40), NO_SWAPS)
        if is_free and draw() < 0.7:
            opening = guide[: 1 + int(draw() * len(guide))]
            turn = route(opening, start, letters, graph, *settings)[1]
            start = route(opening[::-1].copy(), turn, letters, graph, *settings)[1]
        moves = route(guide, start, letters, graph, *settings)[0]
        best = (moves, start) if len(moves) <= len(best[0]) else best
    return best


def _replanned(
    guide: Ints,
    letters: Ints,
    problem: Problem,
    best: tuple[Ints, Ints],
    is_free: bool,
    work: int,
    seed: int,
    control: Control,
) -> tuple[Ints, Ints]:
    """The same with planned swaps: from new starts at first, and then from ever later points of the best plan."""
    draw, graph, best_plan = random.Random(seed).random, _graph_of(problem), NO_SWAPS
    runs = work // (_PLAN_WIDTH * len(best[0]) * (4 * len(guide) + 10 * problem.n))

    def routed(moves: Ints, start: Ints, first: Ints) -> tuple[Ints, Ints, Ints]:
        per_move = UNIT * (len(best[0]) / len(guide) - 1) * (1.3 + 1.5 * draw())
        per_step = UNIT * (1.2 + 1.3 * draw()) * np.cumprod([1] + [0.45 + 0.3 * draw()] * 11)
        outlook = Outlook(*graph, int(per_move), per_step.astype(np.int64), int(16 * (3.5 + 2 * draw())))
        plan = planned_swaps(moves, start, first, outlook, _PLAN_WIDTH, len(best[0]) // 2, control.flag)
        return *route(moves, start, letters, graph, 0.5, seed, plan), plan

    for run in range(runs):
        if control.stopped:
            break
        start, kept = best[1], best_plan[: int(len(best_plan) * max(0, 1.5 * run / runs - 0.5) * (0.5 + draw() / 2))]
        if is_free and 0 < run < runs // 3:
            opening = guide[: 1 + int(draw() * len(guide))]
            start = routed(opening[::-1].copy(), routed(opening, start, NO_SWAPS)[1], NO_SWAPS)[1]
        moves, _, plan = routed(guide, start, kept)
        if len(moves) <= len(best[0]):
            best, best_plan = (moves, start), plan
    return best


def _graph_of(problem: Problem) -> Graph:
    assert problem.distance is not None
    return Graph(problem.distance, neighbours_in(problem.distance))
