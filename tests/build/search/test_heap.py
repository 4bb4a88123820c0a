import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from stabenc.build.search import heap


@given(st.lists(st.integers(-50, 50), unique=True), st.integers(1, 9))
def test_it_keeps_the_lowest_keys_with_their_values(keys, size):
    kept = np.zeros((2, size), np.int64)
    heap.reset(kept)
    for key in keys:
        if key < kept[heap.KEY, 0]:
            heap.replace_highest(kept, size, key, -key)
    count = heap.sort(kept)
    assert kept[:, :count].T.tolist() == [[key, -key] for key in sorted(keys)[:size]]
