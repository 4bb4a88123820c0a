import networkx
import numpy as np
import pytest

from stabenc import StabilizerCode
from stabenc.build.states.effects import new_effects, trace
from stabenc.build.states.few_faults.timing import WireDepths, depth_and_waiting, overrun
from stabenc.build.states.goals import GateList, as_network, goal_for, timing_of

N, QUBITS = 4, 6
STATE = StabilizerCode([f"Z{qubit}" for qubit in range(N)])


@pytest.mark.parametrize("seed", range(10))
def test_layers_are_the_longest_paths_through_the_gates(seed):
    rng = np.random.default_rng(seed)
    pairs = [(4, 0), (5, 1), *(tuple(rng.choice(QUBITS, 2, replace=False)) for _ in range(9))]
    gate_list = GateList(np.array([(a, b, 2, 1) for a, b in pairs]), [2] * QUBITS, [2, 2], [-1] * QUBITS)
    order = networkx.DiGraph((i, j) for j in range(11) for i in range(j) if set(pairs[i]) & set(pairs[j]))

    def longest(gate, relatives):
        return 1 + networkx.dag_longest_path_length(order.subgraph({gate, *relatives(order, gate)}))

    order.add_nodes_from(range(11))
    after, before = ([longest(gate, side) for gate in range(11)] for side in (networkx.descendants, networkx.ancestors))
    own = [[after[gate] for gate in range(11) if qubit in pairs[gate]] for qubit in range(QUBITS)]
    waiting = sum(each[0] - (each[-1] - 1) * (q >= N) - len(each) for q, each in enumerate(own) if each)

    goal = goal_for(STATE, STATE, 1, 2)._replace(most_depth=4)
    network = as_network(gate_list, goal, 11)
    effects, layers = new_effects(len(network)), WireDepths(*np.zeros((2, len(network)), np.int64))
    with np.errstate(over="ignore"):
        trace(network, goal, effects, 11)
    assert depth_and_waiting(network, goal, effects, layers) == timing_of(gate_list, N) == (max(after), waiting)
    too_long = 0
    for gate, pair in enumerate(pairs):
        for qubit in pair:
            rest = next((after[later] for later in range(gate + 1, 11) if qubit in pairs[later]), 0)
            too_long += max(0, before[gate] + rest - 4)
    assert overrun(network, goal, effects, layers) == too_long
