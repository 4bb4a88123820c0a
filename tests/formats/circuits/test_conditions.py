import cirq
import pytest
import qiskit
import sympy
from qiskit.circuit.classical import expr

from stabenc import StabencError, StabencWarning, StabilizerCode, check_faults, verify

REPETITION, CAT = StabilizerCode(["ZZI", "IZZ"]), StabilizerCode(["XXXX", "ZZII", "IZZI", "IIZZ"])
SYNDROME = """OPENQASM 3; qubit[3] d; qubit[2] s; bit[2] r;
cx d[0],d[1]; cx d[1],d[2];
cx d[0],s[0]; cx d[1],s[0]; cx d[0],s[1]; cx d[2],s[1]; x s[1];
r = measure s;
"""
ATTEMPT = "reset q; reset a; h q[0]; cx q[0],q[1]; cx q[1],q[2]; cx q[2],q[3]; cx q[0],a; cx q[3],a; bad = measure a;"
HEADER = "OPENQASM 3; qubit[4] q; qubit a; bit bad;\n"


def kept(code, circuit, **options):
    with pytest.warns(StabencWarning, match="runs only when a check fails"):
        return verify(code, circuit, **options)


@pytest.mark.parametrize(
    "condition, holds",
    [
        *((f"r == {number}", number == 2) for number in range(4)),
        ('r != "10"', False),
        ("r == 0b10", True),
        ("2 == r", True),
        ("r", True),
        ("!r", False),
        ("r[0] && r[1]", False),
        ("!r[0] && r[1]", True),
        ("r[0] || !r[1]", False),
        ("r[0] | r[1] & r[1]", True),
        ("r > 2", False),
        ("uint[2](r) >= 2", True),
        ("int[2](r) != 0", True),
        ("r[1]", True),
    ],
)
def test_a_condition_on_checks_goes_the_way_that_it_always_does(condition, holds):
    assert kept(REPETITION, f"{SYNDROME}if ({condition}) h d[1];").ok != holds
    assert kept(REPETITION, f"{SYNDROME}if ({condition}) {{ }} else {{ reset d[1]; }}").ok == holds


@pytest.mark.parametrize("condition", ["int[2](r) == 2", "int(r) > 0", "uint[1](r) == 0", "r & 1", "~r", "r + 1 == 3"])
def test_a_condition_that_could_mean_two_things_is_refused(condition):
    with pytest.raises(StabencError, match="line 5"):
        verify(REPETITION, f"{SYNDROME}if ({condition}) h d[1];")


@pytest.mark.parametrize(
    "program",
    [
        f"{ATTEMPT}\nif (bad) {{ {ATTEMPT} if (bad) {{ {ATTEMPT} t q[0]; }} }}",
        f"bad = 1; while (bad) {{ {ATTEMPT} }}",
        f"{ATTEMPT} while (bad == 1) {{ {ATTEMPT} }}",
        f"for int i in [0:4] {{ {ATTEMPT} if (!bad) break; h q[0]; }}",
        f"while (true) {{ {ATTEMPT} if (bad) continue; break; }}",
    ],
)
def test_a_retry_is_judged_on_its_first_attempt(program):
    with pytest.warns(StabencWarning, match="every check holds"):
        found = check_faults(CAT, HEADER + program, 1)
    assert found and len(found.verdict.checks) == 1 and "conditions on line" in found.verdict.set_aside[0]


def test_a_check_that_decides_a_branch_counts_though_its_bit_is_used_again():
    with pytest.warns(StabencWarning):
        assert check_faults(CAT, f"{HEADER}{ATTEMPT} if (bad) reset q; bad = 0;", 1)


@pytest.mark.parametrize(
    "program, cause",
    [
        ("h a; bad = measure a; if (bad) h q[0];", "only Pauli gates may be"),
        ("h a; bad = measure a; while (bad) { bad = measure a; }", "this loop is under classical control"),
        ("x a; bad = measure a; while (bad) { }", "has not ended"),
        ("break;", "outside any loop"),
    ],
)
def test_what_checks_do_not_decide_is_refused(program, cause):
    with pytest.raises(StabencError, match=f"line 2: .*{cause}"):
        verify(CAT, HEADER + program)


def test_an_outcome_that_varies_only_with_the_input_is_no_check():
    program = "OPENQASM 3; qubit[4] q; bit c; cx q[0],q[1]; cx q[0],q[2]; cx q[0],q[3];\nc = measure q[3]; if (c) h q;"
    assert "line 2 reads c, which varies with the inputs" in str(kept(REPETITION, program, inputs=[0]))
    assert kept(REPETITION, program, state="zero")


def test_checks_reduce_a_look_up_to_feedback_on_what_varies():
    program = """OPENQASM 3; qubit[2] d; qubit[3] s; bit[3] r;
    h d; cx d[0],s[0]; cx d[1],s[0]; cx s[0],s[1]; r = measure s;
    if (r == 3) x d[0]; if (r == 1) h d[0]; if (r == 4) reset d;"""
    assert kept(StabilizerCode(["XX", "ZZ"]), program)


def qiskit_attempt(circuit):
    circuit.reset(range(5))
    circuit.h(0)
    circuit.cx([0, 1, 2, 0, 3], [1, 2, 3, 4, 4])
    circuit.measure([4, 5], [0, 1])


@pytest.mark.parametrize("form", ["if", "or", "greater", "while", "switch", "break"])
def test_qiskit(form):
    circuit = qiskit.QuantumCircuit(6, 2)
    bits = circuit.cregs[0]
    if form == "break":
        with circuit.for_loop(range(3)):
            qiskit_attempt(circuit)
            with circuit.if_test((bits, 0)):
                circuit.break_loop()
            circuit.h(0)
    else:
        qiskit_attempt(circuit)
    if form == "switch":
        with circuit.switch(bits) as case:
            with case(0, 3):
                circuit.barrier()
            with case(case.DEFAULT):
                circuit.reset(0)
    elif form != "break":
        conditions = {"or": expr.logic_or(bits[0], bits[1]), "greater": expr.greater(bits, 0)}
        with (circuit.while_loop if form == "while" else circuit.if_test)(conditions.get(form, (bits, 1))):
            qiskit_attempt(circuit)
            circuit.t(0)
    assert len(kept(CAT, circuit).checks) == 2


@pytest.mark.parametrize("form", ["key", "sympy", "until"])
def test_cirq(form):
    q = cirq.LineQubit.range(6)
    pairs = zip([0, 1, 2, 0, 3], [1, 2, 3, 4, 4], strict=True)
    attempt = [
        *cirq.reset_each(*q),
        cirq.H(q[0]),
        *(cirq.CX(q[a], q[b]) for a, b in pairs),
        cirq.measure(*q[4:], key="m"),
    ]
    if form == "until":
        until = cirq.SympyCondition(sympy.Eq(sympy.Symbol("m"), 0))
        circuit = cirq.Circuit(cirq.CircuitOperation(cirq.FrozenCircuit(attempt), repeat_until=until))
    else:
        condition = "m" if form == "key" else sympy.Eq(sympy.Symbol("m"), 3)
        circuit = cirq.Circuit(attempt, [each.with_classical_controls(condition) for each in attempt[:-1]])
    assert len(kept(CAT, circuit).checks) == 2


@pytest.mark.parametrize("joined, is_tolerant", [("||", True), ("&&", False)])
def test_a_check_that_sets_nothing_off_and_is_then_erased_does_not_count(joined, is_tolerant):
    program = f"{HEADER}qubit b; bit other; {ATTEMPT} other = measure b; if (bad {joined} other) reset q; bad = 0;"
    with pytest.warns(StabencWarning):
        assert check_faults(CAT, program, 1).ok == is_tolerant
