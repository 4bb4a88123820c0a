"""Explaining a failure, inferring a circuit's inputs, and finding the Paulis that mend its signs."""

from collections.abc import Sequence
from typing import NamedTuple

import stim

from stabenc.errors import shorten
from stabenc.gf2.span import mask_of, ones
from stabenc.verifier.proof import Images
from stabenc.verifier.verdict import Failure


class Pulled(NamedTuple):
    """One pulled-back operator, with sets of qubits as the bits of integers."""

    xs: int
    zs: int
    negative: bool


def one_by_one(images: Images) -> list[Pulled]:
    return [
        Pulled(int.from_bytes(xs.tobytes(), "little"), int.from_bytes(zs.tobytes(), "little"), bool(phase))
        for (xs, zs), phase in zip(*images, strict=True)
    ]


def qubits_of(mask: int) -> list[int]:
    return list(ones(mask))


def stabilizer_failure(name: str, index: int, pulled: Pulled, inputs: int) -> Failure:
    """Why an operator is not +1 on every output."""
    xs, zs, _ = pulled
    if xs & ~inputs:
        kind, cause = "not_stabilized", "is not stabilized: measuring it gives a random result"
    elif (xs | zs) & inputs:
        qubits = shorten(" ".join(map(str, qubits_of((xs | zs) & inputs))))
        kind, cause = "input_dependent", f"depends on the input state, on qubits {qubits}"
    else:
        kind, cause = "sign", "is wrong by sign only: it is -1 on every output"
    if name.startswith("logical"):
        kind = "logical_sign" if kind == "sign" else "logical_wrong"
    return Failure(kind, index, f"{name} {cause}")


def logical_failure(name: str, index: int, pulled: Pulled, inputs: int, letter: str, own: int) -> Failure:
    """Why a logical X (or Z) is not exactly that Pauli on its own input qubit."""
    same, other = (pulled.xs, pulled.zs & inputs) if letter == "X" else (pulled.zs & inputs, pulled.xs)
    support = same | other
    if same == 1 << own and not other:
        kind, cause = "logical_sign", "is wrong by sign only"
    elif support.bit_count() != 1 or not support & inputs or same == other:
        kind, cause = "logical_wrong", f"is not what {letter} on input qubit {own} becomes"
    elif support == 1 << own:
        kind, cause = "logical_swapped", f"acts as {'XZ'[letter == 'X']} on its input: X and Z are swapped"
    else:
        kind = "logical_permuted"
        cause = f"acts on qubit {support.bit_length() - 1}, not {own}: the logical qubits are permuted"
        cause += ", and X and Z are swapped" if other else ""
    return Failure(kind, index, f"{name} {cause}")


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


def evident_ancillas(
    generators: Sequence[Pulled], logicals: Sequence[Pulled], k: int, marked: int, n: int, width: int, size: int
) -> int:
    """Qubits that are no inputs, in a circuit with more qubits than the code.

    If it is right, its inputs are just where the logical operators pull back to Xs. If not, they are sought among the
    code's own qubits first.
    """
    carriers = touched = 0
    for pulled in logicals:
        carriers |= pulled.xs
    for pulled in generators:
        touched |= pulled.xs | pulled.zs
    free = [qubit for qubit in range(width) if not marked >> qubit & 1 and (qubit < n or carriers >> qubit & 1)]
    likely = sorted(free, key=lambda qubit: (touched >> qubit & 1, not carriers >> qubit & 1))
    return ((1 << size) - 1) & ~mask_of(likely[:k])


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
