"""The effort goes to the gauge whose quick search is best, and the faults decide which search runs."""

import pytest

from stabenc.build.encoders.encode import paper_encoder
from stabenc.build.search.control import Control
from stabenc.build.states import planning, state_search
from stabenc.build.states.aims import FEWEST_GATES
from stabenc.build.states.few_faults.malignant_sets import MOST_FAULTS
from stabenc.build.states.goals import goal_for
from stabenc.build.states.state_search import StateCircuits, StateSearch
from tests.build.states.oracles import prepares, tolerates
from tests.build.states.samples import chain
from tests.faults.cats import cat
from tests.oracles import encodes

CAT = cat(4)


def search_for(faults):
    goal = goal_for(CAT, CAT, min(faults, MOST_FAULTS), 20)
    return StateSearch(CAT, CAT, paper_encoder(CAT, "packed", "zero"), goal, faults, FEWEST_GATES, 0)


@pytest.fixture
def best_of(monkeypatch):
    """Each gauge is a name, and each of its searches finds the gates that a table gives, or no circuit."""

    def run(gauges, effort, gates, *, is_stopped=False):
        ran, shares = [], []

        def scripted(_, gauge, effort, control):
            ran.append((gauge, effort))
            control.progress(0.0, 0)
            control.progress(1.0, 0)
            size = gates[gauge, effort]
            return StateCircuits((gauge, effort), [], [] if size is None else [chain(size + 1)])

        monkeypatch.setattr(StateSearch, "_from", scripted)
        control = Control(1, None, None, lambda share, _: shares.append(round(share, 9)))
        control.flag[0] = is_stopped
        chosen = search_for(1).best_of(list(gauges), effort, control).unprotected
        assert shares == sorted(shares) and (is_stopped or shares[-1] == 1)
        return chosen, ran

    return run


QUICK = {("a", "quick"): None, ("b", "quick"): 9, ("c", "quick"): 7, ("d", "quick"): 8}


def test_a_single_gauge_gets_the_effort_at_once(best_of):
    assert best_of("a", "max", {("a", "max"): 5}) == (("a", "max"), [("a", "max")])


def test_at_quick_effort_each_gauge_is_searched_once(best_of):
    assert best_of("abcd", "quick", QUICK) == (("c", "quick"), list(QUICK))


@pytest.mark.parametrize("gates, effort", [(6, "default"), (8, "quick"), (None, "quick")])
def test_the_best_gauge_gets_the_effort_and_the_better_of_its_results_is_kept(best_of, gates, effort):
    table = QUICK | {("c", "default"): gates}
    assert best_of("abcd", "default", table) == (("c", effort), list(table))


def test_a_stopped_search_tries_only_the_first_gauge(best_of):
    assert best_of("bcd", "default", QUICK, is_stopped=True) == (("b", "quick"), [("b", "quick")])


@pytest.mark.slow
@pytest.mark.parametrize("faults, unused", [(MOST_FAULTS, "for_many_faults"), (MOST_FAULTS + 1, "for_few_faults")])
def test_either_search_gives_tolerant_circuits_beside_the_unprotected_one(faults, unused, control, monkeypatch):
    monkeypatch.delattr(state_search, unused)
    monkeypatch.setattr(planning, "work_for", lambda *_: 10**6)
    unprotected, starts, usable = search_for(faults).best_of([CAT], "quick", control)
    encoder = unprotected.encoder(CAT, "zero")
    assert encodes(CAT, encoder.circuit, []) and encoder.counts.two_qubit == min(len(each.moves) for each in starts)
    assert all(prepares(each, CAT) and not each.measured for each in starts)
    assert usable and all(prepares(each, CAT) and tolerates(each, CAT, faults) for each in usable)
