import numpy as np
import pytest
import scipy.sparse
from qiskit.quantum_info import Clifford

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, verify
from tests.formats.circuits.authors import in_qiskit

BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])


def test_tableaus_and_matrices(tmp_path):
    code = stabenc.named_code("five")
    clifford = Clifford(in_qiskit(code))
    tableau = stabenc.encode(code).circuit.to_tableau()
    assert all(verify(code, form) for form in (clifford, tableau, repr(tableau)))
    np.save(tmp_path / "m.npy", clifford.tableau)
    np.savetxt(tmp_path / "m.txt", clifford.tableau, "%d")
    with pytest.warns(StabencWarning, match="images of X0"):
        assert all(verify(code, form) for form in (clifford.tableau, tmp_path / "m.npy", tmp_path / "m.txt"))
        assert verify(code, scipy.sparse.csr_array(clifford.tableau))
        assert verify(code, clifford.symplectic_matrix.tolist()).ok == (not clifford.phase[5:9].any())
    with pytest.raises(StabencError, match="not the images of a Clifford"):
        verify(BELL, np.ones((4, 4)))


@pytest.mark.parametrize("text", ["1 0\n0 1\nsigns = 0 1", "1 0 +\n0 1 -", "1 0\n0 1\nLz = 0 1"])
def test_nothing_beside_a_circuits_matrix_is_dropped(text):
    with pytest.raises(StabencError):
        verify(StabilizerCode(["Z"]), text)
