"""Each effort includes those before it, and each aim gets the searches that it needs."""

import pytest

from stabenc.build.encoders.efforts import EFFORTS
from stabenc.build.search.control import Control
from stabenc.build.states import planning
from stabenc.build.states.aims import FEWEST_GATES, Objective
from stabenc.build.states.few_faults.malignant_sets import MOST_FAULTS
from stabenc.build.states.goals import goal_for
from stabenc.build.states.planning import best_gate_lists, for_few_faults, work_for
from stabenc.build.states.population import WalkResult
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import depth_of, prepares, tolerates
from tests.build.states.samples import chain, listed
from tests.faults.cats import cat

CAT = cat(8)
TREE = listed([(a, a + step, Z, X) for step in (4, 2, 1) for a in range(0, 8, 2 * step)], chain(8).starts)


def test_work_grows_with_the_effort_the_faults_and_the_smallest_start_up_to_a_ceiling():
    by_effort = [work_for([chain(6)], 1, effort) for effort in EFFORTS]
    by_faults = [work_for([chain(6)], faults, "default") for faults in range(1, MOST_FAULTS + 1)]
    by_size = [work_for([chain(n)], 1, "default") for n in (1, 6, 12, 500)]
    assert all(works[0] > 0 and works == sorted(set(works)) for works in (by_effort, by_faults, by_size))
    assert work_for([chain(1000)], 1, "default") == by_size[-1]
    assert work_for([chain(12), chain(6)], 0, "default") == by_size[1]


@pytest.fixture
def little_work(monkeypatch):
    """A small share of the usual, which is enough for a cat state."""
    monkeypatch.setattr(planning, "work_for", lambda *arguments: min(work_for(*arguments), 5 * 10**5))


@pytest.mark.slow
@pytest.mark.usefixtures("little_work")
def test_more_effort_is_never_worse_and_progress_only_rises():
    goal, ranks = goal_for(CAT, CAT, 3, 20), []
    for effort in EFFORTS:
        shares = []
        control = Control(1, None, None, lambda share, _, shares=shares: shares.append(share))
        best = best_gate_lists([chain(8)], goal, effort, 0, control, FEWEST_GATES)[0]
        assert prepares(best, CAT) and tolerates(best, CAT, 3)
        assert shares == sorted(shares) and shares[-1] == pytest.approx(1)
        ranks.append((len(best.moves), depth_of(best)))
    assert ranks == sorted(ranks, reverse=True)


def test_what_a_lesser_effort_found_is_kept(control, monkeypatch):
    found = iter([TREE, chain(8), chain(8)])
    monkeypatch.setattr(planning, "search", lambda *_, **__: WalkResult([next(found)], 0, TREE))
    usable = best_gate_lists([chain(8)], goal_for(CAT, CAT, 0, 0), "max", 0, control)
    assert list(map(depth_of, usable)) == [3, 7] and next(found, None) is None


@pytest.mark.slow
def test_a_search_goes_past_its_work_for_a_first_circuit(control, monkeypatch):
    monkeypatch.setattr(planning, "work_for", lambda *_: 10**5)
    goal = goal_for(CAT, CAT, 3, 20)
    assert tolerates(best_gate_lists([chain(8)], goal, "quick", 0, control)[0], CAT, 3)
    monkeypatch.setattr(planning, "_MOST_RETRIES", 0)
    assert best_gate_lists([chain(8)], goal, "quick", 0, control) == []


@pytest.mark.slow
@pytest.mark.usefixtures("little_work")
def test_shallow_starts_are_made_only_for_an_aim_that_the_first_search_misses(control):
    goal, asked = goal_for(CAT, CAT, 2, 100), []

    def best_for(aim):
        def shallow_moves():
            asked.append(aim)
            return [TREE.moves]

        return for_few_faults([chain(8)], shallow_moves, goal, aim, "quick", 0, control)[0]

    aims = [FEWEST_GATES, Objective(max_depth=50), Objective("depth"), Objective(max_depth=1)]
    smallest, roomy, shallowest, too_deep = found = list(map(best_for, aims))
    assert asked == aims[2:]
    assert all(prepares(each, CAT, parities=True) and tolerates(each, CAT, 2) for each in found)
    assert max(depth_of(shallowest), depth_of(too_deep)) <= depth_of(smallest) and depth_of(roomy) <= 50
    assert depth_of(shallowest) <= depth_of(TREE) + 2
