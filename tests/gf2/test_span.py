import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from stabenc.gf2.bits import pack
from stabenc.gf2.span import Span, as_integers, combine, mask_of, ones, relations, transposed

VECTORS = st.lists(st.integers(0, 31), max_size=7)


def all_sums(vectors):
    sums = {0}
    for vector in vectors:
        sums |= {vector ^ each for each in sums}
    return sums


@given(VECTORS)
def test_a_span_holds_just_the_sums_and_its_tags_say_which(vectors):
    span, sums = Span((vector, 1 << position) for position, vector in enumerate(vectors)), all_sums(vectors)
    assert 2 ** len(span) == len(sums)
    for vector in range(32):
        left, subset = span.reduce(vector)
        assert (left == 0) == (vector in sums)
        assert left ^ combine(vectors, subset) == vector


@given(VECTORS)
def test_the_reduced_basis_depends_only_on_the_span(vectors):
    basis = Span((vector, 0) for vector in vectors).reduced_basis()
    assert all_sums(basis) == all_sums(vectors)
    assert basis == Span((vector, 0) for vector in sorted(all_sums(vectors), reverse=True)).reduced_basis()


@given(VECTORS)
def test_relations_are_a_basis_of_the_subsets_that_cancel(vectors):
    found = relations(vectors)
    assert all_sums(found) == {subset for subset in range(2 ** len(vectors)) if combine(vectors, subset) == 0}
    assert len({subset.bit_length() for subset in found}) == len(found)


@given(st.lists(st.integers(0, 200)))
def test_a_mask_gives_back_its_positions(positions):
    assert list(ones(mask_of(positions))) == sorted(set(positions))


def test_transposing_agrees_with_numpy():
    matrix = np.random.default_rng(0).integers(0, 2, (70, 130), np.uint8)
    assert transposed(as_integers(pack(matrix)), 130) == as_integers(pack(matrix.T))
