import numpy as np
import pytest
import scipy.io
import scipy.sparse

from stabenc import StabencError, read_code
from tests.formats.codes.binary_files import BELL, H, members_of, saved, zipped

pytestmark = pytest.mark.filterwarnings("error::stabenc.StabencWarning")


def test_pickled_arrays_are_never_loaded(tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "sprung").touch, ()

    np.save(tmp_path / "a.npy", np.array([Trap()]))
    np.savez(tmp_path / "a.npz", hx=np.array([Trap()]), hz=np.eye(2))
    for name in ("a.npy", "a.npz"):
        with pytest.raises(StabencError, match="pickled"):
            read_code(tmp_path / name)
    assert not (tmp_path / "sprung").exists()


def test_a_sparse_matrix_may_have_other_members_beside_it(read_content):
    members = members_of(saved(scipy.sparse.save_npz, scipy.sparse.csr_array(H)))
    generators, warning = read_content(zipped({**members, "broken.npy": b"\x93NUMPY", "README": b"notes"}))
    assert generators == BELL and "passed over 'broken', 'README'" in warning
