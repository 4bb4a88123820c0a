from itertools import combinations, product

import galois
import numpy as np
import pytest
import scipy.sparse
import stim
from hypothesis import given

import stabenc
from stabenc import StabencError, StabilizerCode
from tests.oracles import FIVE, codes, same_group, symplectic


@given(codes())
def test_rank_agrees_with_galois(code):
    assert code.d == (np.linalg.matrix_rank(galois.GF2(symplectic(code))) if code.generators else 0)
    assert code.k == len(stabenc.encode(code, "packed").inputs)


@pytest.mark.parametrize(
    "generators, message",
    [
        (["XX", "ZZ", "ZI"], r"generators 0 \(\+XX\) and 2 \(\+Z_\) anticommute"),
        (["XXI", "IIZ", "ZZI", "YYI"], r"generators 0 \S+, 2 \S+ and 3 \S+ multiply to -I"),
        (["Z", "-Z"], "multiply to -I"),
        (["-II"], "is -I"),
        (["iXX"], "imaginary"),
        ([stim.PauliString("-iZ")], "imaginary"),
        (["XX", "ZZZ"], "qubits"),
        ([stim.PauliString("XX"), stim.PauliString("ZZZ")], "qubits"),
        (["XQ"], "not a Pauli letter"),
        (["X0*Z0"], "twice"),
        (["X0*X999999999"], "limit"),
        ([], "give n"),
        ("XX", "list"),
        ([3], "str or"),
    ],
)
def test_refusals(generators, message):
    with pytest.raises(StabencError, match=message):
        StabilizerCode(generators)


@given(codes())
def test_a_product_with_the_wrong_sign_is_refused(code):
    whole = stim.PauliString(code.n)
    for generator in code.generators:
        whole *= generator
    assert StabilizerCode([*code.generators, whole]).d == code.d
    with pytest.raises(StabencError, match="-I"):
        StabilizerCode([*code.generators, -whole])


def test_generators_are_kept_as_given_and_copied():
    given_list = [stim.PauliString("-ZZI"), stim.PauliString("-ZZI")]
    code = StabilizerCode(given_list)
    given_list[0][2] = "X"
    code.generators[1][2] = "X"
    assert code.generators == [stim.PauliString("-ZZI")] * 2
    assert (code.n, code.k, code.d) == (3, 2, 1)
    assert StabilizerCode(["Z0*Z1"], n=4).generators == [stim.PauliString("ZZII")]


@pytest.mark.parametrize("convert", [np.array, galois.GF2, scipy.sparse.csr_array, np.ndarray.tolist, np.float64])
def test_from_matrices(convert):
    matrix = symplectic(StabilizerCode(FIVE))
    signed = StabilizerCode([*FIVE[:3], "-" + FIVE[3]])
    for signs in ([1, 1, 1, -1], [0, 0, 0, 1], np.array([False, False, False, True])):
        assert StabilizerCode.from_symplectic(convert(matrix), signs).generators == signed.generators
    checks = convert(np.ones((1, 4), np.uint8))
    assert same_group(StabilizerCode.from_css(checks, checks), StabilizerCode(["XXXX", "ZZZZ"]))


def test_all_ones_are_plus_signs_unless_they_are_bits():
    assert StabilizerCode.from_symplectic([[0, 1]], [1]).generators[0].sign == 1
    assert StabilizerCode.from_symplectic([[0, 1]], [True]).generators[0].sign == -1
    assert StabilizerCode.from_symplectic([[0, 1]], galois.GF2([1])).generators[0].sign == -1


@pytest.mark.parametrize("matrix", [[[1, 2]], [[1, 0, 1]], [1, 0], [[1, 0], [1]], galois.GF(3)([[1, 0]]), [["1", "0"]]])
def test_bad_matrices(matrix):
    with pytest.raises(StabencError):
        StabilizerCode.from_symplectic(matrix)


@pytest.mark.parametrize(
    "xs, zs, message",
    [
        (["XXII"], ["ZIZI"], "needs 2"),
        (["XIII", "XIXI"], ["ZIZI", "ZZII"], "anticommutes with generator 1"),
        (["XXII", "XIXI"], ["ZZII", "ZIZI"], "must anticommute"),
        (["XXII", "XIXI"], ["ZIZI", "IZZI"], "must commute"),
        (["XXII", "XIXI"], None, "both"),
    ],
)
def test_logical_operators_must_be_a_basis(xs, zs, message):
    with pytest.raises(StabencError, match=message):
        StabilizerCode(["XXXX", "ZZZZ"], logical_x=xs, logical_z=zs)


def test_css_is_a_property_of_the_group():
    assert StabilizerCode(["XXXX", "YYYY"]).is_css
    assert not StabilizerCode(FIVE).is_css


def has_logical_of_weight(code, weight, alphabets):
    for qubits, alphabet in product(combinations(range(code.n), weight), alphabets):
        for letters in product(alphabet, repeat=weight):
            error = stim.PauliString(code.n)
            for qubit, letter in zip(qubits, letters, strict=True):
                error[qubit] = letter
            if all(map(error.commutes, code.generators)):
                rows = np.vstack([symplectic(code), np.concatenate(error.to_numpy())])
                if np.linalg.matrix_rank(galois.GF2(rows)) > code.d:
                    return True
    return False


@pytest.mark.parametrize(
    "name, n, k, distance",
    [
        *[("five", 5, 1, 3), ("steane", 7, 1, 3), ("shor", 9, 1, 3), ("eight", 8, 3, 3), ("sixteen", 16, 10, 3)],
        *[("gottesman:3", 8, 3, 3), ("gottesman:5", 32, 25, 3), ("repetition:4", 4, 1, 1), ("hamming:4", 15, 7, 3)],
        *[("reed_muller:4", 15, 1, 3), ("surface:3", 9, 1, 3), ("surface:4", 16, 1, 4), ("toric:3", 18, 2, 3)],
        *[("color:3", 7, 1, 3), ("colour:5", 19, 1, 5), ("golay", 23, 1, None), ("bb:72", 72, 12, None)],
        *[("bb:90", 90, 8, None), ("bb:108", 108, 8, None), ("bb:144", 144, 12, None), ("bb:288", 288, 12, None)],
        ("random:70,9,3", 70, 9, None),
    ],
)
def test_catalogue_parameters(name, n, k, distance):
    code = stabenc.named_code(name)
    assert (code.n, code.k) == (n, k)
    alphabets = ["X", "Z"] if code.is_css else ["XYZ"]
    for weight in range(1, (distance or 0) + 1):
        assert has_logical_of_weight(code, weight, alphabets) == (weight == distance)


def test_seeded_codes_never_change():
    assert list(map(str, stabenc.named_code("random:6,3,1").generators)) == ["+YZZ_X_", "-YYXZX_", "-ZYYYZ_"]
    assert stabenc.named_code("hgp:8").generators == stabenc.named_code("hgp:8,0").generators
    assert stabenc.named_code("hgp:8").generators != stabenc.named_code("hgp:8,1").generators


@pytest.mark.parametrize(
    "name", ["nope", "surface", "surface:x", "surface:1", "color:4", "five:3", "surface:3..5", "toric:999"]
)
def test_bad_names(name):
    with pytest.raises(StabencError, match=name.partition(":")[0]):
        stabenc.named_code(name)
