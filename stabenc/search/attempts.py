"""The two things that a search spends its work on: a beam from the start, and redoing part of a finished result."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from stabenc.gf2.bits import Ints
from stabenc.search.beam import Plan, beam_search
from stabenc.search.ordering import shallowest_order, without_consequences
from stabenc.search.powers import Floats
from stabenc.search.problem import Problem
from stabenc.search.rows import replay
from stabenc.search.space import WEIGHT, Moves, Space, State
from stabenc.search.sparsify import round_work, sparsify
from stabenc.search.styles import Style, space_for

NO_MOVES = np.zeros(0, np.int64)
_CHILDREN = 3
_BEAM_BYTES = 1 << 27

Pricing = Callable[[Ints], tuple[int, Ints]]  # From moves, to their cost and the order that has it.


@dataclass(frozen=True, eq=False)
class Attempt:
    """A way to search one problem, with the best moves it has found and the work that its last run took."""

    problem: Problem
    style: Style
    objective: str
    is_finished: bool = False
    moves: Moves = field(default_factory=lambda: NO_MOVES)
    depth: int = 0
    work: int = 0
    work_per_width: int = 0
    pricing: Pricing | None = None  # For any objective but "gates" and "depth".
    price: int = 0
    surcharges: Floats | None = None  # By pair of qubits, how much more than a usual move one costs there, in moves.

    @property
    def score(self) -> tuple[int, bool, int]:
        """Lower is better. Of two equal results, the one in CX alone wins."""
        if not self.is_finished:
            return 1 << 60, False, 0
        if self.pricing is not None:
            return self.price, False, len(self.moves)
        sizes = len(self.moves), self.depth
        first, second = sizes if self.objective == "gates" else sizes[::-1]
        return first, not self.style.only_cx and self.problem.distance is None, second

    def with_moves(self, moves: Moves) -> "Attempt":
        ordered, layers = shallowest_order(moves, self.problem.n)
        price, ordered = (0, ordered) if self.pricing is None else self.pricing(ordered)
        return replace(self, is_finished=True, moves=ordered, depth=int(layers.max(initial=0)), price=price)


def sparsified(problem: Problem, work: int, seed: int) -> Problem:
    """The problem with its operators weighed, and made as light as that much work can."""
    space, state = space_for(problem, Style(0)), problem.state.copy()
    replay(space, state, NO_MOVES)
    sparsify(space, state, work, seed)
    return replace(problem, state=state)


def _widest(state: State) -> int:
    return max(1, min(20_000, _BEAM_BYTES // (2 * (_CHILDREN + 1) * max(state.nbytes, 1))))


def run_beam(attempt: Attempt, width: int, seed: int, most_steps: int, most_work: int, stop: Ints) -> Attempt:
    style, state = attempt.style, attempt.problem.state
    space, width = space_for(attempt.problem, style), max(1, min(width, _widest(state)))
    spare_work = 0 if attempt.work_per_width else most_work  # A first run has no earlier result to fall back on.
    plan = Plan(width, _CHILDREN, style.layered, style.sparsify_percent, seed, most_steps, most_work, spare_work)
    finished, moves = beam_search(space, state, plan, stop)
    best = min(attempt.with_moves(moves), attempt, key=lambda each: each.score) if finished else attempt
    work = int(space.meter[0])
    return replace(best, work=work, work_per_width=work // width + 1)


def redo_parts(attempt: Attempt, work: int, seed: int, stop: Ints) -> Attempt:
    """Drops some moves with all that depend on them, searches for the rest again, and keeps any that is no worse."""
    draw = random.Random(seed).random  # The one method whose stream Python promises to keep.
    space, best = space_for(attempt.problem, attempt.style), attempt
    while space.meter[0] < work and not stop[0] and len(best.moves):
        count = len(best.moves)
        layered = attempt.objective != "gates" and draw() < 0.5
        if layered:
            first_layer = 1 + int(draw() * best.depth)
            moves, layers = shallowest_order(best.moves, space.n)
            kept, most_steps = moves[layers < first_layer], best.depth - first_layer + 1
        else:
            dropped = np.zeros(count, np.int64)
            start = int(count * max(draw(), draw()))
            dropped[[start + int(draw() * (count - start)) for _ in range(1 + int(4 * draw()))] + [start]] = 1
            kept = without_consequences(best.moves, space.n, dropped)
            most_steps = count - len(kept)
        most_steps += 0 if attempt.pricing is None else 2  # More moves may cost less.
        state, part_seed = attempt.problem.state.copy(), int(draw() * 2**40)
        replay(space, state, kept)
        sparsify(space, state, round_work(space, state) * (count - len(kept)) // 4, part_seed)
        part, state = _unfinished(space, state)
        share = (count - len(kept) + 1) / count
        if attempt.surcharges is not None:
            to_lose = int(((part.cost[state[WEIGHT]] - part.cost[1]) * part.emphasis).sum())
            part = part._replace(tolls=(attempt.surcharges * (draw() * to_lose / (share * count))).astype(np.int64))
        width = max(
            2, min(int(work * (0.002 + 0.05 * draw() * draw()) / (attempt.work_per_width * share)), _widest(state))
        )
        plan = Plan(width, _CHILDREN, layered, attempt.style.sparsify_percent, part_seed, most_steps, work)
        finished, rest = beam_search(part, state, plan, stop)
        space.meter[0] += 100_000 + 100 * count
        if finished:
            candidate = best.with_moves(np.concatenate([kept, rest]))
            # Drifting across results with equal gate counts, whatever their depth, finds the next improvement sooner.
            if attempt.objective == "gates" and len(kept) + len(rest) <= count or candidate.score <= best.score:
                best = candidate
    return replace(min(best, attempt, key=lambda each: each.score), work=int(space.meter[0]))


def _unfinished(space: Space, state: State) -> tuple[Space, State]:
    """Leaves out finished stabilizers, except on a device, where moves may still pass through their qubits."""
    if len(space.distance):
        return space, state
    live = state[WEIGHT] > 1
    live[space.stabilizers :] = True
    x_checks = int(live[: space.x_checks].sum()) if space.x_checks >= 0 else -1
    part = space._replace(
        stabilizers=int(live[: space.stabilizers].sum()), x_checks=x_checks, emphasis=space.emphasis[live]
    )
    return part, np.ascontiguousarray(state[:, live])
