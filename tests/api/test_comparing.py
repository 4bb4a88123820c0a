import csv
import math
import random

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from tests.oracles import codes, encodes, make_code
from tests.symmetry.oracles import are_equivalent, disguised, order_by_bliss


def assert_takes_to(a, b, found, *, local):
    encoder = stabenc.encode(a, "packed")
    assert encodes(b, encoder.circuit + found.circuit, encoder.inputs)
    assert local or {each.name for each in found.circuit} <= {"SWAP"}
    for qubit, image in enumerate(found.permutation):
        assert (stim.PauliString(f"X{qubit}") * stim.PauliString(a.n)).after(found.circuit).pauli_indices() == [image]


def assert_performs(code, symmetry):
    encoder, opening = stabenc.encode(code, "packed"), stim.Circuit()
    for each in symmetry.logical.inverse().to_circuit():
        opening.append(each.name, [encoder.inputs[target.value] for target in each.targets_copy()])
    circuit = opening + encoder.circuit + symmetry.circuit
    assert encodes(code, circuit, encoder.inputs, encoder.logical_x, encoder.logical_z)


@settings(max_examples=80)
@given(codes(st.integers(1, 9), pinned=None))
def test_the_order_is_that_of_bliss_and_each_gate_is_exact(code):
    found = stabenc.symmetries(code)
    assert (found.order, found.is_complete) == (order_by_bliss(code), True)
    for each in found.generators:
        assert_performs(code, each)


@given(codes(st.integers(1, 20)), st.booleans(), st.randoms())
def test_a_disguised_code_is_recognised(code, local, rng):
    other = disguised(code, rng, local=local)
    assert_takes_to(code, other, stabenc.equivalence(code, other, local), local=local)


@pytest.mark.parametrize("local", [False, True])
def test_codes_are_told_apart_as_bliss_tells_them(local):
    rng, answers = random.Random(1), set()
    for seed in range(150):
        n = rng.randint(2, 5)
        k, css = rng.randrange(n), rng.random() < 0.5
        a, b = (make_code(n, k, own, css=css, density=2) for own in (seed, seed + 1000))
        answers.add(expected := are_equivalent(a, b, local=local))
        assert (stabenc.equivalence(a, b, local) is not None) == expected
    assert answers == {False, True}


def test_a_sign_that_no_order_mends_is_ruled_out_despite_a_vast_group():
    pairs = [f"Z{qubit}*Z{qubit + 1}" for qubit in range(23)]
    plus, minus = (stabenc.StabilizerCode([*pairs, sign + "X" * 24]) for sign in "+-")
    assert stabenc.equivalence(plus, minus) is None and stabenc.equivalence(plus, minus, local=True)
    assert stabenc.symmetries(plus).order == math.factorial(24) * 2**23


def test_what_the_work_does_not_settle_is_not_called_settled():
    code = stabenc.named_code("random:80,4,1")
    with pytest.raises(stabenc.StabencError, match="not found within the limit"):
        stabenc.equivalence(code, disguised(code, random.Random(0)), max_work=1e7)
    assert "at least 1," in str(stabenc.symmetries(code, max_work=1e7))


def test_given_checks_alone_would_miss_symmetries():
    assert stabenc.symmetries(stabenc.named_code("golay")).order == 61205760


@pytest.mark.slow
def test_the_reference_orders_from_any_generators(shared):
    for row in csv.DictReader((shared / "codes" / "symmetry_targets.csv").read_text().splitlines()):
        code = stabenc.read_code(shared / "codes" / "named" / f"{row['code']}.txt")
        found = stabenc.symmetries(disguised(code, random.Random(0), local=True))
        assert (found.order, found.is_complete) == (int(row["order"]), True), row
