import pytest

from stabenc import StabencError, StabencWarning, StabilizerCode, verify

PLUS = StabilizerCode(["X"])
PLUS_I = StabilizerCode(["Y"])


def test_whole_numbers_divide_as_each_version_says():
    body = "qreg q[1]; h q[0];\nrz({}*pi) q[0];"
    assert verify(PLUS_I, "OPENQASM 2.0;" + body.format("1/2")) and verify(PLUS_I, "OPENQASM 3;" + body.format("1./2"))
    with pytest.warns(StabencWarning, match="line 2: .*1/2 is 0"):
        assert verify(PLUS, "OPENQASM 3.0;" + body.format("1/2"))
    with pytest.raises(StabencError, match="line 2: OpenQASM 2 and 3 disagree on 1/2"):
        verify(PLUS, body.format("1/2"))


def test_a_caret_is_a_power_only_in_version_2():
    body = "qreg q[1]; h q[0]; rz((1^1)*pi/2) q[0];"
    assert verify(PLUS_I, "OPENQASM 2.0;" + body) and verify(PLUS, "OPENQASM 3.0;" + body)


@pytest.mark.parametrize(
    "line",
    [
        "pow(213820) @ rz(1.5708) q;",
        "gate g(t) a { rz(213820 * t) a; } g(1.5708) q;",
        "gate g a { rz(1.5708) a; } pow(213820) @ g q;",
        "gate g a { pow(4) @ rz(1.5708) a; } pow(53455) @ g q;",
        "gate g0 a { rz(1.5708) a; }" + "".join(f"gate g{i + 1} a {{ g{i} a; g{i} a; }}" for i in range(18)) + "g18 q;",
    ],
)
def test_angles_are_multiplied_before_they_are_rounded(line):
    with pytest.raises(StabencError, match="non-Clifford"):
        verify(PLUS, f"OPENQASM 3.0; qubit q; h q; {line}")


def test_a_small_power_of_a_printed_angle_is_still_rounded():
    assert verify(PLUS, "OPENQASM 3.0; qubit q; h q; pow(4) @ rz(1.5708) q;").rounding == pytest.approx(1.47e-5, 0.01)
