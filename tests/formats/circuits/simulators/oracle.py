"""What a circuit does, with and without a fault, on every branch of a library's simulation. Nothing here is stabenc's.

A simulator has `steps`, `start(vector)`, `vector(state)` and `with_paulis(state, paulis)`. Its vectors have the first
qubit as the highest bit, and one qubit more than the circuit: the reference with which an encoder's input is entangled.
"""

from collections.abc import Callable
from functools import cached_property, reduce
from itertools import product
from operator import xor
from typing import NamedTuple

import numpy as np

MATRICES = {"X": np.array([[0, 1], [1, 0]]), "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}
TOLERANCE = 1e-6


class Outcome(NamedTuple):
    name: str
    paulis: dict


class Step(NamedTuple):
    """One operation of the source or, where it has several `outcomes`, one for each of them.

    `run(state, ones)` yields each possible state with its new outcomes; `ones` is the mask of the outcomes so far.
    """

    line: int
    qubits: tuple
    run: Callable
    outcomes: tuple = ()


class Case(NamedTuple):
    """A circuit for stabenc, and the same in a simulator, whose qubits stabenc should call by `qubit_names`."""

    circuit: object
    layout: list | None
    simulator: object
    qubit_names: list
    code_qubits: list
    input_qubit: int
    declared: list = []  # Names of outcomes, and their parity, or None for a detector.
    lost: frozenset = frozenset()  # Positions of the outcomes whose bits are overwritten.


class Fault(NamedTuple):
    """Paulis around one step, or at the start for -1. The same before and after a measurement flip its outcome."""

    step: int
    before: dict
    after: dict


def mask_of(positions):
    return reduce(xor, (1 << position for position in positions), 0)


def parity(mask):
    return mask.bit_count() % 2


def span(masks):
    sums = {0}
    for mask in masks:
        if mask not in sums:
            sums |= {mask ^ each for each in sums}
    return sums


def anticommute(left, right):
    return sum(right.get(qubit, letter) != letter for qubit, letter in left.items()) % 2


class Oracle:
    def __init__(self, plan, case):
        self.plan, self.case, self.simulator, self.steps = plan, case, case.simulator, case.simulator.steps
        self.width = len(case.qubit_names)
        self.outcomes, self.first_outcome = [], []
        for step in self.steps:
            self.first_outcome.append(len(self.outcomes))
            self.outcomes += step.outcomes
        self.read_out = self._read_out()
        self.body = [index for index in range(len(self.steps)) if index not in self.read_out]
        self.read_out_mask = mask_of(position for index in self.read_out for position in self._positions(index))
        self.demands = [self._placed(each) for each in [*plan.generators, plan.logical_z]]
        if plan.logical_x is not None:
            self.demands.append(self._placed(plan.logical_x))
            self.demands[-2][1][self.width] = "Z"
            self.demands[-1][1][self.width] = "X"
        self.branches = self.branches_with(None)

    def _placed(self, pauli):
        return pauli.sign.real, {self.case.code_qubits[q]: "IXYZ"[pauli[q]] for q in pauli.pauli_indices()}

    def _positions(self, index):
        return range(self.first_outcome[index], self.first_outcome[index] + len(self.steps[index].outcomes))

    def _read_out(self):
        last = {qubit: index for index, step in enumerate(self.steps) for qubit in step.qubits}
        if self.plan.feeds_read_out_back or not last.keys() >= set(self.case.code_qubits):
            return []
        indices = sorted({last[qubit] for qubit in self.case.code_qubits})
        is_read_out = all(len(self.steps[index].outcomes) == len(self.steps[index].qubits) for index in indices)
        return indices if is_read_out else []

    def _start(self):
        vector = np.zeros(2 << self.width, complex)
        vector[0] = 1
        if self.plan.logical_x is not None:
            vector[1 | 1 << (self.width - self.case.input_qubit)] = 1
        return self.simulator.start(vector / np.linalg.norm(vector))

    def _after(self, index, state, ones, fault=None):
        is_faulty = fault is not None and fault.step == index
        if is_faulty:
            state = self.simulator.with_paulis(state, fault.before)
        for after, bits in self.steps[index].run(state, ones):
            new = sum(bit << position for bit, position in zip(bits, self._positions(index), strict=True))
            yield self.simulator.with_paulis(after, fault.after) if is_faulty else after, ones | new

    def _through(self, indices, branches, fault=None):
        for index in indices:
            branches = [each for state, ones in branches for each in self._after(index, state, ones, fault)]
        return branches

    def branches_with(self, fault):
        """Each state before the read-out, with its outcomes."""
        state = self._start()
        if fault is not None and fault.step < 0:
            state = self.simulator.with_paulis(state, fault.after)
        return self._through(self.body, [(state, 0)], fault)

    def syndrome(self, state):
        """Which of the demanded operators are -1, or None if any has no definite value."""
        vector, flipped = self.simulator.vector(state).reshape(-1), 0
        for place, (sign, paulis) in enumerate(self.demands):
            image = vector
            for qubit, letter in paulis.items():
                image = MATRICES[letter] @ image.reshape(1 << qubit, 2, -1)
            value = sign * np.vdot(vector, image).real
            if abs(value) < 1 - TOLERANCE:
                return None
            flipped |= int(value < 0) << place
        return flipped

    @cached_property
    def records(self):
        """Every record of outcomes that can come about. The read-out is run only if something is said about it."""
        is_needed = any(mask & self.read_out_mask for mask, _ in self.declared)
        return sorted({ones for _, ones in self._through(self.read_out if is_needed else [], self.branches)})

    def value_of(self, mask):
        """The parity of these outcomes, or None if it varies."""
        values = {parity(mask & ones) for ones in self.records}
        return values.pop() if len(values) == 1 else None

    @cached_property
    def declared(self):
        positions = {outcome.name: position for position, outcome in enumerate(self.outcomes)}
        return [(mask_of(positions[name] for name in names), value) for names, value in self.case.declared]

    @cached_property
    def declared_hold(self):
        return all(self.value_of(mask) in ((0, 1) if value is None else (value,)) for mask, value in self.declared)

    @cached_property
    def is_right(self):
        return self.declared_hold and all(self.syndrome(state) == 0 for state, _ in self.branches)

    @cached_property
    def constants(self):
        """Every parity that never varies, of the outcomes before the read-out."""
        singles = [1 << position for index in self.body for position in self._positions(index)]
        return {mask for mask in span(singles) if self.value_of(mask) is not None}

    @cached_property
    def counted(self):
        """The parities on which a run is kept."""
        if self.declared:
            return self.constants & span(mask for mask, _ in self.declared)
        return {mask for mask in self.constants if not mask & mask_of(self.case.lost)}

    def syndrome_of(self, paulis):
        return sum(anticommute(paulis, demand) << place for place, (_, demand) in enumerate(self.demands))

    @cached_property
    def light(self):
        return {0} | {self.syndrome_of({qubit: letter}) for qubit, letter in product(self.case.code_qubits, "XYZ")}

    def is_kept(self, ones, checks):
        return not any(parity(mask & (ones ^ self.records[0])) for mask in checks)

    def flips(self, index):
        """The faults that each flip one outcome of a step."""
        for outcome in self.steps[index].outcomes:
            qubit, letter = next(iter(outcome.paulis.items()))
            flip = {qubit: "Z" if letter == "X" else "X"}
            yield Fault(index, flip, flip)

    def operations(self, index):
        """The qubits of each operation in a step."""
        step = self.steps[index]
        return [tuple(outcome.paulis) for outcome in step.outcomes] or [step.qubits]

    def _effect(self, fault, state, ones):
        """How one run's outcomes differ from a run's without faults, and its syndrome, as one mask."""
        if fault.step < 0:
            state = self.simulator.with_paulis(state, fault.after)
        for index in self.body:
            if index >= fault.step:
                state, ones = next(self._after(index, state, ones, fault))
        return (ones ^ self.records[0] & ~self.read_out_mask) << len(self.demands) | self.syndrome(state)

    @cached_property
    def effects(self):
        """Those of every single fault in a right circuit. They add up, so only X and Z on each qubit are simulated."""
        state, ones, effects = self._start(), 0, set()
        for index in [-1, *self.body]:
            operations = self.operations(index) if index >= 0 else [(qubit,) for qubit in range(self.width)]
            for qubits in operations:
                faults = [Fault(index, {}, {qubit: letter}) for qubit, letter in product(qubits, "XZ")]
                effects |= span(self._effect(fault, state, ones) for fault in faults)
            if index >= 0:
                effects |= {self._effect(fault, state, ones) for fault in self.flips(index)}
                state, ones = next(self._after(index, state, ones))
        return effects

    def tolerates_a_fault(self, checks):
        for effect in self.effects:
            flipped, syndrome = divmod(effect, 1 << len(self.demands))
            if syndrome not in self.light and not any(parity(mask & flipped) for mask in checks):
                return False
        return True
