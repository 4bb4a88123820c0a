"""Flags bound the spread of a fan-out: on fresh qubits, it then makes a cat state that tolerates the faults."""

import numpy as np
import pytest

from stabenc.build.search.powers import EXPONENTIAL
from stabenc.build.states.many_faults.flagging import _NOTHING, LEG, Fan, _arrange_flags, _excess, flagged_fan
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import prepares, tolerates
from tests.build.states.samples import listed
from tests.faults.cats import cat


def cat_from(fan):
    """The state and the gate list in which qubit 0 fans out."""
    n = 1 + fan.events.count(LEG) + len(fan.bearers)
    targets, ancillas, moves = iter(range(1, n)), {}, []
    for event in fan.events:
        is_opening = event != LEG and event not in ancillas
        moves.append((0, next(targets) if event == LEG else ancillas.setdefault(event, n + len(ancillas)), Z, X))
        if is_opening and event in fan.bearers:
            moves.append((ancillas[event], next(targets), Z, X))
    return cat(n), listed(moves, [X] + [Z] * (n - 1 + len(ancillas)), [Z] * len(ancillas))


@pytest.mark.slow
@pytest.mark.usefixtures("plain_python")
@pytest.mark.parametrize("faults, legs, chords", [(2, 7, 3), (3, 8, 4), (4, 10, 5)])
def test_a_layout_has_no_excess_just_when_its_circuit_is_tolerant(faults, legs, chords):
    """Random layouts seldom are, so each is a good one with two neighbours on the ring swapped."""
    good = np.array([*[LEG] * legs, *range(chords), *range(chords), *[_NOTHING] * chords])
    assert _arrange_flags(good, chords, faults, 10**7, np.zeros(1, np.int64), EXPONENTIAL)
    before, path = np.zeros((3, len(good) + 1), np.int64), np.zeros((4, faults + 2), np.int64)
    verdicts = set()
    for place in range(1, len(good) - chords - 1):
        layout = good.copy()
        layout[[place, place + 1]] = good[[place + 1, place]]
        excess, _ = _excess(layout, chords, faults, 0, 10**9, before, path)
        events = [chords, *(event for event in layout[1:-chords].tolist() if event != _NOTHING), chords]
        state, gate_list = cat_from(Fan(events, set(np.flatnonzero(layout[-chords:] == LEG).tolist())))
        assert (excess == 0) == tolerates(gate_list, state, faults)
        verdicts.add(excess == 0)
    assert verdicts == {False, True}


@pytest.mark.slow
@pytest.mark.parametrize("gates, faults", [(3, 1), (9, 1), (5, 2), (9, 2), (7, 3), (9, 4), (11, 5)])
def test_a_flagged_fan_has_its_gates_and_tolerates_the_faults(gates, faults, control):
    control.flag[0] = 1  # A stopped search gives up sooner on each number of flags, and must still be right.
    fan = flagged_fan(gates, faults, 0, 0, control)
    state, gate_list = cat_from(fan)
    assert state.n == gates + 1 and fan.flags == len(gate_list.measured)
    assert prepares(gate_list, state) and tolerates(gate_list, state, faults)


@pytest.mark.parametrize("gates", [0, 1, 2])
def test_up_to_three_legs_need_no_flag(gates, control):
    assert flagged_fan(gates, 5, 0, 0, control) == Fan([LEG] * gates, set())


@pytest.mark.slow
def test_one_fault_needs_one_flag_unless_more_are_asked_for(control):
    assert [flagged_fan(9, 1, fewest, 0, control).flags for fewest in (0, 1, 3)] == [1, 1, 3]
