import numpy as np
import pytest
import scipy.io
from scipy.sparse import coo_array

from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.readers import matrix_market
from tests.formats.codes.binary_files import saved

MATRIX = np.array([[1, 1, 0, 0], [1, 0, 1, 1], [0, 1, 1, 0], [0, 1, 0, 1]])


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("form, field", [(np.array, "integer"), (coo_array, "integer"), (coo_array, "pattern")])
def test_each_form_that_scipy_writes(form, field, symmetry):
    text = saved(scipy.io.mmwrite, form(MATRIX), field=field, symmetry=symmetry).decode()
    parsed = matrix_market.read(text, ReadOptions(), 1)
    shape, rows, columns = parsed.blocks["matrix"].matrix
    assert (coo_array((np.ones(len(rows)), (rows, columns)), shape).toarray() == MATRIX).all()
    assert symmetry in text and not parsed.warnings
