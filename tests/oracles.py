"""Codes to test on, and checks that use Stim and Cirq but none of stabenc."""

import random

import numpy as np
import stim
from hypothesis import strategies as st

import stabenc

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
SMALL = ["five", "steane", "shor", "eight", "repetition:3", "surface:2", "toric:2", "random:6,2,1", "random:5,0,2"]


def random_tableau(n, rng, gates=("H", "S", "CX", "CZ", "X", "Z"), density=8):
    lines = [f"I {n - 1}"]
    for _ in range(density * n):
        gate = rng.choice(gates)
        if gate[0] != "C" or n > 1:
            lines.append(f"{gate} {' '.join(map(str, rng.sample(range(n), 2 if gate[0] == 'C' else 1)))}")
    return stim.Circuit("\n".join(lines)).to_tableau()


def make_code(n, k, seed, *, css=False, pinned=False, density=8):
    """Signed and redundant. A low density leaves idle qubits and separate blocks."""
    rng = random.Random(seed)
    tableau = (
        random_tableau(n, rng, ("CX", "CX", "X", "Z"), density) if css else random_tableau(n, rng, density=density)
    )
    generators = [(tableau.x_output if css and rng.random() < 0.5 else tableau.z_output)(q) for q in range(k, n)]
    for _ in range(rng.randrange(4) if generators else 0):
        generators.append(rng.choice(generators) * rng.choice(generators))
    rng.shuffle(generators)
    logicals = {
        "logical_x": [tableau.x_output(q) for q in range(k)],
        "logical_z": [tableau.z_output(q) for q in range(k)],
    }
    return stabenc.StabilizerCode(generators, n=n, **(logicals if pinned else {}))


@st.composite
def codes(draw, sizes=None, css=None, pinned=False):
    n = draw(st.integers(1, 12) if sizes is None else sizes)
    k, seed = draw(st.integers(0, n)), draw(st.integers(0, 2**32))
    css, pinned = (draw(st.booleans()) if flag is None else flag for flag in (css, pinned))
    return make_code(n, k, seed, css=css, pinned=pinned, density=draw(st.sampled_from([1, 8, 30])))


def encodes(code, circuit, inputs, logical_x=(), logical_z=()):
    """Entangles each input with a reference qubit, and asks Stim's simulator for expectation values."""
    simulator, n = stim.TableauSimulator(), max(code.n, circuit.num_qubits)
    for reference, qubit in enumerate(inputs, n):
        simulator.h(reference)
        simulator.cx(reference, qubit)
    simulator.do(circuit)
    checks = code.generators + [
        operator * stim.PauliString(f"{letter}{reference}")
        for letter, operators in (("X", logical_x), ("Z", logical_z))
        for reference, operator in enumerate(operators, n)
    ]
    return all(simulator.peek_observable_expectation(check) == 1 for check in checks)


def assert_encoder(code, encoder):
    assert len(set(encoder.inputs)) == len(encoder.logical_x) == len(encoder.logical_z) == code.k
    assert encoder.circuit.num_qubits == code.n
    assert encodes(code, encoder.circuit, encoder.inputs, encoder.logical_x, encoder.logical_z)
    if code.logical_x is not None:
        assert (encoder.logical_x, encoder.logical_z) == (code.logical_x, code.logical_z)
    gates = gate_list(encoder.circuit)
    assert {name for name, qubits in gates if len(qubits) == 2} <= {"CX", "CY", "CZ"}
    layer = [0] * code.n
    for a, b in (qubits for _, qubits in gates if len(qubits) == 2):
        layer[a] = layer[b] = max(layer[a], layer[b]) + 1
    sizes = [len(qubits) for _, qubits in gates]
    counts = encoder.counts
    assert (counts.one_qubit, counts.two_qubit, counts.depth) == (sizes.count(1), sizes.count(2), max(layer))


def gate_list(circuit):
    return [
        (each.name, [target.value for target in group])
        for each in circuit
        for group in each.target_groups()
        if each.name != "I"
    ]


def same_group(left, right):
    """Two groups of one rank are equal if together they still have that rank, with no sign in conflict."""
    try:
        return (
            left.n == right.n
            and left.d == right.d == stabenc.StabilizerCode(left.generators + right.generators, n=left.n).d
        )
    except stabenc.StabencError:
        return False


def symplectic(code):
    return np.array([np.concatenate(each.to_numpy()) for each in code.generators], np.uint8).reshape(-1, 2 * code.n)
