"""An assembled circuit has the state's signs, and the gates, the depth and the faults of its gate list."""

import random

import pytest
import stim

from stabenc.build.states.assembly import circuit_of
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import constant_parities, depth_of, whole_circuit
from tests.build.states.samples import chain, checked_state, listed, random_state, state_with_parities, with_check
from tests.faults.cats import cat
from tests.measured_oracles import fault_effects, single_operations
from tests.oracles import encodes

SAMPLES = {
    "no checks": lambda rng: random_state(rng, "not CSS"),
    "CSS": lambda rng: checked_state(rng, "CSS", checks=4),
    "not CSS": lambda rng: checked_state(rng, "not CSS", checks=4),
    "parities": state_with_parities,
}


@pytest.fixture(params=[(name, seed) for name in SAMPLES for seed in range(2)], ids=str)
def sample(request):
    name, seed = request.param
    state, gate_list = SAMPLES[name](random.Random(seed))
    return state, gate_list, circuit_of(gate_list, state)


def detectors_of(circuit):
    detectors, measured = [], 0
    for each in circuit:
        measured += each.num_measurements
        if each.name == "DETECTOR":
            detectors.append([measured + target.value for target in each.targets_copy()])
    return detectors


def test_it_prepares_the_state_and_every_constant_parity_is_an_even_detector(sample):
    state, gate_list, circuit = sample
    assert encodes(state, circuit, [])
    assert circuit.num_detectors == len(constant_parities(gate_list, state.n)) and not circuit.missing_detectors()
    outcomes = circuit.compile_sampler(seed=0).sample(20)
    assert not any((outcomes[:, records].sum(axis=1) % 2).any() for records in detectors_of(circuit))


def test_reusing_ancillas_adds_no_gates_and_no_depth(sample):
    _, gate_list, circuit = sample
    targets = ([target.value for target in each.targets_copy()] for each in single_operations(circuit))
    assembled = listed([(*pair, Z, X) for pair in targets if len(pair) == 2], [Z] * circuit.num_qubits)
    assert (len(assembled.moves), depth_of(assembled)) == (len(gate_list.moves), depth_of(gate_list))
    assert circuit.num_measurements == len(gate_list.measured)


def test_the_faults_are_those_of_the_gate_list(sample):
    """The two may differ in their basis of detectors, so errors are grouped by signature."""
    state, gate_list, circuit = sample

    def grouped(circuit, detectors):
        groups = {}
        for effect in fault_effects(circuit, detectors, state.generators):
            groups.setdefault(effect % (1 << len(detectors)), set()).add(effect >> len(detectors))
        return groups.pop(0), sorted(map(sorted, groups.values()))

    expected = grouped(whole_circuit(gate_list, state.n), constant_parities(gate_list, state.n))
    assert grouped(circuit, detectors_of(circuit)) == expected


def test_checks_that_follow_each_other_share_ancillas():
    gate_list = chain(2)
    for _ in range(6):
        gate_list = with_check(gate_list, stim.PauliString("ZZ"))
    assert circuit_of(gate_list, cat(2)).num_qubits == 4  # Each check overlaps the next by a layer.


def test_a_first_or_last_hadamard_becomes_a_basis():
    circuit = circuit_of(with_check(chain(3), stim.PauliString("XXX")), cat(3))
    assert {each.name for each in circuit} == {"R", "RX", "CX", "MX", "DETECTOR"}
