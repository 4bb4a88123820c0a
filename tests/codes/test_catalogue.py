from itertools import combinations, product

import galois
import numpy as np
import pytest
import stim

import stabenc
from stabenc import StabencError
from tests.oracles import symplectic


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
