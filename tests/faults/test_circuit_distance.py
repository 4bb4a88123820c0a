"""Fault distances, against brute force and Stim's error models."""

import csv
import json
import math
import random
import warnings
from itertools import combinations

import pytest
import qiskit.qasm2
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabilizerCode, fault_distance, named_code
from tests.measured_oracles import fault_effects
from tests.oracles import codes


def fewest(effects, detectors):
    """Breadth first over every sum. An effect has the detectors in its low bits."""
    reached, front, size = {0}, {0}, 0
    while front:
        front, size = {total ^ effect for total in front for effect in effects} - reached, size + 1
        if any(total and not total & ((1 << detectors) - 1) for total in front):
            return size
        reached |= front
    return math.inf


def assert_witness(found):
    assert len(found.faults) == found.upper
    fired, flipped = found.witness.compile_detector_sampler(seed=0).sample(4, separate_observables=True)
    assert not fired.any() and flipped.any(axis=1).all()


def circuit_with(effects, detectors, observables):
    lines = [
        f"E(0.01) {' '.join(f'X{bit}' for bit in range(detectors + observables) if effect >> bit & 1)}"
        for effect in effects
    ]
    lines += [f"M {bit}\nDETECTOR rec[-1]" for bit in range(detectors)]
    return "\n".join(lines + [f"M {detectors + bit}\nOBSERVABLE_INCLUDE({bit}) rec[-1]" for bit in range(observables)])


@settings(max_examples=150)
@given(st.integers(0, 2**32), st.integers(2, 4))
def test_any_error_model_has_the_distance_of_brute_force(seed, heaviest):
    rng = random.Random(seed)
    detectors, observables = rng.randint(4, 11), rng.randint(1, 2)
    effects = [
        sum(1 << bit for bit in rng.sample(range(detectors), rng.randint(1, heaviest)))
        | rng.choice([0, 0, 1, observables]) << detectors
        for _ in range(rng.randint(1, 2 * detectors))
    ]
    effects += [a ^ b for a, b in combinations(effects, 2) if not a & b and rng.random() < 0.02]
    found = fault_distance(circuit_with(effects, detectors, observables))
    assert found.lower == found.upper == fewest(effects, detectors)
    if found.faults:
        assert_witness(found)
        assert fewest([effects[fault.line - 1] for fault in found.faults], detectors) == found.upper


@settings(max_examples=200)
@given(st.integers(0, 2**32), st.sampled_from([1, 1e9]))
def test_checks_that_repeat_in_time_have_the_distance_of_brute_force(seed, max_work):
    """Faults that reach their checks in different rounds make the sums over time fall short."""
    rng = random.Random(seed)
    checks, rounds = rng.randint(3, 5), rng.randint(2, 3)
    detectors = checks * rounds
    effects = [3 << each for each in range(detectors) if (each + 1) % rounds and rng.random() < 0.9]
    for _ in range(rng.randint(3, 8)):
        fired, flips = rng.sample(range(checks), rng.choice([1, 3, 3])), rng.choice([0, 0, 1, 2]) << detectors
        effects += [sum(1 << each * rounds + rng.randrange(rounds) for each in fired) | flips for _ in range(2)]
    found = fault_distance(circuit_with(effects, detectors, 2), max_work=max_work)
    assert found.lower <= fewest(effects, detectors) <= found.upper and (found.is_exact or max_work == 1)


@pytest.mark.parametrize(
    "task, size, expected",
    [("surface_code:rotated_memory_x", 5, 5), ("repetition_code:memory", 9, 9), ("color_code:memory_xyz", 5, 3)],
)
def test_stim_s_generated_circuits(task, size, expected):
    circuit = stim.Circuit.generated(
        task, distance=size, rounds=3, after_clifford_depolarization=0.001, before_measure_flip_probability=0.001
    )
    found = fault_distance(circuit)
    assert found.lower == found.upper == expected
    assert_witness(found)
    assert all(
        str(circuit).split("\n")[each.line - 1].strip().startswith(each.gate.split()[0]) for each in found.faults
    )


@pytest.mark.parametrize(
    "noise",
    [
        "M(0.1) 0 1 2",
        "HERALDED_ERASE(0.1) 0 1 2\nM 0 1 2",
        "MPP(0.1) Z0*Z3 Z1 Z2",
        "REPEAT 2 {\nY_ERROR(0.1) 0 1 2\n}\nM 0 1 2",
    ],
)
def test_every_kind_of_noise_has_a_witness(noise):
    found = fault_distance(
        f"# é\n{noise}\nDETECTOR rec[-1] rec[-2]\nDETECTOR rec[-2] rec[-3]\nOBSERVABLE_INCLUDE(0) rec[-1]"
    )
    assert found.upper == 3 and {each.line for each in found.faults} <= {2, 3}
    assert_witness(found)


@settings(max_examples=20)
@given(codes(st.integers(2, 4)))
def test_a_round_has_the_distance_of_brute_force(code):
    """The oracle encodes with gates, and undoes the encoder's faults by looking only at the round's."""
    encoder, own = stabenc.encode(code, "packed"), stabenc.syndrome_circuit(code)
    used = {qubit for each in code.generators for qubit in each.pauli_indices()}
    if len(used) < code.n:
        return
    first = own.num_qubits
    joint = [
        each * stim.PauliString(f"{letter}{first + index}")
        for letter, side in (("X", encoder.logical_x), ("Z", encoder.logical_z))
        for index, each in enumerate(side)
    ]
    measured = [each for each in code.generators + joint if each.weight]
    opening = stim.Circuit()
    for each in measured:
        opening.append("MPP", stim.target_combined_paulis(each))
    effects = round_effects(opening, own, code, len(joint))
    found = fault_distance(own, code)
    assert found.lower == found.upper == fewest(effects, 2 * (len(measured) - len(joint)))


def round_effects(opening, own, code, observed):
    noisy = opening + stim.Circuit(f"DEPOLARIZE1(0.01) {' '.join(map(str, range(own.num_qubits)))}")
    for instruction in own:
        for group in instruction.target_groups():
            noisy.append(instruction.name, group, [0.01] if instruction.name == "M" else [])
            noisy.append(f"DEPOLARIZE{len(group)}", group, 0.01)
    noisy += opening
    count, total = opening.num_measurements, noisy.num_measurements
    real = [index for index, each in enumerate(code.generators) if each.weight]
    pairs = [(place, count + index) for place, index in enumerate(real)]
    pairs += [(place, total - count + place) for place in range(len(real) + observed)]
    for pair in pairs:
        noisy.append("DETECTOR", [stim.target_rec(each - total) for each in pair])
    errors = (each for each in noisy.detector_error_model() if each.type == "error")
    return {sum(1 << target.val for target in each.targets_copy()) for each in errors}


def test_a_state_is_judged_on_the_operators_that_fix_it():
    code = named_code("repetition:4")
    assert fault_distance("I 0 1 2 3", code, state="zero").upper == 4
    circuit = stim.Circuit("CX 0 1 1 2 2 3")
    assert fault_distance(circuit, code, state="zero").upper == 1
    assert fewest(fault_effects(circuit, [], [*code.generators, stim.PauliString("Z___")]), 3) == 1


def test_repeats_name_their_round_and_a_dead_qubit_is_set_aside():
    code = StabilizerCode(["XXXXI", "ZZZZI"])
    assert fault_distance("H 0 1 2 3 4", code).upper == 1
    found = fault_distance("H 0 1 2 3", code, rounds=3)
    assert found.upper == 2 and "qubit 4" in found.set_aside[0]
    assert_witness(found)
    late = fault_distance(stabenc.syndrome_circuit(named_code("surface:3")), named_code("surface:3"), rounds=2)
    assert any("in round" in str(each) for each in late.faults)


def test_past_the_limit_there_are_bounds():
    code, shares = named_code("color:11"), []
    found = fault_distance("I 0", code, max_work=1, progress=shares.append)
    assert found.lower < 11 <= found.upper and "not settled" in str(found) and shares
    assert_witness(found)


@pytest.mark.parametrize(
    "circuit, options, message",
    [
        ("M 0\nOBSERVABLE_INCLUDE(0) rec[-1]", {}, "no noise"),
        ("M(0.1) 0", {}, "no observables"),
        ("H 0\nM(0.1) 0\nOBSERVABLE_INCLUDE(0) rec[-1]", {}, "non-deterministic"),
        ("OPENQASM 2.0;\nqreg q[1];", {}, "with its code"),
        ("M(0.1) 0", {"rounds": 2}, "with no code"),
        ("M(0.1) 0", {"kind": "round"}, "with no code"),
        ("I 0", {"code": named_code("steane"), "kind": "memory"}, "kind must be one of"),
        ("I 0", {"code": named_code("steane"), "kind": "gate", "state": "zero"}, "state does not go with"),
        ("M(0.1) 0\nOBSERVABLE_INCLUDE(1000000000) rec[-1]", {}, "line 2: observable 1,000,000,000 is past the limit"),
        (named_code("steane"), {}, "takes a circuit first"),
        ("H 0", {"code": named_code("steane")}, "wrong even without faults"),
        ("MPP X0*X1*X2*X3*X4*X5*X6*X7", {"code": StabilizerCode(["X" * 8])}, "line 1: MPP acts on 8"),
    ],
)
def test_refusals_say_why(circuit, options, message):
    with pytest.raises(StabencError, match=message):
        fault_distance(circuit, **options)


def flagged_round(flag_bit):
    """Steane's checks in OpenQASM, each with a flag, whose outcome goes where `flag_bit` says."""
    lines = ['OPENQASM 2.0; include "qelib1.inc"; qreg q[7]; qreg a[2]; creg m[6]; creg f[6];']
    for index, generator in enumerate(named_code("steane").generators):
        first, *middle, last = (f"c{'ixyz'[generator[q]]} a[0],q[{q}];" for q in generator.pauli_indices())
        lines += ["reset a; h a[0];", first, "cx a[0],a[1];", *middle, "cx a[0],a[1];", last, "h a[0];"]
        lines += [flag_bit.format(index), f"measure a[0] -> m[{index}];"]
    return "\n".join(lines)


@pytest.mark.filterwarnings("ignore:what runs only")
@pytest.mark.parametrize("rounds", [1, 2])
@pytest.mark.parametrize(
    "flag_bit, expected",
    [
        ("measure a[1] -> f[{}];", 3),
        ("measure a[1] -> m[{}];", 2),
        ("measure a[1] -> f[0];", 2),
        ("measure a[1] -> f[0]; if(f==1) h q[0];", 3),
    ],
)
def test_an_outcome_that_no_one_can_see_fires_no_detector(flag_bit, expected, rounds):
    for circuit in (flagged_round(flag_bit), qiskit.qasm2.loads(flagged_round(flag_bit))):
        found = fault_distance(circuit, named_code("steane"), rounds)
        assert found.lower == found.upper == expected and ("overwritten" in str(found)) == (expected == 2)
        assert_witness(found)


@pytest.mark.parametrize("last, expected", [("", 2), ("measure q[3] -> c[0];", 1)])
def test_a_state_s_overwritten_check_fires_no_detector(last, expected):
    """X on both qubits after the first gate is a logical error, which only the check sees."""
    circuit = f"OPENQASM 2.0; qreg q[4]; creg c[1]; cx q[0],q[1]; cx q[0],q[2]; measure q[2] -> c[0]; {last}"
    assert fault_distance(circuit, StabilizerCode(["ZZ"]), state="zero").upper == expected


def test_a_memory_warns_of_outcomes_that_the_round_overwrites():
    with pytest.warns(stabenc.StabencWarning, match=r"outcomes that the round overwrites .*m\[0\]#1"):
        stabenc.memory_circuit(named_code("steane"), flagged_round("measure a[1] -> m[{}];"))


def test_the_result_says_what_the_circuit_was_taken_for():
    code, one_check = named_code("steane"), "MPP X0*X2*X4*X6"
    with pytest.warns(stabenc.StabencWarning, match="taken for a gate, as it is no syndrome round: generator 1"):
        found = fault_distance(one_check, code)
    assert found.kind == found.to_dict()["kind"] == "gate" and "taken for a logical gate, the identity" in str(found)
    with pytest.raises(StabencError, match="generator 1 .* is given by no outcomes"):
        fault_distance(one_check, code, kind="round")
    with warnings.catch_warnings(action="error"):
        assert fault_distance(one_check, code, kind="gate") == found
        assert "a syndrome round, repeated 2 times" in str(fault_distance(stabenc.syndrome_circuit(code), code, 2))
        assert fault_distance("H 0 1 2 3 4 5 6\nM 7", code).kind == "gate"
    assert fault_distance("H 0\nCX 0 1", StabilizerCode(["XX", "ZZ"]), kind="state").kind == "state"


@pytest.mark.parametrize("rate", [1e-300, 1e-16, 0.5, 1])
def test_the_rates_do_not_matter(rate):
    def memory(p):
        return stim.Circuit.generated(
            "surface_code:rotated_memory_z", distance=3, rounds=2, after_clifford_depolarization=p
        )

    found = fault_distance(memory(rate))
    assert found.lower == 3 and found.faults == fault_distance(memory(0.001)).faults


def test_the_command_line_batches_and_reports(cli, tmp_path):
    code = named_code("steane")
    (tmp_path / "round.stim").write_text(str(stabenc.syndrome_circuit(code)))
    (tmp_path / "zero.stim").write_text(stabenc.to_text(stabenc.encode(code, "packed", state="zero")))
    done = cli("verify", "steane", "round.stim", "--round", "--distance", "--rounds", 2, "--json", "--picture", "r.svg")
    assert json.loads(done.out)["fault_distance"]["upper"] == 2 and "#ff5c5c" in (tmp_path / "r.svg").read_text()
    assert "fault distance 2" in cli("verify", "steane", "zero.stim", "--distance").out
    assert "--rounds goes with" in cli("verify", "steane", "round.stim", "--round", "--rounds", 2).err
    (tmp_path / "rows.csv").write_text("code,circuit,round,gate\nsteane,round.stim,true,\nsteane,round.stim,,H 0\n")
    assert cli("batch", "rows.csv", "--distance", "-o", "r.jsonl", "--workers", 1).status == 1
    right, wrong = map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines())
    assert (right["fault_distance"]["lower"], right["outcomes"][5], wrong["status"]) == (2, [5], "failed")
    assert "fault distances" in cli("report", "r.jsonl").out
    assert "already done" not in cli("batch", "rows.csv", "-o", "r.jsonl", "--workers", 1).err


@pytest.mark.slow
def test_the_reference_circuits(shared):
    folder = shared / "circuits"
    for row in csv.DictReader((folder / "rounds.csv").read_text().splitlines()):
        code, path = stabenc.read_code(folder / "rounds" / row["code"]), folder / "rounds" / row["file"]
        assert stabenc.verify_round(code, path).ok == bool(int(row["is_round"]))
        if row["fault_distance"]:
            found = fault_distance(path, code)
            assert found.lower == found.upper == int(row["fault_distance"])
    for row in list(csv.DictReader((folder / "memory.csv").read_text().splitlines()))[:5]:
        found = fault_distance(folder / "memory" / row["file"])
        assert found.lower == found.upper == int(row["fault_distance"])
        assert_witness(found)


@pytest.mark.parametrize(
    "noise, lines",
    [
        ("E(0.1) X0 X2\nE(0.1) X1\nMPAD(0.1) 0\nCX rec[-1] 0\nM 0 1 2\nDETECTOR rec[-3]\nDETECTOR rec[-2]", [1, 3]),
        ("MPAD(0.1) 0 1", [1]),
        ("HERALDED_ERASE(0.1) 0 1\nDETECTOR rec[-1] rec[-2]\nM 0", [1, 1]),
        ("HERALDED_ERASE(0.1) 0", [1]),
        ("HERALDED_ERASE(0.1) 0 1", [1]),
        ("HERALDED_PAULI_CHANNEL_1(0, 0.1, 0, 0) 0", [1]),
        ("HERALDED_ERASE(0.1) 0\nM 0\nDETECTOR rec[-2] rec[-1]", [1]),
    ],
)
def test_padding_and_heralds_are_placed(noise, lines):
    found = fault_distance(f"{noise}\nOBSERVABLE_INCLUDE(0) rec[-1]")
    assert [each.line for each in found.faults] == lines
    assert_witness(found)
