from itertools import product

import cirq
import galois
import numpy as np
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from tests.oracles import SMALL, assert_encoder, codes, encodes, make_code, same_group

AROUND_WORD_EDGES = st.sampled_from([63, 64, 65, 127, 128, 129])


@given(codes(st.integers(1, 12) | AROUND_WORD_EDGES))
def test_engines_agree_on_an_encoder_within_the_bounds(code):
    encoder, packed, form = stabenc.encode(code), stabenc.encode(code, engine="packed"), stabenc.standard_form(code)
    assert stabenc.verify(code, encoder)
    assert_encoder(code, encoder)
    assert (packed.circuit, packed.inputs, packed.logical_x) == (encoder.circuit, encoder.inputs, encoder.logical_x)
    counts = encoder.counts
    assert counts.two_qubit <= counts.two_qubit_bound == form.r * code.k + (code.n - 1) * form.b
    assert counts.one_qubit <= code.d and counts.total <= counts.bound == code.n * code.d
    assert (encoder.circuit + encoder.decoder).to_tableau() == stim.Tableau(code.n)


@given(codes())
def test_standard_form_has_the_papers_blocks(code):
    form = stabenc.standard_form(code)
    k, r, b, blocks = form.k, form.r, form.b, form.blocks
    assert isinstance(form.x, galois.GF2) and sorted(form.qubit_order) == list(range(code.n))
    zeros = np.zeros
    x = [
        [np.eye(k), zeros((k, r)), blocks["A1"]],
        [blocks["B1"].T, zeros((r, r)), blocks["A3"]],
        [zeros((b, k + r)), np.eye(b)],
    ]
    z = [
        [zeros((k, k)), blocks["B1"], blocks["C1"]],
        [zeros((r, k)), np.eye(r), blocks["C3"]],
        [zeros((b, k)), blocks["D2"], blocks["E"]],
    ]
    for matrix, layout in ((form.x, x), (form.z, z)):
        assert np.array_equal(np.asarray(matrix), np.block([list(map(np.asarray, row)) for row in layout]))
    assert same_group(code, stabenc.StabilizerCode(form.primary + form.secondary, n=code.n))
    assert all(seed.commutes(each) for seed in form.seeds for each in form.secondary)
    assert encodes(code, stabenc.encode(code).circuit, form.inputs, form.logical_x, form.logical_z)


def test_the_papers_own_counts():
    eight, sixteen = (stabenc.encode(stabenc.named_code(name)).counts for name in ("eight", "sixteen"))
    assert eight.one_qubit <= 4 and eight.two_qubit <= 23 and sixteen.total <= 96


def output_state(encoder, bits):
    qubits = cirq.LineQubit.range(encoder.code.n)
    flips = cirq.Circuit(cirq.X(qubits[qubit]) for qubit, bit in zip(encoder.inputs, bits, strict=True) if bit)
    return cirq.final_state_vector(flips + stabenc.to_cirq(encoder), qubit_order=qubits, dtype=np.complex128)


@pytest.mark.parametrize("name", SMALL)
def test_state_vectors_are_the_papers_codeword_sums(name):
    code = stabenc.named_code(name)
    form, encoder = stabenc.standard_form(code), stabenc.encode(code)
    start = np.eye(2**code.n)[
        sum(
            1 << code.n - 1 - q
            for q, each in zip(form.qubit_order[code.k :], form.secondary, strict=False)
            if each.sign == -1
        )
    ]
    words, expected, found, listed = stabenc.codewords(code), [], [], []
    for bits in product((0, 1), repeat=code.k):
        state = start
        for seed in (seed for seed, bit in zip(form.seeds, bits, strict=True) if bit):
            state = seed.to_unitary_matrix(endian="big") @ state
        for primary in form.primary:
            state = (state + primary.to_unitary_matrix(endian="big") @ state) / np.sqrt(2)
        expected.append(state)
        found.append(output_state(encoder, bits))
        terms = words["".join(map(str, bits))]
        listed.append([terms.get(f"{index:0{code.n}b}", 0) for index in range(2**code.n)])
    assert cirq.allclose_up_to_global_phase(np.array(found), np.array(expected), atol=1e-6)
    assert np.allclose(listed, expected, atol=1e-6)


def test_codewords_follow_pinned_operators_and_refuse_huge_lists():
    code = make_code(5, 2, 4, pinned=True)
    listed = [[terms.get(f"{index:05b}", 0) for index in range(32)] for terms in stabenc.codewords(code).values()]
    found = [output_state(stabenc.encode(code), bits) for bits in product((0, 1), repeat=2)]
    assert cirq.allclose_up_to_global_phase(np.array(found), np.array(listed), atol=1e-6)
    with pytest.raises(stabenc.StabencError, match=r"2\^15 amplitudes"):
        stabenc.codewords(stabenc.named_code("sixteen"))


@given(codes(st.integers(1, 12) | st.just(66), pinned=True))
def test_pinned_logical_operators_are_met_within_their_bound(code):
    encoder = stabenc.encode(code, "packed")
    assert_encoder(code, encoder)
    assert encoder.counts.two_qubit <= encoder.counts.two_qubit_bound + code.k * (code.k - 1)
    assert encoder.counts.total <= code.n * code.d + 2 * code.k**2 + code.n


@given(codes(pinned=None), st.sampled_from(["zero", "plus"]))
def test_logical_states(code, state):
    full, prepared = stabenc.encode(code, "packed"), stabenc.encode(code, "packed", state=state)
    fixed = full.logical_z if state == "zero" else full.logical_x
    assert prepared.inputs == [] and prepared.counts.two_qubit <= full.counts.two_qubit
    assert encodes(stabenc.StabilizerCode(code.generators + fixed, n=code.n), prepared.circuit, [])
    assert stabenc.verify(code, prepared)
    assert bool(stabenc.verify(code, prepared, state="plus" if state == "zero" else "zero")) == (code.k == 0)


def test_bad_arguments():
    code = stabenc.named_code("five")
    for call in (
        lambda: stabenc.encode(code, "fast"),
        lambda: stabenc.encode(code, state="one"),
        lambda: stabenc.encode(["XX"]),
    ):
        with pytest.raises(stabenc.StabencError, match="must be"):
            call()
