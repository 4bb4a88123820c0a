import math
import random
from itertools import pairwise

import pytest

from stabenc import StabencError
from stabenc.build.states.aims import FEWEST_GATES, OBJECTIVES, Objective, checked_aim
from stabenc.build.states.goals import goal_for
from stabenc.build.states.network import ANY_DEPTH
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import depth_of
from tests.build.states.samples import chain, listed, random_move
from tests.faults.cats import cat

N = 6
GOAL = goal_for(cat(N), cat(N), 1, 0)
CHAIN = chain(N)  # Five gates in five layers, in which qubits wait for ten in all.
SHALLOW = listed([(a, b, Z, X) for a, b in [(0, 1), (2, 3), (4, 5)] * 2], CHAIN.starts)  # Six in two, with no waiting.


def random_gate_lists(seed):
    rng = random.Random(seed)
    return [listed([random_move(rng, N, "CSS") for _ in range(rng.randint(3, 9))], [Z] * N) for _ in range(40)]


@pytest.mark.parametrize("seed", range(3))
def test_gates_and_depth_each_break_the_ties_of_the_other(seed):
    gate_lists = random_gate_lists(seed)
    sizes = {(len(each.moves), depth_of(each)) for each in gate_lists}
    by_gates, by_depth = (
        [(len(each.moves), depth_of(each)) for each in Objective(objective).ranked(gate_lists, N)]
        for objective in ("gates", "depth")
    )
    assert 1 < len(by_gates) < len(sizes)
    assert by_gates == sorted(sizes)[: len(by_gates)]
    assert by_depth == sorted(sizes, key=lambda size: size[::-1])[: len(by_gates)]


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("max_depth", [0, 2, 3, 4])
def test_circuits_that_are_too_deep_come_last_from_the_shallowest(objective, max_depth):
    aim, gate_lists = Objective(objective, max_depth), random_gate_lists(0)
    assert [aim.admits(each, N) for each in gate_lists] == [depth_of(each) <= max_depth for each in gate_lists]
    excess = [max(0, depth_of(each) - max_depth) for each in sorted(gate_lists, key=lambda each: aim.rank(each, N))]
    assert excess == sorted(excess)


@pytest.mark.parametrize("idle, best", [(0.0, CHAIN), (0.09, CHAIN), (0.11, SHALLOW)])
def test_for_error_waiting_is_traded_against_gates(idle, best):
    assert Objective("error", idle=idle).ranked([CHAIN, SHALLOW], N)[0] is best


def test_fewer_qubits_and_then_the_earlier_circuit_win_a_tie():
    wider, twin = listed(CHAIN.moves, [*CHAIN.starts, Z], [Z]), chain(N)
    assert list(map(id, FEWEST_GATES.ranked([wider, CHAIN, twin], N))) == [id(CHAIN), id(wider)]


def test_time_has_no_price_where_only_gates_count():
    first = FEWEST_GATES.first_goal(GOAL, 5)
    for goal in (first, FEWEST_GATES.next_goal(first, CHAIN, CHAIN, 0.5, 1)):
        assert (goal.most_depth, goal.waiting_price, goal.overrun_price) == (ANY_DEPTH, 0, 0)
    assert Objective(shuns_waiting=True).first_goal(GOAL, 5).waiting_price > 0


def test_the_price_of_waiting_rises_to_the_error_of_a_layer():
    aim = Objective("error", idle=0.5)
    first = aim.first_goal(GOAL, 5)
    prices = [aim.next_goal(first, CHAIN, None, tenth / 10, 1).waiting_price for tenth in range(11)]
    assert prices == sorted(prices) and 0 < first.waiting_price == prices[0] < prices[5] < prices[-1]
    assert prices[-1] == aim.last_goal(GOAL).waiting_price == pytest.approx(0.5)


def test_the_price_of_depth_rises_to_a_ceiling_only_while_the_leader_is_too_deep():
    aim = Objective(max_depth=3)
    goals = [aim.first_goal(GOAL, 5)]
    for _ in range(30):
        goals.append(aim.next_goal(goals[-1], CHAIN, None, 0.5, 1))
    ceiling = aim.last_goal(GOAL).overrun_price
    assert all(a.overrun_price < b.overrun_price or b.overrun_price == ceiling for a, b in pairwise(goals))
    assert goals[-1].overrun_price == ceiling > aim.next_goal(goals[-1], SHALLOW, SHALLOW, 0.5, 1).overrun_price
    assert aim.next_goal(goals[0], CHAIN, None, 0.5, 3).overrun_price == pytest.approx(goals[3].overrun_price)
    assert {goal.most_depth for goal in goals} == {3}


@pytest.mark.parametrize("objective", ["depth", "error"])
def test_each_round_asks_for_less_depth_than_the_best_has_until_the_last(objective):
    aim = Objective(objective)
    early, late = (aim.next_goal(aim.first_goal(GOAL, 5), CHAIN, CHAIN, done, 1) for done in (0.1, 1.0))
    assert early.most_depth < late.most_depth == depth_of(CHAIN)


@pytest.mark.parametrize(
    "arguments, message",
    [(("size", None, 0.1), "objective"), (("gates", -1, 0.1), "max_depth"), (("gates", None, math.nan), "idle")],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(StabencError, match=message):
        checked_aim(*arguments)
