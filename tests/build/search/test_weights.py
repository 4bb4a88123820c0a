import networkx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from stabenc.build.search.weights import tree_weight

GRID = networkx.floyd_warshall_numpy(networkx.grid_2d_graph(4, 5)).astype(np.int64)


@given(st.lists(st.integers(0, len(GRID) - 1), min_size=1, unique=True))
def test_a_weight_on_a_device_is_that_of_a_least_spanning_tree(support):
    tree = networkx.minimum_spanning_tree(networkx.from_numpy_array(GRID[np.ix_(support, support)]))
    qubits = np.array(support)
    weight = tree_weight(GRID, qubits, np.zeros_like(qubits), len(support))
    assert weight == 1 + sum(2 * gap - 1 for _, _, gap in tree.edges(data="weight"))
    assert sorted(qubits) == sorted(support)
