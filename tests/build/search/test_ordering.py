import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from stabenc.build.search.ordering import shallowest_order, without_consequences
from stabenc.build.search.space import move_table
from tests.build.search.oracles import circuit_of, move_lists, packed

N = 5


@given(move_lists(N, 25))
def test_the_new_order_is_the_same_clifford_with_no_qubit_twice_in_a_layer(table):
    moves, layers = shallowest_order(packed(table), N)
    ordered = move_table(moves).tolist()
    assert sorted(map(tuple, ordered)) == sorted(table)
    assert circuit_of(ordered, N).to_tableau() == circuit_of(table, N).to_tableau()
    uses = [(layer, qubit) for layer, move in zip(layers, ordered, strict=True) for qubit in move[:2]]
    assert len(set(uses)) == len(uses) and layers.tolist() == sorted(layers)


def test_a_chain_of_commuting_moves_takes_two_layers():
    chain = [(qubit, qubit + 1, 2, 2) for qubit in range(N - 1)]
    assert shallowest_order(packed(chain), N)[1].max() == 2


@given(move_lists(N, 12).map(lambda table: list(dict.fromkeys(table))), st.integers(0, 11))
def test_the_moves_that_are_kept_can_go_ahead_of_all_that_are_dropped(table, position):
    position %= len(table)
    flags = np.zeros(len(table), np.int64)
    flags[position] = 1
    kept = list(map(tuple, move_table(without_consequences(packed(table), N, flags)).tolist()))
    dropped = [move for move in table if move not in kept]
    assert dropped[0] == table[position]
    assert circuit_of(kept + dropped, N).to_tableau() == circuit_of(table, N).to_tableau()
