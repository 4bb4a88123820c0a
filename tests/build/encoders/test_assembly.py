import numpy as np
from hypothesis import given

from stabenc.build.encoders.assembly import gates_for_moves
from stabenc.circuits.gates import to_stim
from tests.build.search.oracles import circuit_of, move_lists

N = 4


@given(move_lists(N, 12))
def test_the_gates_undo_the_moves_but_for_one_qubit_gates_at_their_start(table):
    circuit = to_stim(gates_for_moves(np.array(table), N), N)
    left = (circuit + circuit_of(table, N)).to_tableau()
    for qubit in range(N):
        assert left.x_output(qubit).pauli_indices() == left.z_output(qubit).pauli_indices() == [qubit]
    assert sum(len(group) == 2 for each in circuit for group in each.target_groups()) == len(table)
