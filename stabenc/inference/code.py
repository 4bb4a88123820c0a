"""The code that a circuit makes on some of its qubits."""

from collections.abc import Sequence

import numpy as np
import stim

from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import Part, operations_in
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.gf2.bits import X, Z, from_letters, to_paulis
from stabenc.gf2.span import Span, as_integers, ones
from stabenc.inference.output import OutputState

_PAULIS = ("I", "X", "Y", "Z")  # After a measurement, these may only be resetting the qubit.


def unmeasured(parts: Sequence[Part], qubits: Sequence[int]) -> list[int]:
    """Returns the qubits, of those given, that are no spent ancillas.

    One that ends reset is spent. So is one that ends measured, unless all the others in use do: that is a read-out.
    """
    if not any(isinstance(part, Operation) and part.kind in ("measure", "reset") for part in parts):
        return list(qubits)
    ends: dict[int, str] = {}  # For each qubit in use.
    for operation in operations_in(parts):
        if len(operation.qubits) > 1 or (operation.kind == "gate" and operation.name not in _PAULIS):
            ends |= dict.fromkeys(operation.qubits, "live")
        elif operation.qubits and operation.resets and (operation.has_outcome or operation.qubits[0] in ends):
            ends[operation.qubits[0]] = "reset"
        elif operation.qubits and operation.has_outcome:
            ends[operation.qubits[0]] = "measured"
    kinds = {ends[qubit] for qubit in qubits if qubit in ends}
    if "measured" in kinds and "live" not in kinds:
        return [qubit for qubit in qubits if ends.get(qubit) == "measured"]
    return [qubit for qubit in qubits if ends.get(qubit, "live") == "live"]


def code_on(output: OutputState, qubits: Sequence[int], inputs: Sequence[int]) -> StabilizerCode | None:
    """Returns the code on these qubits, with the images of X and Z on the inputs pinned.

    It is None unless these qubits hold the inputs, and nothing else.
    """
    n, k = len(qubits), len(inputs)
    letters, signs = output.fixed(qubits, inputs, "XZ")
    if len(letters) != n + k:
        return None
    rows = to_paulis(from_letters(letters), n + k, signs)

    def product_of(subset: int) -> stim.PauliString:
        total = stim.PauliString(n + k)
        for row in ones(subset):
            total *= rows[row]
        return total[:n] * total.sign

    span = Span()
    references = as_integers(from_letters(letters[:, n:])) if k else [0] * n
    sums = [span.add(reference, 1 << row) for row, reference in enumerate(references)]
    generators = [product_of(subset) for left, subset in sums if not left]
    if len(generators) != n - k:
        return None
    if not k:
        return StabilizerCode(generators, n=n, limits=unlimited(n))
    xs, zs = (
        [product_of(span.reduce(each)[1]) for each in as_integers(from_letters(letter * np.eye(k, dtype=np.uint8)))]
        for letter in (X, Z)
    )
    return StabilizerCode(generators, logical_x=xs, logical_z=zs, n=n, limits=unlimited(n))
