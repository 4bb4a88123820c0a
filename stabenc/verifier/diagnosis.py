"""Explaining a failure, inferring a circuit's inputs, and finding the Paulis that mend its signs."""

from collections.abc import Sequence
from typing import NamedTuple

import stim

from stabenc.base.errors import shorten
from stabenc.base.wording import agreeing
from stabenc.circuits.names import Names
from stabenc.gf2.span import mask_of, ones
from stabenc.verifier.proof import Images
from stabenc.verifier.verdict import Failure


class Pulled(NamedTuple):
    """One pulled-back operator, with sets of qubits as the bits of integers."""

    xs: int
    zs: int
    negative: bool


def one_by_one(images: Images) -> list[Pulled]:
    """Returns packed operators as integers, for the slow work that only a failure needs."""
    return [
        Pulled(int.from_bytes(xs.tobytes(), "little"), int.from_bytes(zs.tobytes(), "little"), bool(phase))
        for (xs, zs), phase in zip(*images, strict=True)
    ]


class Explainer:
    """A writer of failures, which says in the source's names why a pulled-back operator is wrong."""

    def __init__(self, inputs: list[int], names: Names) -> None:
        self._inputs, self._mask, self._names = inputs, mask_of(inputs), names

    def stabilizer_failure(self, name: str, index: int, pulled: Pulled) -> Failure:
        """Returns the failure of an operator that is not +1 on every output."""
        on_inputs = (pulled.xs | pulled.zs) & self._mask
        if pulled.xs & ~self._mask:
            kind, cause = "not_stabilized", "is not stabilized: measuring it gives a random result"
        elif on_inputs:
            qubits = shorten(self._names.qubit_list(ones(on_inputs)))
            kind, cause = (
                "input_dependent",
                f"depends on the input state, on {agreeing(on_inputs.bit_count(), 'qubit')} {qubits}",
            )
        else:
            kind, cause = "sign", "is wrong by sign only: it is -1 on every output"
        if name.startswith("logical"):
            kind = "logical_sign" if kind == "sign" else "logical_wrong"
        return Failure(kind, index, f"{name} {cause}")

    def logical_failure(self, name: str, index: int, pulled: Pulled, letter: str) -> Failure:
        """Returns the failure of a logical X (or Z) that is not exactly that Pauli on its own input qubit."""
        own, qubit_name = self._inputs[index], self._names.qubit
        xs, zs = pulled.xs, pulled.zs & self._mask
        same, other = (xs, zs) if letter == "X" else (zs, xs)
        support = same | other
        if same == 1 << own and not other:
            kind, cause = "logical_sign", "is wrong by sign only"
        elif support.bit_count() != 1 or not support & self._mask or same == other:
            kind, cause = "logical_wrong", f"is not what {letter} on input qubit {qubit_name(own)} becomes"
        elif support == 1 << own:
            kind, cause = (
                "logical_swapped",
                f"acts as {'Z' if letter == 'X' else 'X'} on its input: X and Z are swapped",
            )
        else:
            kind, carrier = "logical_permuted", qubit_name(support.bit_length() - 1)
            cause = f"acts on qubit {carrier}, not {qubit_name(own)}: the logical qubits are permuted"
            if other:
                cause += ", and X and Z are swapped"
        return Failure(kind, index, f"{name} {cause}")


def infer_inputs(
    generators: Sequence[Pulled], logicals: Sequence[Pulled], order: Sequence[int], d: int, marked: int
) -> list[int]:
    """The qubits that the generators leave alone: exact for an encoder, and the closest guess for anything else.

    `order` lists every qubit, of which d are no inputs.
    """
    ancillas = marked
    for pulled in generators:
        ancillas |= pulled.xs | pulled.zs
    if ancillas.bit_count() > d:
        ancillas = _likeliest_ancillas(generators, order, d, marked)
    inputs = [qubit for qubit in order if not ancillas >> qubit & 1]
    # Logical operators say which input is which, provided that each sits on one input of its own.
    carriers = [((pulled.xs | pulled.zs) & ~ancillas).bit_length() - 1 for pulled in logicals]
    return carriers if sorted(carriers) == sorted(inputs) else inputs


def likely_inputs(
    generators: Sequence[Pulled], logicals: Sequence[Pulled], candidates: Sequence[int], own: set[int]
) -> list[int]:
    """Returns the candidates, from the likeliest input, in a circuit with more qubits than the code.

    If it is right, its inputs are just where the logical operators pull back to Xs. If not, they are sought among the
    code's `own` qubits first.
    """
    carriers = touched = 0
    for pulled in logicals:
        carriers |= pulled.xs
    for pulled in generators:
        touched |= pulled.xs | pulled.zs
    free = [qubit for qubit in candidates if qubit in own or carriers >> qubit & 1]
    return sorted(free, key=lambda qubit: (touched >> qubit & 1, not carriers >> qubit & 1))


def _likeliest_ancillas(generators: Sequence[Pulled], order: Sequence[int], d: int, marked: int) -> int:
    ancillas = marked
    for pulled in sorted(generators, key=lambda pulled: (bool(pulled.xs), (pulled.xs | pulled.zs).bit_count())):
        wider = ancillas | pulled.xs | pulled.zs
        if wider.bit_count() <= d:
            ancillas = wider
    for qubit in reversed(order):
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
    for unknown in ones(solution >> 1):
        if unknown < n:
            repair[unknown] = "X"
        else:
            repair[unknown - n] = "Y" if repair[unknown - n] else "Z"
    return repair
