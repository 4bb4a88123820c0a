import random

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from tests.measured_oracles import mutated, tolerated
from tests.oracles import random_tableau
from tests.subsystem.oracles import CATS, gauge_round, known_codes

BACON_SHOR = stabenc.named_code("bacon-shor:3")
FOUR = stabenc.named_code("bacon-shor:2")


def on_unencoded(known, text):
    """The circuit that does this to the logical, gauge and stabilizer qubits of a codeword."""
    encoding = known.tableau.to_circuit()
    return encoding.inverse() + stim.Circuit(text) + encoding


def stirring(known, rng):
    """Acts on the gauge qubits alone, with an ancilla and perhaps a measurement."""
    gauge, ancilla = range(known.k, known.k + known.r), known.code.n
    first, second, third = (rng.choice(gauge) for _ in range(3))
    return f"H {first}\nCX {second} {ancilla}\n{rng.choice(['I', 'M', 'MX', 'S'])} {third}\n"


@settings(max_examples=120)
@given(known_codes(most=5, least_k=1, pinned=False), st.integers(0, 2**32))
def test_an_encoder_passes_exactly_when_the_logical_qubits_hold_the_inputs(known, seed):
    rng, code = random.Random(seed), known.code
    start = stim.Circuit(stirring(known, rng) if rng.random() < 0.5 else f"I {code.n - 1}")
    if rng.random() < 0.5:
        start += stim.Circuit(f"{rng.choice(['CX', 'CZ', 'SWAP', 'XCZ'])} 0 {known.k}")
    circuit = start + known.tableau.to_circuit()
    if rng.random() < 0.3:
        circuit = mutated(circuit, rng, code.n)
    inputs = list(range(known.k))
    is_right = known.encodes(circuit, inputs)
    assert stabenc.verify(code, circuit, inputs).ok == is_right
    inferred = stabenc.verify(code, circuit)
    assert inferred.ok >= is_right and (not inferred.ok or known.encodes(circuit, inferred.inputs))


def test_an_input_in_the_gauge_fails_whatever_the_circuit_claims():
    swapped = stabenc.StabilizerCode([*FOUR.generators, "ZIZI"], logical_x=["XIXI"], logical_z=["ZZII"])
    verdict = stabenc.verify(FOUR, stabenc.encode(swapped, "packed"))
    assert not verdict and "end in the gauge qubits" in str(verdict)


def test_the_circuits_of_a_code_with_a_fixed_gauge_pass():
    shor = stabenc.named_code("shor")
    assert "gauge qubits may end in any state" in stabenc.verify(BACON_SHOR, stabenc.encode(shor, "packed")).proved
    dressed = stabenc.StabilizerCode(shor.generators, logical_z=["ZIIIZIIIZ"])
    assert stabenc.verify(BACON_SHOR, stabenc.encode(dressed, "packed", state="zero")).state == "zero"
    assert not stabenc.verify(shor, CATS, state="minus")


@given(known_codes(least_k=1), st.integers(0, 2**32))
def test_a_wrong_sign_gets_a_repair_that_works(known, seed):
    code, encoder = known.code, stabenc.encode(known.code, "packed")
    circuit = encoder.circuit + stim.Circuit(f"{'XYZ'[seed % 3]} {seed % code.n}")
    verdict = stabenc.verify(code, circuit, encoder.inputs)
    if not verdict:
        circuit += verdict.repair.to_tableau().to_circuit()
    assert known.encodes(circuit, encoder.inputs)


@pytest.mark.parametrize("state", [None, "zero", "plus"])
def test_a_layout_is_found_in_either_plain_gauge(state):
    circuit = stim.Circuit(CATS) if state == "plus" else stabenc.encode(BACON_SHOR, "packed", state=state).circuit
    order, shuffled = [4, 0, 7, 2, 8, 1, 3, 6, 5], stim.Circuit()
    for each in circuit:
        shuffled.append(each.name, [order[target.value] for target in each.targets_copy()])
    assert not stabenc.verify(BACON_SHOR, shuffled, state=state)
    assert stabenc.verify(BACON_SHOR, shuffled, state=state, qubits="find")


@given(known_codes(least_k=1, pinned=True), st.integers(0, 2**32))
def test_a_gate_may_stir_the_gauge_but_not_depend_on_it(known, seed):
    rng = random.Random(seed)
    logical = random_tableau(known.k, rng)
    text = f"{stirring(known, rng)}{logical.to_circuit()}\n"
    assert stabenc.verify_gate(known.code, on_unencoded(known, text)).logical == logical
    mixed = on_unencoded(known, f"{rng.choice(['CX', 'CZ', 'XCZ', 'SWAP'])} 0 {known.k}\n{logical.to_circuit()}")
    assert {each.kind for each in stabenc.verify_gate(known.code, mixed).failures} == {"logical_lost"}


def test_fixing_a_gauge_is_a_gate_into_another_code():
    shor = stabenc.StabilizerCode(
        stabenc.named_code("shor").generators, logical_x=["XXXIIIIII"], logical_z=["ZIIZIIZII"]
    )
    fixing = "MZZ 0 1 1 2 3 4 4 5"
    assert not stabenc.verify_gate(BACON_SHOR, fixing, "I 0", to=shor)
    assert stabenc.verify_gate(BACON_SHOR, fixing, "I 0", to=shor, frame=True).frame is not None


@pytest.mark.parametrize("name, distance", [("bacon-shor:3", 3), ("bacon-shor:4", 4), ("shyps:2", 2)])
def test_a_round_of_gauge_measurements_gives_the_stabilizers(name, distance):
    code = stabenc.named_code(name)
    circuit, gauge = gauge_round(code), code.gauge
    for generator, outcomes in zip(code.generators, stabenc.verify_round(code, circuit).outcomes, strict=True):
        assert circuit.has_flow(stim.Flow(input=generator, measurements=outcomes))
        assert len(outcomes) > 1 or gauge[outcomes[0]] == generator
    memory = stabenc.memory_circuit(code, circuit, rounds=2)
    hardest = memory.search_for_undetectable_logical_errors(
        dont_explore_detection_event_sets_with_size_above=4,
        dont_explore_edges_with_degree_above=9,
        dont_explore_edges_increasing_symptom_degree=False,
    )
    assert stabenc.fault_distance(memory).upper == len(hardest) == distance
    assert stabenc.fault_distance(circuit, code, rounds=2).upper == distance


def test_gauge_measurements_in_a_bad_order_give_no_stabilizer():
    assert stabenc.verify_round(FOUR, "MXX 0 2 1 3\nMZZ 0 1 2 3")
    verdict = stabenc.verify_round(FOUR, "MXX 0 2\nMZZ 0 1\nMXX 1 3\nMZZ 2 3")
    assert verdict.outcomes == [None, None]


def test_measuring_a_dressed_logical_operator_is_named():
    verdict = stabenc.verify_round(BACON_SHOR, "MPP Z0*Z4*Z8")
    assert "logical Z0 is measured" in str(verdict.failures[0]) and "up to gauge" in str(verdict.failures[0])


@pytest.mark.parametrize("size", [3, 4, 5])
def test_errors_are_weighed_up_to_gauge_operators(size):
    code = stabenc.named_code(f"bacon-shor:{size}")
    rows = [range(row * size, (row + 1) * size) for row in range(size)]
    cats = stim.Circuit("\n".join(f"H {row[0]}\n" + "\n".join(f"CX {q} {q + 1}" for q in row[:-1]) for row in rows))
    found = stabenc.check_faults(code, cats, 2, state="plus")
    seeing = [*code.generators, stim.PauliString("X" * size + "I" * (size * size - size))]
    for part, others in (("X", "Z"), ("Z", "X")):
        own = [each for each in seeing if each.pauli_indices(others)]
        assert found.orders[part] == tolerated(cats, [], own, part, 2)


def test_an_error_that_is_a_gauge_operator_does_no_harm():
    cat = "H 0\nCX 0 1 1 2 2 3"
    fixed = stabenc.StabilizerCode(["XXXX", "ZZZZ", "ZZII", "IZZI"])
    loose = stabenc.StabilizerCode(["XXXX", "ZZZZ"], gauge=["IIXX", "IZZI"], logical_z=["ZZII"])
    assert not stabenc.check_faults(fixed, cat, 1) and stabenc.check_faults(loose, cat, 1, state="zero")
