"""Random Stim circuits with every kind of instruction but noise."""

import random

import stim

UNITARY = sorted(gate.name for gate in stim.gate_data().values() if gate.is_unitary and not gate.takes_pauli_targets)
WIDTH = 4


def random_line(rng, *, ticks):
    a, b, c = rng.sample(range(WIDTH), 3)
    gate = rng.choice(UNITARY)
    return rng.choice(
        [f"{gate} {a} {b} {b} {c}"] * 4
        + [f"{rng.choice(['M', 'MX', 'MY', 'MR', 'MRX', 'MRY'])} {a} !{b}", f"{rng.choice(['R', 'RX', 'RY'])} {a}"]
        + [f"MPP !Y{a}*X{b}*Z{c}", f"MZZ {a} {b}", f"SPP X{a}*Z{b}", f"C{rng.choice('XYZ')} rec[-1] {a}"]
        + ["TICK"] * 4 * ticks
    )


def random_block(rng, depth, *, ticks):
    lines = []
    for _ in range(rng.randint(1, 6)):
        is_loop = depth and rng.random() < 0.25
        loop = f"REPEAT {rng.randint(1, 4)} {{\n{random_block(rng, depth - 1, ticks=ticks)}\n}}" if is_loop else None
        lines.append(loop or random_line(rng, ticks=ticks))
    return "\n".join(lines)


def random_circuit(seed, *, ticks=True):
    """It starts with an outcome, so that feedback has one to read."""
    rng = random.Random(seed)
    return stim.Circuit(f"M {WIDTH - 1}\n{'TICK' * ticks}\n{random_block(rng, 2, ticks=ticks)}")


def assert_same_channel(circuit, other):
    """Signs and the order of outcomes included."""
    assert circuit.num_measurements == other.num_measurements
    for first, second in ((circuit, other), (other, circuit)):
        assert second.has_all_flows(first.flow_generators())
