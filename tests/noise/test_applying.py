"""The pass and `Noise`, against a plain walk over the unrolled circuit and against published circuits."""

import math
from collections import Counter

import pytest
import stim

from stabenc import Noise, StabencWarning, add_noise
from tests.circuits.random_circuits import random_circuit
from tests.pins import error_model

RATES = Noise(
    one_qubit=0.01,
    two_qubit=0.02,
    start=0.03,
    reset=0.04,
    measurement=0.05,
    after_measurement=0.06,
    idle=0.07,
    waiting=0.08,
)


def channels_by_tick(circuit):
    ticks = [Counter()]
    for each in circuit.flattened():
        if each.name == "TICK":
            ticks.append(Counter())
        elif each.gate_args_copy() and each.name != "E":
            kind = "flip" if stim.gate_data(each.name).produces_measurements else each.name
            ticks[-1].update(
                (kind, *each.gate_args_copy(), *(t.value for t in group)) for group in each.target_groups()
            )
    return ticks


def expected_by_tick(circuit):
    operations = [[]]
    for each in circuit.flattened():
        if each.name == "TICK":
            operations.append([])
        else:
            operations[-1] += [(stim.gate_data(each.name), group) for group in each.target_groups()]
    first, ticks = {}, []
    for gate, group in (each for tick in operations for each in tick):
        for target in group:
            if not target.is_measurement_record_target:
                first.setdefault(target.value, gate.is_reset and not gate.produces_measurements)
    for number, tick in enumerate(operations):
        found, busy, is_slow = Counter(), set(), False
        for gate, group in tick:
            qubits = [target.value for target in group]
            if gate.name in ("I", "II") or group[0].is_measurement_record_target:
                continue
            busy |= set(qubits)
            is_slow |= not gate.is_unitary
            if gate.produces_measurements:
                found["flip", 0.05, *qubits] += 1
            if gate.is_reset:
                found["Z_ERROR" if gate.name.endswith("X") else "X_ERROR", 0.04, *qubits] += 1
            elif len(qubits) == 1:
                found["DEPOLARIZE1", 0.01 if gate.is_unitary else 0.06, *qubits] += 1
            elif len(qubits) == 2:
                found["DEPOLARIZE2", 0.02, *(sorted(qubits) if gate.takes_pauli_targets else qubits)] += 1
        for qubit in first.keys() - busy if busy or number < len(operations) - 1 else ():
            found.update(("DEPOLARIZE1", p, qubit) for p in (0.07, 0.08)[: 1 + is_slow])
        ticks.append(found)
    ticks[0].update(("X_ERROR", 0.03, qubit) for qubit, is_reset in first.items() if not is_reset)
    return ticks


@pytest.mark.parametrize("seed", range(150))
def test_each_tick_has_its_noise_wherever_the_loops_are(seed):
    circuit = random_circuit(seed)
    noisy = add_noise(circuit, RATES)
    assert noisy.without_noise().flattened() == circuit.flattened()
    assert channels_by_tick(noisy) == expected_by_tick(circuit)


@pytest.mark.parametrize("noise", ["uniform:0.001", "si1000:0.001", "memory:0.001"])
def test_a_long_loop_stays_folded(noise):
    circuit = stim.Circuit.generated("surface_code:rotated_memory_x", distance=3, rounds=10**12)
    noisy = add_noise(circuit, noise)
    assert noisy.num_detectors == circuit.num_detectors and len(str(noisy)) < 10 * len(str(circuit))


@pytest.mark.parametrize("name", ["surface_5", "superdense_5"])
def test_si1000_gives_published_circuits_their_error_models(shared, name):
    theirs = stim.Circuit.from_file(shared / "circuits" / "experiments" / f"{name}.stim")
    ours = add_noise(theirs.without_noise(), "si1000:0.001")
    assert ours.without_noise() == theirs.without_noise() and error_model(ours) == error_model(theirs)


def test_memory_is_the_noise_of_stims_own_circuits():
    rates = ("after_clifford_depolarization", "before_measure_flip_probability", "after_reset_flip_probability")
    theirs = stim.Circuit.generated("color_code:memory_xyz", distance=3, rounds=4, **dict.fromkeys(rates, 0.01))
    assert error_model(add_noise(theirs, "memory:0.01", ignore_noise=True)) == error_model(theirs)


@pytest.mark.parametrize("p", [0.001, 0.3])
def test_a_measurement_of_three_qubits_has_one_of_all_their_paulis(p):
    """Depolarizing multiplies every Pauli's expectation by one factor."""
    errors = [each for each in add_noise("MPP X0*X1*Z2", f"uniform:{p}") if each.name == "E"]
    paulis = [stim.PauliString(str(each).partition(" ")[2].replace(" ", "*")) for each in errors]
    for seen in stim.PauliString.iter_all(3, min_weight=1):
        flipping = (error for error, pauli in zip(errors, paulis, strict=True) if not pauli.commutes(seen))
        assert math.prod(1 - 2 * each.gate_args_copy()[0] for each in flipping) == pytest.approx(1 - p * 64 / 63)


def test_a_wider_one_than_can_be_listed_has_faults_on_each_qubit_and_a_warning():
    with pytest.warns(StabencWarning, match="each of its qubits is depolarized by itself"):
        noisy = add_noise("MPP " + "*".join(f"Z{qubit}" for qubit in range(7)), "uniform:0.001")
    assert str(noisy[-1]) == "DEPOLARIZE1(0.001) 0 1 2 3 4 5 6"


def test_deep_loops_keep_their_tags_and_their_counts():
    circuit = stim.Circuit("REPEAT[a] 2 {\nH 0\nTICK\n" * 50 + "CX 0 1\nTICK\n" + "}\n" * 50)
    assert add_noise(circuit, "uniform:0.001").without_noise() == circuit


def test_tags_sweep_bits_and_padding_stay_as_they_are():
    circuit = stim.Circuit("CX sweep[3] 0\nTICK[a]\nM[b c] !0\nMPAD 1\nOBSERVABLE_INCLUDE[d](1) X0 rec[-2]")
    noisy = add_noise(circuit, Noise(measurement=0.25, two_qubit=0.5))
    assert noisy == stim.Circuit(str(circuit).replace("M[b c]", "M[b c](0.25)"))
