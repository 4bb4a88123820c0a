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
from stabenc.build.states.few_faults.penalty_walk import PenaltyTemperatures, walk_with_penalty
from stabenc.build.states.few_faults.walk_state import GATES, MALIGNANT, PARTS_OF_A_GATE, TIME_COST, new_walk_state
from stabenc.build.states.goals import GateList, as_gate_list, as_network, even_above, timing_of
from stabenc.build.states.network import Goal
from stabenc.build.states.population import with_checks_added
from stabenc.gf2.bits import X, Z

LAYERS_OF_CHECKS = 2
LARGEST_CODE = 40  # Qubits. Past this, the outcomes of two blocks leave too few bits of a signature for their checks.

_ROUNDS = [(4, 4), (2, 2), (2, 1), (2, 1)]  # How many walks each has, and how many of the best they go on from.
_STAGES = 12  # Of a round. Prices change between them.
_SPARE_GATES, _SPARE_ANCILLAS = 16, 10
# In gates, at the start and at the end.
_TEMPERATURES = (0.5, 0.2)
_OVERRUN_PRICES = (0.1, 0.6)
_RISE, _MOST_SURCHARGE = 1.25, 12.0  # Of every price but that of gates, while a walk stays too deep.
_FREE_SHARE = 0.1  # Of the search, before any surcharge.
_HOTTEST = 1.2
# Some codes mend malignant sets as easily as they make them, and others never do. So each walk finds its own price.
_FIRST_MALIGNANT_PRICE, _LEAST_MALIGNANT_PRICE, _CHEAPER, _DEARER = 200.0, 20.0, 1.25, 1.5
_PATIENCE = 2  # Stages with malignant sets, before a walk goes back to where it had none.
# Until a walk first has no malignant sets. It needs spare gates for that.
_MENDING = PenaltyTemperatures(temperature=1.0, malignant_price=1000.0)


class _BlockWalker(NamedTuple):
    """One walk from four blocks, with the prices that it has found for itself."""

    current: GateList
    last_tolerant: GateList | None = None  # Its latest circuit with no malignant sets.
    stages_away: int = 0
    malignant_price: float = _FIRST_MALIGNANT_PRICE
    surcharge: float = 1.0
    cost: float = math.inf  # Its size in gates, with what that pays for being too deep.


def checked_by(block: GateList, other: GateList, n: int, letter: int) -> GateList:
    """Returns both blocks, with errors of this letter copied qubit by qubit onto the other, which is measured."""
    offset, basis = len(block.starts), letter ^ X ^ Z
    copies = [(qubit, offset + qubit, basis, letter) for qubit in range(n)]
    return GateList(
        moves=np.vstack([block.moves, other.moves + [offset, offset, 0, 0], copies]),
        starts=block.starts + other.starts,
        measured=block.measured + [basis] * n + other.measured,
        sites=block.sites + other.sites,
    )


def four_blocks(bare: Sequence[GateList], n: int, first_letter: int) -> GateList:
    """Returns two pairs checked for errors of one letter, and then one pair by the other for the second letter."""
    kept, spent = (checked_by(bare[index], bare[index + 1], n, first_letter) for index in (0, 2))
    return checked_by(kept, spent, n, first_letter ^ X ^ Z)


def _between(ends: tuple[float, float], done: float) -> float:
    return ends[0] + (ends[1] - ends[0]) * done


def _temperatures(walker: _BlockWalker, done: float) -> PenaltyTemperatures:
    if walker.last_tolerant is None:
        return _MENDING
    temperature = min(_between(_TEMPERATURES, done) * math.sqrt(walker.surcharge), _HOTTEST)
    return PenaltyTemperatures(temperature, walker.malignant_price * walker.surcharge)


def _with_last_tolerant(walker: _BlockWalker, last_tolerant: GateList, goal: Goal, done: float) -> _BlockWalker:
    is_pressed = done > _FREE_SHARE and timing_of(last_tolerant, goal.n)[0] > goal.most_depth
    surcharge = walker.surcharge * (_RISE if is_pressed else 1 / _RISE)
    return walker._replace(last_tolerant=last_tolerant, surcharge=min(max(surcharge, 1.0), _MOST_SURCHARGE))


def _after_malignant_stage(walker: _BlockWalker, last_tolerant: GateList) -> _BlockWalker:
    """Raises the price of malignant sets, and in time goes back to the last tolerant circuit."""
    walker = walker._replace(stages_away=walker.stages_away + 1, malignant_price=walker.malignant_price * _DEARER)
    return walker._replace(current=last_tolerant, stages_away=0) if walker.stages_away == _PATIENCE else walker


def _stage(walker: _BlockWalker, goal: Goal, done: float, work: int, seed: int, control: Control) -> _BlockWalker:
    """Returns the walker after some work, when so much of the search is done."""
    goal = goal._replace(
        qubits=even_above(len(walker.current.starts) + _SPARE_ANCILLAS),
        overrun_price=_between(_OVERRUN_PRICES, done) * walker.surcharge,
    )
    current = as_network(walker.current, goal, len(walker.current.moves) + _SPARE_GATES)
    best, walk = current.copy(), new_walk_state(current, goal, seed)
    has_best = walk_with_penalty(current, best, goal, walk, _temperatures(walker, done), work, control.flag)
    walker = walker._replace(current=as_gate_list(current, goal))
    gates, malignant, time_cost = walk.status[[GATES, MALIGNANT, TIME_COST]].tolist()
    if has_best:
        overrun = time_cost / PARTS_OF_A_GATE / goal.overrun_price
        walker = _with_last_tolerant(walker, as_gate_list(best, goal), goal, done)
        walker = walker._replace(cost=gates + _OVERRUN_PRICES[1] * overrun)
    if not malignant:
        price = max(walker.malignant_price / _CHEAPER, _LEAST_MALIGNANT_PRICE)
        return walker._replace(stages_away=0, malignant_price=price)
    if walker.last_tolerant is None:
        hasty = goal._replace(is_hasty=True)
        return walker._replace(current=with_checks_added(walker.current, hasty, work, seed, control))
    return _after_malignant_stage(walker, walker.last_tolerant)


def _round(
    walker: _BlockWalker, goal: Goal, number: int, work: int, seed: int, control: Control
) -> tuple[_BlockWalker, list[GateList]]:
    met: list[GateList] = []
    for stage in range(_STAGES):
        done = (number + (stage + 1) / _STAGES) / len(_ROUNDS)
        walker = _stage(walker, goal, done, work // _STAGES, seed + stage, control)
        if walker.last_tolerant is not None:
            met.append(walker.last_tolerant)
    return walker, met


def search_from_four_blocks(
    bare: Sequence[GateList], goal: Goal, depth: int, work: int, seed: int, control: Control
) -> list[GateList]:
    """Returns the tolerant circuits that walks from these bare ones meet. Some may be too deep."""
    draw = random.Random(seed).random
    goal = goal._replace(has_parities=True, most_depth=depth)
    walkers = [
        _BlockWalker(four_blocks([bare[int(draw() * len(bare))] for _ in range(4)], goal.n, (Z, X)[index % 2]))
        for index in range(_ROUNDS[0][0])
    ]
    met: list[GateList] = []
    share = work // sum(count for count, _ in _ROUNDS)
    for number, (count, leaders) in enumerate(_ROUNDS):
        tasks = [
            partial(_round, walkers[index % leaders], goal, number, share, next_seed(draw), control)
            for index in range(count)
        ]
        results = control.run(tasks)
        walkers = sorted((walker for walker, _ in results), key=lambda walker: walker.cost)
        met += [gate_list for _, found in results for gate_list in found]
        control.progress((number + 1) / len(_ROUNDS), len(walkers[0].current.moves))
        if control.stopped:
            break
    return met
