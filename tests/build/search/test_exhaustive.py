import functools
import itertools
import math

import numpy as np
import pandas
import pytest
import stim

import stabenc
from stabenc import optimize
from stabenc.build.search.exhaustive import fewer_moves
from stabenc.circuits.bounds import counting_bound
from stabenc.codes.code import independent_generators
from stabenc.gf2.bits import from_paulis, to_letters
from tests.oracles import assert_encoder, make_code

pytestmark = pytest.mark.slow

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


@pytest.mark.parametrize("n, d", [(4, 2), (4, 3), (4, 4), (5, 2)])
def test_the_counting_bound_holds(n, d):
    needed = list(fewest_gates(n, d).values())
    assert sum(gates < counting_bound(n, d) for gates in needed) <= len(needed) / 100
