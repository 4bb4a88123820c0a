"""A large construction that always tolerates t faults: Shor's measurement of every stabilizer, t times.

If the bare circuit has a fault, one round has none, and sees any error. Each later fault then adds at most weight 1,
since every qubit meets its own qubit of a cat state, which is checked in the same way.
"""

from itertools import pairwise

import stim

from stabenc.codes.code import StabilizerCode, independent_generators


def plain_construction(bare: stim.Circuit, state: StabilizerCode, faults: int) -> stim.Circuit:
    """`bare` prepares the state with no checks. Qubit n checks each cat state, which is on the qubits after it."""
    n = state.n
    lines = [f"R {' '.join(map(str, range(n)))}", str(bare)]
    for stabilizer in independent_generators(state) * faults:
        support = stabilizer.pauli_indices()
        cat = range(n + 1, n + 1 + len(support))
        lines += [f"RX {cat[0]}", *(f"R {b}\nCX {a} {b}" for a, b in pairwise(cat))]
        lines += [f"R {n}\nCX {a} {n} {b} {n}\nM {n}\nDETECTOR rec[-1]" for a, b in pairwise(cat)] * faults
        lines += [
            f"C{'IXYZ'[stabilizer[qubit]]} {control} {qubit}" for control, qubit in zip(cat, support, strict=True)
        ]
        lines += [f"MX {' '.join(map(str, cat))}", "DETECTOR" + "".join(f" rec[-{i + 1}]" for i in range(len(cat)))]
    return stim.Circuit("\n".join(lines))
