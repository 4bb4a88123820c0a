"""The search for more faults than `malignant_sets` can count: a start that is tolerant by construction, then a walk."""

import random
from functools import partial

from stabenc.build.encoders.efforts import EFFORTS
from stabenc.build.search.control import Control
from stabenc.build.search.seeds import next_walk_seed
from stabenc.build.states.aims import Objective
from stabenc.build.states.goals import MOST_LIGHT_WEIGHT, GateList, goal_for, is_weighed_apart, timing_of
from stabenc.build.states.many_faults.bipartite import flagged_gate_list
from stabenc.build.states.many_faults.incremental_walk import Temperatures, walk_incrementally
from stabenc.build.states.network import Goal
from stabenc.codes.code import StabilizerCode

_WORK_PER_SQUARED_GATE, _MOST_WORK = 2 * 10**5, 6 * 10**10  # At default effort.
_SHARE_OF_WORK = {"quick": 0.04, "default": 1, "max": 6}
_FIRST_TEMPERATURE = {"quick": 0.22, "default": 0.3, "max": 0.33}  # A short walk cannot win back what heat adds.
_LAST_TEMPERATURE, _FROZEN = 0.14, 0.08
_CHECK_PRICE = 0.006
_WAITING_PRICE = 0.003  # Even where only gates count. It costs next to none, and cuts the depth several times over.
_WAITING_PRICE_FOR_DEPTH = 0.1
_ROUNDS = 40  # The last is frozen.


def for_many_faults(
    code: StabilizerCode,
    state: StabilizerCode,
    fixed: StabilizerCode,
    bare: list[GateList],
    faults: int,
    *,
    effort: str,
    seed: int,
    control: Control,
    aim: Objective,
) -> list[GateList]:
    """Returns circuits, best first, if the state is a product or is CSS. Each effort goes on from those before it.

    `fixed` is the state with any gauge fixed, in which the search starts.
    """
    if products := [each for each in bare if not len(each.moves)]:
        return products
    start = flagged_gate_list(fixed, faults, seed, control) if is_weighed_apart(code, state) else None
    if start is None:
        return []
    if faults > MOST_LIGHT_WEIGHT or control.stopped:
        return [start]
    goal, draw, usable = goal_for(code, state, faults, 0), random.Random(seed).random, [start]
    work = min(_WORK_PER_SQUARED_GATE * len(start.moves) ** 2, _MOST_WORK)
    levels = EFFORTS[: EFFORTS.index(effort) + 1]
    done, total = 0.0, sum(_SHARE_OF_WORK[level] for level in levels)
    for level in levels:
        current, share = usable[0], _SHARE_OF_WORK[level] / _ROUNDS
        for temperature in _temperatures(level):
            priced, temperatures = _priced(goal, aim, usable[0]), Temperatures(temperature, _CHECK_PRICE)
            walk = partial(
                walk_incrementally, current, priced, temperatures, int(work * share), next_walk_seed(draw), control.flag
            )
            (current,) = control.run([walk])
            usable, done = aim.ranked([*usable, current], goal.n), done + share
            control.progress(min(1.0, done / total), len(usable[0].moves))
            if control.stopped:
                return usable
    return usable


def _temperatures(effort: str) -> list[float]:
    first, falls = _FIRST_TEMPERATURE[effort], _ROUNDS - 2
    return [first + (_LAST_TEMPERATURE - first) * step / falls for step in range(falls + 1)] + [_FROZEN]


def _priced(goal: Goal, aim: Objective, best: GateList) -> Goal:
    """Returns the goal with the aim's prices for time. For depth, it asks for a layer less than the best has."""
    goal = aim.last_goal(goal)
    if aim.objective == "depth":
        return goal._replace(waiting_price=_WAITING_PRICE_FOR_DEPTH, most_depth=timing_of(best, goal.n)[0] - 1)
    if not aim.admits(best, goal.n):
        return goal._replace(waiting_price=_WAITING_PRICE_FOR_DEPTH)
    return goal._replace(waiting_price=_WAITING_PRICE) if aim.objective == "gates" else goal
