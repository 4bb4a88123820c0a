"""Every repair and hint is followed here as a user would follow it, and the result is judged without stabenc."""

import json
import random
import re
from collections import Counter

import pytest
import stim

import stabenc
from stabenc import StabilizerCode, verify
from tests.measured_oracles import is_right, mutated, single_operations, teleported, with_checks
from tests.oracles import make_code

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])


def renumbered(lines, new):
    return [re.sub(r"(?<![\[0-9-])[0-9]+", lambda number: str(new[int(number[0])]), line) for line in lines]


def lines_of(advice):
    if isinstance(advice, stim.PauliString):
        return [f"{'IXYZ'[advice[qubit]]} {qubit}" for qubit in advice.pauli_indices()]
    return list(map(str, single_operations(advice)))


def nearly_right(rng):
    """A code, a state or None, and a circuit for it with wrong signs, missing feedback or some other flaw."""
    n = rng.randrange(2, 5)
    code, state = make_code(n, rng.randrange(n), rng.randrange(10**6)), rng.choice([None, None, "zero", "plus"])
    encoder = stabenc.encode(code, "packed", state=state)
    circuit = encoder.circuit
    if rng.random() < 0.3:
        circuit = with_checks(circuit, code.generators, rng, 1)
    if rng.random() < 0.4:
        circuit = teleported(circuit, rng.randrange(n), n, n + 1)
    if rng.random() < 0.3:
        circuit = mutated(circuit, rng, n + 3)
    lines = [line for line in lines_of(circuit) if "rec" not in line or rng.random() < 0.5]
    lines.insert(rng.randrange(len(lines) + 1), f"{rng.choice('XYZ')} {rng.randrange(n)}")
    if rng.random() < 0.3:
        lines.insert(rng.randrange(2), f"R{rng.choice(['', 'X'])} {rng.randrange(n)}")
    return code, state if rng.random() < 0.7 else None, [*lines, "X 0", "X 0"]


def follow_into_another_layout(code, text, state, advice):
    """Whether the advice promised anything that arguments alone give."""
    layout, inputs, rest = re.fullmatch(r"(\[.*?\])(?:, inputs=(\[.*?\]))?(.*)", advice).groups()
    layout, inputs = json.loads(layout), inputs and json.loads(inputs)
    if other := re.search(r'state="([^"]+)"', rest):
        state, inputs = other[1], None
    again = verify(code, text, inputs, state=state, qubits=layout, frame="frame=True" in rest)
    if "repair" in rest:
        assert again.repair is not None, advice
        return True
    is_promised = not rest or "verifies that" in rest or "accepts that" in rest
    assert again or not is_promised, advice
    return is_promised


def follow_the_advice(rng, followed):
    code, state, lines = nearly_right(rng)
    width = code.n + 3
    new = rng.sample(range(width), width) if rng.random() < 0.6 else list(range(width))
    old, layout = {number: qubit for qubit, number in enumerate(new)}, new[: code.n]
    body, read_out, tail = renumbered(lines, new), [], []
    if rng.random() < 0.5:
        read_out = [f"M{rng.choice('XYZ')} {qubit}" for qubit in layout]
        if rng.random() < 0.5:  # An ancilla is measured only after the read-out, and may leave a frame.
            body.append(f"CX {layout[0]} {width}")
            old[width], tail = width, [f"MX {width}"]
    options = {"qubits": layout, "state": state}
    verdict = verify(code, "\n".join(body + read_out + tail), **options)

    def assert_right(mended, ending, code=code, **changes):
        again = verify(code, "\n".join(mended + ending), **options | changes)
        assert again, (verdict, mended)
        along = layout + [qubit for qubit in range(width + 1) if qubit not in layout]
        unmeasured = stim.Circuit("\n".join(renumbered(mended + [each for each in ending if each in tail], old)))
        assert is_right(code, unmeasured, [old[along[position]] for position in again.inputs], again.fixed_by)

    if verdict.repair is not None:
        followed[verdict.repair_at, type(verdict.repair).__name__] += 1
        assert (verdict.repair_at == "end") == (not read_out)
        if verdict.repair_at == "moved_read_out":
            assert_right(body + tail + lines_of(verdict.repair), read_out)
        else:
            assert_right(body + lines_of(verdict.repair), read_out + tail)
    if verdict.repair_before is not None:
        followed["before"] += 1
        start = next(index for index, line in enumerate(body) if not line.startswith(("R", "I")))
        assert_right(body[:start] + lines_of(verdict.repair_before) + body[start:], read_out + tail)
    hint, *elsewhere = re.split(r"(?:it verifies )?with qubits=", verdict.hint or "")
    for advice in elsewhere:
        followed["layout"] += follow_into_another_layout(code, "\n".join(body + read_out + tail), state, advice)
    if match := re.search(r'state="(\S+)" verifies that', hint):
        followed["state"] += 1
        assert_right(body, read_out + tail, state=match[1])
    if match := re.search(r'state="(\S+)" gives the repair', hint):
        followed["state, then repair"] += 1
        assert verify(code, "\n".join(body + read_out + tail), qubits=layout, state=match[1]).repair is not None


@pytest.mark.slow
def test_every_repair_and_hint_holds_when_followed():
    rng, followed = random.Random(0), Counter()
    for _ in range(700):
        follow_the_advice(rng, followed)
    repairs = {(at, kind) for at in ("end", "read_out") for kind in ("PauliString", "Circuit")}
    assert followed.keys() >= repairs | {("moved_read_out", "Circuit"), "before", "state", "state, then repair"}
    assert followed["layout"] > 10


def test_a_repair_is_in_the_circuits_own_numbers():
    verdict = verify(StabilizerCode(["XXX", "ZZI", "IZZ"]), "H 3\nCX 3 4 3 5\nX 5", qubits=[3, 4, 5])
    assert verdict.repair == stim.PauliString("X5") and "apply X5 after the circuit" in str(verdict)
    assert verify(BELL, "RX 5 7\nMZZ 5 7", qubits=[5, 7]).repair == stim.Circuit("CX rec[-1] 7")


def test_a_repair_goes_before_the_read_out():
    verdict = verify(BELL, "H 0\nCX 0 1\nX 1\nM 0 1")
    assert verdict.repair_at == "read_out"
    assert "apply X1 just before the closing read-out, which starts with M 0 on line 4" in str(verdict)


def test_no_repair_is_given_that_leaves_a_check_of_the_files_false():
    text = "# stabenc checks: m0^m1={}\nH 0\nCX 0 1\nX 1\nM 0 1"
    assert verify(BELL, text.format(0)).repair == stim.PauliString("X1")
    assert verify(BELL, text.format(1)).repair is None


def test_no_repair_is_put_before_a_reset_that_would_wipe_it_out():
    verdict = verify(StabilizerCode(["XX", "-ZZ"]), "H 0\nR 1\nCX 0 1")
    assert verdict.repair == stim.PauliString("X1") and verdict.repair_before is None


def test_a_hint_does_not_promise_what_another_failure_prevents():
    hint = verify(REPETITION, "R 0 1 2\nMX 3\nDETECTOR rec[-1]").hint
    assert "verifies" not in hint and "DETECTOR 0 on line 3 is not constant" in hint
    assert 'state="zero", without inputs, verifies' in verify(REPETITION, "R 0 1 2", [0]).hint


def test_a_repair_says_what_else_must_change_for_it_to_hold():
    cat = StabilizerCode(["ZZI", "IZZ", "XXX"])
    start = "H 0\nCX 0 1 0 2\nH 3\nCZ 3 0\n"
    assert "renumber any rec targets" in str(verify(cat, start + "M 0\nM 3\nH 4\nCZ 4 1\nM 1 2\nMZ 4"))
    looped = verify(StabilizerCode(["ZZI", "-IZZ"]), "REPEAT 2 {\nM 0 1 2\n}", state="zero")
    assert "write out the loop" in str(looped) and "the last M 0 on line 2" in str(looped)
    assert "write out the loop" in str(verify(StabilizerCode(["ZI", "IZ"]), "M 0\nH 1\nREPEAT 2 {\nM 1\n}"))
    each = "OPENQASM 3; qubit[2] q; bit[2] c; for int i in [0:1] {\nx q[i];\nc[i] = measure q[i];\n}"
    assert "write out the loop" in str(verify(StabilizerCode(["ZI", "IZ"]), each))


@pytest.mark.parametrize(
    "ending, lost",
    [
        ("c = measure q[2];", None),
        ("c = measure q[2]; c = measure q[3];", "c#1"),
        ("c = measure q[2]; c = 0;", "c"),
        ("c = measure q[2]; c = !c;", "c"),
        ("measure q[2];", "m0"),
    ],
)
def test_feedback_says_when_its_outcome_can_no_longer_be_read(ending, lost):
    text = f"OPENQASM 3; qubit[4] q; bit c; h q[0:1]; cx q[0:1], q[2]; {ending}"
    advice = str(verify(BELL, text))
    assert f"X1 if {lost or 'c'} is 1" in advice and (f"first give {lost} a bit" in advice) == (lost is not None)
    assert verify(BELL, text + "if (c) x q[1];").ok == (lost is None)
