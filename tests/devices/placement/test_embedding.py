import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from stabenc.devices.placement.embedding import embeddings


@given(st.integers(1, 4), st.integers(1, 5), st.integers(0, 1000))
def test_small_graphs_have_the_embeddings_that_networkx_lists(nodes, sites, seed):
    shape, device = nx.gnp_random_graph(nodes, 0.5, seed), nx.gnp_random_graph(sites, 0.6, seed + 1)
    listed = nx.isomorphism.GraphMatcher(device, shape).subgraph_monomorphisms_iter()
    expected = [{node: site for site, node in each.items()} for each in listed]
    found = embeddings(shape, [set(device[site]) for site in device], 10, seed)
    assert len(found) == min(10, len(expected)) and all(each in expected for each in found)


def test_a_graph_that_just_fails_to_fit_is_given_up():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 8))
    couplers = [set(grid[site]) for site in grid]
    assert embeddings(nx.cycle_graph(31), couplers, 1, 0) == []
    assert embeddings(nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 8)), couplers, 1, 0)
