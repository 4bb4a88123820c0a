import pickle
from itertools import combinations, product

import galois
import numpy as np
import pytest
import stim
from hypothesis import given

import stabenc
from stabenc import StabencError, StabilizerCode
from tests.oracles import same_group
from tests.subsystem.oracles import is_bare, known_codes

FOUR = ["XXII", "IIXX", "ZIZI", "IZIZ"]


def rank(paulis):
    rows = [np.concatenate(each.to_numpy()) for each in paulis]
    return int(np.linalg.matrix_rank(galois.GF2(np.array(rows, np.uint8)))) if rows else 0


@given(known_codes(with_generators=False))
def test_the_centre_is_found_from_the_gauge_operators_alone(known):
    code = known.code
    stabilizers = [known.tableau.z_output(qubit) for qubit in range(known.k + known.r, code.n)]
    assert (code.k, code.gauge_qubits, code.d) == (known.k, known.r, len(stabilizers))
    assert rank(code.generators + stabilizers) == code.d


@given(known_codes(pinned=False))
def test_the_standard_basis_is_bare_and_follows_from_the_groups_alone(known):
    code = known.code
    plain = StabilizerCode(code.generators, gauge=known.images(range(known.k, known.k + known.r)), n=code.n)
    one, other = stabenc.encode(code, "packed"), stabenc.encode(plain, "packed")
    assert is_bare(code, one.logical_x + one.logical_z)
    assert (one.logical_x, one.logical_z, one.circuit) == (other.logical_x, other.logical_z, other.circuit)


def test_a_stabilizer_has_the_sign_of_its_product():
    assert list(map(str, StabilizerCode(gauge=FOUR).generators)) == ["+XXXX", "+ZZZZ"]
    assert list(map(str, StabilizerCode(gauge=["-XXII", *FOUR[1:]]).generators)) == ["-XXXX", "+ZZZZ"]
    assert str(StabilizerCode(gauge=[*FOUR, "-ZZZZ"]).generators[0]) == "-ZZZZ"
    with pytest.raises(StabencError, match="that the gauge operators give, .* multiply to -I"):
        StabilizerCode(gauge=[*FOUR, "-ZZZZ", "ZZZZ"])


def test_stabilizers_that_were_left_out_are_added_with_a_warning():
    with pytest.warns(stabenc.StabencWarning, match=r"give 1 stabilizer .* \+ZZZZ"):
        code = StabilizerCode(["-XXXX"], gauge=FOUR)
    assert list(map(str, code.generators)) == ["-XXXX", "+ZZZZ"]


def test_gauge_operators_that_all_commute_give_a_stabilizer_code():
    five = stabenc.named_code("five")
    code = StabilizerCode(gauge=five.generators)
    assert code.gauge_qubits == 0 and same_group(code, five)
    assert stabenc.encode(code, "packed").circuit == stabenc.encode(five, "packed").circuit


@pytest.mark.parametrize(
    "keywords, message",
    [
        ({"generators": ["ZZZZ", "ZZII"]}, r"gauge operator 4 \(\+X__X\) anticommutes with generator 1 \(\+ZZ__\)"),
        ({"logical_z": ["ZIZI"]}, r"gauge operator 0 \(\+XX__\) anticommutes with logical Z 0 \(\+Z_Z_\)"),
        ({"logical_z": ["ZZII"], "logical_x": ["XXII"]}, r"gauge operator \d .* anticommutes with logical"),
        ({"generators": ["XXXXX"]}, "gauge operator 0 is on 4 qubits, but others are on 5"),
    ],
)
def test_errors_name_both_operators(keywords, message):
    gauge = [*FOUR, "XIIX"] if "ZZZZ" in keywords.get("generators", ()) else FOUR
    with pytest.raises(StabencError, match=message):
        StabilizerCode(gauge=gauge, **keywords)


def test_sparse_operators_matrices_pickles_and_views():
    code = StabilizerCode.from_css([[1, 1, 1, 1]], [[1, 1, 1, 1]], gauge=["X0*X1", "Z0*Z2"], logical_z=["ZZII"])
    copy = pickle.loads(pickle.dumps(code))
    assert (copy.k, copy.gauge_qubits, copy.gauge[1]) == (1, 1, stim.PauliString("ZIZI"))
    assert is_bare(code, code.logical_x) and "1 gauge qubit" in code._repr_html_()
    assert StabilizerCode(["Z0*Z1"], gauge=["X4", "Z4"]).n == 5


def test_a_code_is_css_only_if_its_gauge_group_is():
    assert StabilizerCode(gauge=FOUR).is_css
    assert not StabilizerCode(["XXXX", "ZZZZ"], gauge=["YYII", "ZIZI"]).is_css


@pytest.mark.parametrize(
    "name, sizes",
    [
        ("bacon-shor:2", (4, 1, 1, 2)),
        ("bacon_shor:5", (25, 1, 16, 5)),
        ("shyps:2", (9, 4, 1, 2)),
        ("shyps:3", (49, 9, 16, 4)),
    ],
)
def test_the_catalogue(name, sizes):
    code = stabenc.named_code(name)
    assert (code.n, code.k, code.gauge_qubits, stabenc.distance(code).lower) == sizes
    assert same_group(code, StabilizerCode(gauge=code.gauge))


@given(known_codes(least_k=1))
def test_the_distance_is_that_of_dressed_operators(known):
    code, found = known.code, stabenc.distance(known.code)

    def is_logical(pauli):
        return all(map(pauli.commutes, code.generators)) and not all(map(pauli.commutes, known.bare))

    assert found.is_exact and is_logical(found.witness) and found.witness.weight == found.upper
    for weight in range(1, found.upper):
        for qubits, letters in product(combinations(range(code.n), weight), product("XYZ", repeat=weight)):
            assert not is_logical(stim.PauliString("*".join(map("{}{}".format, letters, qubits))))


def test_symmetries_and_equivalence_say_that_they_do_not_apply():
    code = StabilizerCode(gauge=FOUR)
    for search in (stabenc.symmetries, lambda code: stabenc.equivalence(code, code)):
        with pytest.raises(StabencError, match="does not apply to subsystem codes"):
            search(code)
