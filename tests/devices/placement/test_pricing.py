import random

import numpy as np
import pytest

from stabenc.build.search.space import move_table
from stabenc.devices.placement.pricing import LAYERS, PricedProblem, scheduled
from stabenc.gf2.bits import Z
from tests.devices.moves import circuit_of, random_moves

N = 5


@pytest.mark.parametrize("seed", range(5))
def test_reordering_keeps_the_unitary_and_is_never_dearer(seed):
    moves = random_moves([(qubit, qubit + 1) for qubit in range(N - 1)], 25, random.Random(seed))
    priced = PricedProblem(
        np.full((N, N), 100), np.tile([7, 3], (N, 1)), np.zeros((N, 2), np.uint8), np.full(N, Z), input_turns=1
    )
    price, ordered, uses = scheduled(moves, priced, tries=200)
    before, after = (circuit_of(move_table(each), N).to_tableau() for each in (moves, ordered))
    assert before == after and sorted(moves) == sorted(ordered)
    assert price == 100 * len(moves) + (uses * priced.per_use).sum() <= scheduled(moves, priced, tries=0)[0]
    assert (uses[:, LAYERS] >= np.bincount(move_table(moves)[:, :2].ravel()).max()).all()  # Every qubit is an input.
