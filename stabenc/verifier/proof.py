"""Pulling operators back through a circuit, and judging what they become.

U encodes the code exactly when there are d ancillas and, for every generator g, U†gU is + a product of Zs on them.
That holds for every input state at once. Logical X and Z must pull back to +X and +Z on their input, times such Zs.
"""

from collections.abc import Sequence
from typing import NamedTuple

import stim

from stabenc.errors import shorten
from stabenc.verifier.verdict import Failure


class Pulled(NamedTuple):
    """U†PU for an operator P, with sets of qubits as the bits of integers."""

    operator: stim.PauliString
    xs: int
    zs: int
    negative: bool


def inverse_tableau(circuit: stim.Circuit, n: int) -> stim.Tableau:
    simulator = stim.TableauSimulator(seed=0)  # Nothing is sampled; a seed only saves gathering entropy.
    simulator.set_num_qubits(n)
    simulator.do_circuit(circuit)
    return simulator.current_inverse_tableau()


def pull_back(inverse: stim.Tableau, operators: Sequence[stim.PauliString]) -> list[Pulled]:
    pulled = []
    for operator in operators:
        image = inverse(operator)
        xs, zs = image.to_numpy(bit_packed=True)
        pulled.append(
            Pulled(operator, int.from_bytes(xs.data, "little"), int.from_bytes(zs.data, "little"), image.sign != 1)
        )
    return pulled


def mask_of(qubits: Sequence[int] | frozenset[int]) -> int:
    return sum(1 << qubit for qubit in qubits)


def qubits_of(mask: int) -> list[int]:
    return [qubit for qubit, bit in enumerate(reversed(bin(mask))) if bit == "1"]


def stabilizer_failures(
    pulled: Sequence[Pulled], inputs: int, role: str = "generator", kind: str = ""
) -> list[Failure]:
    """The operators that are not +1 on every output. `kind` prefixes the kinds of failure."""
    failures = []
    for index, (operator, xs, zs, negative) in enumerate(pulled):
        if not (xs or zs & inputs or negative):
            continue
        if xs & ~inputs:
            found, cause = "not_stabilized", "is not stabilized: measuring it gives a random result"
        elif (xs | zs) & inputs:
            qubits = shorten(" ".join(map(str, qubits_of((xs | zs) & inputs))))
            found, cause = "input_dependent", f"depends on the input state, on qubits {qubits}"
        else:
            found, cause = "sign", "is wrong by sign only: it is -1 on every output"
        if kind:
            found = kind + ("sign" if found == "sign" else "wrong")
        failures.append(Failure(found, index, f"{role} {index} ({shorten(operator)}) {cause}"))
    return failures


def logical_failures(pulled: Sequence[Pulled], letter: str, inputs: Sequence[int]) -> list[Failure]:
    """The logical X (or Z) operators that are not exactly that Pauli on their own input."""
    failures = []
    input_mask = mask_of(inputs)
    for index, (operator, xs, zs, negative) in enumerate(pulled):
        own = 1 << inputs[index]
        same, other = (xs, zs & input_mask) if letter == "X" else (zs & input_mask, xs)
        if same == own and not other and not negative:
            continue
        support = same | other
        if same == own and not other:
            kind, cause = "logical_sign", "is wrong by sign only"
        elif support.bit_count() != 1 or not support & input_mask or same == other:
            kind, cause = "logical_wrong", f"is not what {letter} on input qubit {inputs[index]} becomes"
        elif support == own:
            kind, cause = "logical_swapped", f"acts as {'XZ'[letter == 'X']} on its input: X and Z are swapped"
        else:
            kind = "logical_permuted"
            cause = f"acts on qubit {support.bit_length() - 1}, not {inputs[index]}: the logical qubits are permuted"
            cause += ", and X and Z are swapped" if other else ""
        failures.append(Failure(kind, index, f"logical {letter} {index} ({shorten(operator)}) {cause}"))
    return failures
