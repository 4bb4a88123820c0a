import pytest
import stim

from stabenc import check_faults
from tests.faults.cats import cat

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
PAIRS = [(0, 1), (1, 2), (2, 3), (0, 4), (3, 4)]
QASM = (
    "OPENQASM 3.0; qubit[5] q; bit c; h q[0];" + "".join(f"cx q[{a}],q[{b}];" for a, b in PAIRS) + "c = measure q[4];\n"
)


def test_a_fault_under_a_layout_is_in_the_files_numbers():
    found = check_faults(cat(4), "H 4\nCX 4 5\nCX 5 6\nCX 6 7", 1, qubits=[4, 5, 6, 7])
    assert str(found.faults[0]) == "line 3: X6 after CX 5 6" and found.error == stim.PauliString("X6*X7")
    assert found.witness == stim.Circuit("H 4\nCX 4 5 5 6\nX 6\nCX 6 7")


def test_a_fault_is_named_as_the_source_names_it():
    found = check_faults(cat(4), QASM.replace("qubit[5] q;", "qubit[5] q; qubit spare;") + "rzz(pi) q[0],q[1];", 1)
    assert str(found.faults[0]) == "line 2: X(q[0])*X(q[1]) after rzz(pi) q[0] q[1]"
