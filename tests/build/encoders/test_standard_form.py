import galois
import numpy as np
from hypothesis import given

import stabenc
from tests.oracles import codes, encodes, same_group


@given(codes())
def test_standard_form_has_the_papers_blocks(code):
    form = stabenc.standard_form(code)
    k, r, b, blocks = form.k, form.r, form.b, form.blocks
    assert isinstance(form.x, galois.GF2) and sorted(form.qubit_order) == list(range(code.n))
    zeros = np.zeros
    x = [
        [np.eye(k), zeros((k, r)), blocks["A1"]],
        [blocks["B1"].T, zeros((r, r)), blocks["A3"]],
        [zeros((b, k + r)), np.eye(b)],
    ]
    z = [
        [zeros((k, k)), blocks["B1"], blocks["C1"]],
        [zeros((r, k)), np.eye(r), blocks["C3"]],
        [zeros((b, k)), blocks["D2"], blocks["E"]],
    ]
    for matrix, layout in ((form.x, x), (form.z, z)):
        assert np.array_equal(np.asarray(matrix), np.block([list(map(np.asarray, row)) for row in layout]))
    assert same_group(code, stabenc.StabilizerCode(form.primary + form.secondary, n=code.n))
    assert all(seed.commutes(each) for seed in form.seeds for each in form.secondary)
    assert encodes(code, stabenc.encode(code).circuit, form.inputs, form.logical_x, form.logical_z)
