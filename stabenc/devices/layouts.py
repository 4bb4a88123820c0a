"""Starting points for the search on a device: annealed layouts, and an all-to-all encoder routed on them."""

import random
from dataclasses import replace
from functools import partial

import numpy as np

from stabenc.devices.chip import Chip
from stabenc.devices.placement import Region, Sites, distances, padded_lists
from stabenc.devices.routing import route
from stabenc.gf2.bits import Ints
from stabenc.search.attempts import NO_MOVES, Attempt, sparsified
from stabenc.search.control import Control
from stabenc.search.portfolio import Effort, Portfolio
from stabenc.search.problem import Problem
from stabenc.search.rows import replay
from stabenc.search.space import WEIGHT, move_table, renumbered
from stabenc.search.styles import Style, device_styles, space_for, styles_for

_EXPONENTS = (1, 1, 0, 0.5, -0.5, 1)


def starting_points(
    problem: Problem, chip: Chip, room: Region | Sites, objective: str, effort: Effort, seed: int, control: Control
) -> list[tuple[Attempt, Sites]]:
    """Attempts, each with the site of each of the problem's qubits. `room` is a region to choose in, or those sites."""
    free = [Attempt(problem, style, "gates") for style in styles_for(problem, "gates", any_gates=False)]
    share = effort._replace(work=effort.work // 10)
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
    routed = []
    for (moves, start), (_, sites) in sorted(zip(routings, points, strict=False), key=lambda each: len(each[0][0]))[:2]:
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
    assert problem.distance is not None
    draw = random.Random(seed).random
    graph = problem.distance, padded_lists([np.flatnonzero(row == 1) for row in problem.distance])
    start = np.arange(problem.n)
    best = route(guide, start, letters, *graph, 0.5, seed)[0], start
    work_each = 20_000 + len(best[0]) * (3 * len(guide) + 12 * problem.n)
    for _ in range(work // work_each):
        if control.stopped:
            break
        start, settings = best[1], (0.3 + 0.55 * draw(), int(draw() * 2**40))
        if is_free and draw() < 0.7:
            opening = guide[: 1 + int(draw() * len(guide))]
            turn = route(opening, start, letters, *graph, *settings)[1]
            start = route(opening[::-1].copy(), turn, letters, *graph, *settings)[1]
        moves = route(guide, start, letters, *graph, *settings)[0]
        best = (moves, start) if len(moves) <= len(best[0]) else best
    return best
