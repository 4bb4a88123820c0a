"""Circuits with measurements, and brute-force judges of them that use Stim but none of stabenc."""

from itertools import combinations, product

import numpy as np
import stim


def single_operations(circuit):
    for each in circuit.flattened():
        for group in each.target_groups() if each.name != "DETECTOR" else ():
            joined = stim.target_combined_paulis(group) if stim.gate_data(each.name).takes_pauli_targets else group
            yield stim.CircuitInstruction(each.name, joined)


def observable(operation):
    pauli = stim.PauliString(0)
    for target in operation.target_groups()[0]:
        letter = target.pauli_type if operation.name == "MPP" else (operation.name.lstrip("MR") or "Z")[0]
        pauli *= stim.PauliString(f"{'-' * target.is_inverted_result_target}{letter}{target.value}")
    return pauli


def branches(circuit, inputs, width):
    """Every way that the circuit can go, with input i entangled with qubit width + i: its record and its simulator."""
    start = stim.TableauSimulator()
    start.set_num_qubits(width + len(inputs))
    for reference, qubit in enumerate(inputs, width):
        start.do(stim.Circuit(f"H {reference}\nCX {reference} {qubit}"))
    found = [start]
    for operation in single_operations(circuit):
        if not stim.gate_data(operation.name).is_unitary:
            pauli, split = observable(operation), []
            for simulator, value in product(found, (False, True)):
                if simulator.peek_observable_expectation(pauli) != (1 if value else -1):
                    split.append(simulator.copy())
                    split[-1].postselect_observable(pauli, desired_value=value)
            found = split
        for simulator in found:
            simulator.do(operation)
    return [(simulator.current_measurement_record(), simulator) for simulator in found]


def is_right(code, circuit, inputs, fixed=()):
    """Every branch is in the code, and they all share one state of the code's qubits and the references."""
    width = max(code.n, circuit.num_qubits)
    kept, states = [*range(code.n), *range(width, width + len(inputs))], set()
    for _, simulator in branches(circuit, inputs, width):
        if any(simulator.peek_observable_expectation(each) != 1 for each in [*code.generators, *fixed]):
            return False
        others = [qubit for qubit in range(simulator.num_qubits) if qubit not in kept]
        moved = [
            stim.PauliString([each[q] for q in others + kept]) * each.sign for each in simulator.canonical_stabilizers()
        ]
        canonical = stim.Tableau.from_stabilizers(moved).to_stabilizers(canonicalize=True)
        own = tuple(str(each) for each in canonical if not each[: len(others)].weight)
        states.add(own if len(own) == len(kept) else None)
    return len(states) == 1 and None not in states


def with_checks(circuit, stabilizers, rng, count):
    """Appends measurements of random products of stabilizers, through ancillas that are sometimes flagged or reused."""
    n, lines = len(stabilizers[0]), [str(circuit)]
    for _ in range(count):
        pauli = stim.PauliString(n)
        for each in rng.sample(stabilizers, rng.randint(1, min(2, len(stabilizers)))):
            pauli *= each
        ancilla, gates = n + rng.randrange(2), rng.sample(pauli.pauli_indices(), pauli.weight)
        body = [f"C{'IXYZ'[pauli[qubit]]} {ancilla} {qubit}" for qubit in gates]
        if body and rng.random() < 0.2:
            lines.append("MPP " + "*".join(f"{'IXYZ'[pauli[qubit]]}{qubit}" for qubit in gates))
        elif len(body) > 2 and rng.random() < 0.5:
            flag = f"CX {ancilla} {n + 2}"
            lines += [f"RX {ancilla}", body[0], flag, *body[1:-1], flag, body[-1], f"MX {ancilla}", f"MR {n + 2}"]
        else:
            lines += [f"RX {ancilla}", *body, f"M{rng.choice(['X', 'RX'])} {rng.choice(['', '!'])}{ancilla}"]
    return stim.Circuit("\n".join(lines))


def mutated(circuit, rng, width):
    operations = list(map(str, single_operations(circuit)))
    position, (a, b) = rng.randrange(len(operations) + 1), rng.sample(range(width), 2)
    choices = [f"{gate} {a}" for gate in ("X", "H", "M", "MX", "MY", "R", "RY", "MRY")]
    choices += [
        f"CX {a} {b}",
        f"SWAP {a} {b}",
        f"MZZ {a} {b}",
        f"MPP X{a}*!Y{b}",
        f"M {a}\nCY rec[-1] {b}",
        f"MX {a}\nXCZ {b} rec[-1]",
    ]
    if rng.random() < 0.2 and not any("rec" in each for each in operations):
        del operations[position : position + 1]
    else:
        operations.insert(position, rng.choice(choices))
    return stim.Circuit("\n".join(operations))


def teleported(circuit, qubit, first, second):
    """The circuit, after which a qubit's state goes to `first` and back by measurements and feedback."""
    return circuit + stim.Circuit(
        f"RX {first}\nR {second}\nCX {first} {second} {qubit} {second}\nMX {qubit}\nM {second}\n"
        f"CZ rec[-2] {first}\nCX rec[-1] {first}\nSWAP {qubit} {first}"
    )


def fault_effects(circuit, checks, stabilizers):
    """For every fault, the checks and stabilizers that it flips, by Stim's detector error model."""
    operations, width = list(single_operations(circuit)), max(circuit.num_qubits, len(stabilizers[0]))
    noisy = stim.Circuit(f"DEPOLARIZE1(0.01) {' '.join(map(str, range(width)))}")
    for position, operation in enumerate(operations):
        gate = stim.gate_data(operation.name)
        noisy.append(operation.name, operation.targets_copy(), [0.01] * gate.produces_measurements)
        qubits = [target.value for target in operation.targets_copy() if target.qubit_value is not None]
        if len(qubits) > 2:
            noisy.append("DEPOLARIZE1", qubits, 0.01, tag=str(position))
        else:
            noisy.append("DEPOLARIZE2" if len(qubits) == 2 else "DEPOLARIZE1", qubits, 0.01)
    total = noisy.num_measurements
    for records in checks:
        noisy.append("DETECTOR", [stim.target_rec(record - total) for record in records])
    for stabilizer in stabilizers:
        noisy.append("MPP", stim.target_combined_paulis(stabilizer))
        noisy.append("DETECTOR", [stim.target_rec(-1)])
    by_tag = {}
    for error in (each for each in noisy.detector_error_model() if each.type == "error"):
        effect, same = sum(1 << target.val for target in error.targets_copy()), by_tag.setdefault(error.tag, {0})
        # Stim has no channel for all Paulis on more than two qubits, so those of one operation are multiplied here.
        same |= {effect ^ other for other in same} if error.tag else {effect}
    return set().union(*by_tag.values())


def least_weights(stabilizers, letters, most):
    """By syndrome, the weight of the lightest error of these letters, up to `most`."""
    n, weights = len(stabilizers[0]), {}
    for weight in range(most + 1):
        for qubits, word in product(combinations(range(n), weight), product(letters, repeat=weight)):
            error = stim.PauliString(n)
            for qubit, letter in zip(qubits, word, strict=True):
                error[qubit] = letter
            weights.setdefault(sum(int(not error.commutes(each)) << i for i, each in enumerate(stabilizers)), weight)
    return weights


def tolerated(circuit, checks, stabilizers, letters, most):
    """The most faults tolerated, by adding up every set of them."""
    effects, weights = (
        np.array(sorted(fault_effects(circuit, checks, stabilizers))),
        least_weights(stabilizers, letters, most),
    )
    sums = np.zeros(1, np.int64)
    for count in range(1, most + 1):
        sums = np.unique(sums[:, None] ^ np.append(effects, 0))
        unseen = sums[sums & ((1 << len(checks)) - 1) == 0] >> len(checks)
        if any(weights.get(syndrome, most + 1) > count for syndrome in unseen.tolist()):
            return count - 1
    return most
