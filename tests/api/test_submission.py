import cirq
import pytest

from stabenc import Limits, StabencError, StabilizerCode
from stabenc.api.reading import CircuitFile
from stabenc.api.submission import Submission, check_submission, counts_of

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")

BELL = StabilizerCode(["XX", "ZZ"])
A, B = cirq.LineQubit.range(2)


def examined(text, **options):
    return check_submission(BELL, Submission(CircuitFile("theirs", text), **options), Limits())


@pytest.mark.parametrize(
    "text, counts",
    [
        ("H 0\nI 1\nREPEAT 3 {\nCX 0 1\n}\nSWAP 0 1\nM 0 1", (1, 4, 4)),
        ("H 0\nCX 0 1\nSPP Z0*Z1*Z2", (1, 4, 4)),
        ("OPENQASM 2.0; qreg q[2]; gate g a,b { h a; cx a,b; } g q[0],q[1]; rzz(pi) q[0],q[1]; id q;", (0, 2, 2)),
        ("OPENQASM 2.0; qreg q[2]; h q[0]; t q[0]; cx q[0],q[1]; tdg q[0];", (3, 1, 1)),
        (cirq.to_json(cirq.Circuit(cirq.H(A), cirq.CX(A, B) ** 0.5, cirq.CX(A, B) ** 0.5)), (1, 2, 2)),
    ],
)
def test_counts_are_of_the_files_own_gates(text, counts):
    findings = examined(text)
    assert findings.ok and counts_of(findings.screened) == dict(
        zip(("one_qubit", "two_qubit", "depth"), counts, strict=True)
    )


def test_a_layout_leaves_idle_qubits_uncounted():
    counts = counts_of(examined("H 10\nCX 10 20 10 30 20 30\nM 30", layout=("10", "20")).screened)
    assert (counts["measurements"], counts["total_qubits"]) == (1, 3)


def test_errors_name_the_file():
    with pytest.raises(StabencError, match="theirs, line 2: T is a non-Clifford"):
        examined("H 0\nT 0")
    with pytest.raises(StabencError, match="part=... goes with faults=..."):
        examined("H 0", part="X")
