import json
import random

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabilizerCode, check_faults
from tests.faults.cats import cat
from tests.measured_oracles import least_weights, teleported, tolerated, with_checks
from tests.oracles import codes

LETTERS = {"X": "X", "Z": "Z", "whole": "XYZ"}


def checked_cat(n, rng, checks):
    lines = ["H 0", *(f"CX {rng.randrange(qubit)} {qubit}" for qubit in range(1, n))]
    for _ in range(checks):
        a, b = rng.sample(range(n), 2)
        lines += [f"CX {a} {n} {b} {n}", f"MR {n}"]
    return stim.Circuit("\n".join(lines))


def assert_as_brute_force_finds(code, circuit, most, part, state=None):
    found = check_faults(code, circuit, most, state=state, part=part)
    group = stim.Tableau.from_stabilizers(code.generators + found.verdict.fixed_by, allow_redundant=True)
    whole = group.to_stabilizers(canonicalize=True)
    seeing = {name: [each for each in whole if not each.pauli_indices(name + "Y")] for name in "XZ"} | {"whole": whole}
    is_css = code.is_css and len(seeing["X"]) + len(seeing["Z"]) == code.n
    assert list(found.orders) == ([part] if part else ["X", "Z"] if is_css else ["whole"])
    checks = [check.measurements for check in found.verdict.checks]
    for name, order in found.orders.items():
        assert order == (tolerated(circuit, checks, seeing[name], LETTERS[name], most) if seeing[name] else most)
    assert found.ok == (found.order == most) == (not found.faults)
    if not found:
        simulator, name = stim.TableauSimulator(), min(found.orders, key=found.orders.get)
        simulator.do(found.witness)
        record = simulator.current_measurement_record()
        assert all(sum(record[index] for index in some) % 2 == value for some, value in found.verdict.checks)
        flipped = [simulator.peek_observable_expectation(each) == -1 for each in seeing[name]]
        assert flipped == [not found.error.commutes(each) for each in seeing[name]]
        weight = least_weights(seeing[name], LETTERS[name], found.weight)[
            sum(bit << i for i, bit in enumerate(flipped))
        ]
        assert weight == found.weight == found.least_weight > len(found.faults) == found.order + 1
    return found


@settings(max_examples=80)
@given(codes(st.integers(4, 7)), st.integers(0, 2**32), st.sampled_from([None, "whole"]))
def test_random_states_with_random_checks(code, seed, part):
    rng, encoder = random.Random(seed), stabenc.encode(code, "packed", state="zero")
    circuit = with_checks(encoder.circuit, code.generators + encoder.logical_z, rng, rng.randrange(7))
    circuit = teleported(circuit, 0, code.n, code.n + 1) if rng.random() < 0.3 else circuit
    assert_as_brute_force_finds(code, circuit, 2, part, "zero")


@pytest.mark.slow
def test_cat_states_reach_every_order():
    rng = random.Random(1)
    circuits = [checked_cat(10, rng, rng.randrange(4, 13)) for _ in range(60)]
    assert {assert_as_brute_force_finds(cat(10), circuit, 4, "X").order for circuit in circuits} == {0, 1, 2, 3, 4}


def test_faults_are_named_by_line_gate_and_pauli(cli, tmp_path):
    (tmp_path / "c.qasm").write_text(
        "OPENQASM 2.0;\nqreg q[4];\n\nh q[0];\ncx q[0],q[1];\ncx q[1],q[2];\ncx q[2],q[3];\n"
    )
    arguments = "verify", "XXXX,ZZII,IZZI,IIZZ", "c.qasm", "--faults", 1
    done = cli(*arguments, "--picture", "p.svg")
    assert done.status == 1 and "line 6: X2 after CX 1 2" in done.out and "the Z part holds" in done.out
    assert (tmp_path / "p.svg").read_text().count("#ff5c5c") == 1
    assert json.loads(cli(*arguments, "--json").out)["fault_tolerance"]["broken"] == ["X"]
    assert cli(*arguments, "--part", "z").status == 0


@pytest.mark.slow
def test_manifests_and_the_report(cli, tmp_path):
    (tmp_path / "bare.stim").write_text("H 0\nCX 0 1 1 2 2 3\n")
    (tmp_path / "checked.stim").write_text("H 0\nCX 0 1 1 2 2 3 0 4 3 4\nM 4\n")
    (tmp_path / "m.csv").write_text(
        "code,circuit,state,faults\nrepetition:4,bare.stim,plus,1\nrepetition:4,checked.stim,plus,1"
    )
    assert cli("batch", "m.csv", "-o", "r.jsonl", "--workers", 1).status == 1
    records = list(map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines()))
    assert sorted((each["status"], each["order"]) for each in records) == [("failed", 0), ("verified", 1)]
    assert "faults tolerated" in cli("report", "r.jsonl").out


def test_refusals_say_why():
    with pytest.raises(StabencError, match="no encoder of unknown inputs"):
        check_faults(StabilizerCode(["ZZ"]), "CX 0 1", 1)
    with pytest.raises(StabencError, match="about .* steps.*max_work="):
        check_faults(cat(10), checked_cat(10, random.Random(0), 30), 4, max_work=100)
    with pytest.raises(StabencError, match="whole number"):
        check_faults(cat(2), "H 0\nCX 0 1", -1)
    assert "wrong even without faults" in str(check_faults(cat(2), "H 0", 1))


def test_progress_reaches_the_end():
    shares = []
    assert check_faults(cat(6), checked_cat(6, random.Random(0), 20), 2, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] > 0.9


def test_a_wrong_part_is_refused_in_words_that_suit_a_manifest_too():
    with pytest.raises(StabencError, match="part must be one of 'X', 'Z', 'whole', or left out, not 'Q'"):
        check_faults(stabenc.named_code("steane"), "H 0", 1, state="zero", part="Q")
