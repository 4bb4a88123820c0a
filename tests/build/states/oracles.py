"""What gate lists and their wires do, by Stim and brute force, with none of the searches' own reckoning."""

import re
from functools import cache, reduce
from graphlib import TopologicalSorter
from itertools import product
from operator import xor

import numpy as np
import stim

from stabenc.gf2.bits import LETTERS, X, Y, Z
from tests.measured_oracles import least_weights


def pauli(size, letters):
    """From pairs of a qubit and a letter."""
    string = stim.PauliString(size)
    for qubit, letter in letters:
        string[qubit] = LETTERS[letter]
    return string


def gates_of(moves):
    return stim.Circuit("\n".join(f"{LETTERS[p]}C{LETTERS[q]} {a} {b}" for a, b, p, q in moves))


def before_measuring(gate_list):
    starts = "\n".join(f"R{LETTERS[letter]} {qubit}" for qubit, letter in enumerate(gate_list.starts))
    return stim.Circuit(starts) + gates_of(gate_list.moves.tolist())


def whole_circuit(gate_list, n):
    """Each ancilla has a qubit of its own, and is measured at the end. No signs are corrected."""
    ends = "\n".join(f"M{LETTERS[letter]} {qubit}" for qubit, letter in enumerate(gate_list.measured, n))
    return before_measuring(gate_list) + stim.Circuit(ends)


def simulated(circuit, seed=0):
    simulator = stim.TableauSimulator(seed=seed)
    simulator.do(circuit)
    return simulator


def constant_parities(gate_list, n):
    """A basis of the sets of ancillas whose outcomes have the same parity in every run."""
    flows = whole_circuit(gate_list, n).flow_generators()
    return [flow.measurements_copy() for flow in flows if not flow.input_copy().weight + flow.output_copy().weight]


def random_ancillas(gate_list, n):
    simulator, size = simulated(before_measuring(gate_list)), len(gate_list.starts)
    measured = enumerate(gate_list.measured, n)
    return [each[0] for each in measured if not simulator.peek_observable_expectation(pauli(size, [each]))]


def prepares(gate_list, state, *, parities=False, frame=False):
    """Up to signs. Outcomes may be random only with `parities`, and the signs only with a `frame`."""
    if not parities and random_ancillas(gate_list, state.n):
        return False
    simulator = simulated(whole_circuit(gate_list, state.n) if frame else before_measuring(gate_list))
    return all(simulator.peek_observable_expectation(each) for each in state.generators)


def _fault_effects(gate_list, n, stabilizers):
    """For every fault, the detectors that it fires and the stabilizers that it flips, by Stim's error model."""
    lines = [f"R{LETTERS[letter]} {qubit}\nDEPOLARIZE1(0.01) {qubit}" for qubit, letter in enumerate(gate_list.starts)]
    lines += [
        f"{LETTERS[p]}C{LETTERS[q]} {a} {b}\nDEPOLARIZE2(0.01) {a} {b}" for a, b, p, q in gate_list.moves.tolist()
    ]
    lines += [f"M{LETTERS[letter]}(0.01) {qubit}" for qubit, letter in enumerate(gate_list.measured, n)]
    for parity in constant_parities(gate_list, n):
        lines.append("DETECTOR " + " ".join(f"rec[{each - len(gate_list.measured)}]" for each in parity))
    for index, stabilizer in enumerate(stabilizers):
        targets = "*".join(f"{'IXYZ'[stabilizer[qubit]]}{qubit}" for qubit in stabilizer.pauli_indices())
        lines.append(f"MPP {targets}\nOBSERVABLE_INCLUDE({index}) rec[-1]")
    errors = re.findall(r"error\S* (.*)", str(stim.Circuit("\n".join(lines)).detector_error_model()))
    return {
        tuple(sum(1 << int(each) for each in re.findall(rf"{kind}(\d+)", error)) for kind in "DL") for error in errors
    }


@cache
def _least_weights(stabilizers, letters, most):
    return least_weights(list(map(stim.PauliString, stabilizers)), letters, most)


def _has_malignant_set(effects, weights, faults):
    """Any set that fires no detector is two halves that fire the same."""
    sums = [{0: {0}}]  # For up to so many faults, the syndromes by signature.
    for _ in range((faults + 1) // 2):
        sums.append({0: {0}})
        for (fired, flipped), (signature, syndromes) in product(effects, sums[-2].items()):
            sums[-1].setdefault(fired ^ signature, set()).update(flipped ^ each for each in syndromes)
    return any(
        weights.get(first ^ second, faults + 1) > size
        for size in range(1, faults + 1)
        for signature, syndromes in sums[size // 2].items()
        for first, second in product(syndromes, sums[(size + 1) // 2].get(signature, ()))
    )


def tolerates(gate_list, state, faults):
    """Whether any s faults, up to so many, fire a detector or leave weight at most s. The state must be prepared."""
    whole = stim.Tableau.from_stabilizers(state.generators, allow_redundant=True).to_stabilizers(canonicalize=True)
    halves = {name: [each for each in whole if not each.pauli_indices(name + "Y")] for name in "XZ"}
    for letters, seeing in (halves if state.is_css else {"XYZ": whole}).items():
        weights = _least_weights(tuple(map(str, seeing)), letters, faults) if seeing else {0: 0}
        if _has_malignant_set(_fault_effects(gate_list, state.n, seeing) | {(0, 0)}, weights, faults):
            return False
    return True


def depth_of(gate_list):
    reached = [0] * len(gate_list.starts)
    for a, b, _, _ in gate_list.moves.tolist():
        reached[a] = reached[b] = 1 + max(reached[a], reached[b])
    return max(reached)


def as_lists(gate_list):
    """For comparing. Gates on different qubits may come in any order, so each qubit has its own."""
    gates = [[] for _ in gate_list.starts]
    for a, b, p, q in gate_list.moves.tolist():
        gates[a].append((p, b, q))
        gates[b].append((q, a, p))
    return gates, gate_list.starts, gate_list.measured


def ordered_gates(chains, letters):
    """The moves by their even ports, in an order of time. `chains` has each qubit's wires, from its start on.

    Raises `graphlib.CycleError` if there is no such order.
    """
    qubit_of, sorter = {wire: qubit for qubit, wires in chains.items() for wire in wires}, TopologicalSorter()
    for wires in chains.values():
        for place, port in enumerate(wires[1:]):
            sorter.add(port & ~1, *([wires[place] & ~1] if place else []))
    return {
        port: (qubit_of[port], qubit_of[port + 1], letters[port], letters[port + 1]) for port in sorter.static_order()
    }


def images_at_end(chains, letters):
    """By wire and letter, what that Pauli has become after the last gate."""
    gates, size = ordered_gates(chains, letters), max(chains) + 1
    moves, done = list(gates.values()), {port: count for count, port in enumerate(gates, 1)}
    rests = [gates_of(moves[count:]) for count in range(len(moves) + 1)]
    return {
        (wire, letter): pauli(size, [(qubit, letter)]).after(rests[done[wire & ~1] if place else 0])
        for qubit, wires in chains.items()
        for place, wire in enumerate(wires)
        for letter in (X, Z, Y)
    }


def letter_at(error, qubit):
    return LETTERS.index("IXYZ"[error[qubit]])


def flipped_ancillas(error, measured):
    """`measured` has the letter of each ancilla's qubit."""
    return [qubit for qubit, letter in measured.items() if letter_at(error, qubit) not in (0, letter)]


def sum_of(words):
    return reduce(xor, words, np.int64(0))


def residual_of(error, goal):
    return sum_of(goal.residuals[qubit, letter_at(error, qubit)] for qubit in range(goal.n))
