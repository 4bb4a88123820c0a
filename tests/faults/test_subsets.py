from functools import reduce
from itertools import combinations
from operator import xor

from hypothesis import given
from hypothesis import strategies as st

from stabenc.faults.subsets import SubsetSearch, table_of
from stabenc.gf2.span import as_words


@given(st.lists(st.tuples(st.integers(0, 63), st.integers(0, 3)), min_size=1, max_size=10), st.sampled_from([0, 70]))
def test_it_finds_a_smallest_set_whose_keys_cancel_and_whose_load_does_not(items, shift):
    keys, loads = [key << shift for key, _ in items], [load for _, load in items]

    def is_sought(subset):
        return not reduce(xor, (keys[item] for item in subset)) and reduce(xor, (loads[item] for item in subset))

    sizes = range(1, 6)
    smallest = next((size for size in sizes if any(map(is_sought, combinations(range(len(items)), size)))), None)
    search, only_zero = SubsetSearch(keys, loads, 2), table_of(as_words([], 1), 1, 0, 1)
    attempts = (search.find(search.plan(size), only_zero, lambda _: None) for size in sizes)
    found = next((subset for subset in attempts if subset is not None), None)
    assert (found and len(found)) == smallest and (found is None or is_sought(found))
