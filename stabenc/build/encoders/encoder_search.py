"""Running the stages of `optimize`, and keeping the best encoder that any of them finds."""

import numpy as np

from stabenc.build.encoders.encode import ArrayEncoder, paper_encoder, state_code
from stabenc.build.encoders.moves import encoder_from_moves, lightened, problem_for
from stabenc.build.encoders.stages import SearchStage
from stabenc.build.search.attempts import Attempt
from stabenc.build.search.control import Control
from stabenc.build.search.dense.elimination import dense_moves
from stabenc.build.search.dense.graph_form import graph_form
from stabenc.build.search.exhaustive import fewer_moves
from stabenc.build.search.ordering import in_few_layers
from stabenc.build.search.portfolio import Portfolio
from stabenc.build.search.styles import one_sided_styles, styles_for
from stabenc.circuits.counts import tally
from stabenc.circuits.gates import CONTROLLED, GATE
from stabenc.codes.code import StabilizerCode, independent_positions, packed_generators
from stabenc.gf2.bits import Ints, to_letters
from stabenc.gf2.reduction import reduce_generators
from stabenc.kernels.ahead import compile_ahead


class EncoderSearch:
    """The search of `optimize`: the best encoder so far, and the ways to look for a better one."""

    def __init__(self, code: StabilizerCode, state: str | None, objective: str, seed: int) -> None:
        self.paper = self.best = paper_encoder(code, "packed", state)
        self.target = state_code(code, self.paper.basis, state)
        self.objective, self.seed = objective, seed

    def _size(self, encoder: ArrayEncoder) -> tuple[int, int]:
        """Returns the two-qubit gate count and the depth, with the objective's first."""
        _, gates, depth = map(int, tally(encoder.gates, self.target.n))
        return (gates, depth) if self.objective == "gates" else (depth, gates)

    @property
    def is_unbeatable(self) -> bool:
        """Whether the best has no two-qubit gates, so that nothing can beat it."""
        return self._size(self.best)[0] == 0

    def run(self, stage: SearchStage, control: Control) -> None:
        """Keeps what the stage finds, if that is better."""
        if stage.method in ("decoding", "colouring"):
            self._offer(self._eliminated(stage, control))
            control.progress(1, self._size(self.best)[0])
        else:
            self._search(stage, control)

    def _search(self, stage: SearchStage, control: Control) -> None:
        compile_ahead(control.workers, "search")
        problem = problem_for(self.target, self.paper, pin=stage.method == "steered")
        problem = lightened(problem, stage.effort, self.seed)
        if stage.method == "one-sided":
            styles = one_sided_styles(self.objective, other_side=0)
        else:
            styles = styles_for(problem, self.objective, any_gates=stage.method == "any gates")
        best, report = self._size(self.best)[0], control.progress
        control.progress = lambda done, count: report(done, min(count, best))  # An earlier stage may still be ahead.
        portfolio = Portfolio(stage.effort, self.seed, control, ceiling=self._size(self.paper)[0])
        found = portfolio.search([Attempt(problem, style, self.objective) for style in styles])
        if found:
            self._offer(problem.restore(found[0].moves))

    def _eliminated(self, stage: SearchStage, control: Control) -> Ints:
        target, n = self.target, self.target.n
        rows, _, pivots, b = reduce_generators(*packed_generators(target), n, "packed")
        form = graph_form(rows, pivots, b, n)
        is_pinned = target.logical_z is not None
        logicals = to_letters(np.vstack([side.rows for side in self.paper.basis]) if is_pinned else rows[:0], n)
        best = self._size(self.best)[0]

        def on_progress(share: float) -> bool:
            control.progress(share, best)
            return control.stopped

        if stage.method == "colouring":
            moves = dense_moves(form, logicals, None, on_progress)
            return in_few_layers(moves, n) if is_pinned else moves  # Only the logicals' moves are not yet scheduled.
        work_per_width = n * n * (8 + n // 50)
        return in_few_layers(dense_moves(form, logicals, 1 + stage.effort.work // work_per_width, on_progress), n)

    def _rank(self, encoder: ArrayEncoder) -> tuple[int, bool, int]:
        """Returns a sort key. Of two encoders of a CSS code that tie on the objective, one in CX alone is better."""
        first, second = self._size(encoder)
        leaves_cx = self.target.is_css and bool((encoder.gates[:, 0] > max(CONTROLLED, GATE["CX"])).any())
        return first, leaves_cx, second

    def _offer(self, moves: Ints) -> None:
        encoder = encoder_from_moves(self.target, self.paper, moves)
        new, old = self._rank(encoder), self._rank(self.best)
        if new < old or (new == old and self.best is self.paper):
            self.best = encoder

    def prove_minimal(self, control: Control) -> None:
        """Searches exhaustively, and raises the best encoder's lower bound to what that proves before any stop."""
        target = self.target
        known = self._size(self.best)[0]
        least = self.best.bounds.lower
        if known > least:
            letters = to_letters(packed_generators(target)[0][independent_positions(target)], target.n)
            moves, bound = fewer_moves(letters, known, lambda _: control.stopped)
            least = max(least, bound)
            if moves is not None:
                self._offer(moves)
        self.best = self.best._replace(bounds=self.best.bounds._replace(lower=least))
