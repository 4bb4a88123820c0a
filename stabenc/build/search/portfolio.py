"""Sharing out the work: probe every style, widen the beams of the best, then redo parts of the best results."""

import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from stabenc.build.search.attempts import Attempt, redo_parts, run_beam
from stabenc.build.search.control import Control
from stabenc.build.search.seeds import next_seed


class Effort(NamedTuple):
    """The work that a portfolio may do, in the units of a space's meter."""

    work: int
    longest_probe: int  # On a code so large that the narrowest beam takes more, it finishes by force.
    tasks: int  # In each round. Fixed, so that the result does not depend on the machine.


NO_CEILING = 1 << 40  # More moves than any search makes. It is the best count reported until one has finished.

_PROBE_WIDTH = 2
_OVERRUN = 3  # A wide beam may take so many times the work that its probe foretold.
_PROBING_DIVISOR = 4  # Probing ends once it has taken a quarter of the work.
# How the rest is shared between the rounds.
_BEAM_SHARES = (3, 4)
_REDO_SHARES = (3, 3, 3, 3, 3, 3)


class Portfolio:
    """One search over several attempts, which gives more of its work to those that do best."""

    def __init__(self, effort: Effort, seed: int, control: Control, ceiling: int = NO_CEILING) -> None:
        """Takes as `ceiling` a number of moves, or of layers, that is not worth exceeding."""
        self._effort, self._control, self._ceiling = effort, control, ceiling
        self._draw = random.Random(seed).random
        self._spent = 0
        self._best = ceiling

    def _note(self, attempt: Attempt) -> None:
        self._spent += attempt.work
        self._best = min(self._best, attempt.score[0])
        self._control.progress(min(1.0, self._spent / self._effort.work), self._best)

    def _run(self, tasks: Sequence[Callable[[], Attempt]]) -> list[Attempt]:
        return self._control.run(tasks, self._note)

    def _beam(self, attempt: Attempt, width: int, most_work: int) -> Callable[[], Attempt]:
        counts_objective = attempt.style.layered == (attempt.objective == "depth")
        hopeless = self._best * 5 // 4 + 2  # A beam this far behind the best is given up.
        most_steps = min(self._ceiling, hopeless) if counts_objective else NO_CEILING
        return partial(
            run_beam,
            attempt,
            width,
            seed=next_seed(self._draw),
            most_steps=most_steps,
            most_work=most_work,
            stop=self._control.flag,
        )

    def search(self, attempts: Sequence[Attempt]) -> list[Attempt]:
        """Returns the attempts that have finished, best first."""
        ranked = _by_score(self._probe(attempts))
        shares = _BEAM_SHARES + _REDO_SHARES
        for stage, share in enumerate(shares):
            allowance = (self._effort.work - self._spent) * share // sum(shares[stage:])
            if self._control.stopped or allowance <= 0:
                break
            # The field is halved at each round of beams, and at every other round of redoing.
            if stage < len(_BEAM_SHARES):
                ranked = self._widen(ranked, max(2, len(ranked) >> stage), allowance)
            else:
                halvings = (stage - len(_BEAM_SHARES) + 1) // 2
                ranked = self._redo(ranked, max(1, self._effort.tasks >> halvings), allowance)
        return [each for each in ranked if each.is_finished]

    def _probe(self, attempts: Sequence[Attempt]) -> list[Attempt]:
        probed: list[Attempt] = []
        while len(probed) < len(attempts):
            batch = attempts[len(probed) : len(probed) + max(2, len(probed) // 2)]
            probed += self._run([self._beam(each, _PROBE_WIDTH, self._effort.longest_probe) for each in batch])
            if self._control.stopped or self._spent > self._effort.work // _PROBING_DIVISOR:
                break
        return probed + [each for each in attempts[len(probed) :] if each.is_finished]

    def _leaders(self, ranked: list[Attempt], count: int, allowance: int) -> list[Attempt]:
        """Returns the best attempts, repeated to fill a round, less those that the allowance cannot pay for."""
        probed = [each for each in ranked if each.work_per_width]
        chosen = [probed[index % count % len(probed)] for index in range(max(count, self._effort.tasks))]
        while sum(each.work_per_width for each in chosen) * _PROBE_WIDTH > allowance:
            chosen.pop()
        return chosen

    def _widen(self, ranked: list[Attempt], count: int, allowance: int) -> list[Attempt]:
        chosen = self._leaders(ranked, count, allowance)
        work = allowance // max(len(chosen), 1)
        tasks = [self._beam(each, work // each.work_per_width, _OVERRUN * work) for each in chosen]
        return _merged(ranked, chosen, self._run(tasks))

    def _redo(self, ranked: list[Attempt], count: int, allowance: int) -> list[Attempt]:
        chosen = [each for each in self._leaders(ranked, count, allowance) if each.is_finished]
        work = allowance // max(len(chosen), 1)
        tasks = [partial(redo_parts, each, work, next_seed(self._draw), self._control.flag) for each in chosen]
        return _merged(ranked, chosen, self._run(tasks))


def _by_score(attempts: list[Attempt]) -> list[Attempt]:
    return sorted(attempts, key=lambda each: each.score)


def _merged(ranked: list[Attempt], chosen: list[Attempt], results: list[Attempt]) -> list[Attempt]:
    """Replaces each attempt by the result that grew from it. After a stop some are missing, and nothing is dropped."""
    untouched = [each for each in ranked if each not in chosen or len(results) < len(chosen)]
    return _by_score(results + untouched)[: max(len(ranked), len(results))]
