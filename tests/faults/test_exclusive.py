"""Fault distances under channels whose outcomes exclude each other, against brute force over every site's outcomes."""

import math
import random

import stim
from hypothesis import given, settings
from hypothesis import strategies as st

from stabenc import fault_distance
from stabenc.faults import exclusive

QUBITS = 3


def random_channel(rng):
    """Its text, and for each of its outcomes the text of that one alone."""
    qubit, other = rng.sample(range(QUBITS), 2)
    kind = rng.choice(["erasure", "heralded", "one", "two", "chain", "plain"])
    if kind == "plain":
        return f"X_ERROR(0.1) {qubit}", "", [f"X_ERROR(1) {qubit}"]
    if kind == "chain":
        errors = [f"{rng.choice('XYZ')}{each}" for each in (qubit, other, rng.randrange(QUBITS))]
        rates = [rng.choice([0.1, 0.1, 1]) for _ in errors]
        names = ["E", "ELSE_CORRELATED_ERROR", "ELSE_CORRELATED_ERROR"]
        possible = errors[: rates.index(1) + 1] if 1 in rates else errors
        return "\n".join(map("{}({}) {}".format, names, rates, errors)), "", [f"E(1) {each}" for each in possible]
    words = [a + b for a in "IXYZ" for b in "IXYZ"][1:] if kind == "two" else list("XYZ" if kind == "one" else "IXYZ")
    chosen = words if kind == "erasure" else rng.sample(words, 2)
    rates = ", ".join("1e-18" if word in chosen else "0" for word in words)
    paulis = [" ".join(f"{a}{q}" for a, q in zip(word, (qubit, other), strict=False) if a != "I") for word in chosen]
    if kind in ("one", "two"):
        targets = f"{qubit} {other}" if kind == "two" else qubit
        return f"PAULI_CHANNEL_{len(words[0])}({rates}) {targets}", "", [f"E(1) {each}" for each in paulis]
    name = "HERALDED_ERASE(0.1)" if kind == "erasure" else f"HERALDED_PAULI_CHANNEL_1({rates})"
    return f"{name} {qubit}", "MPAD 0", [f"MPAD(1) 0\nE(1) {each}" for each in paulis]


@settings(max_examples=120)
@given(st.integers(0, 2**32))
def test_no_set_has_two_outcomes_of_one_channel(seed):
    rng = random.Random(seed)
    channels = [random_channel(rng) for _ in range(rng.randint(2, 5))]
    bell = " ".join(f"{letter}{qubit}*{letter}{qubit + QUBITS}" for qubit in range(QUBITS) for letter in "XZ")
    outcomes = 2 * QUBITS + sum(bool(quiet) for _, quiet, _ in channels)
    names = ["DETECTOR"] * rng.randint(1, 4) + ["OBSERVABLE_INCLUDE(0)"]
    parities = [" ".join(f"rec[-{each + 1}]" for each in rng.sample(range(outcomes), rng.randint(1, 3))) for _ in names]
    opening = f"H 0 1 2\nCX {' '.join(f'{qubit} {qubit + QUBITS}' for qubit in range(QUBITS))}"

    def with_noise(lines):
        return "\n".join([opening, *lines, f"MPP {bell}", *map("{} {}".format, names, parities)])

    fewest = {0: 0}
    for index, (_, _, alone) in enumerate(channels):
        before = dict(fewest)
        for outcome in alone:
            lines = [outcome if place == index else quiet for place, (_, quiet, _) in enumerate(channels)]
            (bits,) = stim.Circuit(with_noise(lines)).compile_detector_sampler().sample(1, append_observables=True)
            effect = sum(int(bit) << place for place, bit in enumerate(bits))
            for total, size in before.items():
                fewest[total ^ effect] = min(fewest.get(total ^ effect, math.inf), size + 1)
    found = fault_distance(with_noise([text for text, _, _ in channels]))
    assert found.lower == found.upper == fewest.get(1 << len(names) - 1, math.inf)


def erased_memory(heralds_are_seen):
    lines = ["REPEAT 2 {", "HERALDED_ERASE(0.01) 0 1 2", *(f"DETECTOR rec[-{each}]" for each in heralds_are_seen), "}"]
    return "\n".join(
        [*lines, "M 0 1 2\nDETECTOR rec[-1] rec[-2]\nDETECTOR rec[-2] rec[-3]\nOBSERVABLE_INCLUDE(0) rec[-1]"]
    )


def test_an_erasure_that_is_heralded_is_always_seen():
    assert fault_distance(erased_memory([])).upper == 3
    assert str(fault_distance(erased_memory([1]))).startswith("no fault distance")
    assert fault_distance("X_ERROR(0.1) 2\n" + erased_memory([1])).upper == 3


def test_where_the_searches_run_out_no_impossible_set_is_given(monkeypatch):
    monkeypatch.setattr(exclusive, "_MOST_SEARCHES", 1)
    circuit = "E(0.1) X0\nELSE_CORRELATED_ERROR(0.1) X1\nE(0.1) X0 X2\nM 0 1 2\nDETECTOR rec[-2] rec[-3]\n"
    circuit += "X_ERROR(0.1) 3\nM 3\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-3]"
    found = fault_distance(circuit)
    assert (found.lower, found.upper, found.faults) == (2, math.inf, []) and "exclude each other" in str(found)
    monkeypatch.undo()
    assert fault_distance(circuit).lower == 3
