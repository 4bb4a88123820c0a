"""Running the stages of `optimize`, and keeping the best draft that any of them finds."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stabenc.circuits.counts import tally
from stabenc.circuits.gates import CONTROLLED, GATE
from stabenc.codes.code import StabilizerCode, independent_positions, packed_generators
from stabenc.gf2.bits import Ints, to_letters
from stabenc.gf2.reduction import reduce_generators
from stabenc.search.attempts import Attempt
from stabenc.search.control import Control
from stabenc.search.dense.elimination import dense_moves
from stabenc.search.dense.graph_form import graph_form
from stabenc.search.exhaustive import fewer_moves
from stabenc.search.ordering import in_few_layers
from stabenc.search.portfolio import Effort, Portfolio
from stabenc.search.styles import one_sided_styles, styles_for
from stabenc.synthesis.efforts import EFFORTS, effort_for
from stabenc.synthesis.encode import Draft, paper_draft, state_code
from stabenc.synthesis.moves import draft_from_moves, lightened, problem_for

_LEAST_QUBITS_DECODED = 40  # Below this, the beam search always wins.


_DECODING_WORK = {"quick": 3 * 10**8, "default": 10**10, "max": 4 * 10**10}


_MOST_DENSE_QUBITS_SEARCHED = {"quick": 100, "default": 160, "max": 300}


class _Stage(NamedTuple):
    """`method` is "beam", "one-sided", "any gates", "steered", "decoding" or "colouring"."""

    method: str
    effort: Effort


class Contest:
    """The best draft so far, and the ways to look for a better one."""

    def __init__(self, code: StabilizerCode, state: str | None, objective: str, seed: int) -> None:
        self.paper = self.best = paper_draft(code, "packed", state)
        self.target, self.objective, self.seed = state_code(code, self.paper.basis, state), objective, seed
        self.is_state = state is not None

    def size(self, draft: Draft) -> tuple[int, int]:
        _, gates, depth = map(int, tally(draft.gates, self.target.n))
        return (gates, depth) if self.objective == "gates" else (depth, gates)

    @property
    def is_settled(self) -> bool:
        return self.size(self.best)[0] == 0

    def stages(self, effort: str) -> Iterator[_Stage]:
        """Those of each effort start with those of the one before."""
        target, n = self.target, self.target.n
        weights = np.bitwise_count(np.bitwise_or(*np.hsplit(packed_generators(target)[0].view(np.uint64), 2))).sum(
            axis=1
        )
        entries = target.d * (n - target.d / 2)
        is_dense = target.d > 0 and np.median(weights) > n / 8 and len(self.paper.gates) > entries / 5
        for level in EFFORTS[: EFFORTS.index(effort) + 1]:
            amount = effort_for(level, n, self.seed)
            eliminations = list(self._eliminations(level, amount, is_dense=is_dense))
            is_searched = not is_dense or n <= _MOST_DENSE_QUBITS_SEARCHED[level]
            beams = [_Stage("any gates" if level == "max" else "beam", amount)] * is_searched
            # The likelier winner goes first, in case the search is stopped.
            yield from eliminations + beams if is_dense else beams + eliminations
            if not is_searched:
                continue
            if level != "quick" and self.is_state and target.is_css:
                yield _Stage("one-sided", amount._replace(work=2 * amount.work))
            if level == "max" and target.k and target.logical_z is None:
                # Logical operators to steer by lead to other circuits, sometimes smaller than any found freely.
                yield _Stage("steered", amount._replace(work=effort_for("default", n, self.seed).work))

    def _eliminations(self, level: str, amount: Effort, *, is_dense: bool) -> Iterator[_Stage]:
        if self.objective == "gates" and self.target.n >= _LEAST_QUBITS_DECODED and (is_dense or level == "quick"):
            yield _Stage("decoding", amount._replace(work=_DECODING_WORK[level] if is_dense else 1))
        if self.objective == "depth" and level == "quick":
            yield _Stage("colouring", amount._replace(work=1))

    def run(self, stage: _Stage, control: Control) -> None:
        if stage.method in ("decoding", "colouring"):
            self.offer(self._eliminated(stage, control))
            return control.progress(1, self.size(self.best)[0])
        problem = lightened(
            problem_for(self.target, self.paper, pin=stage.method == "steered"), stage.effort, self.seed
        )
        styles = (
            one_sided_styles(self.objective, other_side=0)
            if stage.method == "one-sided"
            else styles_for(problem, self.objective, any_gates=stage.method == "any gates")
        )
        best = self.size(self.best)[0]
        control.progress, report = lambda done, count: report(done, min(count, best)), control.progress
        portfolio = Portfolio(stage.effort, self.seed, control, self.size(self.paper)[0])
        for found in portfolio.search([Attempt(problem, style, self.objective) for style in styles])[:1]:
            self.offer(problem.restore(found.moves))
        return None

    def _eliminated(self, stage: _Stage, control: Control) -> Ints:
        target, n, best = self.target, self.target.n, self.size(self.best)[0]
        rows, _, pivots, b = reduce_generators(*packed_generators(target), n, "packed")
        pinned = [side.rows for side in self.paper.basis] if target.logical_z is not None else [rows[:0]]

        def on_progress(share: float) -> bool:
            control.progress(share, best)
            return control.stopped

        width = None if stage.method == "colouring" else 1 + stage.effort.work // (n * n * (8 + n // 50))
        moves = dense_moves(graph_form(rows, pivots, b, n), to_letters(np.vstack(pinned), n), width, on_progress)
        return in_few_layers(moves, n) if width is not None or target.logical_z is not None else moves

    def offer(self, moves: Ints) -> None:
        """Of two drafts that tie on the objective, one in CX alone stays."""
        draft = draft_from_moves(self.target, self.paper, moves)

        def rank(each: Draft) -> tuple[int, bool, int]:
            first, second = self.size(each)
            return first, self.target.is_css and bool((each.gates[:, 0] > max(CONTROLLED, GATE["CX"])).any()), second

        if rank(draft) < rank(self.best) or (self.best is self.paper and rank(draft) == rank(self.best)):
            self.best = draft

    def prove_minimal(self, control: Control) -> None:
        target, known, least = self.target, self.size(self.best)[0], self.best.bounds.lower
        if known > least:
            letters = to_letters(packed_generators(target)[0][independent_positions(target)], target.n)
            moves, bound = fewer_moves(letters, known, lambda _: control.stopped)
            least = max(least, bound)
            if moves is not None:
                self.offer(moves)
        self.best = self.best._replace(bounds=self.best.bounds._replace(lower=least))
