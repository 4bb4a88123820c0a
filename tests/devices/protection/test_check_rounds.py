"""Rounds of any code's checks, assembled with their signs, checks and frame, and run by Stim."""

import numpy as np
import stim
from hypothesis import given
from hypothesis import strategies as st

from stabenc import StabilizerCode, named_code
from stabenc.build.states.assembly import unitary_part
from stabenc.build.states.parities import checks_of, frame_of
from stabenc.circuits.gates import to_stim
from stabenc.circuits.given import feedback_for
from stabenc.devices.protection.check_rounds import CheckPlan, circuits_for
from stabenc.gf2.bits import X, Y, Z
from tests.oracles import make_code


def letters_of(paulis):
    return np.array([[(0, X, Y, Z)[letter] for letter in pauli] for pauli in paulis], np.uint8)


def assert_every_run_is_right(gate_list, state, *, has_frame):
    n, ancillas = state.n, range(state.n, len(gate_list.starts))
    circuit = to_stim(unitary_part(gate_list, state), len(gate_list.starts))
    circuit.append("M", ancillas)
    frame = frame_of(gate_list, state)
    assert bool(frame) == has_frame
    for seed in range(8):
        run = stim.TableauSimulator(seed=seed)
        run.do(circuit + feedback_for(frame, len(ancillas)))
        outcomes = run.current_measurement_record()
        assert all(run.peek_observable_expectation(each) == 1 for each in state.generators)
        assert not any(sum(outcomes[qubit - n] for qubit in check) % 2 for check in checks_of(gate_list, n))
        assert has_frame or not any(outcomes)


@given(st.integers(1, 6), st.integers(0, 2**32), st.sampled_from([X, Y, Z]))
def test_any_signed_state_is_prepared_with_or_without_a_frame(n, seed, letter):
    state = make_code(n, 0, seed, css=False, pinned=False, density=8)
    checks = letters_of(each for each in state.generators if each.weight)
    for placed, has_frame in circuits_for(CheckPlan(checks, np.full(n, letter, np.uint8), is_css=False), most_rounds=2):
        assert_every_run_is_right(placed.gate_list, state, has_frame=has_frame)


def test_redundant_checks_can_be_imposed_and_a_css_circuit_has_only_cx():
    code = named_code("toric:3")
    plan = CheckPlan(letters_of(code.generators), np.full(code.n, Z, np.uint8), is_css=True)
    simulator = stim.TableauSimulator()
    for generator in code.generators:
        simulator.postselect_observable(generator)
    state = StabilizerCode(simulator.canonical_stabilizers())
    found = list(circuits_for(plan, most_rounds=2))
    assert [(placed.round_count, has_frame) for placed, has_frame in found] == [(1, 0), (1, 1), (2, 0), (2, 1)]
    for placed, has_frame in found:
        assert {p ^ q for _, _, p, q in placed.gate_list.moves.tolist()} == {X ^ Z}
        assert_every_run_is_right(placed.gate_list, state, has_frame=has_frame)


def test_the_starts_must_fix_the_logical_operators():
    plan = CheckPlan(letters_of(named_code("repetition:3").generators), np.full(3, X, np.uint8), is_css=True)
    assert plan.fixes(np.array([[X, X, X]])) and plan.fixes(np.array([[X, Y, Y]]))
    assert not plan.fixes(np.array([[Z, 0, 0]]))
