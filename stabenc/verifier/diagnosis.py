"""Working out what a circuit does not say: which qubits are its inputs, and which Paulis would mend its signs."""

from collections.abc import Sequence

import stim

from stabenc.verifier.proof import Pulled, qubits_of


def infer_inputs(generators: Sequence[Pulled], logicals: Sequence[Pulled], n: int, d: int, marked: int) -> list[int]:
    """The qubits that the generators leave alone: exact for an encoder, and the closest guess for anything else."""
    ancillas = marked
    for pulled in generators:
        ancillas |= pulled.xs | pulled.zs
    if ancillas.bit_count() > d:
        ancillas = _likeliest_ancillas(generators, n, d, marked)
    inputs = qubits_of(~ancillas & ((1 << n) - 1))
    # Logical operators say which input is which, provided that each sits on one input of its own.
    carriers = [((pulled.xs | pulled.zs) & ~ancillas).bit_length() - 1 for pulled in logicals]
    return carriers if sorted(carriers) == inputs else inputs


def _likeliest_ancillas(generators: Sequence[Pulled], n: int, d: int, marked: int) -> int:
    ancillas = marked
    for pulled in sorted(generators, key=lambda pulled: (bool(pulled.xs), (pulled.xs | pulled.zs).bit_count())):
        wider = ancillas | pulled.xs | pulled.zs
        if wider.bit_count() <= d:
            ancillas = wider
    for qubit in reversed(range(n)):
        if ancillas.bit_count() < d:
            ancillas |= 1 << qubit
    return ancillas


def sign_repair(operators: Sequence[Pulled], n: int) -> stim.PauliString:
    """A Pauli that, applied first, flips exactly the negative ones among these pulled-back operators."""
    # One equation for each operator: bit 0 is its sign, and the unknowns are X on each qubit, then Z.
    echelon: dict[int, int] = {}
    for pulled in operators:
        equation = ((pulled.xs << n | pulled.zs) << 1) | pulled.negative
        while equation > 1:
            lead = equation.bit_length() - 1
            if lead not in echelon:
                echelon[lead] = equation
                break
            equation ^= echelon[lead]
    solution = 1
    for lead in sorted(echelon):
        solution |= ((echelon[lead] & solution).bit_count() & 1) << lead
    repair = stim.PauliString(n)
    for unknown in qubits_of(solution >> 1):
        qubit = unknown % n
        repair[qubit] = "X" if unknown < n else "Y" if repair[qubit] else "Z"
    return repair
