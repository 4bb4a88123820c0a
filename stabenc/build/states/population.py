"""Many walks side by side, in rounds, of which the most promising go on."""

import random
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from stabenc.build.search.control import Control
from stabenc.build.search.seeds import next_walk_seed
from stabenc.build.states.aims import FEWEST_GATES, Objective
from stabenc.build.states.few_faults.ruin_recreate import ruin_and_recreate
from stabenc.build.states.few_faults.walk_state import UNFINISHED, new_walk_state
from stabenc.build.states.goals import GateList, as_gate_list, as_network, even_above
from stabenc.build.states.network import Goal
from stabenc.build.states.parities import has_random_outcomes

# For each round, how many searches there are and how many of the best so far they start from. These are fixed, so
# that the result does not depend on the machine.
_ROUNDS = [(12, 12), (8, 8), (6, 6), (4, 4), (4, 3), (4, 2), (2, 2), (2, 2), (2, 1), (2, 1)]
_SHORT_ROUNDS = [(2, 2), (2, 1)]
_MOST_EXTRA_ROUNDS = 3  # Like the last, while no circuit is shallow enough.


class WalkResult(NamedTuple):
    """The circuits that are `usable`, best first, and the `current` one to search on from, with its cost."""

    usable: list[GateList]
    cost: int
    current: GateList

    @property
    def best(self) -> GateList | None:
        return self.usable[0] if self.usable else None

    @property
    def is_tolerant(self) -> bool:
        """Whether `current` has no malignant sets. On a device it may have far gates, as `best` never does."""
        return self.cost < UNFINISHED


def _room_for(gates: int, goal: Goal, *, is_tolerant: bool) -> int:
    """Returns the most gates that a search may reach. It needs many more while it has checks or relays to add."""
    if is_tolerant and not len(goal.distance):
        return gates * 5 // 4 + 24
    return gates * (2 + 2 * goal.faults) + 100


def _run(start: GateList, goal: Goal, control: Control, *, is_tolerant: bool, work: int, seed: int) -> WalkResult:
    gates = len(start.moves)
    room = _room_for(gates, goal, is_tolerant=is_tolerant)
    more_ancillas = (room - gates) // 2
    goal = goal._replace(qubits=min(goal.qubits, even_above(len(start.starts) + more_ancillas)))
    current = as_network(start, goal, room)
    best = current.copy()
    score, cost = ruin_and_recreate(current, best, goal, new_walk_state(current, goal, seed), work, control.flag)
    found = WalkResult([as_gate_list(best, goal)] if score < UNFINISHED else [], cost, as_gate_list(current, goal))
    is_only_too_deep = found.is_tolerant and not found.usable and not len(goal.distance)
    return found._replace(usable=[found.current]) if is_only_too_deep else found


def random_neighbour(start: GateList, goal: Goal, work: int, seed: int, control: Control) -> GateList:
    """Returns where a walk from a tolerant circuit ends, which is another of about its size."""
    goal = goal._replace(has_parities=has_random_outcomes(start, goal.n))
    return _run(start, goal, control, is_tolerant=True, work=work, seed=seed).current


def with_checks_added(start: GateList, goal: Goal, work: int, seed: int, control: Control) -> GateList:
    """Returns the circuit with fewer malignant sets, and with none if the work is enough."""
    return _run(start, goal, control, is_tolerant=False, work=work, seed=seed).current


def has_no_malignant_sets(gate_list: GateList, goal: Goal, control: Control) -> bool:
    """Returns whether the search's own count finds none, which is no proof."""
    return _run(gate_list, goal, control, is_tolerant=True, work=0, seed=0).is_tolerant


def search(
    starts: Sequence[GateList],
    goal: Goal,
    work: int,
    seed: int,
    control: Control,
    *,
    is_brief: bool,
    aim: Objective = FEWEST_GATES,
) -> WalkResult:
    """Runs rounds of walks from the starts, and returns the best result. Work is in units of about 15 ns.

    If no circuit is within the aim's depth, the shallowest counts as usable.
    """
    draw = random.Random(seed).random
    rounds = _SHORT_ROUNDS if is_brief else _ROUNDS
    ranked = [WalkResult([], 2 * UNFINISHED, start) for start in starts]
    goal = aim.first_goal(goal, min(len(start.moves) for start in starts))
    usable: list[GateList] = []
    for number, (count, leaders) in enumerate(rounds + rounds[-1:] * _MOST_EXTRA_ROUNDS):
        if number >= len(rounds) and (not usable or aim.admits(usable[0], goal.n)):
            break
        # While few have no malignant sets, each is needed, and none of the others is worth going on with.
        finished = [each for each in ranked if each.is_tolerant]
        chosen = (finished or ranked)[:leaders]
        share = work // (len(rounds) * count)
        tasks = [
            partial(
                _run, each.current, goal, control, is_tolerant=each.is_tolerant, work=share, seed=next_walk_seed(draw)
            )
            for each in (chosen[index % len(chosen)] for index in range(count))
        ]
        ranked = sorted(control.run(tasks), key=lambda each: each.cost)
        usable = aim.ranked([*usable, *(gate_list for each in ranked for gate_list in each.usable)], goal.n)
        done = min(1.0, (number + 1) / len(rounds))
        control.progress(done, len(usable[0].moves) if usable else UNFINISHED)
        if control.stopped:
            break
        goal = aim.next_goal(goal, ranked[0].current, usable[0] if usable else None, done, len(_ROUNDS) // len(rounds))
    return ranked[0]._replace(usable=usable)
