"""The shallowest states of CSS codes: four copies of the state check each other, as Steane's do, and are then shrunk.

The checks add only two layers to a circuit that has none. A walk takes away what is not needed, which is most of it.
"""

import math
import random
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from stabenc.build.search.control import Control
from stabenc.build.search.seeds import next_seed
from stabenc.build.states.few_faults.penalty_walk import PenaltyTemperatures, roam
from stabenc.build.states.few_faults.walk_state import GATES, LATENESS, PARTS_OF_A_GATE, VIOLATIONS, new_workshop
from stabenc.build.states.goals import Blueprint, as_blueprint, as_network, even_above, timing_of
from stabenc.build.states.network import Goal
from stabenc.build.states.population import with_checks_added
from stabenc.gf2.bits import X, Z

LAYERS_OF_CHECKS = 2
LARGEST_CODE = 40  # Qubits. Past this, the outcomes of two blocks leave too few bits of a key for their checks.

_ROUNDS = [(4, 4), (2, 2), (2, 1), (2, 1)]  # How many walks each has, and how many of the best they go on from.
_STAGES = 12  # Of a round. Prices change between them.
_SPARE_GATES, _SPARE_ANCILLAS = 16, 10
# In gates, at the start and at the end.
_TEMPERATURES = (0.5, 0.2)
_OVERRUN_PRICES = (0.1, 0.6)
_RISE, _MOST_SURCHARGE = 1.25, 12.0  # Of every price but that of gates, while a walk stays too deep.
_FREE_SHARE = 0.1  # Of the search, before any surcharge.
_HOTTEST = 1.2
# Some codes mend violations as easily as they make them, and others never do. So each walk finds its own price.
_FIRST_VIOLATION_PRICE, _LEAST_VIOLATION_PRICE, _CHEAPER, _DEARER = 200.0, 20.0, 1.25, 1.5
_PATIENCE = 2  # Stages with violations, before a walk goes back to where it had none.
_MENDING = PenaltyTemperatures(
    temperature=1.0, violation_price=1000.0
)  # Until it first has none. It needs spare gates for that.


class _BlockWalker(NamedTuple):
    home: Blueprint
    refuge: Blueprint | None = None  # Its latest circuit with no violations.
    stages_away: int = 0
    violation_price: float = _FIRST_VIOLATION_PRICE
    surcharge: float = 1.0
    standing: float = math.inf  # Its size in gates, with what that pays for being too deep.


def checked_by(block: Blueprint, other: Blueprint, n: int, letter: int) -> Blueprint:
    """Errors of this letter are copied onto the other block, qubit by qubit, and that is then measured."""
    offset, basis = len(block.starts), letter ^ X ^ Z
    copies = [(qubit, offset + qubit, basis, letter) for qubit in range(n)]
    return Blueprint(
        moves=np.vstack([block.moves, other.moves + [offset, offset, 0, 0], copies]),
        starts=block.starts + other.starts,
        measured=block.measured + [basis] * n + other.measured,
        sites=block.sites + other.sites,
    )


def four_blocks(bare: Sequence[Blueprint], n: int, first_letter: int) -> Blueprint:
    """Two pairs are checked for errors of one letter, and then one pair by the other for the second letter."""
    kept, spent = (checked_by(bare[index], bare[index + 1], n, first_letter) for index in (0, 2))
    return checked_by(kept, spent, n, first_letter ^ X ^ Z)


def _between(ends: tuple[float, float], done: float) -> float:
    return ends[0] + (ends[1] - ends[0]) * done


def _climate(walker: _BlockWalker, done: float) -> PenaltyTemperatures:
    if walker.refuge is None:
        return _MENDING
    temperature = min(_between(_TEMPERATURES, done) * math.sqrt(walker.surcharge), _HOTTEST)
    return PenaltyTemperatures(temperature, walker.violation_price * walker.surcharge)


def _with_refuge(walker: _BlockWalker, refuge: Blueprint, goal: Goal, done: float) -> _BlockWalker:
    is_pressed = done > _FREE_SHARE and timing_of(refuge, goal.n)[0] > goal.most_depth
    surcharge = walker.surcharge * (_RISE if is_pressed else 1 / _RISE)
    return walker._replace(refuge=refuge, surcharge=min(max(surcharge, 1.0), _MOST_SURCHARGE))


def _called_back(walker: _BlockWalker, refuge: Blueprint) -> _BlockWalker:
    """For one that has ended a stage with violations."""
    walker = walker._replace(stages_away=walker.stages_away + 1, violation_price=walker.violation_price * _DEARER)
    return walker._replace(home=refuge, stages_away=0) if walker.stages_away == _PATIENCE else walker


def _stage(walker: _BlockWalker, goal: Goal, done: float, work: int, seed: int, control: Control) -> _BlockWalker:
    """The walker after some work, when so much of the search is done."""
    goal = goal._replace(
        qubits=even_above(len(walker.home.starts) + _SPARE_ANCILLAS),
        overrun_price=_between(_OVERRUN_PRICES, done) * walker.surcharge,
    )
    home = as_network(walker.home, goal, len(walker.home.moves) + _SPARE_GATES)
    best, shop = home.copy(), new_workshop(home, goal, seed)
    has_best = roam(home, best, goal, shop, _climate(walker, done), work, control.flag)
    walker = walker._replace(home=as_blueprint(home, goal))
    gates, violations, lateness = shop.status[[GATES, VIOLATIONS, LATENESS]].tolist()
    if has_best:
        overrun = lateness / PARTS_OF_A_GATE / goal.overrun_price
        walker = _with_refuge(walker, as_blueprint(best, goal), goal, done)
        walker = walker._replace(standing=gates + _OVERRUN_PRICES[1] * overrun)
    if not violations:
        price = max(walker.violation_price / _CHEAPER, _LEAST_VIOLATION_PRICE)
        return walker._replace(stages_away=0, violation_price=price)
    if walker.refuge is None:
        return walker._replace(home=with_checks_added(walker.home, goal._replace(is_hasty=True), work, seed, control))
    return _called_back(walker, walker.refuge)


def _round(
    walker: _BlockWalker, goal: Goal, number: int, work: int, seed: int, control: Control
) -> tuple[_BlockWalker, list[Blueprint]]:
    met: list[Blueprint] = []
    for stage in range(_STAGES):
        done = (number + (stage + 1) / _STAGES) / len(_ROUNDS)
        walker = _stage(walker, goal, done, work // _STAGES, seed + stage, control)
        if walker.refuge is not None:
            met.append(walker.refuge)
    return walker, met


def shrunk(
    bare: Sequence[Blueprint], goal: Goal, depth: int, work: int, seed: int, control: Control
) -> list[Blueprint]:
    """Circuits with no violations, from these with no checks. Those that are met on the way may be too deep."""
    draw = random.Random(seed).random
    goal = goal._replace(has_parities=True, most_depth=depth)
    walkers = [
        _BlockWalker(four_blocks([bare[int(draw() * len(bare))] for _ in range(4)], goal.n, (Z, X)[index % 2]))
        for index in range(_ROUNDS[0][0])
    ]
    met: list[Blueprint] = []
    share = work // sum(count for count, _ in _ROUNDS)
    for number, (count, leaders) in enumerate(_ROUNDS):
        tasks = [
            partial(_round, walkers[index % leaders], goal, number, share, next_seed(draw), control)
            for index in range(count)
        ]
        results = control.run(tasks)
        walkers = sorted((walker for walker, _ in results), key=lambda walker: walker.standing)
        met += [blueprint for _, found in results for blueprint in found]
        control.progress((number + 1) / len(_ROUNDS), len(walkers[0].home.moves))
        if control.stopped:
            break
    return met
