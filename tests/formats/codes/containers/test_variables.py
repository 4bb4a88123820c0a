import tracemalloc

import numpy as np
import pytest

from stabenc import Limits, StabencError
from tests.formats.codes.binary_files import BELL, CSS, HX, HZ, H, mat, npz, packed_mat


@pytest.mark.parametrize("save", [packed_mat, npz])
def test_unused_variables_are_named_and_never_loaded(read_content, save):
    extras = {"samples": np.zeros((2, 2_000_000)), "Gx": np.zeros((1, 100_000)), "log": np.array([{}, 1], object)}
    content = save(**extras, Hx=HX, Hz=HZ)
    read_content(save(Hx=HX, Hz=HZ))  # So that imports are not measured.
    tracemalloc.start()
    generators, warning = read_content(content, limits=Limits(max_bytes=100_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert generators == CSS and "passed over 'samples', 'Gx', 'log'" in warning and peak < 5_000_000


@pytest.mark.parametrize("save", [mat, npz])
def test_one_matrix_of_any_name_is_the_code_but_of_two_neither_is_guessed(read_content, save):
    generators, warning = read_content(save(A=H, comment="a Bell pair", seed=3))
    assert generators == BELL and "passed over 'comment', 'seed'" in warning
    with pytest.raises(StabencError, match="needs either 'generators'.*this has 'A', 'B'"):
        read_content(save(A=H, B=H))
    with pytest.raises(StabencError, match="subsystem"):
        read_content(save(H=H, gauge_fixing=H))
    with pytest.raises(StabencError, match="past the limit"):
        read_content(save(H=np.zeros((1, 50_000)), comment="wide"))
