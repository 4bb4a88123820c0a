"""Rounds that correct from a table, in each format that has conditions."""

import cirq
import qiskit
import qiskit.qasm2
import stim
import sympy


def table_for(generators, letters="XYZ"):
    """For each syndrome of these generators that one letter on one qubit gives, that error."""
    errors = [stim.PauliString(f"{letter}{qubit}") for letter in letters for qubit in range(len(generators[0]))]
    table = {}
    for error in errors:
        table.setdefault(sum((not error.commutes(each)) << bit for bit, each in enumerate(generators)), error)
    table.pop(0, None)
    return table


def factors(pauli):
    return [("ixyz"[pauli[qubit]], qubit) for qubit in pauli.pauli_indices()]


def in_qasm(n, steps, data=None):
    """Each step measures some generators into a register of its own, and then applies its table."""
    data = data or [f"q[{qubit}]" for qubit in range(n)]
    lines = ['OPENQASM 2.0; include "qelib1.inc";', *([f"qreg q[{n}];"] if data[0] == "q[0]" else []), "qreg a[1];"]
    lines += [] if data[0] == "q[0]" else [f"qreg data[{n}];"]
    for step, (generators, table) in enumerate(steps):
        lines.append(f"creg s{step}[{len(generators)}];")
        for bit, generator in enumerate(generators):
            gates = "".join(f"c{letter} a[0],{data[qubit]}; " for letter, qubit in factors(generator))
            sign = "z a[0]; " if generator.sign == -1 else ""
            lines.append(f"reset a; h a; {gates}{sign}h a; measure a[0] -> s{step}[{bit}];")
        for syndrome, pauli in table.items():
            lines += [f"if(s{step}=={syndrome}) {letter} {data[qubit]};" for letter, qubit in factors(pauli)]
    return "\n".join(lines)


def in_qiskit(n, steps):
    return qiskit.qasm2.loads(in_qasm(n, steps))


def in_cirq(n, steps):
    *data, ancilla = cirq.LineQubit.range(n + 1)
    gates, operations = {"x": cirq.X, "y": cirq.Y, "z": cirq.Z}, []
    for step, (generators, table) in enumerate(steps):
        keys = [f"s{step}_{bit}" for bit in range(len(generators))]
        for key, generator in zip(keys, generators, strict=True):
            operations += [cirq.reset(ancilla), cirq.H(ancilla)]
            operations += [gates[letter](data[qubit]).controlled_by(ancilla) for letter, qubit in factors(generator)]
            operations += [cirq.H(ancilla), cirq.measure(ancilla, key=key, invert_mask=(generator.sign == -1,))]
        for syndrome, pauli in table.items():
            bits = [sympy.Eq(sympy.Symbol(key), syndrome >> bit & 1) for bit, key in enumerate(keys)]
            operations += [
                gates[letter](data[qubit]).with_classical_controls(*bits) for letter, qubit in factors(pauli)
            ]
    return cirq.Circuit(cirq.Moment(each) for each in operations)


# A program is a list of steps: ("cx", 0, 3), ("measure", qubit, bit), or ("if", condition, then, otherwise). A
# condition is OpenQASM text on the register c.


def as_qasm3(program, qubits, bits):
    def block(steps):
        return "\n".join(map(statement, steps))

    def statement(step):
        name, *rest = step
        if name == "if":
            return f"if({rest[0]}) {{ {block(rest[1])} }}" + (f"\nelse {{ {block(rest[2])} }}" if rest[2] else "")
        if name == "measure":
            return f"c[{rest[1]}] = measure q[{rest[0]}];"
        return f"{name} {','.join(f'q[{qubit}]' for qubit in rest)};"

    return f'OPENQASM 3.0; include "stdgates.inc"; qubit[{qubits}] q; bit[{bits}] c;\n{block(program)}'


def runs_of(program, start, bits, shots=24):
    """Yields Stim's simulator and the bits after each run, which decides the conditions as it goes."""

    def run(steps):
        for name, *rest in steps:
            if name == "if":
                text = rest[0].replace("&&", " and ").replace("||", " or ").replace("!", " not ").replace("c==", "n==")
                number = sum(bit << place for place, bit in enumerate(c))
                run(rest[1] if eval(text.strip(), {"c": c, "n": number}) else rest[2])
            elif name == "measure":
                c[rest[1]] = int(simulator.measure(rest[0]))
            else:
                getattr(simulator, name)(*rest)

    for seed in range(shots):
        simulator, c = stim.TableauSimulator(seed=seed), [0] * bits
        simulator.do(stim.Circuit(start))
        run(program)
        yield simulator, c
