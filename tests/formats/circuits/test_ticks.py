"""Ticks and coordinates are kept by every reader, and count for nothing else."""

import random

import cirq
import pytest
import qiskit
import stim
import stimcirq

import stabenc
from stabenc.base.errors import LimitError
from stabenc.circuits.parts import operations_in, unrolled
from stabenc.formats.circuits.cirq_json_plain import read_if_plain
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request

A, B, C = QUBITS = cirq.LineQubit.range(3)
HEADER = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[3] q;\nbit c;\n'


def read(circuit, layout=None, **limits):
    return read_circuit(circuit, Request(0, stabenc.Limits(**limits), layout))


def layers(circuit):
    """What lies between ticks, without the identity that pads a circuit to its width."""
    found = [[]]
    for instruction in circuit.flattened():
        if instruction.name == "TICK":
            found.append([])
        elif instruction.name not in ("I", "QUBIT_COORDS"):
            found[-1] += [(instruction.name, *(t.value for t in group)) for group in instruction.target_groups()]
    return found


def sub(*moments, **options):
    return cirq.CircuitOperation(cirq.FrozenCircuit.from_moments(*moments), **options)


def random_moments(rng, depth, gates):
    moments = []
    for _ in range(rng.randint(1, 4)):
        a, b, c = rng.sample(QUBITS, 3)
        if depth and rng.random() < 0.4:
            moments.append([sub(*random_moments(rng, depth - 1, gates), repetitions=rng.randint(1, 3))])
        else:
            moments.append(rng.sample([cirq.CX(a, b), rng.choice(gates)(c)], rng.randint(0, 2)))
    return moments


def flat_moments(circuit):
    """Cirq's own unrolling drops empty moments."""
    for moment in circuit:
        if moment and moment.operations[0].gate is None:
            yield from list(flat_moments(moment.operations[0].circuit)) * moment.operations[0].repetitions
        else:
            yield moment


@pytest.mark.parametrize("seed", range(30))
def test_moments_are_those_that_stimcirq_finds(seed):
    gates = [cirq.H, cirq.S, cirq.reset] if seed % 2 else [cirq.H, cirq.S]
    circuit = cirq.Circuit.from_moments(*random_moments(random.Random(seed), seed % 3, gates), cirq.H.on_each(QUBITS))
    flat = cirq.Circuit.from_moments(*flat_moments(circuit))
    expected = layers(stimcirq.cirq_circuit_to_stim_circuit(flat))[:-1]  # It ends the last moment too.
    assert layers(read(circuit).circuit) == layers(read(cirq.to_json(circuit)).circuit) == expected


def test_a_memory_experiment_keeps_its_layers_through_cirq():
    memory = stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=4)
    circuit = stimcirq.stim_circuit_to_cirq_circuit(memory)
    given, back = read(circuit), stimcirq.cirq_circuit_to_stim_circuit(circuit)
    assert given.coordinates == back.get_final_qubit_coordinates()
    gates = [[[each for each in layer if each[0] in ("H", "CX")] for layer in layers(c)] for c in (given.circuit, back)]
    assert gates[0] == gates[1][:-1]


def test_a_loop_stays_a_loop_whose_rounds_end_in_a_tick():
    circuit = cirq.Circuit.from_moments(cirq.H(A), sub(cirq.CX(A, B), cirq.S(B), repetitions=50), cirq.H(B))
    assert read(circuit).circuit == stim.Circuit("H 0\nTICK\nREPEAT 50 {\nCX 0 1\nTICK\nS 1\nTICK\n}\nH 1")


def test_a_loop_that_runs_until_a_check_holds_keeps_its_moments():
    loop = sub(cirq.X(A), cirq.measure(A, key="m"), repeat_until=cirq.KeyCondition(cirq.MeasurementKey("m")))
    circuit = cirq.Circuit.from_moments(cirq.X(A), loop, cirq.H(A))
    assert str(read(circuit).circuit).split("\nTICK\n") == ["X 0", "X 0", "M 0", "X 0", "M 0", "H 0"]


@pytest.mark.parametrize("repetitions", [1, 2])
def test_a_sub_circuit_that_shares_its_moment_has_no_ticks(repetitions):
    shared = sub(cirq.H(A), sub(cirq.S(A), cirq.X(A)), repetitions=repetitions)
    circuit = cirq.Circuit.from_moments([shared, cirq.H(B)], cirq.CZ(A, B))
    assert list(map(len, layers(read(circuit).circuit))) == [3 * repetitions + 1, 1]


def test_a_loop_does_not_multiply_empty_moments_without_bound():
    circuit = cirq.Circuit(sub(cirq.H(A), *[[]] * 1000, repetitions=1000))
    assert read(circuit).circuit.num_ticks == 1000


@pytest.mark.parametrize("moments", [[], [[]], [[], cirq.H(A), [], [cirq.CX(A, B), cirq.S(C)], []]])
def test_plain_json_has_the_ticks_and_places_of_the_circuit(moments):
    circuit = cirq.Circuit.from_moments(*moments)
    plain, slow = read_if_plain(cirq.to_json(circuit), stabenc.Limits()), read(circuit)
    assert plain.circuit.num_ticks == max(len(moments) - 1, 0)
    assert list(unrolled(plain.parts)) == list(unrolled(slow.parts))


def test_grid_qubits_have_their_row_and_column():
    a, b, c = cirq.GridQubit(4, -5), cirq.GridQubit(3, 7), cirq.NamedQubit("flag")
    circuit = cirq.Circuit(cirq.CX(a, b), cirq.H(c))
    for form in (circuit, cirq.to_json(circuit)):
        assert read(form).coordinates == read(form).circuit.get_final_qubit_coordinates() == {0: [3, 7], 1: [4, -5]}
        assert read(form, [c, a, b]).coordinates == {1: [4, -5], 2: [3, 7]}
    assert not read(cirq.Circuit(cirq.H(A))).coordinates


@pytest.mark.parametrize(("row", "kept"), [(0.5, {0: [0.5, 1]}), (10**400, {}), (float("inf"), {})], ids=range(3))
def test_only_coordinates_that_stim_can_hold_are_kept(row, kept):
    assert read(cirq.Circuit(cirq.H(cirq.GridQubit(row, 1)))).circuit.get_final_qubit_coordinates() == kept


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("barrier q; h q[0]; barrier q[0], q[1]; delay[5ns] q; cx q[0], q[1]; barrier;", "|H 0|CX 0 1|"),
        ("h q[0];\n" * 9 + "barrier q;\n" + "s q[1];\n" * 9, f"H{' 0' * 9}|S{' 1' * 9}"),
        ("for int i in [0:1] { h q[i]; barrier q; }", "H 0|H 1|"),
        ("if (false) { barrier q; } c = measure q[0]; barrier q; if (c) x q[1];", "M 0|CX rec[-1] 1"),
        ("gate g a, b, d { h a; barrier a, b; gphase(1); cx b, d; barrier d; } g q[0], q[1], q[2];", "H 0|CX 1 2|"),
        ("gate g a, b { barrier a, b; cx a, b; } g q[0], q[1];", "CX 0 1"),
        ("t q[0]; barrier q; t q[0];", "|S 0"),
    ],
)
def test_a_barrier_in_openqasm_is_a_tick(program, expected):
    assert layers(read(HEADER + program).circuit) == layers(stim.Circuit(expected.replace("|", "\nTICK\n")))


def test_a_barrier_in_qiskit_is_a_tick_except_within_one_gate():
    pair = qiskit.QuantumCircuit(2)
    pair.barrier()
    pair.cx(0, 1)
    circuit = qiskit.QuantumCircuit(2)
    with circuit.for_loop(range(2)):
        circuit.h(0)
        circuit.barrier()
    circuit.delay(5, 0)
    circuit.append(pair.to_instruction(), [0, 1])
    circuit.measure_all()
    assert str(read(circuit).circuit).split("\nTICK\n") == ["H 0", "H 0", "CX 0 1", "M 0 1"]


def test_ticks_are_not_gates():
    circuit = cirq.Circuit.from_moments(cirq.H(A), [], [], cirq.CX(A, B))
    program = HEADER + "h q[0];\nbarrier q;\nbarrier q;\ncx q[0], q[1];\n"
    for form, lines in ((circuit, [1, 4]), (cirq.to_json(circuit), [1, 4]), (program, [5, 8])):
        assert [each.line for each in operations_in(read(form, max_gates=2).parts)] == lines
        with pytest.raises(LimitError):
            read(form, max_gates=1)
