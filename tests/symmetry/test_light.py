import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabenc.codes.code import packed_generators
from stabenc.gf2.bits import from_letters, to_letters, to_paulis
from stabenc.symmetry.clusters import Clusters, LightChecks
from stabenc.symmetry.group import PauliGroup
from stabenc.symmetry.information_sets import InformationSets
from stabenc.symmetry.light import LightElements
from stabenc.symmetry.meter import Meter, OutOfWork
from tests.oracles import codes, make_code
from tests.symmetry.oracles import every_element

WITH_CHECKS = codes(st.integers(2, 10)).filter(lambda code: code.d)


def group_of(code):
    return PauliGroup(*packed_generators(code), code.n)


def words_in(chunks, n):
    return {str(pauli)[1:] for chunk in chunks for pauli in to_paulis(chunk, n)}


def weight(word):
    return len(word) - word.count("_")


def simple_elements(code):
    words = {each[1:] for each in every_element(code) if weight(each[1:])}

    def is_part(part, word):
        return part != word and all(letter in ("_", other) for letter, other in zip(part, word, strict=True))

    return {word for word in words if not any(is_part(part, word) for part in words)}


@given(WITH_CHECKS)
def test_information_sets_miss_no_element(code):
    sets, words = InformationSets(group_of(code), Meter(1e12)), {each[1:] for each in every_element(code)}
    for size in range(1, code.n + 1):
        assert words_in(sets.elements(size, Meter(1e12)), code.n) == {each for each in words if weight(each) == size}


@given(WITH_CHECKS.filter(lambda code: code.d < 8))
def test_clusters_and_levels_miss_no_simple_element(code):
    group, simple, meter = group_of(code), simple_elements(code), Meter(1e12)
    clusters, light = Clusters(group, LightChecks(group).settled(meter)), LightElements(group)
    for size in range(1, min(code.n, 5) + 1):
        light.reach(size, meter)
        expected = {each for each in simple if weight(each) == size}
        assert words_in([from_letters(light.letters_at(size))], code.n) == expected
        assert expected <= words_in(clusters.elements(size, meter), code.n) <= {e[1:] for e in every_element(code)}


@given(WITH_CHECKS)
def test_the_sign_of_every_element(code):
    group = group_of(code)
    rows = LightElements(group).every_element
    assert set(map(str, to_paulis(rows, code.n, group.signs_of(to_letters(rows, code.n))))) == every_element(code)


def test_a_level_that_runs_out_of_work_is_not_kept():
    light = LightElements(group_of(make_code(60, 2, seed=1, density=30)))
    with pytest.raises(OutOfWork):
        light.reach(30, Meter(1e6))
    assert len(light.levels) == len(light.ranks) - 1 < 30
