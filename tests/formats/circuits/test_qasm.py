import json

import pytest

from stabenc import StabencError, StabilizerCode, verify

HEADER = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\n'
BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])


def test_qasm_features():
    text = """OPENQASM 2.0; // a comment; with a semicolon
    include "qelib1.inc";
    gate half(lambda) a { rz(lambda / 2) a; }
    gate bell a, b { half(pi) a; sx a; barrier a; half(2^0 * pi) a; CX a,
        b; }
    qreg left[1]; qreg right[1]; creg c[2];
    reset left; barrier left, right;
    bell left, right;"""
    assert verify(BELL, text)


@pytest.mark.parametrize(
    "line, message",
    [
        ("t q[0];", "t is a non-Clifford"),
        ("rz(0.1) q[0];", r"rz\(0.1\) is a non-Clifford"),
        ("rz(pi/2+1e-5) q[0];", "non-Clifford"),
        ("measure q[0] -> c[0];", "not a declared bit"),
        ("for int i in [0:1] h q[i];", "OpenQASM 2 has no loops"),
        ("h q[2];", "not a declared"),
        ("cx q[0],q[0];", "twice"),
        ("foo q;", "not defined"),
        ("h q[0]", "semicolon"),
        ("barrier q\nh q[0];", "cannot read"),
        ("rz(__import__('os')) q[0];", "cannot work out"),
        ("rz(9^9^9^9) q[0];", "cannot work out"),
        ("qreg r[1000000000];", "max_qubits="),
        ('include "/etc/hosts";', "only qelib1"),
        (
            "gate g0 a {h a;}" + "".join(f"gate g{i + 1} a {{g{i} a; g{i} a;}}" for i in range(60)) + "g60 q[0];",
            "max_gates=",
        ),
    ],
)
def test_refused_qasm(line, message):
    with pytest.raises(StabencError, match=f"line 4: .*{message}"):
        verify(BELL, HEADER + line)


@pytest.mark.parametrize(
    "text",
    [
        '/* a\nb */ OPENQASM 3; include "stdgates.inc"; qubit a; qubit[1] b;'
        " gphase(π/3); U(π/2, 0, π) a; ctrl @ x a, b;",
        "OPENQASM 3.0; h $0; negctrl @ x $0, $1; pow(2) @ inv @ sx $1; delay[10ns] $0; barrier;",
        'OPENQASM 2.0; include "hqslib1.inc"; qreg q[2]; U1q(pi/2,pi/2) q;'
        " ZZ q[0],q[1]; Rz(-pi/2) q; z q[0]; U1q(-pi/2,pi/2) q[1];",
        "OPENQASM 2.0; opaque unused a; opaque delay(t) a; qreg q[2]; h q[0]; delay(100) q[0]; cx q[0],q[1];",
        "OPENQASM 2.0; qreg q[2]; h q; t q[0]; cp(pi/2) q[0],q[1]; tdg q[0]; cp(pi/2) q[1],q[0]; h q[1];",
        "OPENQASM 2.0; gate x a { h a; } qreg q[2];\n" + "x q[0];\n" * 9 + "cx q[0],q[1];\n",
        "OPENQASM 2.0;\rqreg q[2];\r// hidden?\rh q[0];\r// \u2028 z q[0]; \f z q[1];\ncx q[0],q[1];",
    ],
)
def test_dialects(text):
    assert verify(BELL, text)


@pytest.mark.parametrize(
    "line, message", [("cx q[1],q[1];", "twice"), ("h q[2];", "not a declared"), ("magic q[0];", "opaque")]
)
def test_a_fault_among_many_plain_lines_keeps_its_line(line, message):
    with pytest.raises(StabencError, match=f"line 22: .*{message}"):
        verify(BELL, "OPENQASM 2.0; opaque magic a; qreg q[2];\n" + "h q[0];\n" * 20 + f"{line}\n" + "h q[0];\n" * 20)


@pytest.mark.parametrize(
    "loop",
    [
        "for int i in [1:2] { cx q[0], q[i]; }",
        "for uint[8] i in [1:-1:0] cx q[0], q[i + 1];",
        "for int i in {2, 1} { cx q[0], q[i]; }",
        "const int n = 3; for i in [0:n - 1] for int j in [i + 1:n - 1] { if (i == 0) cx q[i], q[j]; else id q[j]; }",
        "cx q[0], q[1:2]; for int i in [2:1] x q[1];",
    ],
)
def test_for_loops(loop):
    assert verify(REPETITION, f"OPENQASM 3; qubit[3] q; {loop}").inputs == [0]
    assert not verify(REPETITION, f"OPENQASM 3; qubit[3] q; {loop} {loop.removeprefix('const int n = 3;')}")


@pytest.mark.parametrize(
    "text, message",
    [
        ("OPENQASM 3;\nqubit[2] q;\nctrl( ) @ x q[0],q[1];", "line 3: cannot work out"),
        ("OPENQASM 3; qubit q;\nfor i in [0:99999] for j in [0:i] x q;", "line 2: .*max_gates="),
        ("OPENQASM 3; qubit q;\n#pragma braket unitary([[0, 1], [1, 0]]) q", "line 2: .*acts on qubits"),
        ("// an encoder\ncx d[0], d[1];", "line 2: .*no OPENQASM line"),
        (json.dumps({"commands": [], "qubits": []}), "pytket"),
    ],
)
def test_a_refusal_names_the_true_cause(text, message):
    with pytest.raises(StabencError, match=message):
        verify(BELL, text)


def test_a_comment_after_many_plain_lines():
    text = "OPENQASM 2.0;\nqreg q[2];\n" + "h q[0];\n" * 8 + "z q[0]; // phase\ncx q[0],q[1];\n"
    assert verify(StabilizerCode(["ZZ"]), text)
