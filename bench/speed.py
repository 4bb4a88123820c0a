"""Verifying and encoding, against what Stim alone takes.

The circuits are handed over as plain Stim circuits or text, as anyone's would be, and never as an Encoder.
"""

import stim

import stabenc
from bench.common import best_times, heading, python_with_peak_memory, row, table_codes


def end_to_end(generators):
    code = stabenc.StabilizerCode(generators)
    circuit = stabenc.encode(code, engine="packed").circuit
    assert stabenc.verify(code, circuit)
    return circuit


def pull_back(circuit, generators):
    simulator = stim.TableauSimulator()
    simulator.set_num_qubits(len(generators[0]))
    simulator.do(circuit)
    inverse = simulator.current_inverse_tableau()
    return [inverse(generator) for generator in generators]


def by_stim(generators):
    return stim.Tableau.from_stabilizers(generators, allow_redundant=True, allow_underconstrained=True).to_circuit()


def as_qasm(circuit):
    """Stim's own writer is slow and wrong for some gates, so this is a plain one."""
    lines = ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{circuit.num_qubits}];"]
    for each in circuit:
        pieces = [each] if each.name in ("CX", "CY", "CZ") else stim.Circuit(str(each)).decomposed()
        for piece in pieces:
            lines += [
                f"{piece.name.lower()} {','.join(f'q[{t.value}]' for t in group)};" for group in piece.target_groups()
            ]
    return "\n".join(lines) + "\n"


def with_resets(circuit, inputs):
    """As other tools write it: leading resets, coordinates, and a TICK after each line."""
    qubits = range(circuit.num_qubits)
    head = [f"QUBIT_COORDS({qubit}) {qubit}" for qubit in qubits] + [
        f"R {' '.join(str(q) for q in qubits if q not in inputs)}"
    ]
    return stim.Circuit("\n".join(head) + "\n" + str(circuit).replace("\n", "\nTICK\n"))


FORMS = {
    "a `stim.Circuit`": lambda code, circuit: circuit,
    "Stim text": lambda code, circuit: f"{circuit}\n",
    "a `stim.Circuit` with resets and TICKs": lambda code, circuit: with_resets(
        circuit, stabenc.verify(code, circuit).inputs
    ),
    "OpenQASM text": lambda code, circuit: as_qasm(circuit),
    "a `cirq.Circuit`": lambda code, circuit: stabenc.to_cirq(circuit),
}


def floor_job(codes, circuits):
    pairs = [(str(circuit), code.generators) for code, circuit in zip(codes, circuits, strict=True)]
    return lambda: [pull_back(stim.Circuit(text), generators) for text, generators in pairs]


def ratio_to_floor(codes, form, rounds, build=end_to_end):
    """With no form, the job is StabilizerCode, encode and verify."""
    lists = [code.generators for code in codes]
    circuits = list(map(build, lists))
    given = [FORMS[form](*pair) for pair in zip(codes, circuits, strict=True)] if form else []

    def job():
        assert all(map(stabenc.verify, codes, given)) if form else all(map(end_to_end, lists))

    job()
    least, ours = best_times([floor_job(codes, circuits), job], rounds)
    return ours / least


def dense(n):
    return [stabenc.named_code(f"random:{n},{n // 4}")]


def floor():
    """Times the Stim floor. Small is n up to 32; n = 810 and 3,162 have ten times the gates of 256 and 1,000."""
    small = [code for code in table_codes("QECC_32.txt") if code.d]
    sizes = {
        "small": (small, 7),
        "small × 10": (small * 10, 2),
        "n = 256": (dense(256), 30),
        "n = 810": (dense(810), 4),
    }
    sizes |= {"n = 1,000": (dense(1000), 5), "n = 3,162": (dense(3162), 2)}
    heading("job", *sizes)
    for form in [*FORMS, None]:
        is_slow = form in ("OpenQASM text", "a `cirq.Circuit`")
        cells = [
            None
            if is_slow and size not in ("small", "n = 256", "n = 810")
            else ratio_to_floor(codes, form, min(rounds, 3) if is_slow else rounds)
            for size, (codes, rounds) in sizes.items()
        ]
        row(f"`verify`, from {form}" if form else "`StabilizerCode`, `encode`, `verify`", *cells)


def synthesized():
    """Times the floor for Stim's own synthesis output, which has many short lines."""
    heading("form", "n = 100", "n = 316")
    made = {n: by_stim(dense(n)[0].generators) for n in (100, 316)}
    for form in list(FORMS)[:2]:
        row(form, *(ratio_to_floor(dense(n), form, 10, lambda _, n=n: made[n]) for n in made))


def tables():
    """StabilizerCode + encode + verify against Stim's from_stabilizers + to_circuit + check, on one core."""
    sets = [("small", table_codes("QECC_32.txt"), 7), ("larger", table_codes("QECC_sample.txt"), 2)]
    heading("set", "codes", "Stim, s", "stabenc, s", "times faster")
    for name, codes, rounds in sets:
        lists = [code.generators for code in codes]
        runs = [
            lambda job=job, lists=lists: list(map(job, lists))
            for job in (lambda each: pull_back(by_stim(each), each), end_to_end)
        ]
        theirs, ours = best_times(runs, rounds)
        row(name, len(lists), theirs, ours, theirs / ours)


def scaling():
    """StabilizerCode + encode + verify, and peak memory, by size, each in a process of its own."""
    heading("code", "n", "times the floor", "peak MB")
    program = "import sys, stabenc\nfrom bench.speed import *\n"
    program += "print(ratio_to_floor([stabenc.named_code(sys.argv[1])], None, 3))"
    for name, n in [*((f"random:{n},{n // 4}", n) for n in (400, 1265, 4000)), ("hgp:16", 400), ("hgp:51", 4045)]:
        output, peak, _ = python_with_peak_memory(program, name)
        row(name, n, float(output[0]), peak)
