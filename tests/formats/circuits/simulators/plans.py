"""Random circuits in no library's terms, each with the code that it is meant for.

A plan only aims to be right. Whether the circuit that is written from it is right is for a simulator to say.
"""

from typing import NamedTuple

import stim

ONE_QUBIT_GATES = ("H", "S", "S_DAG", "X", "Y", "Z", "SQRT_X")
TWO_QUBIT_GATES = ("CX", "CY", "CZ", "SWAP", "SQRT_ZZ", "ZZ")
ANCILLAS = 2


class Gate(NamedTuple):
    name: str
    qubits: tuple


class Measure(NamedTuple):
    """Z on each qubit. Outcomes are known by labels, since a library may put them in another order."""

    qubits: tuple
    labels: tuple


class MeasureProduct(NamedTuple):
    """For libraries that have no such operation, `by_ancilla` gives the same outcome."""

    paulis: dict
    label: int
    by_ancilla: list


class Reset(NamedTuple):
    qubit: int


class Wait(NamedTuple):
    qubits: tuple


class Conditional(NamedTuple):
    """`paulis` act where the parity of the outcomes is `value`, and `otherwise` where it is not."""

    labels: tuple
    value: int
    paulis: dict
    otherwise: dict


class Block(NamedTuple):
    """A sub-circuit or a loop. Nothing outside it uses its outcomes."""

    items: list
    times: int


class Plan(NamedTuple):
    """The code's qubits come first, and an encoder's input is qubit 0. `declared` has labels and their parity."""

    n: int
    items: list
    generators: list
    logical_z: stim.PauliString
    logical_x: stim.PauliString | None  # None for a state.
    declared: list
    feeds_read_out_back: bool

    @property
    def width(self):
        return self.n + ANCILLAS

    def conditionals(self):
        items = list(flattened(self.items))
        items += [each for item in items if isinstance(item, MeasureProduct) for each in item.by_ancilla]
        return [item for item in items if isinstance(item, Conditional)]

    def declared_labels(self):
        return {label for labels, _ in self.declared for label in labels}


def flattened(items):
    for item in items:
        if isinstance(item, Block):
            yield from flattened(item.items)
        else:
            yield item


def qubits_of(items):
    qubits = set()
    for item in flattened(items):
        if isinstance(item, Conditional):
            qubits.update(item.paulis, item.otherwise)
        elif isinstance(item, MeasureProduct):
            qubits.update(qubits_of(item.by_ancilla))
        elif isinstance(item, Reset):
            qubits.add(item.qubit)
        else:
            qubits.update(item.qubits)
    return sorted(qubits)


def random_plan(rng):
    return _Planner(rng).plan()


def _letters(pauli):
    return {qubit: "IXYZ"[pauli[qubit]] for qubit in pauli.pauli_indices()}


class _Planner:
    """Follows the stabilizers as the circuit grows. Every piece leaves the ancillas in |0>."""

    def __init__(self, rng):
        self.rng, self.n = rng, rng.choice([4, 4, 5])
        self.is_encoder = rng.random() < 0.25
        self.zs = [self._single("Z", qubit) for qubit in range(self.n)]  # The first is the logical Z.
        self.logical_x = self._single("X", 0)
        self.labels = 0
        self.constants = []

    def plan(self):
        rng = self.rng
        # Cat states are tolerant with the right checks and not without, so they show which checks are counted.
        # Product states are tolerant until one operation joins two qubits, so they show what counts as one.
        items = rng.choice([self._cat, self._cat, self._gates, self._local_gates, self._product_gate])()
        pieces = [self._check, self._check, self._check, self._coins, self._collapse, self._block, self._local_gates]
        for _ in range(rng.choice([1, 1, 2, 3, 4])):
            items += rng.choice(pieces)()
        if rng.random() < 0.3:
            self._spoil(items)
        declared = [each for each in self.constants if rng.random() < 0.6] if rng.random() < 0.4 else []
        feeds_back = self._add_read_out(items, declared) if rng.random() < 0.4 else False
        logical_x = self.logical_x if self.is_encoder else None
        return Plan(self.n, items, self.zs[1:], self.zs[0], logical_x, declared, feeds_back)

    def _single(self, letter, qubit):
        return stim.PauliString(self.n) * stim.PauliString(f"{letter}{qubit}")

    def _label(self):
        self.labels += 1
        return self.labels

    def _ancilla(self):
        return self.n + self.rng.randrange(ANCILLAS)

    def _stabilizers(self):
        return self.zs[1:] if self.is_encoder else self.zs

    def _followed(self, gates):
        for name, qubits in gates:
            circuit = stim.Circuit(f"{'Z' if name == 'ZZ' else name} {' '.join(map(str, qubits))}")
            self.zs = [each.after(circuit) for each in self.zs]
            self.logical_x = self.logical_x.after(circuit)
        return gates

    def _random_gate(self, qubits):
        if len(qubits) > 1 and self.rng.random() < 0.5:
            return Gate(self.rng.choice(TWO_QUBIT_GATES), tuple(self.rng.sample(qubits, 2)))
        return Gate(self.rng.choice(ONE_QUBIT_GATES), (self.rng.choice(qubits),))

    def _gates(self):
        return self._followed([self._random_gate(range(self.n)) for _ in range(self.rng.randint(2, 8))])

    def _product_gate(self):
        return self._followed([Gate("ZZ", tuple(self.rng.sample(range(self.n), 2)))])

    def _local_gates(self):
        gates = [self._random_gate([qubit]) for qubit in self.rng.sample(range(self.n), 2)]
        return [*self._followed(gates), Wait(tuple(self.rng.sample(range(self.n), 2)))]

    def _cat(self):
        spread = [Gate("CX", (self.rng.randrange(qubit), qubit)) for qubit in range(1, self.n)]
        return self._followed([Gate("H", (0,)), *spread])

    def _measurement_of(self, pauli):
        ancilla, label, paulis = self._ancilla(), self._label(), _letters(pauli)
        coupling = [Gate(f"C{letter}", (ancilla, qubit)) for qubit, letter in paulis.items()]
        items = [Gate("H", (ancilla,)), *coupling, Gate("H", (ancilla,)), Measure((ancilla,), (label,))]
        if self.rng.random() < 0.8:
            items.append(Reset(ancilla))
        else:
            items.append(Conditional((label,), 1, {ancilla: "X"}, {}))
        return label, [MeasureProduct(paulis, label, items)] if self.rng.random() < 0.3 else items

    def _light_stabilizer(self):
        listed = self._stabilizers()
        products = [self.rng.choice(listed) * self.rng.choice(listed) for _ in range(2)] + [self.rng.choice(listed)]
        return min((each for each in products if each.weight), key=lambda each: each.weight)

    def _check(self):
        stabilizer = self._light_stabilizer()
        label, items = self._measurement_of(stabilizer)
        value = int(stabilizer.sign == -1)
        self.constants.append(((label,), value))
        if self.rng.random() < 0.25:  # A correction that only a fault sets off.
            qubit = self.rng.choice(stabilizer.pauli_indices())
            items.append(Conditional((label,), 1 - value, {qubit: self.rng.choice("XYZ")}, {}))
        return items

    def _coins(self):
        """Random outcomes apply a Pauli, and feedback undoes it."""
        rng = self.rng
        ancillas = tuple(rng.sample(range(self.n, self.n + ANCILLAS), rng.randint(1, ANCILLAS)))
        labels = tuple(self._label() for _ in ancillas)
        paulis = {qubit: rng.choice("XYZ") for qubit in rng.sample(range(self.n), rng.choice([1, 1, 2]))}
        items = []
        for ancilla in ancillas:
            items += [Gate("H", (ancilla,)), *(Gate(f"C{letter}", (ancilla, q)) for q, letter in paulis.items())]
        value = rng.randrange(2)
        if not value:
            items.append(Gate("X", ancillas[:1]))
        otherwise = _letters(self._light_stabilizer()) if rng.random() < 0.3 else {}
        items += [Measure(ancillas, labels), *map(Reset, ancillas)]
        return [*items, Conditional(labels, value, paulis, otherwise)]

    def _collapse(self):
        """Measures what is random, and steers the outcome to 0 with a stabilizer that the measurement destroys."""
        measured = self._single("Z", self.rng.randrange(self.n))
        lost = next((each for each in self._stabilizers() if not each.commutes(measured)), None)
        if lost is None:
            return self._gates()
        label, items = self._measurement_of(measured)
        if self.rng.random() < 0.5:
            items = [Measure(tuple(measured.pauli_indices()), (label,))]
        kept = [each if each.commutes(measured) else each * lost for each in [*self.zs, self.logical_x]]
        kept[self.zs.index(lost)] = measured
        *self.zs, self.logical_x = kept
        return [*items, Conditional((label,), 1, _letters(lost), {})]

    def _block(self):
        times, constants = self.rng.choice([1, 1, 2, 3]), list(self.constants)
        if self.rng.random() < 0.4:
            items, times = self.rng.choice([self._check, self._coins])(), min(times, 2)
            self.constants = constants
            return [Block(items, times)]
        qubits = self.rng.sample(range(self.n), self.rng.randint(2, 4))
        gates = [self._random_gate(qubits) for _ in range(self.rng.randint(2, 4))]
        self._followed(gates * times)
        if self.rng.random() < 0.3:
            return [Block([Block(gates[:2], 1), *gates[2:]], times)]
        return [Block(gates, times)]

    def _spoil(self, items):
        position = self.rng.randrange(len(items))
        item = items[position]
        if isinstance(item, Conditional) and self.rng.random() < 0.5:
            items[position] = item._replace(value=1 - item.value)
        elif isinstance(item, Conditional | Gate | Reset):
            del items[position]
        else:
            items.insert(position, self._random_gate(range(self.n + ANCILLAS)))

    def _add_read_out(self, items, declared):
        """Whether any of it is fed back, which makes it no closing read-out."""
        rng, labels = self.rng, [self._label() for _ in range(self.n)]
        qubits = rng.sample(range(self.n), self.n if rng.random() < 0.85 else self.n - 1)
        if rng.random() < 0.5:
            items.append(Measure(tuple(qubits), tuple(labels[qubit] for qubit in qubits)))
        else:
            for qubit in qubits:
                uses = [place for place, item in enumerate(items) if qubit in qubits_of([item])]
                items.insert(rng.randint(max(uses, default=-1) + 1, len(items)), Measure((qubit,), (labels[qubit],)))
        stabilizer = self._light_stabilizer()  # Unless it is all Zs, this check is false.
        if rng.random() < 0.4 and set(stabilizer.pauli_indices()) <= set(qubits):
            declared.append((tuple(labels[qubit] for qubit in stabilizer.pauli_indices()), int(stabilizer.sign == -1)))
        if rng.random() < 0.9:
            return False
        items.append(Conditional((labels[qubits[0]],), 1, {self._ancilla(): "X"}, {}))
        return True
