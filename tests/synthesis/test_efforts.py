"""Dense codes, exact effort, and the bounds."""

import functools
import itertools
import math

import numpy as np
import pandas
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, named_code, optimize
from stabenc.circuits.bounds import counting_bound
from stabenc.codes.code import independent_generators
from stabenc.gf2.bits import from_paulis, to_letters
from stabenc.search.exhaustive import fewer_moves
from tests.oracles import assert_encoder, codes, encodes, make_code

SALTS = np.random.default_rng(0).integers(0, 2**56, 4**5)


def group_of(paulis):
    """Its elements, unsigned, as numbers with two bits for each qubit: 1 for X, 2 for Z and 3 for Y."""
    group = {0}
    for pauli in paulis:
        word = sum((0, 1, 3, 2)[letter] << 2 * qubit for qubit, letter in enumerate(pauli))
        group |= {word ^ each for each in group}
    return list(group)


@functools.cache
def fewest_gates(n, d):
    """For the hash of every group, by a plain breadth-first search from the product states."""
    words, moves = np.arange(4**n), []
    for (a, b), p, q in itertools.product(itertools.combinations(range(n), 2), (1, 2, 3), (1, 2, 3)):
        flips_b, flips_a = (~np.isin(words >> 2 * at & 3, (0, own)) for at, own in ((a, p), (b, q)))
        moves.append(words ^ flips_b * q << 2 * b ^ flips_a * p << 2 * a)
    level = np.array(
        [
            group_of(stim.PauliString(f"{letter}{qubit}") for letter, qubit in zip(letters, qubits, strict=True))
            for qubits in itertools.combinations(range(n), d)
            for letters in itertools.product("XYZ", repeat=d)
        ]
    )
    found, gates = dict.fromkeys(SALTS[level].sum(axis=1).tolist(), 0), 0
    while len(found) < count_of_codes(n, d):
        gates, known, reached = gates + 1, pandas.Index(list(found)), {}
        for move in moves:
            hashes = SALTS[move][level].sum(axis=1)
            is_new = known.get_indexer(hashes) < 0
            reached |= zip(hashes[is_new].tolist(), move[level[is_new]], strict=True)
        assert reached
        found |= dict.fromkeys(reached, gates)
        level = np.array(list(reached.values()))
    return found


def count_of_codes(n, d):
    return math.prod(4 ** (n - i) - 1 for i in range(d)) // math.prod(2 ** (i + 1) - 1 for i in range(d))


@pytest.mark.parametrize("n, d", [(n, d) for n in range(2, 6) for d in range(1, n + 1)])
def test_exact_effort_against_brute_force(n, d):
    for seed in range(12):
        code = make_code(n, n - d, seed, density=(1, 8, 30)[seed % 3])
        encoder, least = optimize(code, effort="exact"), fewest_gates(n, d)[SALTS[group_of(code.generators)].sum()]
        assert_encoder(code, encoder)
        assert (
            stabenc.encode(code).counts.lower_bound <= encoder.counts.lower_bound == encoder.counts.two_qubit == least
        )
        # The heuristic is nearly always right at this size, so the exhaustive search is also asked with no help.
        letters = to_letters(from_paulis(independent_generators(code), n)[0], n)
        moves, bound = fewer_moves(letters, 20, lambda _: False) if least else ([], 0)
        assert len(moves) == bound == least


def test_minimal_is_said_only_when_proved(cli):
    assert "6 two-qubit gates (minimal)" in cli("encode", "five", "--optimize", "gates", "--effort", "exact").err
    assert "minimal" not in cli("encode", "five", "--optimize", "gates").err
    with pytest.raises(StabencError, match="up to 8 qubits"):
        optimize(named_code("golay"), effort="exact")


@settings(max_examples=12)
@given(codes(sizes=st.integers(3, 6), pinned=None), st.sampled_from(["gates", "depth"]))
def test_more_effort_is_never_worse(code, objective):
    counts = [optimize(code, objective, effort).counts for effort in ("quick", "default", "max")]
    sizes = [each.two_qubit if objective == "gates" else each.depth for each in counts]
    assert sizes == sorted(sizes, reverse=True)


@pytest.mark.parametrize("objective", ["gates", "depth"])
@pytest.mark.parametrize("css, pinned, k", [(False, False, 30), (False, True, 8), (True, False, 40), (True, True, 5)])
def test_dense_codes(objective, css, pinned, k):
    code = make_code(140, k, 1, css=css, pinned=pinned, density=40)
    encoder, paper = optimize(code, objective, "quick"), stabenc.encode(code, "packed").counts
    assert_encoder(code, encoder)
    if objective == "gates":
        assert encoder.counts.two_qubit < 0.6 * paper.two_qubit
        assert not css or "CZ" not in str(encoder.circuit)
    else:
        assert encoder.counts.depth <= code.n + 4 * k * pinned


def test_a_dense_state():
    code = named_code("random:150,40")
    encoder = optimize(code, effort="quick", state="plus")
    assert encodes(stabenc.StabilizerCode(code.generators + encoder.logical_x), encoder.circuit, [])
    assert counting_bound(150, 150) < encoder.counts.two_qubit < stabenc.encode(code, state="plus").counts.two_qubit / 2


@pytest.mark.parametrize("n, d", [(4, 2), (4, 3), (4, 4), (5, 2)])
def test_the_counting_bound_holds(n, d):
    needed = list(fewest_gates(n, d).values())
    assert sum(gates < counting_bound(n, d) for gates in needed) <= len(needed) / 100
