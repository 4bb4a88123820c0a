"""Choosing by logical error. The walks are real, and the sampling is replaced by rates that each test sets."""

from types import SimpleNamespace

import pytest
import stim

from stabenc.build.states import evolution
from stabenc.build.states.aims import Objective
from stabenc.build.states.goals import goal_for, timing_of
from tests.build.states.oracles import depth_of, prepares, tolerates
from tests.build.states.samples import chain, with_check
from tests.faults.cats import cat

pytestmark = pytest.mark.slow

CAT = cat(6)
SMALL = with_check(chain(6), stim.PauliString("Z0*Z5"))
ERROR = Objective("error", idle=0.0)


@pytest.fixture
def chosen(monkeypatch, control):
    """Given a gate list's chances of failing and of being discarded. Returns the choice, and all that were sampled."""

    def run(usable, chances, aim=ERROR, work=10**7, generations=2):
        sampled = []

        def sample(gate_list, *_):
            sampled.append(gate_list)
            return chances(gate_list)

        monkeypatch.setattr(evolution, "corrector_for", lambda _: SimpleNamespace(method="lookup"))
        monkeypatch.setattr(evolution, "sampling_task_for", lambda gate_list, *_: gate_list)
        monkeypatch.setattr(evolution, "chances", sample)
        options = {"work": work, "generations": generations, "seed": 0, "control": control}
        return evolution.least_error(usable, as_built, goal_for(CAT, CAT, 1, 20), aim, **options), sampled

    return run


def as_built(gate_list):
    return SimpleNamespace(_chunk=gate_list)


def waiting(gate_list):
    return timing_of(gate_list, 6)[1]


def test_the_choice_is_tolerant_and_fails_least_of_all_that_were_sampled(chosen):
    best, sampled = chosen([SMALL], lambda each: (1 + waiting(each), 0.1))
    assert waiting(best) == min(map(waiting, sampled)) < waiting(SMALL)
    assert prepares(best, CAT) and tolerates(best, CAT, 1)


@pytest.mark.parametrize("failure, wins", [(0.99, False), (0.97, True)])
def test_one_percent_more_discards_must_buy_two_percent_fewer_failures(chosen, failure, wins):
    other = with_check(SMALL, stim.PauliString("Z1*Z4"))
    best, _ = chosen([SMALL, other], lambda each: (failure, 0.101) if each.measured[1:] else (1.0, 0.1), work=0)
    assert len(best.measured) == 1 + wins


def test_checks_cannot_be_added_without_end(chosen):
    usable = [SMALL]
    for pair in ("Z1*Z4", "Z2*Z3", "Z0*Z3"):
        usable.append(with_check(usable[-1], stim.PauliString(pair)))
    best, _ = chosen(usable, lambda each: (1 / len(each.moves), 0.1), work=0)
    assert len(best.moves) == len(SMALL.moves) + 2


def test_no_circuit_past_the_limit_on_depth_is_sampled(chosen):
    deeper = with_check(SMALL, stim.PauliString("Z5*Z4"))
    aim = ERROR._replace(max_depth=depth_of(SMALL))
    _, sampled = chosen([SMALL, deeper], lambda each: (1 / depth_of(each), 0.1), aim)
    assert max(map(depth_of, sampled)) == depth_of(SMALL) < depth_of(deeper)


def test_a_stopped_search_keeps_the_first(chosen, control):
    control.flag[0] = 1
    assert chosen([SMALL], lambda each: (float(each is SMALL), 0.1))[0] is SMALL
