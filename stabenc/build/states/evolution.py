"""Choosing among circuits of one size by their logical error, which can differ between them by a factor of two."""

import random
from collections.abc import Callable
from functools import partial

from stabenc.build.search.control import Control
from stabenc.build.search.seeds import next_walk_seed
from stabenc.build.states.aims import Objective
from stabenc.build.states.goals import GateList
from stabenc.build.states.network import Goal
from stabenc.build.states.population import random_neighbour
from stabenc.build.states.preparation import Preparation
from stabenc.experiments.estimating import USUAL_RATE, corrector_for
from stabenc.experiments.fault_sampling import chances
from stabenc.experiments.sampling_tasks import sampling_task_for

GENERATIONS = {"quick": 1, "default": 4, "max": 12}
_CHILDREN = 16
_SHARE_FOR_A_CHILD = 0.002  # Of the work of a default search.
_MOST_GROWTH = 2  # In gates. More checks always lower the error, at the cost of the runs that are kept.
_SAMPLING_ROUNDS = [(60_000, 6), (300_000, 3), (1_200_000, 3)]  # The runs that each gets, and how many then go on.
_RUNS_SAVED_FOR_BPOSD = 100  # It is so many times slower.


def least_error(
    usable: list[GateList],
    assembled: Callable[[GateList], Preparation],
    goal: Goal,
    aim: Objective,
    *,
    work: int,
    generations: int,
    seed: int,
    control: Control,
) -> GateList:
    """Returns the circuit with the least error, from `usable`, smallest first, and from short walks on the best."""
    correct, draw = corrector_for(assembled(usable[0])._chunk), random.Random(seed).random
    largest = aim.rank(usable[0], goal.n)[1] + _MOST_GROWTH
    fewer_runs = _RUNS_SAVED_FOR_BPOSD if correct.method == "bposd" else 1

    def cost_of(gate_list: GateList, runs: int) -> float:
        task = sampling_task_for(assembled(gate_list)._chunk, USUAL_RATE, "channel", aim.idle)
        failure, discard = chances(task, correct, goal.faults + 1, runs // fewer_runs, seed)
        return failure * (discard * discard or 1)  # To discard 1% more runs, a circuit must fail 2% less.

    parents, goal = usable, aim.last_goal(goal)
    for _ in range(generations):
        walks = [
            partial(
                random_neighbour,
                parents[index % len(parents)],
                goal,
                int(work * _SHARE_FOR_A_CHILD),
                next_walk_seed(draw),
                control,
            )
            for index in range(_CHILDREN)
        ]
        rivals = list({each.moves.tobytes(): each for each in parents + control.run(walks)}.values())
        rivals = [each for each in rivals if aim.admits(each, goal.n) and aim.rank(each, goal.n)[1] <= largest]
        for runs, survivors in _SAMPLING_ROUNDS:
            costs = control.run([partial(cost_of, each, runs) for each in rivals])
            if control.stopped:
                return parents[0]
            rivals = [rivals[index] for index in sorted(range(len(rivals)), key=costs.__getitem__)[:survivors]]
        parents = rivals
    return parents[0]
