"""Damaged or odd text gets a verdict or a refusal, and never another exception."""

import json
import random
import re

import cirq
import pytest
import stim

from stabenc import Limits, StabencError, StabilizerCode, check_faults, verify

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")

BELL = StabilizerCode(["XX", "ZZ"])
LIMITS = Limits(max_qubits=100, max_gates=2000)
A, B, C = cirq.LineQubit.range(3)
HEADER = 'OPENQASM 3;\ninclude "stdgates.inc";\nqubit[3] q;\nbit[2] c;\n'
LONG = 300_000  # A search that is quadratic in this would take minutes.

TEXTS = {
    "OpenQASM 2": """OPENQASM 2.0;
include "qelib1.inc";
qreg q[2]; qreg a[1]; creg c[1];
opaque delay(t) l;
gate zz(t) l, r { cx l, r; rz(t) r; cx l, r; }
u2(0, 2^0*pi) q[0]; cx q[0], q[1];
zz(0.3) q[0], q[1]; zz(-3/10) q[0], q[1];
h a; cx a[0], q[1]; measure a -> c; delay(5) a;
if (c == 1) x q[1];
"""
    + "x q[0];\n" * 8,
    "OpenQASM 3": """OPENQASM 3;
include "stdgates.inc";
// stabenc checks: c[0]^c[1]=0
const int n = 2;
qubit[n] q; qubit a; bit[n] c; bit d = 0;
gate g(t) l, r, s { barrier l; gphase(t); pow(n) @ rz(t) l; ctrl @ x r, s; }
for uint[4] i in [0:n-1] { if (i == 0) h q[i]; else { g(0) a, q[i-1], q[i]; } }
delay[10ns] q[0:1]; /* wait */ reset a;
c[0] = measure a; measure a -> c[1]; d = c[0] ^ c[1];
if (!(d == 1) ^ true) { x q[0:1]; }
""",
    "Stim": """# stabenc checks: m0=0
# stabenc layout: 0 1
QUBIT_COORDS(0, 1) 0
RX 0
R 1 2
CX 0 1
REPEAT 2 {
    MPP Z0*Z1 !X0*X1
    DETECTOR(1) rec[-1]
    H[tag] 2
}
MR(0) 2
CZ rec[-1] 0
HERALDED_ERASE(0.1) 2
M 0 1
OBSERVABLE_INCLUDE(0) rec[-1]
""",
    "tableau": repr(stim.Circuit("H 0\nCX 0 1").to_tableau()),
    "matrix": "[[0, 0, 1, 0],\n [0, 1, 0, 0],\n [1, 1, 0, 0],\n [0, 0, 1, 1]]\n",
}
CIRQ_CIRCUITS = {
    "plain": cirq.Circuit(cirq.H(A), cirq.CX(A, B), cirq.I(A), cirq.X(A), cirq.X(B), tags=["stabenc inputs:"]),
    "measured": cirq.Circuit(
        cirq.CircuitOperation(cirq.FrozenCircuit(cirq.H(A), cirq.H(C)), repetitions=3),
        [cirq.CX(A, B), cirq.CX(C, B), cirq.measure(C, key="m"), cirq.X(B).with_classical_controls("m")],
    ),
}
ODD_WORDS = [
    *"01é²{}[]();:@#!^=,*/",
    *["-1", "1.5", "1e400", "9" * 20, "$0", "//", "/*", "if", "for", "rec[-9]", "sweep[0]"],
    *["", " ", "\n", "\r", "\0", "\ud800", "\u2028", "\ufeff", "9" * 5000],
]
ODD_VALUES = [None, True, 0, -1, 3, 1.5, 1e308, 10**30, float("nan"), "", "m", [], {}, [[]], [0]]


def outcome_of(text, *, has_gates=True):
    try:
        verdict = verify(BELL, text, limits=LIMITS, ignore_noise=True)
        if verdict and has_gates:
            assert check_faults(BELL, text, 1, limits=LIMITS, ignore_noise=True)  # No error on a Bell pair is heavy.
    except StabencError as error:
        assert "\n" not in str(error)
        return "refused"
    assert str(verdict).startswith("verified" if verdict else "FAILED")
    return "judged"


def with_words_changed(text, rng):
    words = re.findall(r"\w+|\s+|.", text)
    for _ in range(rng.randint(1, 2)):
        place = rng.randrange(len(words))
        words[place : place + rng.randrange(2)] = [rng.choice(rng.choice([words, ODD_WORDS]))]
    return "".join(words)


def fields_in(holder):
    for key in holder if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from fields_in(holder[key])


def with_a_field_changed(text, rng):
    tree = json.loads(text)
    other, other_key = rng.choice(list(fields_in(json.loads(text))))
    holder, key = rng.choice(list(fields_in(tree)))
    holder[key] = rng.choice([other[other_key], rng.choice(ODD_VALUES)])
    return json.dumps(tree)


@pytest.mark.parametrize("name", TEXTS)
def test_damaged_text(name):
    assert verify(BELL, TEXTS[name], ignore_noise=True)
    rng = random.Random(name)
    damaged = [with_words_changed(TEXTS[name], rng) for _ in range(400)]
    assert {outcome_of(text, has_gates=name not in ("tableau", "matrix")) for text in damaged} == {"refused", "judged"}


@pytest.mark.parametrize("damage", [with_words_changed, with_a_field_changed])
@pytest.mark.parametrize("name", CIRQ_CIRCUITS)
def test_damaged_cirq_json(name, damage):
    text, rng = cirq.to_json(CIRQ_CIRCUITS[name]), random.Random(name)
    assert verify(BELL, text)
    assert {outcome_of(damage(text, rng)) for _ in range(150)} == {"refused", "judged"}


@pytest.mark.parametrize("shift", ["NaN", "null", '"half"'])
def test_a_plain_cirq_gate_whose_phase_is_no_number(shift):
    text = cirq.to_json(CIRQ_CIRCUITS["plain"]).replace('"global_shift": 0.0', f'"global_shift": {shift}', 1)
    with pytest.raises(StabencError, match="Cirq cannot|non-Clifford"):
        verify(BELL, text)


@pytest.mark.parametrize("bits", ["c[0:0:1]", f"c[{'1' * 5000}:1:1]"], ids=["no step", "long number"])
def test_a_note_on_an_impossible_slice(bits):
    with pytest.raises(StabencError, match="line 5: .* is no parity"):
        verify(BELL, f"{HEADER}// stabenc checks: {bits}=0\n")


@pytest.mark.parametrize(("negations", "is_right"), [(3000, True), (3001, False)])
def test_many_negations(negations, is_right):
    body = f"h q[0]; cx q[0], q[1]; h q[2]; cx q[2], q[1]; c[0] = measure q[2]; if ({'! ' * negations}c[0]) x q[1];"
    assert verify(BELL, HEADER + body).ok == is_right


def test_a_comma_may_end_a_list_of_qubits():
    assert verify(BELL, HEADER + "gate pair a, b, { h a,; cx a, b,; } pair q[0], q[1],;")


def test_a_bit_that_is_cleared_is_zero():
    body = "h q[0]; cx q[0], q[1]; h q[2]; c[1] = measure q[2]; {} if (c != 0) x q[1];"
    assert [verify(BELL, HEADER + body.format(line)).ok for line in ("", "c[1] = 0;", "c = 0;")] == [False, True, True]


@pytest.mark.parametrize("comment", ["\r" * LONG, "\u200b" * LONG + "a"], ids=["returns", "unseen spaces"])
def test_a_long_odd_comment_in_stim(comment):
    assert verify(BELL, f"H 0 # {comment}\nCX 0 1 # end\n")


def test_a_long_unclosed_tag_in_stim():
    with pytest.raises(StabencError, match="line 1: Stim cannot read"):
        verify(BELL, f"H{'[' * LONG} 0\nREPEAT 2 {{\n}}\n")
