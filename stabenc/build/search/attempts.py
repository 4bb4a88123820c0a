"""The two things that a search spends its work on: a beam from the start, and redoing part of a finished result."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from stabenc.build.search.beam import BeamSettings, beam_search
from stabenc.build.search.ordering import shallowest_order, without_consequences
from stabenc.build.search.powers import Floats
from stabenc.build.search.problem import Problem
from stabenc.build.search.seeds import Draw, next_seed
from stabenc.build.search.space import NOT_CSS, WEIGHT, Moves, Space, State
from stabenc.build.search.sparsify import round_work, sparsify_after
from stabenc.build.search.styles import Style, space_for
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import Parts
from stabenc.kernels.waiting import WAITS

NO_MOVES = np.zeros(0, np.int64)
_UNFINISHED_SCORE = 1 << 60
_CHILDREN = 3
_BEAM_BYTES = 1 << 27
_WIDEST_BEAM = 20_000

# Redoing part of a result.
_ODDS_OF_REDOING_LAYERS = 0.5  # Unless the objective is gates, where layers do not matter.
_MOST_OTHERS_DROPPED = 4  # Besides the first move dropped, and those that depend on one.
_SPARE_STEPS_WHEN_PRICED = 2  # More moves may cost less.
_LEAST_SHARE, _MOST_EXTRA_SHARE = 0.002, 0.05  # Of the work, for one beam: mostly many narrow ones.
_NARROWEST_BEAM = 2
_WORK_PER_PART, _WORK_PER_MOVE = 100_000, 100  # What is done in Python, and so is not metered.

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
        """A key for sorting attempts, the best first. Of two equal results, the one in CX alone wins."""
        if not self.is_finished:
            return _UNFINISHED_SCORE, False, 0
        if self.pricing is not None:
            return self.price, False, len(self.moves)
        leaves_cx = not self.style.only_cx and self.problem.distance is None
        if self.objective == "gates":
            return len(self.moves), leaves_cx, self.depth
        return self.depth, leaves_cx, len(self.moves)

    def with_moves(self, moves: Moves) -> "Attempt":
        """Returns the attempt finished by these moves, which are put in their best order."""
        ordered, layers = shallowest_order(moves, self.problem.n)
        price = 0
        if self.pricing is not None:
            price, ordered = self.pricing(ordered)
        depth = int(layers[-1]) if len(layers) else 0
        return replace(self, is_finished=True, moves=ordered, depth=depth, price=price)


def _parts_for(problem: Problem) -> Parts:
    return _parts(on_device=problem.distance is not None)


@cache
def _parts(*, on_device: bool) -> Parts:
    with WAITS.waiting():
        from stabenc.build.search.parts import held_parts

        return held_parts(on_device=on_device)


def sparsified(problem: Problem, work: int, seed: int) -> Problem:
    """Returns the problem with its operators weighed, and made as light as that much work can."""
    space, state = space_for(problem, Style(0)), problem.state.copy()
    sparsify_after(space, state, NO_MOVES, work, seed, _parts_for(problem))
    return replace(problem, state=state)


def _widest(state: State) -> int:
    return max(1, min(_WIDEST_BEAM, _BEAM_BYTES // (2 * (_CHILDREN + 1) * max(state.nbytes, 1))))


def _better(first: Attempt, second: Attempt) -> Attempt:
    return first if first.score <= second.score else second


def run_beam(attempt: Attempt, width: int, *, seed: int, most_steps: int, most_work: int, stop: Ints) -> Attempt:
    """Returns the attempt after one beam search from the start. It keeps its earlier moves if those are better."""
    style, state = attempt.style, attempt.problem.state
    space = space_for(attempt.problem, style)
    plan = BeamSettings(
        width=max(1, min(width, _widest(state))),
        children=_CHILDREN,
        layered=style.layered,
        sparsify_percent=style.sparsify_percent,
        seed=seed,
        most_steps=most_steps,
        most_work=most_work,
        spare_work=0 if attempt.work_per_width else most_work,  # A first run has no earlier result to fall back on.
    )
    finished, moves = beam_search(space, state, plan, stop, _parts_for(attempt.problem))
    best = _better(attempt.with_moves(moves), attempt) if finished else attempt
    work = int(space.meter[0])
    return replace(best, work=work, work_per_width=work // plan.width + 1)


def redo_parts(attempt: Attempt, work: int, seed: int, stop: Ints) -> Attempt:
    """Drops some moves with all that depend on them, searches for the rest again, and keeps any that is no worse."""
    draw = random.Random(seed).random  # The one method whose stream Python promises to keep.
    space = space_for(attempt.problem, attempt.style)
    best = attempt
    while space.meter[0] < work and not stop[0] and len(best.moves):
        moves = _with_a_part_redone(best, space, work, draw, stop)
        space.meter[0] += _WORK_PER_PART + _WORK_PER_MOVE * len(best.moves)
        if moves is not None:
            candidate = best.with_moves(moves)
            # Drifting across results with equal gate counts, whatever their depth, finds the next improvement sooner.
            may_drift = attempt.objective == "gates" and len(moves) <= len(best.moves)
            if may_drift or candidate.score <= best.score:
                best = candidate
    return replace(_better(best, attempt), work=int(space.meter[0]))


def _with_a_part_redone(attempt: Attempt, space: Space, work: int, draw: Draw, stop: Ints) -> Moves | None:
    """Returns the moves that are kept and then those found, or None if the rest takes more steps than it did."""
    layered = attempt.objective != "gates" and draw() < _ODDS_OF_REDOING_LAYERS
    kept, most_steps = _drop_last_layers(attempt, draw) if layered else _drop_late_moves(attempt, draw)
    if attempt.pricing is not None:
        most_steps += _SPARE_STEPS_WHEN_PRICED
    count = len(attempt.moves)
    dropped = count - len(kept)
    seed = next_seed(draw)

    state, parts = attempt.problem.state.copy(), _parts_for(attempt.problem)
    sparsify_after(space, state, kept, round_work(space, state) * dropped // 4, seed, parts)
    part, state = _unfinished(space, state)
    share_redone = (dropped + 1) / count
    if attempt.surcharges is not None:
        cost_to_lose = int(((part.cost[state[WEIGHT]] - part.cost[1]) * part.emphasis).sum())
        cost_per_move = draw() * cost_to_lose / (share_redone * count)
        part = part._replace(tolls=(attempt.surcharges * cost_per_move).astype(np.int64))

    allowance = work * (_LEAST_SHARE + _MOST_EXTRA_SHARE * draw() * draw())
    width = int(allowance / (attempt.work_per_width * share_redone))
    plan = BeamSettings(
        width=max(_NARROWEST_BEAM, min(width, _widest(state))),
        children=_CHILDREN,
        layered=layered,
        sparsify_percent=attempt.style.sparsify_percent,
        seed=seed,
        most_steps=most_steps,
        most_work=work,
    )
    finished, rest = beam_search(part, state, plan, stop, parts)
    return np.concatenate([kept, rest]) if finished else None


def _drop_last_layers(attempt: Attempt, draw: Draw) -> tuple[Moves, int]:
    """Returns the moves that are kept, and how many layers were dropped."""
    first_layer = 1 + int(draw() * attempt.depth)
    moves, layers = shallowest_order(attempt.moves, attempt.problem.n)
    return moves[layers < first_layer], attempt.depth - first_layer + 1


def _drop_late_moves(attempt: Attempt, draw: Draw) -> tuple[Moves, int]:
    """Returns the moves that are kept, and how many were dropped."""
    count = len(attempt.moves)
    start = int(count * max(draw(), draw()))  # Late more often than early, where there is less to redo.
    dropped = np.zeros(count, np.int64)
    dropped[start] = 1
    for _ in range(1 + int(_MOST_OTHERS_DROPPED * draw())):
        dropped[start + int(draw() * (count - start))] = 1
    kept = without_consequences(attempt.moves, attempt.problem.n, dropped)
    return kept, count - len(kept)


def _unfinished(space: Space, state: State) -> tuple[Space, State]:
    """Leaves out finished stabilizers, except on a device, where moves may still pass through their qubits."""
    if len(space.distance):
        return space, state
    live = state[WEIGHT] > 1
    live[space.stabilizers :] = True
    x_checks = int(np.count_nonzero(live[: space.x_checks])) if space.x_checks >= 0 else NOT_CSS
    part = space._replace(
        stabilizers=int(np.count_nonzero(live[: space.stabilizers])), x_checks=x_checks, emphasis=space.emphasis[live]
    )
    return part, state.compress(live, axis=1)
