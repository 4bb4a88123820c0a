import random
from itertools import combinations

import galois
import numpy as np
import stim

from stabenc.gf2.bits import from_paulis
from stabenc.gf2.stacks import commute, ranks, stacked


def some_operators(rng):
    """On few of the qubits, so that many commute or are products of others. The last qubit is a word's sign bit."""
    n = rng.choice([1, 3, 33, 64])
    qubits = {0, n // 2, n - 1}
    return [
        stim.PauliString([rng.choice("IIXYZ") if qubit in qubits else "I" for qubit in range(n)])
        for _ in range(rng.randrange(6))
    ], n


def rank(rows):
    return int(np.linalg.matrix_rank(galois.GF2(np.array(rows, np.uint8)))) if rows else 0


def test_ranks_and_commuting_agree_with_galois_and_stim():
    rng = random.Random(0)
    lists = [some_operators(rng) for _ in range(100)]
    stack = stacked([from_paulis(*each) for each in lists])
    whole, of_xs = ranks(stack)
    assert whole.tolist() == [rank([np.concatenate(each.to_numpy()) for each in paulis]) for paulis, _ in lists]
    assert of_xs.tolist() == [rank([each.to_numpy()[0] for each in paulis]) for paulis, _ in lists]
    assert commute(stack).tolist() == [all(a.commutes(b) for a, b in combinations(paulis, 2)) for paulis, _ in lists]
