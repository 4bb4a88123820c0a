"""Rounds of walks give tolerant circuits in the aim's order, whatever the number of cores."""

import random

import pytest

from stabenc.build.search.control import Control
from stabenc.build.states.aims import Objective
from stabenc.build.states.few_faults.blocks import checked_by
from stabenc.build.states.goals import goal_for
from stabenc.build.states.population import has_no_malignant_sets, random_neighbour, search, with_checks_added
from stabenc.gf2.bits import X
from tests.build.states.oracles import as_lists, depth_of, prepares, random_ancillas, tolerates
from tests.build.states.samples import chain, random_state, tolerant_cat
from tests.faults.cats import cat

pytestmark = pytest.mark.slow

CAT, WORK = cat(8), 2 * 10**6


@pytest.fixture
def goal():
    return goal_for(CAT, CAT, 2, 20)


@pytest.mark.parametrize("is_brief", [False, True])
def test_the_usable_circuits_are_tolerant_and_in_order(goal, is_brief):
    reports = []
    control = Control(1, None, None, lambda share, gates: reports.append((share, gates)))
    found = search([chain(8)], goal, WORK, 0, control, is_brief=is_brief)
    assert found.is_tolerant and found.best is found.usable[0]
    assert all(prepares(each, CAT) and tolerates(each, CAT, 2) for each in [found.current, *found.usable])
    sizes = [(len(each.moves), depth_of(each), len(each.starts)) for each in found.usable]
    assert sizes == sorted(set(sizes))
    shares, gates = map(list, zip(*reports, strict=True))
    assert shares == sorted(set(shares)) and gates == sorted(gates, reverse=True)
    assert reports[-1] == (1, len(found.best.moves))


def test_a_seed_fixes_the_result_whatever_the_cores(goal):
    one, two, other = (
        as_lists(search([chain(8)], goal, WORK // 2, seed, Control(workers, None, None, None), is_brief=False).best)
        for seed, workers in [(0, 1), (0, 2), (1, 1)]
    )
    assert one == two != other


def test_with_no_work_nothing_is_usable(goal, control):
    found = search([chain(8)], goal, 0, 0, control, is_brief=True)
    assert found.best is None and not found.is_tolerant and as_lists(found.current) == as_lists(chain(8))


def test_a_limit_on_depth_is_met_or_else_the_shallowest_comes_first(control):
    goal = goal_for(CAT, CAT, 1, 20)
    met, missed = (
        search([chain(8)], goal, WORK, 0, control, is_brief=False, aim=Objective(max_depth=most)) for most in (5, 2)
    )
    depths = list(map(depth_of, missed.usable))
    assert depth_of(met.best) <= 5 and depths == sorted(depths) and depths[0] > 2
    assert tolerates(met.best, CAT, 1) and tolerates(missed.best, CAT, 1)


@pytest.mark.parametrize("kind, n, faults", [("CSS", 12, 1), ("CSS", 14, 2), ("not CSS", 7, 1), ("not CSS", 7, 2)])
def test_while_checks_are_added_there_are_malignant_sets_just_until_the_circuit_is_tolerant(kind, n, faults, control):
    state, gate_list = random_state(random.Random(0), kind, n, gates=4 * n)
    goal, verdicts = goal_for(state, state, faults, 60)._replace(is_hasty=True), []
    for seed in range(30):
        verdicts.append(tolerates(gate_list, state, faults))
        assert prepares(gate_list, state) and has_no_malignant_sets(gate_list, goal, control) == verdicts[-1]
        if verdicts[-1]:
            break
        gate_list = with_checks_added(gate_list, goal, 10**4 << seed // 2, seed, control)
    assert not verdicts[0] and verdicts[-1]


def test_a_neighbour_is_another_tolerant_circuit(goal, control):
    start = tolerant_cat(8, 2)
    neighbour = random_neighbour(start, goal, 10**5, 0, control)
    assert as_lists(neighbour) != as_lists(start) and prepares(neighbour, CAT) and tolerates(neighbour, CAT, 2)


def test_also_of_one_with_random_outcomes(control):
    start = checked_by(chain(8), chain(8), 8, X)
    assert random_ancillas(start, 8) and tolerates(start, CAT, 1)
    neighbour = random_neighbour(start, goal_for(CAT, CAT, 1, 20), 10**5, 0, control)
    assert len(neighbour.moves) < len(start.moves)
    assert prepares(neighbour, CAT, parities=True) and tolerates(neighbour, CAT, 1)
