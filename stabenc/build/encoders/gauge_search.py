"""The search for a subsystem code: each stage in several gauges, and then changes of gauge part of the way through.

A decoder's first moves suit many gauges. So some moves of the best circuit are kept, the gauge is fixed afresh by
what is light after them, and the rest is searched for again.
"""

import random
from functools import partial
from typing import NamedTuple

import numpy as np

from stabenc.build.encoders.efforts import effort_for
from stabenc.build.encoders.encoder_search import EncoderSearch
from stabenc.build.encoders.gauges import Fixings, Parts, as_paulis
from stabenc.build.encoders.moves import after_moves, encoder_from_moves, lightened, with_bare_basis
from stabenc.build.encoders.stages import SearchStage
from stabenc.build.search.attempts import Attempt
from stabenc.build.search.control import Control
from stabenc.build.search.ordering import in_few_layers, without_consequences
from stabenc.build.search.portfolio import Effort, Portfolio
from stabenc.build.search.problem import pose
from stabenc.build.search.seeds import Draw, next_seed
from stabenc.build.search.space import move_table, pack_move
from stabenc.build.search.styles import styles_for
from stabenc.codes.code import StabilizerCode, gauge_fixed, packed_generators
from stabenc.gf2.bits import Bits, Ints
from stabenc.gf2.reduction import reduce_generators

_TRIES_PER_ROUND = 4
_ROUNDS_PER_TASK = 2  # Of the stage's effort.
_SHARE_FOR_CHANGES = 0.3  # Of a stage's progress.
_STYLES_PER_TRY = 2


class _Solution(NamedTuple):
    """A choice of gauge, and the moves that decode the code in it."""

    fixing: Bits
    moves: Ints


class GaugeSearch(EncoderSearch):
    """The search of `optimize` for a subsystem code, which chooses the gauge too.

    `target` is the code in the gauge that is being searched, and between stages in that of the best circuit.
    """

    def __init__(self, code: StabilizerCode, state: str | None, objective: str, seed: int) -> None:
        super().__init__(code, state, objective, seed)
        self._code, self._loose = code, self.target
        self._parts = Parts.of(self._loose)
        brief = effort_for("quick", code.n, seed)
        light = Fixings(self._parts, brief, seed).light(random.Random(seed).random)
        self._firsts = [*Fixings(Parts.of(code), brief, seed).of_one_kind(), light]
        self._best_solution: _Solution | None = None
        self._aim_at(self._firsts[0])

    def _target_for(self, fixing: Bits) -> StabilizerCode:
        return gauge_fixed(self._loose, as_paulis(fixing))

    def _aim_at(self, fixing: Bits) -> None:
        self._fixing, self.target = fixing, self._target_for(fixing)

    def _fixings(self) -> list[Bits]:
        """Returns the gauges to search: the best circuit's, and then each starting gauge that gives another group."""
        by_group: dict[bytes, Bits] = {}
        for fixing in self._firsts if self._best_solution is None else [self._best_solution.fixing, *self._firsts]:
            rows = reduce_generators(*packed_generators(self._target_for(fixing)), self._code.n, "packed").rows
            by_group.setdefault(rows.tobytes(), fixing)
        return list(by_group.values())

    def targets(self) -> list[StabilizerCode]:
        """The code in each gauge that is worth a search, from that of the best circuit."""
        return list(map(self._target_for, self._fixings()))

    def run(self, stage: SearchStage, control: Control) -> None:
        fixings = self._fixings()
        share = (1 - _SHARE_FOR_CHANGES) / len(fixings)
        for index, fixing in enumerate(fixings):
            if not index or not (control.stopped or self.is_unbeatable):
                self._aim_at(fixing)
                super().run(stage, control.part(index * share, share))
        if stage.method in ("beam", "any gates"):
            self._change_gauges(stage.effort, control.part(1 - _SHARE_FOR_CHANGES, _SHARE_FOR_CHANGES))
        self._aim_at(self._fixings()[0])

    def _offer(self, moves: Ints) -> None:
        """Keeps the moves if they are at least as good as the best. Drifting among equals finds the next gain."""
        encoder = encoder_from_moves(self.target, self.paper, moves)
        if self._rank(encoder) <= self._rank(self.best):
            self.best, self._best_solution = (
                with_bare_basis(encoder, self._code, self.target),
                _Solution(self._fixing, moves),
            )

    def _change_gauges(self, effort: Effort, control: Control) -> None:
        draw, rounds = random.Random(self.seed + effort.tasks).random, _ROUNDS_PER_TASK * effort.tasks
        one_try = effort._replace(work=effort.work // (rounds * _TRIES_PER_ROUND) + 1, tasks=1)
        for done in range(1, rounds + 1):
            if self._best_solution is None or self.is_unbeatable or control.stopped:
                break
            redo = partial(self._redone, self._best_solution.moves, one_try, control.without_progress())
            for found in control.run([partial(redo, next_seed(draw)) for _ in range(_TRIES_PER_ROUND)]):
                if found is not None:
                    self._aim_at(found.fixing)
                    if self.target.is_css or not self._loose.is_css:  # The search for checks relies on that.
                        self._offer(found.moves)
            control.progress(done / rounds, self._size(self.best)[0])

    def _redone(self, moves: Ints, effort: Effort, control: Control, seed: int) -> _Solution | None:
        draw, n = random.Random(seed).random, self._code.n
        kept = _some_of(moves, n, draw)
        parts = self._parts.after(kept)
        fixing = Fixings(parts, effort, seed).light(draw)
        is_pinned = self._loose.logical_x is not None
        problem = lightened(
            pose(np.vstack([parts.stabilizers, fixing]), parts.logicals, pinned=is_pinned), effort, seed
        )
        styles = styles_for(problem, self.objective, any_gates=False)
        attempts = [Attempt(problem, styles[int(draw() * len(styles))], self.objective) for _ in range(_STYLES_PER_TRY)]
        found = Portfolio(effort, seed, control).search(attempts)
        if not found:
            return None
        whole = in_few_layers(np.vstack([kept, problem.restore(found[0].moves)]), n)
        return _Solution(after_moves(fixing, kept[::-1]), whole)


def _some_of(moves: Ints, n: int, draw: Draw) -> Ints:
    """Returns the moves less a random one, a share of the later ones, and all that depend on those."""
    first, share = int(draw() * len(moves)), draw() ** 2
    dropped = np.array([place == first or (place > first and draw() < share) for place in range(len(moves))], np.int64)
    return move_table(without_consequences(pack_move(*moves.T), n, dropped))  # type: ignore[arg-type]
