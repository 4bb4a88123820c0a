"""The walk's guide to the logical error, against Stim's error model of the circuit that is handed out."""

import math
from itertools import combinations

import numpy as np
import pytest
import stim

import stabenc
from stabenc.build.states.goals import goal_for
from stabenc.devices import tolerant
from stabenc.devices.protection import walks
from stabenc.devices.protection.failure_probability import failure_table_for
from stabenc.experiments.perfect_round import perfect_measurement
from stabenc.gf2.bits import X


def test_a_flip_fails_with_the_chance_that_others_outvote_the_rest():
    code, rate = stabenc.named_code("repetition:5"), 1e-4
    fixed = [stim.PauliString("Z____")]
    goal = goal_for(code, stabenc.StabilizerCode(code.generators + fixed), 1, ancillas=0)
    failures = failure_table_for(code, fixed, goal, rate)
    table = dict(zip(failures.residuals.tolist(), failures.chances.tolist(), strict=True))
    one, two, three = np.bitwise_xor.accumulate(goal.residuals[:3, X]).tolist()
    assert failures.failing_weight == 3
    assert [table[one], table[two], table[three]] == pytest.approx([math.comb(4, 2) * rate**2, 3 * rate, 1], rel=0.01)


def split(error, checks):
    """Its chance, the checks that it breaks, and the stabilizers that it flips."""
    flipped = {target.val for target in error.targets_copy()}
    return (
        error.args_copy()[0],
        {each for each in flipped if each < checks},
        {each for each in flipped if each >= checks},
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["steane", "surface:3"])
def test_with_every_error_alike_it_is_the_chance_of_an_unseen_one(monkeypatch, name):
    costs, stage = [], walks._stage

    def recording(*arguments):
        walker = stage(*arguments)
        costs.append(walker.best_cost)
        return walker

    monkeypatch.setattr(walks, "_stage", recording)
    monkeypatch.setattr(
        tolerant, "failure_table_for", lambda code, _, goal, rate: failure_table_for(code, [], goal, rate)
    )
    code = stabenc.named_code(name)
    placed = stabenc.to_device(code, "willow_pink", state="zero", faults=1, effort="quick")
    unseen = seen = 0
    for letter in "XZ":
        seeing = [each for each in code.generators + placed.logical_z if not each.pauli_indices(letter)]
        model = (placed.noisy_stim_circuit() + perfect_measurement(seeing, [])).detector_error_model(
            approximate_disjoint_errors=True
        )
        errors = [split(each, len(placed.checks)) for each in model if each.type == "error"]
        unseen += sum(chance for chance, checks, _ in errors if not checks)
        unseen += sum(a[0] * b[0] for a, b in combinations(errors, 2) if a[1] and a[1] == b[1] and a[2] != b[2])
        seen += sum(chance for chance, checks, _ in errors if checks) / 2
    assert min(costs) == pytest.approx(unseen / 2 * math.exp(seen / 2), rel=0.15)
