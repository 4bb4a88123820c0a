"""The detectors, the frame and the final stabilizers of a gate list, against runs of Stim's simulator."""

import random

import pytest
import stim

from stabenc.build.states.parities import checks_of, final_stabilizers, frame_of, has_random_outcomes
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import (
    before_measuring,
    constant_parities,
    pauli,
    prepares,
    random_ancillas,
    simulated,
    whole_circuit,
)
from tests.build.states.samples import checked_state, listed, random_state, state_with_parities


def teleported_state(rng):
    """Two qubits of the state reach their places by one-bit teleportation, so that its signs follow the outcomes."""
    state, bare = random_state(rng, "not CSS")
    first, second = rng.sample(range(state.n), 2)
    place = {first: state.n, second: state.n + 1}
    moves = [(place.get(a, a), place.get(b, b), p, q) for a, b, p, q in bare.moves.tolist()]
    moves += [(place[first], first, Z, X), (second, place[second], Z, X)]
    starts = [*bare.starts, bare.starts[first], bare.starts[second]]
    starts[first], starts[second] = Z, X
    return state, listed(moves, starts, [X, Z])


SAMPLES = {
    "CSS": lambda rng: checked_state(rng, "CSS"),
    "not CSS": lambda rng: checked_state(rng, "not CSS"),
    "parities": state_with_parities,
    "teleported": teleported_state,
}


@pytest.fixture(params=[(name, seed) for name in SAMPLES for seed in range(3)], ids=str)
def sample(request):
    name, seed = request.param
    return SAMPLES[name](random.Random(seed))


def span_of(sets):
    sums = {frozenset()}
    for each in sets:
        sums |= {total ^ frozenset(each) for total in sums}
    return sums


def test_the_checks_are_a_basis_of_the_constant_parities(sample):
    state, gate_list = sample
    found = [[qubit - state.n for qubit in check] for check in checks_of(gate_list, state.n)]
    assert span_of(found) == span_of(constant_parities(gate_list, state.n))
    assert len(span_of(found)) == 2 ** len(found)
    assert has_random_outcomes(gate_list, state.n) == bool(random_ancillas(gate_list, state.n))


def test_the_frame_gives_every_run_the_same_signs(sample):
    state, gate_list = sample
    frame, signs = frame_of(gate_list, state), set()
    for seed in range(12):
        simulator = simulated(whole_circuit(gate_list, state.n), seed)
        record = simulator.current_measurement_record()
        for term in frame:
            if record[term.record]:
                simulator.do(stim.PauliString(f"{term.letter}{term.qubit}"))
        signs.add(tuple(simulator.peek_observable_expectation(each) for each in state.generators))
    assert len(signs) == 1 and 0 not in signs.pop()
    assert bool(frame) != prepares(gate_list, state, parities=True)


def test_the_final_stabilizers_are_those_of_the_gates_with_signs_that_make_a_run_of_zeros_right(sample):
    state, gate_list = sample
    stabilizers, size = final_stabilizers(gate_list, state), len(gate_list.starts)
    unsigned = simulated(before_measuring(gate_list))
    assert all(unsigned.peek_observable_expectation(each) for each in stabilizers)
    signed = stim.TableauSimulator()
    signed.set_state_from_stabilizers(stabilizers, allow_redundant=True)
    for qubit, letter in enumerate(gate_list.measured, state.n):
        signed.postselect_observable(pauli(size, [(qubit, letter)]))
    assert all(signed.peek_observable_expectation(each) == 1 for each in state.generators)
