"""Sharing out the work among many searches, of which the most promising go on."""

import random
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from stabenc.preparation.annealing import SCORE_SHIFT, UNFINISHED, improve, new_workshop
from stabenc.preparation.goals import Blueprint, as_blueprint, as_network, even_above
from stabenc.preparation.network import Goal
from stabenc.search.control import Control

# For each round, how many searches there are and how many of the best so far they start from. These are fixed, so
# that the result does not depend on the machine.
_ROUNDS = [(12, 12), (8, 8), (6, 6), (4, 4), (4, 3), (4, 2), (2, 2), (2, 2), (2, 1), (2, 1)]
_SHORT_ROUNDS = [(2, 2), (2, 1)]
_SEEDS = 2**60


class Found(NamedTuple):
    """The `best` circuit that is fit to use, if any, and the `home` to search on from. Lower numbers are better."""

    score: int
    best: Blueprint | None
    standing: int
    home: Blueprint

    @property
    def is_tolerant(self) -> bool:
        """Whether `home` has no violations. On a device it may still have far gates, as `best` never does."""
        return self.standing < UNFINISHED


def _room_for(gates: int, goal: Goal, *, is_tolerant: bool) -> int:
    """The most gates that a search may come to. It needs many more while it has checks or relays to add."""
    if is_tolerant and not len(goal.distance):
        return gates * 5 // 4 + 24
    return gates * (2 + 2 * goal.faults) + 100


def _run(start: Blueprint, goal: Goal, control: Control, *, is_tolerant: bool, work: int, seed: int) -> Found:
    gates = len(start.moves)
    room = _room_for(gates, goal, is_tolerant=is_tolerant)
    more_ancillas = (room - gates) // 2
    goal = goal._replace(qubits=min(goal.qubits, even_above(len(start.starts) + more_ancillas)))
    home = as_network(start, goal, room)
    best = home.copy()
    score, standing = improve(home, best, goal, new_workshop(home, goal, seed), work, control.flag)
    return Found(score, as_blueprint(best, goal) if score < UNFINISHED else None, standing, as_blueprint(home, goal))


def has_no_violations(blueprint: Blueprint, goal: Goal, control: Control) -> bool:
    """By the search's own count, which is no proof."""
    return _run(blueprint, goal, control, is_tolerant=True, work=0, seed=0).is_tolerant


def search(starts: Sequence[Blueprint], goal: Goal, work: int, seed: int, control: Control, *, is_brief: bool) -> Found:
    """The best that was found. Work is in units of about 15 ns."""
    draw = random.Random(seed).random
    rounds = _SHORT_ROUNDS if is_brief else _ROUNDS
    ranked = [Found(UNFINISHED, None, 2 * UNFINISHED, start) for start in starts]
    best = ranked[0]
    for number, (count, leaders) in enumerate(rounds):
        # While few have no violations, each is needed, and none of the others is worth going on with.
        finished = [each for each in ranked if each.is_tolerant]
        chosen = (finished or ranked)[:leaders]
        share = work // (len(rounds) * count)
        tasks = [
            partial(_run, each.home, goal, control, is_tolerant=each.is_tolerant, work=share, seed=int(draw() * _SEEDS))
            for each in (chosen[index % len(chosen)] for index in range(count))
        ]
        ranked = sorted(control.run(tasks), key=lambda each: each.standing)
        best = min([best, *ranked], key=lambda each: each.score)
        control.progress((number + 1) / len(rounds), best.score >> SCORE_SHIFT if best.best else UNFINISHED)
        if control.stopped:
            break
    return ranked[0]._replace(score=best.score, best=best.best)
