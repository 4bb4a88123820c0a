"""Gates and rounds whose conditions read the syndrome."""

import re
import warnings

import pytest
import qiskit
import stim
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit.circuit.classical import expr

import stabenc
from stabenc import StabencError, StabilizerCode, named_code, verify_gate, verify_round
from tests.verifier.lookups import as_qasm3, in_cirq, in_qasm, in_qiskit, runs_of, table_for

AS_A_GATE = pytest.mark.filterwarnings("ignore:what runs only when a check fails")
STEANE = named_code("steane")
XS, ZS = ([each for each in STEANE.generators if letter in str(each)] for letter in "XZ")
IN_TURN = [(XS, table_for(XS, "Z")), (ZS, table_for(ZS, "X"))]


@AS_A_GATE
@pytest.mark.parametrize("write", [in_qasm, in_qiskit, in_cirq])
@pytest.mark.parametrize("generators", [["-ZZI", "IZZ"], ["XXI", "-IXX"], ["XZZXI", "-IXZZX", "XIXZZ", "-ZXIXZ"]])
def test_a_right_look_up_is_a_gate_and_a_round(write, generators):
    code = StabilizerCode(generators)
    circuit = write(code.n, [(code.generators, table_for(code.generators, "XZY"))])
    assert verify_gate(code, circuit, "I 0")
    verdict = verify_round(code, circuit)
    assert verdict.outcomes == [[index] for index in range(code.d)] and verdict.warnings == verdict.set_aside == []
    assert ("15 corrected" if code.n == 5 else "3 corrected, 3 left on one qubit") in verdict.dependence[-1]
    assert stabenc.fault_distance(circuit, code).upper == (2 if code.n == 5 else 1)


def test_a_correction_may_come_before_the_checks_that_it_does_not_flip():
    assert verify_round(STEANE, in_qasm(7, IN_TURN)).dependence[-1].endswith("21 corrected")


def test_a_correction_that_flips_a_later_check_is_refused():
    with pytest.raises(StabencError, match=r"line 8: .* the Pauli gates under the conditions change s1\[\d\]"):
        verify_round(STEANE, in_qasm(7, [(XS, table_for(XS, "Y")), (ZS, {})]))


def test_a_check_that_a_correction_flips_does_not_hold_whatever_the_syndrome():
    again = [(XS, {}), (ZS, {})]
    verdict = verify_round(STEANE, in_qasm(7, [(ZS, {}), IN_TURN[0], *again]))
    assert [check.measurements for check in verdict.checks] == [(0, 9), (1, 10), (2, 11)]


def test_a_look_up_of_some_generators_fails_as_a_round():
    assert {each.kind for each in verify_round(STEANE, in_qasm(7, IN_TURN[:1])).failures} == {"not_measured"}


def test_the_codeword_is_put_where_the_layout_says():
    code = StabilizerCode(["XXI", "-IXX"])
    steps = [(code.generators, table_for(code.generators, "Z"))]
    text = in_qasm(3, steps, ["data[2]", "data[0]", "data[1]"])
    for layout in ("data[2],data[0..1]", [3, 1, 2]):
        assert verify_round(code, text, qubits=layout)
        assert verify_round(code, qiskit.qasm2.loads(text), qubits=layout)
    assert verify_round(code, f"// stabenc layout: 3 1 2\n{text}")
    assert verify_round(code, qiskit.transpile(in_qiskit(3, steps), initial_layout=[2, 3, 0, 1], optimization_level=0))
    moved = in_cirq(3, steps).transform_qubits(lambda qubit: qubit + 1 if qubit.x < 3 else qubit - 3)
    assert verify_round(code, moved, qubits=[1, 2, 3])


def test_each_block_is_a_codeword():
    code = StabilizerCode(["XXI", "-IXX"])
    steps = []
    for block in range(2):
        own = [stim.PauliString(3 * block) + each + stim.PauliString(3 - 3 * block) for each in code.generators]
        steps.append((own, table_for(own, "Z")))
    assert verify_round(code, in_qasm(6, steps), blocks=2).outcomes == [[0], [1], [2], [3]]


@AS_A_GATE
def test_a_condition_that_holds_on_a_codeword_is_followed():
    code = StabilizerCode(["XXI", "IXX"], logical_x=["XII"], logical_z=["ZZZ"])
    circuit = in_qasm(3, [(code.generators, {0: stim.PauliString("XII")})])
    assert verify_gate(code, circuit, "X 0") and not verify_gate(code, circuit, "I 0")


def test_a_condition_on_a_logical_qubit_is_not_decided():
    code = StabilizerCode(["ZZI", "IZZ"])
    with pytest.raises(StabencError, match="unless checks decide it"):
        verify_gate(code, in_qasm(3, [([stim.PauliString("ZII"), code.generators[1]], {})]) + "if(s0==1) h q[0];")


def test_a_gate_that_only_a_rare_syndrome_reaches_is_found():
    rare = in_qasm(7, [(XS + ZS, {})]) + "\nif(s0==5) x q[0];\nif(s0==29) h q[0];"
    with pytest.raises(StabencError, match="line 12: .* only Pauli gates can be under it"):
        verify_round(STEANE, rare)


def test_too_many_syndromes_are_refused_and_a_memory_keeps_no_look_up():
    code = named_code("repetition:15")
    with pytest.raises(StabencError, match="too many to follow"):
        verify_round(code, in_qasm(15, [(code.generators, table_for(code.generators, "X"))]))
    with pytest.raises(StabencError, match="under one parity"):
        stabenc.memory_circuit(STEANE, in_qasm(7, IN_TURN))


@AS_A_GATE
def test_a_look_up_that_fails_as_an_encoder_is_named_for_a_gate():
    code = named_code("repetition:3")
    verdict = stabenc.verify(code, in_qasm(3, [(code.generators, table_for(code.generators, "X"))]))
    assert not verdict and "verify_gate(...) verifies" in verdict.hint


BIT_FLIP = StabilizerCode(["ZZI", "IZZ"])


def extraction(first_bit=0):
    gates = [("reset", 3), ("reset", 4), ("cx", 0, 3), ("cx", 1, 3), ("cx", 1, 4), ("cx", 2, 4)]
    return [*gates, ("measure", 3, first_bit), ("measure", 4, first_bit + 1)]


def x_if(condition, qubit, *otherwise):
    return "if", condition, [("x", qubit)], list(otherwise)


def raw_table(*qubits, halved=False):
    """Steane's extraction, whose bits are a random codeword plus the error."""
    program = [("h", 3), ("cx", 3, 4), ("cx", 3, 5), *(("cx", each, each + 3) for each in range(3))]
    program += [("measure", each + 3, each) for each in range(3)]
    words = [(word, qubit) for bit, qubit in enumerate(qubits) for word in [1 << bit, 7 ^ 1 << bit][: 2 - halved]]
    return program + [x_if(f"c=={word}", qubit) for word, qubit in words]


SHAPES = {
    "chain": lambda a, b, c: [*extraction(), x_if("c[0]&&c[1]", b, x_if("c[0]", a, x_if("c[1]", c)))],
    "else": lambda a, b, c: [*extraction(), x_if("c==3", b, x_if("c[0]", a), x_if("c[1]", c))],
    "nested": lambda a, b, c: [
        *extraction(),
        ("if", "c[0]||c[1]", [x_if("!c[1]", a), x_if("c==3", b), x_if("!c[0]", c)], []),
    ],
    "raw": raw_table,
    "half of raw": lambda *qubits: raw_table(*qubits, halved=True),
}


def runs_after(program, qubit, bits):
    return runs_of(program, "H 6\nCX 6 0 6 1 6 2\n" + ("" if qubit is None else f"X {qubit}"), bits)


def worst_fate(program, qubit, bits):
    """The most bit flips that an X leaves, where 2 stands for any logical error. Qubit 6 is a reference."""
    products = [stim.PauliString(f"Z{each}*Z6") for each in range(3)]
    flips = (
        sum(simulator.peek_observable_expectation(each) == -1 for each in products)
        for simulator, _ in runs_after(program, qubit, bits)
    )
    return min(max(flips), 2)


def assert_agrees_with_runs(program, bits, write=lambda text: text):
    circuit = write(as_qasm3(program, 6, bits))
    with warnings.catch_warnings(action="ignore"):
        as_round, as_gate = verify_round(BIT_FLIP, circuit), verify_gate(BIT_FLIP, circuit, "I 0")
    assert as_round and as_gate
    fates = [worst_fate(program, qubit, bits) for qubit in range(3)]
    for verdict in (as_round, as_gate):
        assert any("comes out as a logical error" in each for each in verdict.warnings) == (2 in fates)
    if 2 not in fates and as_round.dependence:  # A Y is left as a Z.
        assert re.findall(r"(\d+) corrected", as_round.dependence[-1]) == [str(fates.count(0))] * (0 in fates)
    for qubit, syndrome in [(None, [0, 0]), (0, [1, 0]), (1, [1, 1]), (2, [0, 1])]:
        for _, c in runs_after(program, qubit, bits):
            assert [sum(c[bit] for bit in parity) % 2 for parity in as_round.outcomes] == syndrome
            assert all(sum(c[bit] for bit in each.measurements) % 2 == each.value for each in as_round.checks)
    return as_round


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("qubits", [(0, 1, 2), (1, 0, 2), (0, 1, 1)])
def test_paulis_that_are_feedback_on_some_syndromes(shape, qubits):
    verdict = assert_agrees_with_runs(SHAPES[shape](*qubits), 3 if "raw" in shape else 2)
    assert not verdict.set_aside and not any(each.startswith("where") for each in verdict.dependence)
    assert ("worst outcomes" in verdict.dependence[-1]) == (shape == "half of raw")


def test_an_else_with_feedback_in_qiskit():
    circuit = qiskit.qasm2.loads(in_qasm(3, [(BIT_FLIP.generators, {})]))
    (bits,) = circuit.cregs
    with circuit.if_test((bits, 3)) as otherwise:
        circuit.x(1)
    with otherwise:
        for bit, qubit in zip(bits, (0, 2), strict=True):
            with circuit.if_test((bit, 1)):
                circuit.x(qubit)
    assert verify_round(BIT_FLIP, circuit).dependence[-1].endswith("3 corrected, 3 left on one qubit")


def random_table(rng, first_bit, depth=2):
    a, b = f"c[{first_bit}]", f"c[{first_bit + 1}]"
    steps = []
    for _ in range(rng.randint(1, 2)):
        condition = rng.choice([a, b, f"{a}&&{b}", f"{a}&&!{b}", f"!{a}&&{b}", f"{a}||{b}"])
        body = random_table(rng, first_bit, 0) if depth and "&" in condition and rng.random() < 0.3 else None
        otherwise = random_table(rng, first_bit, depth - 1) if depth and len(condition) > 4 else []
        steps.append(("if", condition, body or [("x", rng.randrange(3))], otherwise))
    return steps


@settings(max_examples=40)
@given(st.randoms(), st.booleans())
def test_random_tables_before_a_second_extraction(rng, measures_again):
    assert_agrees_with_runs(extraction() + random_table(rng, 0) + extraction(2) * measures_again, 4)


def test_an_error_that_cannot_be_followed_is_named_beside_those_that_can():
    program = [*extraction(), ("if", "c[0]", [("x", 0), ("x", 1), ("x", 2)], []), ("if", "c==2", [("h", 5)], [])]
    assert worst_fate(program, 0, 2) == 2
    with warnings.catch_warnings(action="ignore"):
        *_, found, missed = verify_gate(BIT_FLIP, as_qasm3(program, 6, 2)).warnings
    assert "X0 on the input comes out as a logical error" in found
    assert re.match(r"the single errors X2, Y2 on the input could not be followed.*line 13", missed)


def test_only_what_no_syndrome_reaches_is_set_aside():
    table = [x_if("c[0]&&c[1]", 1), ("if", "c[2]", [("h", 5)], []), ("if", "c[0]&&c[1]&&!c[3]", [("h", 5)], [])]
    program = [*extraction(), ("measure", 5, 2), ("measure", 3, 3), *table]
    with pytest.warns(stabenc.StabencWarning, match="runs only when a check fails"):
        (what,) = verify_round(BIT_FLIP, as_qasm3(program, 6, 4)).set_aside
    assert what.endswith("lines 13, 14")


def two_blocks(steps):
    def placed(pauli, block):
        return stim.PauliString(7 * block) + pauli + stim.PauliString(7 - 7 * block)

    return [
        ([placed(each, block) for each in own], {key: placed(each, block) for key, each in table.items()})
        for block in range(2)
        for own, table in steps
    ]


@pytest.mark.parametrize("write", [in_qasm, in_qiskit])
def test_independent_tables_are_followed_apart(write):
    verdict = verify_round(STEANE, write(14, two_blocks(IN_TURN)), blocks=2)
    assert verdict.dependence[-1].endswith("42 corrected") and not verdict.warnings


@pytest.mark.parametrize(
    "hidden",
    [
        "if(s0==5) {\nif(s1==6) h q[0];\n}",
        "if(s0!=5) { id q[0]; }\nelse {\nif(s1==6) h q[0]; }",
        "if(s0==5 && s1[0]) {\nh q[0]; } if(s1[0] && s1[1]) id q[0];",
        "bit u; bit v;\nu = s0==5;\nv = s1==6;\nif(u && v) h q[0];",
    ],
)
def test_a_gate_that_needs_two_tables_at_once_is_found(hidden):
    text = in_qasm(7, IN_TURN).replace('2.0; include "qelib1.inc"', '3.0; include "stdgates.inc"')
    with pytest.raises(StabencError, match="only Pauli gates can be under it"):
        verify_round(STEANE, f"{text}\n{hidden}")


def test_a_stored_bit_joins_two_tables_in_qiskit():
    circuit, bits = in_qiskit(7, IN_TURN), qiskit.ClassicalRegister(2, "u")
    circuit.add_register(bits)
    for bit, register, value in zip(bits, circuit.cregs, (5, 6), strict=False):
        circuit.store(bit, expr.equal(register, value))
    with circuit.if_test((bits, 3)):
        circuit.h(0)
    with pytest.raises(StabencError, match="only Pauli gates can be under it"):
        verify_round(STEANE, circuit)


def test_a_frame_is_advised_only_where_it_is_accepted():
    verdict = verify_gate(BIT_FLIP, "H 3\nM 3\nCX rec[-1] 1\nX 0")
    assert verdict.hint is None and not verify_gate(BIT_FLIP, "H 3\nM 3\nCX rec[-1] 1\nX 0", frame=True)
