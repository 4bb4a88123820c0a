from itertools import product

import cirq
import numpy as np
import pytest

import stabenc
from tests.oracles import SMALL, make_code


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
