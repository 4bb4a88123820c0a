import json

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from tests.oracles import codes


def is_stabilizer(code, pauli):
    for sign in (1, -1):
        try:
            return stabenc.StabilizerCode([*code.generators, pauli * sign]).d == code.d
        except stabenc.StabencError:
            continue
    raise AssertionError("it does not commute with the generators")


@settings(max_examples=60)
@given(codes(st.integers(1, 8)), st.sampled_from([1, 10**9]))
def test_against_every_pauli(code, max_work):
    found, generators = stabenc.distance(code, max_work=max_work), code.generators
    by_weight = (
        each for w in range(1, code.n + 1) for each in stim.PauliString.iter_all(code.n, min_weight=w, max_weight=w)
    )
    silent = (each for each in by_weight if all(map(each.commutes, generators)))
    least = next(each.weight for each in silent if is_stabilizer(code, each) == (code.k == 0))
    assert found.lower <= least <= found.upper == found.witness.weight and (found.is_exact or max_work == 1)
    assert is_stabilizer(code, found.witness) == (code.k == 0)


@pytest.mark.slow
@pytest.mark.parametrize("name, known", [("golay", 7), ("surface:7", 7), ("toric:6", 6), ("bb:72", 6), ("bb:90", 10)])
def test_known_distances(name, known):
    found = stabenc.distance(stabenc.named_code(name))
    assert found.lower == found.upper == known


def test_a_bound_is_never_printed_as_the_distance(cli):
    assert "distance 3;" in cli("info", "five", "--distance").out
    arguments = "info", "bb:90", "--distance", "--max-work", "1e4"
    facts = json.loads(cli(*arguments, "--json").out)
    assert facts["distance"] is None and facts["distance_lower"] < 10 <= facts["distance_upper"]
    assert "distance not settled: at least" in cli(*arguments).out


@pytest.mark.slow
def test_reference_codes(shared):
    for code in stabenc.read_codes(shared / "codes" / "named"):
        stated = int(code.name.rpartition("_")[2])
        assert stated > 8 or str(stabenc.distance(code)) == f"distance {stated}"
