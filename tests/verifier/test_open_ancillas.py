import pytest

from stabenc import Check, StabilizerCode, check_faults, verify

CAT = StabilizerCode(["XXXX", "ZZII", "IZZI", "IIZZ"])
OPEN = "H 0\nCX 0 1 1 2 2 3\nCX 0 4 3 4"


@pytest.mark.parametrize(
    "ending, letter, value", [("", "Z", 0), ("X 4", "Z", 1), ("H 4", "X", 0), ("SQRT_X 4", "Y", 1)]
)
def test_an_open_flag_is_measured_in_the_basis_that_it_ends_in(ending, letter, value):
    circuit = f"{OPEN}\n{ending}"
    plain, measured = check_faults(CAT, circuit, 1), check_faults(CAT, circuit, 1, measure_ancillas=True)
    assert not plain and "with measure_ancillas=True, it tolerates 1 fault" in plain.hint
    assert measured and measured.verdict.checks == [Check((0,), value)] and f"{letter} on 4" in str(measured)


def test_the_flag_is_not_offered_where_it_would_not_help():
    useless = "H 0\nCX 0 1 1 2 2 3\nCX 0 4 1 4"
    assert check_faults(CAT, useless, 1).hint is None and not check_faults(CAT, useless, 1, measure_ancillas=True)


@pytest.mark.parametrize("ending", ["M 4", "R 4", "M 4\nH 4", "M 4\nH 5\nCX 5 6"])
def test_what_is_measured_reset_or_unknown_is_left_alone(ending):
    verdict = verify(CAT, f"{OPEN}\n{ending}", measure_ancillas=True)
    assert verdict and verdict.allowances == []


def test_an_entangled_ancilla_still_fails():
    assert not verify(CAT, "H 0\nCX 0 1 1 2 2 3 3 4", measure_ancillas=True)


def test_added_checks_count_beside_the_declared_ones_and_have_names():
    assert check_faults(CAT, f"{OPEN}\nM 5\nDETECTOR rec[-1]", 1, measure_ancillas=True)
    qasm = "OPENQASM 2.0; qreg q[4]; qreg f[1]; h q[0]; cx q[0],q[1]; cx q[1],q[2]; cx q[2],q[3];"
    found = check_faults(CAT, qasm + "cx q[0],f[0]; cx q[3],f[0];", 1, measure_ancillas=True)
    assert found and found.verdict.measurement_names == ["M(f[0])"]


def test_an_added_measurement_can_be_faulty():
    cat = StabilizerCode(["XXXXXXXX", *(f"Z{qubit}*Z{qubit + 1}" for qubit in range(7))])
    circuit = "H 0\nCX 0 1 1 2 2 3 3 4 4 5 5 6 6 7\nCX 0 8 7 8"
    found, written = check_faults(cat, circuit, 2, measure_ancillas=True), check_faults(cat, f"{circuit}\nM 8", 2)
    assert found.orders == written.orders == {"X": 1, "Z": 2}
