"""Subsystem codes made from a known Clifford, and judges that undo that Clifford and use none of stabenc."""

import random
from itertools import product
from typing import NamedTuple

import stim
from hypothesis import strategies as st

import stabenc
from tests.measured_oracles import branches
from tests.oracles import random_tableau

CATS = "H 0 3 6\nCX 0 1 3 4 6 7\nCX 1 2 4 5 7 8"  # Logical plus of bacon-shor:3.


class Known(NamedTuple):
    """The tableau takes the first k qubits to the logical ones, the next r to the gauge, and the rest to generators."""

    code: stabenc.StabilizerCode
    tableau: stim.Tableau
    k: int
    r: int

    def images(self, qubits):
        return [image(qubit) for image in (self.tableau.x_output, self.tableau.z_output) for qubit in qubits]

    @property
    def bare(self):
        return self.images(range(self.k))

    def encodes(self, circuit, inputs):
        """On every branch the generators hold, and the logical qubits share one pure state with the references."""
        n, width, states = self.code.n, max(self.code.n, circuit.num_qubits), set()
        kept = [*range(self.k), *range(width, width + self.k)]
        for _, simulator in branches(circuit, inputs, width):
            if any(simulator.peek_observable_expectation(each) != 1 for each in self.code.generators):
                return False
            simulator.do_tableau(self.tableau.inverse(), range(n))
            values = []
            for letters in product("IXYZ", repeat=len(kept)):
                pauli = stim.PauliString(width + self.k)
                for qubit, letter in zip(kept, letters, strict=True):
                    pauli[qubit] = letter
                values.append(simulator.peek_observable_expectation(pauli))
            states.add(tuple(values) if sum(map(abs, values)) == 2 ** len(kept) else None)
        return len(states) == 1 and None not in states


def make_known(n, k, r, seed, *, css=False, pinned=False, with_generators=True):
    """The gauge operators are signed products of the plain ones and the stabilizers."""
    rng = random.Random(seed)
    tableau = random_tableau(n, rng, ("CX", "CX", "X", "Z")) if css else random_tableau(n, rng)
    if css:
        tableau = stim.Circuit(f"I {n - 1}\nH {' '.join(map(str, range(k + r, n, 2)))}").to_tableau().then(tableau)
    generators = [tableau.z_output(qubit) for qubit in range(k + r, n)]
    gauge = [image(qubit) for qubit in range(k, k + r) for image in (tableau.x_output, tableau.z_output)]
    gauge += [rng.choice(gauge) * each for each in generators]
    rng.shuffle(gauge)
    pins = {
        f"logical_{letter}": [image(qubit) for qubit in range(k)]
        for letter, image in (("x", tableau.x_output), ("z", tableau.z_output))
    }
    code = stabenc.StabilizerCode(generators if with_generators else [], gauge=gauge, n=n, **(pins if pinned else {}))
    return Known(code, tableau, k, r)


@st.composite
def known_codes(draw, most=7, least_k=0, most_k=2, **fixed):
    k = draw(st.integers(least_k, most_k))
    r = draw(st.integers(1, 3))
    n = draw(st.integers(k + r, max(most, k + r)))
    options = {"css": draw(st.booleans()), "pinned": draw(st.booleans())} | fixed
    return make_known(n, k, r, draw(st.integers(0, 2**32)), **options)


def is_bare(code, operators):
    return all(each.commutes(other) for each in operators for other in code.gauge + code.generators)


def gauge_round(code):
    """Measures each gauge operator in turn, through an ancilla of its own."""
    lines = []
    for ancilla, each in enumerate(code.gauge, code.n):
        gates = [f"C{'IXYZ'[each[qubit]]} {ancilla} {qubit}" for qubit in each.pauli_indices()]
        lines += [f"RX {ancilla}", *gates, f"MX {ancilla}"]
    return stim.Circuit("\n".join(lines))
