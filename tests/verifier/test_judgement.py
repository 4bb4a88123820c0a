import csv
import random
import shlex
from dataclasses import replace

import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabilizerCode, verify
from tests.oracles import codes, encodes, gate_list

FOUR = StabilizerCode(["XXXX", "ZZZZ"])
FOUR_CIRCUIT = "CX 0 2 1 2\nH 3\nCX 3 0 3 1 3 2\n"


def kinds(verdict):
    return [(failure.kind, failure.index) for failure in verdict.failures]


@given(codes(st.integers(2, 9) | st.just(65), pinned=None), st.integers(0, 2**32))
def test_a_gate_dropped_added_or_changed_is_judged_as_the_oracle_judges(code, seed):
    rng, encoder = random.Random(seed), stabenc.encode(code, "packed")
    for _ in range(10):
        gates = gate_list(encoder.circuit)
        name = rng.choice(["X", "Y", "Z", "H", "S", "CX", "CZ", "SWAP"])
        other = name, rng.sample(range(code.n), 2 if name in ("CX", "CZ", "SWAP") else 1)
        position = rng.randrange(len(gates) + 1)
        gates[position : position + rng.randrange(2)] = rng.choice([[], [other]])
        circuit = stim.Circuit("\n".join(f"{name} {' '.join(map(str, qubits))}" for name, qubits in gates))
        pinned = code.logical_x or (), code.logical_z or ()
        verdict = verify(code, circuit, encoder.inputs)
        assert verdict.ok == encodes(code, circuit, encoder.inputs, *pinned)
        claimed = encodes(code, circuit, encoder.inputs, encoder.logical_x, encoder.logical_z)
        assert verify(code, replace(stabenc.encode(code, "packed"), circuit=circuit)).ok == claimed
        inferred = verify(code, circuit)
        assert inferred.ok >= verdict.ok and (not inferred or encodes(code, circuit, inferred.inputs, *pinned))


@given(codes(pinned=None), st.integers(0, 2**32))
def test_wrong_signs_come_with_their_repair(code, seed):
    encoder = stabenc.encode(code, "packed")
    error = "\n".join(f"{random.Random(seed + q).choice('IXYZ')} {q}" for q in range(code.n))
    circuit = encoder.circuit + stim.Circuit(error)
    verdict = verify(code, circuit)
    assert all(failure.kind.endswith("sign") for failure in verdict.failures)
    if not verdict:
        after, before = (
            stim.Circuit("\n".join(f"{'IXYZ'[p]} {q}" for q, p in enumerate(each)))
            for each in (verdict.repair, verdict.repair_before)
        )
        for mended in (circuit + after, before + circuit):
            assert encodes(code, mended, encoder.inputs, code.logical_x or (), code.logical_z or ())


def test_each_kind_of_failure():
    assert verify(FOUR, FOUR_CIRCUIT).inputs == [0, 1]
    assert kinds(verify(FOUR, "X 2\n" + FOUR_CIRCUIT)) == [("sign", 1)]
    assert kinds(verify(FOUR, "H 3\nCX 3 0 3 1 3 2")) == [("input_dependent", 1)]
    assert kinds(verify(FOUR, FOUR_CIRCUIT.replace("H 3", ""), [0, 1])) == [("not_stabilized", 0)]
    assert kinds(verify(FOUR, FOUR_CIRCUIT, [0])) == [("inputs", None)]


def test_an_encoder_changed_after_it_was_built():
    encoder = stabenc.encode(FOUR)
    assert kinds(verify(FOUR, replace(encoder, circuit=stim.Circuit("Z 0") + encoder.circuit))) == [("logical_sign", 0)]
    encoder = replace(encoder, circuit=encoder.circuit + stim.Circuit("X_ERROR(1e-9) 0"))
    with pytest.raises(StabencError, match="noise"):
        verify(FOUR, encoder)


def test_resets_and_decorations():
    text = "QUBIT_COORDS(0, 1) 0\nR 2\nCX 0 2 1 2\nTICK\nRX 3\nREPEAT 3 {\nSWAP 0 1\n}\nCX 3 0 3 1 3 2"
    assert verify(FOUR, text).inputs == [0, 1] and verify(FOUR, stim.Circuit(text))
    assert verify(StabilizerCode(["YI"]), "RY 0") and not verify(StabilizerCode(["-YI"]), "RY 0")
    assert str(verify(StabilizerCode(["-X"]), "RX 0").repair_before) == "+Z"


@pytest.mark.parametrize("name", [name for name, gate in stim.gate_data().items() if name != "REPEAT"])
def test_every_stim_gate_is_run_or_refused_by_name(name):
    gate = stim.gate_data(name)
    arguments = f"({','.join('0' * gate.num_parens_arguments_range.start)})".replace("()", "")
    targets = "X0*X1" if name in ("MPP", "SPP", "SPP_DAG") else "X0" if gate.takes_pauli_targets else "0 1"
    circuit = f"H 0\n{name}{arguments} {'' if name in ('TICK', 'SHIFT_COORDS', 'DETECTOR') else targets}"
    if gate.is_unitary or name in ("TICK", "SHIFT_COORDS", "QUBIT_COORDS"):
        tableau = stim.Circuit(circuit + "\nI 1").to_tableau()
        assert verify(StabilizerCode([tableau.z_output(0)]), circuit)
    elif gate.is_reset or name.startswith("M"):
        assert not verify(StabilizerCode(["ZZZ", "XXI"]), circuit)
    elif name not in ("DETECTOR", "OBSERVABLE_INCLUDE"):
        for form in (circuit, stim.Circuit(circuit)):
            with pytest.raises(StabencError, match=f"{name} is "):
                verify(StabilizerCode(["ZZ"]), form)


@pytest.mark.parametrize(
    "text, message",
    [
        ("H 0\nCX sweep[0] 1", "line 2: CX is under classical control"),
        ("CX rec[-1] 1", "line 1: rec.* has not been made"),
        ("H 0\n\nT 0", "line 3: T is a non-Clifford"),
        ("S[T] 0", "non-Clifford"),
        ("REPEAT 100000 {\nM 0\n}", "line 2: .*measurements"),
        ("H 0\nREPEAT 1000000000000 {\nH 0\n}", "line 2: .*max_gates="),
        ("REPEAT 1000000000000 {\n}", "max_gates="),
        ("REPEAT 2 {\n" * 5000, "nested"),
        ("H 1000000", "line 1: .*max_qubits="),
        ("M 0\nCX 1 rec[-1]", "line 2: CX cannot act on a measurement record"),
        ("H 0\nCX 0", "line 2"),
        ("H[open", "line 1"),
        ("# stabenc inputs: a\n", "qubit numbers"),
    ],
)
def test_refused_stim_text(text, message):
    with pytest.raises(StabencError, match=message):
        verify(FOUR, text)


@pytest.mark.parametrize(
    "name, expected",
    [
        ("corrected", []),
        ("as_printed", ["not_stabilized"] * 4),
        ("wrong_sign", ["sign"]),
        ("zero_state_only", ["input_dependent"]),
    ],
)
@pytest.mark.parametrize("inputs", [None, [0, 1, 2]])
def test_the_papers_figure(shared, name, expected, inputs):
    folder = shared / "inputs" / "circuits"
    verdict = verify(stabenc.read_code(folder / "eight_code.txt"), folder / f"eight_{name}.stim", inputs)
    assert [failure.kind for failure in verdict.failures] == expected and verdict.inputs == [0, 1, 2]


def test_reference_cases(cli, shared):
    statuses = {"verified": [0], "failed": [1], "refused": [2], "not verified": [1, 2]}
    for row in csv.DictReader((shared / "cases" / "circuits.csv").read_text().splitlines()):
        files = shared / "cases" / "groups" / f"{row['group']}.txt", shared / "cases" / "circuits" / row["file"]
        assert cli("verify", *files, *shlex.split(row["flags"])).status in statuses[row["outcome"]], row
