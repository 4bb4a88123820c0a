"""A plan as OpenQASM 2 or 3. The simulator gets it from Qiskit's own loaders, with a mark on each line."""

from qiskit import qasm2, qasm3

from tests.formats.circuits.simulators import plans
from tests.formats.circuits.simulators.oracle import Case
from tests.formats.circuits.simulators.qiskit_simulator import LINE_MARK, OWN, QiskitSimulator
from tests.formats.circuits.simulators.registers import Bits, Qubits

GATES = {
    "H": ["h", "u2(0, pi)", "U(pi/2, 0, pi)"],
    "S": ["s", "rz(pi/2)", "u1(0.5*pi)"],
    "S_DAG": ["sdg", "rz(-pi/2)", "rz(3*pi/2)"],
    "X": ["x", "u3(pi, 0, pi)"],
    "Y": ["y", "ry(pi)"],
    "Z": ["z"],
    "SQRT_X": ["rx(pi/2)"],
    "CX": ["cx", "CX"],
    "CY": ["cy"],
    "CZ": ["cz"],
    "SWAP": [f"{OWN}_swap"],
    "SQRT_ZZ": [f"{OWN}_zz(pi/2)"],
    "ZZ": [f"{OWN}_zz(pi)"],
}
ONLY_IN = {
    2: {"S": ["rz(1/2*pi)"], "Z": ["rz(2^2*pi/4)"], "CZ": ["cu1(pi)"]},
    3: {
        "S": ["inv @ sdg", "pow(2) @ t", "rz(1/2*pi + pi/2)"],
        "S_DAG": ["pow(3) @ s", "pow(-1) @ s"],
        "SQRT_X": ["sx"],
        "CX": ["ctrl @ x"],
        "CY": ["ctrl @ inv @ y"],
        "CZ": ["cp(π)", "ctrl @ pow(2) @ s"],
        "SWAP": ["swap"],
        "SQRT_ZZ": [f"inv @ {OWN}_zz(-pi/2)"],
    },
}
HEADERS = {2: ["OPENQASM 2.0;", 'include "qelib1.inc";'], 3: ["OPENQASM 3.0;", 'include "stdgates.inc";']}
DEFINITIONS = [
    f"gate {OWN}_swap l, r {{ cx l, r; cx r, l; cx l, r; }}",
    f"gate {OWN}_zz(angle0) l, r {{ cx l, r; rz(angle0) r; cx l, r; }}",
]


def qasm2_case(plan, rng):
    return _case(plan, rng, 2)


def qasm3_case(plan, rng):
    return _case(plan, rng, 3)


def _case(plan, rng, version):
    qubits = Qubits(plan, rng)
    writer = _Writer(plan, rng, version, qubits)
    body = writer.lines(plan.items)
    declared = [(list(map(writer.bits.name, labels)), value) for labels, value in plan.declared]
    head = [*HEADERS[version], *DEFINITIONS, *writer.definitions, *writer.declarations()]
    if declared:
        head.append(f"// stabenc checks: {' '.join('^'.join(names) + f'={value}' for names, value in declared)}")
    layout = qubits.layout
    if layout is not None and rng.random() < 0.5:
        head.append(f"// stabenc layout: {' '.join(map(str, layout))}")
        layout = None
    marked = [*head, f"gate {LINE_MARK}(number) l {{ }}"]
    for number, line in enumerate(body, len(head) + 1):
        marked.append(line if line.startswith("}") else f"{LINE_MARK}({number}) {qubits.operands[0]}; {line}")
    loaded = (qasm2 if version == 2 else qasm3).loads("\n".join(marked))
    simulator, numbers = QiskitSimulator(loaded, is_marked=True), qubits.numbers
    text = "\n".join([*head, *body, ""])
    return Case(text, layout, simulator, qubits.names, numbers[: plan.n], numbers[0], declared, simulator.lost)


class _Writer:
    def __init__(self, plan, rng, version, qubits):
        self.rng, self.version, self.qubits = rng, version, qubits
        self.bits = Bits(plan, rng, read_alone=version == 2)
        self.operands = {qubit: qubits.operands[number] for qubit, number in enumerate(qubits.numbers)}
        self.definitions = []

    def declarations(self):
        quantum, classical = "qreg {}[{}];", "creg {}[{}];"
        if self.version == 3:
            quantum, classical = "qubit[{1}] {0};", "bit[{1}] {0};"
        lines = [quantum.format(*register) for register in self.qubits.sizes.items()]
        return lines + [classical.format(*register) for register in self.bits.sizes.items()]

    def lines(self, items):
        return [line for item in items for line in self._lines(item)]

    def _on(self, qubits):
        return ", ".join(self.operands[qubit] for qubit in qubits)

    def _lines(self, item):
        if isinstance(item, plans.Gate):
            spellings = GATES[item.name] + ONLY_IN[self.version].get(item.name, [])
            return [f"{self.rng.choice(spellings)} {self._on(item.qubits)};"]
        if isinstance(item, plans.Reset):
            return [f"reset {self.operands[item.qubit]};"]
        if isinstance(item, plans.Wait):
            return [f"barrier {self._on(item.qubits)};"]
        if isinstance(item, plans.Measure):
            return self._measurements(item)
        if isinstance(item, plans.MeasureProduct):
            return self.lines(item.by_ancilla)
        if isinstance(item, plans.Conditional):
            return self._conditional(item)
        return self._block(item)

    def _measurement(self, qubit, bit):
        if self.version == 3 and self.rng.random() < 0.7:
            return f"{bit} = measure {qubit};"
        return f"measure {qubit} -> {bit};"

    def _measurements(self, item):
        operands = [self.operands[qubit] for qubit in item.qubits]
        for name, size in self.qubits.sizes.items():
            whole = [f"{name}[{index}]" for index in range(size)]
            if sorted(operands) == whole and (self.version == 3 or self.bits.read.isdisjoint(item.labels)):
                register = self.bits.new_register(size)
                for operand, label in zip(operands, item.labels, strict=True):
                    self.bits.by_label[label] = register, whole.index(operand)
                return [self._measurement(name, register)]
        for label in item.labels:
            self.bits.for_label(label)
        return list(map(self._measurement, operands, map(self.bits.name, item.labels)))

    def _condition(self, label, value):
        (register, index), bit = self.bits.by_label[label], self.bits.name(label)
        if self.version == 2 or (self.rng.random() < 0.5 and self.bits.is_alone(label)):
            return f"{register} == {value << index}"
        return self.rng.choice([bit, f"{bit} == true"] if value else [f"!{bit}", f"{bit} == false", f"{bit} != true"])

    def _conditional(self, item):
        """Qiskit's loaders read no parities, so a Pauli is applied once for each outcome."""
        lines = []
        for place, label in enumerate(item.labels):
            value = item.value if place == 0 else 1
            paulis, otherwise = (
                [f"{letter.lower()} {self.operands[qubit]};" for qubit, letter in each.items()]
                for each in (item.paulis, item.otherwise)
            )
            if self.version == 2 or (not otherwise and self.rng.random() < 0.4):
                lines += [f"if ({self._condition(label, value)}) {gate}" for gate in paulis]
                lines += [f"if ({self._condition(label, 1 - value)}) {gate}" for gate in otherwise]
            elif otherwise:
                lines += [f"if ({self._condition(label, value)}) {{", *paulis, "} else {", *otherwise, "}"]
            else:
                lines += [f"if ({self._condition(label, value)}) {{", *paulis, "}"]
        return lines

    def _block(self, block):
        is_unitary = all(isinstance(item, plans.Gate) for item in plans.flattened(block.items))
        lines = [self._defined(block.items)] if is_unitary and self.rng.random() < 0.7 else self.lines(block.items)
        if self.version == 2:
            return lines * block.times
        times = block.times
        values = [f"[1:{times}]", f"[{2 * times}:-2:1]", f"{{{', '.join(map(str, range(times)))}}}"]
        return [f"for int turn{self.rng.randrange(10**6)} in {self.rng.choice(values)} {{", *lines, "}"]

    def _defined(self, items):
        """The call of a new gate that is made of these."""
        qubits, outer = plans.qubits_of(items), self.operands
        self.rng.shuffle(qubits)
        self.operands = {qubit: f"w{qubit}" for qubit in qubits}
        body = []
        for item in items:
            body += [self._defined(item.items)] if isinstance(item, plans.Block) else self._lines(item)
        name = f"{OWN}{len(self.definitions)}"
        self.definitions.append(f"gate {name} {self._on(qubits)} {{ {' '.join(body)} }}")
        self.operands = outer
        return f"{name} {self._on(qubits)};"
