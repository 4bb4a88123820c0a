import numpy as np
import pytest

from stabenc.build.search import heap
from stabenc.build.search.attempts import sparsified
from stabenc.build.search.scoring import MOVE_BITS, TIE_BITS, Parent, new_offers, offer_any_pair
from stabenc.build.search.space import unpack_move
from stabenc.build.search.styles import Style, space_for
from tests.build.search.oracles import (
    circuit_of,
    paulis_of,
    posed,
)
from tests.oracles import make_code


@pytest.mark.filterwarnings("ignore:overflow")  # Called from Python, the hashes wrap round in numpy.
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("pinned", [False, True])
def test_each_offer_costs_what_the_move_really_changes(seed, pinned):
    problem = sparsified(posed(make_code(6, 2, seed, pinned=pinned)), 0, 0)
    space = space_for(problem, Style(-1, only_cx=False))
    operators = paulis_of(problem.letters)
    counted = [index for index, each in enumerate(operators) if each.weight > 1 or index >= problem.stabilizers]

    def cost_after(table):
        circuit = circuit_of(table, problem.n)
        return sum(space.cost[operators[index].after(circuit).weight] * space.emphasis[index] for index in counted)

    offers = new_offers(space, len(operators), 9)
    heap.reset(offers.heap)
    offer_any_pair(space, problem.state, np.zeros(1, np.int64), offers, Parent(0, 0, 0))
    assert heap.sort(offers.heap) == 9
    for key, value in offers.heap.T.tolist():
        change = cost_after([unpack_move(value % 2**MOVE_BITS)]) - cost_after([])
        assert key >> TIE_BITS == change >> TIE_BITS
