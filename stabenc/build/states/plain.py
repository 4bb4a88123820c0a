"""A large construction that always tolerates t faults: Shor's measurement of every stabilizer, t times.

If the bare circuit has a fault, one round has none, and sees any error. Each later fault then adds at most weight 1,
since every qubit meets its own qubit of a cat state, which is checked in the same way.
"""

from itertools import pairwise

import stim

from stabenc.circuits.records import CircuitWriter
from stabenc.codes.code import StabilizerCode, independent_generators


def plain_construction(bare: stim.Circuit, state: StabilizerCode, faults: int) -> stim.Circuit:
    """Returns the fault-tolerant circuit around `bare`, which prepares the state with no checks.

    Qubit n checks each cat state, which is on the qubits after it.
    """
    n = state.n
    writer = CircuitWriter()
    writer.add(f"R {' '.join(map(str, range(n)))}", str(bare))
    for stabilizer in independent_generators(state) * faults:
        support = stabilizer.pauli_indices()
        cat = range(n + 1, n + 1 + len(support))
        writer.add(f"RX {cat[0]}", *(f"R {b}\nCX {a} {b}" for a, b in pairwise(cat)))
        for a, b in list(pairwise(cat)) * faults:
            writer.add(f"R {n}", f"CX {a} {n} {b} {n}", f"M {n}", outcomes=[n])
            writer.detector([n])
        for control, qubit in zip(cat, support, strict=True):
            writer.add(f"C{'IXYZ'[stabilizer[qubit]]} {control} {qubit}")
        writer.add(f"MX {' '.join(map(str, cat))}", outcomes=cat)
        writer.detector(reversed(cat))
    return writer.circuit()
