import numpy as np

from stabenc import StabilizerCode
from stabenc.build.states.goals import GateList, as_gate_list, as_network, goal_for
from stabenc.build.states.network import NONE, add_gate, detour, exchange_pasts, remove_gate
from stabenc.gf2.bits import X, Y, Z

CAT = StabilizerCode(["ZZII", "IZZI", "IIZZ", "XXXX"])
GOAL = goal_for(CAT, CAT, faults=1, ancillas=0)
CHAIN = GateList(np.array([(0, 1, Z, X), (1, 2, Z, X), (2, 3, Z, X)]), [X, Z, Z, Z], [], [0, 1, 4, 2])
FIRST, SECOND, THIRD = 4, 6, 8  # The ports of its gates' controls, which follow the four starts.


def gates_in(network):
    """In order, each with its lower qubit first."""
    return [(a, b, p, q) if a < b else (b, a, q, p) for a, b, p, q in as_gate_list(network, GOAL).moves.tolist()]


def test_a_gate_can_be_put_on_the_wires_of_one_that_was_removed():
    before = as_network(CHAIN, GOAL, most_gates=4)
    network = before.copy()
    remove_gate(network, SECOND)
    assert gates_in(network) == [(0, 1, Z, X), (2, 3, Z, X)]
    assert add_gate(network, before, GOAL.qubits, 4 * SECOND + Y, 4 * (SECOND + 1) + Z) != NONE
    assert gates_in(network) == [(0, 1, Z, X), (1, 2, Y, Z), (2, 3, Z, X)]


def test_a_gate_needs_two_qubits_and_free_rows():
    roomy, full = (as_network(CHAIN, GOAL, most_gates) for most_gates in (4, 3))
    assert add_gate(roomy, roomy, GOAL.qubits, 4 * (FIRST + 1) + Z, 4 * SECOND + X) == NONE
    assert add_gate(full, full, GOAL.qubits, 4 * FIRST + Z, 4 * THIRD + X) == NONE
    assert gates_in(roomy) == gates_in(full) == list(map(tuple, CHAIN.moves.tolist()))


def test_exchanging_pasts_moves_earlier_gates_and_starts():
    network = as_network(CHAIN, GOAL, most_gates=3)
    exchange_pasts(network, FIRST, FIRST + 1)
    assert gates_in(network) == [(0, 1, X, Z), (1, 2, Z, X), (2, 3, Z, X)]
    assert as_gate_list(network, GOAL).starts == [Z, X, Z, Z]


def test_the_detour_counts_steps_past_the_first():
    network, line = as_network(CHAIN, GOAL, most_gates=5), abs(np.subtract.outer(range(5), range(5)))
    assert (detour(network, GOAL), detour(network, GOAL._replace(distance=line))) == (0, 0 + 2 + 1)
