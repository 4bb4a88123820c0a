import cirq
import pytest
import sympy

from stabenc import StabencError, StabilizerCode, verify

PLUS = StabilizerCode(["X"])
PLUS_I = StabilizerCode(["Y"])
Q = cirq.LineQubit.range(4)
KEY_A, KEY_B, KEY_C = sympy.symbols("a b c")


@pytest.mark.parametrize(
    "condition",
    [
        cirq.BitMaskKeyCondition("a", bitmask=3, target_value=3, equal_target=True),
        cirq.BitMaskKeyCondition("a", bitmask=3, target_value=1, equal_target=True),
        cirq.BitMaskKeyCondition("a", bitmask=2),
        sympy.Xor(KEY_A, KEY_B),
        sympy.Eq(KEY_A + KEY_B, 1),
    ],
    ids=str,
)
def test_cirq_conditions_hold_where_cirqs_simulator_finds_that_they_do(condition):
    start = [cirq.X(Q[2]), cirq.measure(Q[2], key="a"), cirq.measure(Q[3], key="b"), cirq.measure(Q[2], key="c")]
    circuit = cirq.Circuit(map(cirq.Moment, [*start, cirq.X(Q[0]).with_classical_controls(condition)]))
    (flipped,) = cirq.Simulator().run(circuit + cirq.measure(Q[0], key="out")).measurements["out"][0]
    assert verify(StabilizerCode(["-Z" if flipped else "Z"]), circuit)


def test_a_condition_that_only_looks_like_a_parity_is_refused():
    measured = [(cirq.H(Q[2]), cirq.measure(Q[2], key=key)) for key in "abc"]
    mixed = sympy.Eq(sympy.Xor(KEY_A, KEY_B), KEY_C)  # To sympy, a truth value does not equal a number.
    with pytest.raises(StabencError, match="moment 7: .*not a parity"):
        verify(PLUS, cirq.Circuit(measured, cirq.X(Q[0]).with_classical_controls(mixed)))
