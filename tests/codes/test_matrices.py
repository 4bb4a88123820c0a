import galois
import numpy as np
import pytest
import scipy.sparse

from stabenc import StabencError, StabilizerCode
from tests.oracles import FIVE, same_group, symplectic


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
