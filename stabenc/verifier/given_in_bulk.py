"""Proving many small unitary encoders of other people's, by the test in `proof`. It only ever says yes.

numpy takes all the circuits through each step together. That is as fast as the kernels, and spares loading numba.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import stim

from stabenc.codes.code import StabilizerCode
from stabenc.codes.in_bulk import stack_of
from stabenc.gf2.stacks import Stack, Unsigned
from stabenc.verifier.in_bulk import Proved, in_words, is_simple
from stabenc.verifier.proof import Quadrants, inverse_quadrants

_WORD_BYTES = 8


class GivenEncoder(NamedTuple):
    """Someone's encoder of unitary gates alone, for at most 64 qubits. Without `inputs`, they are inferred."""

    code: StabilizerCode
    unitary: stim.Circuit
    inputs: list[int] | None
    reset: frozenset[int] = frozenset()  # Qubits that were reset before the gates, and so are no inputs.


class _StackedImages(NamedTuple):
    """Operators i^phase X^x Z^z, by the letter X or Z that each is the image of, by its qubit, and by circuit."""

    xs: Unsigned
    zs: Unsigned
    phases: Unsigned


def proved_together(encoders: Sequence[GivenEncoder]) -> list[Proved | None]:
    """Returns what is proved of each encoder, or None for one that does not encode its code as it claims."""
    inverses = {}
    for position, (code, unitary, _, _) in enumerate(encoders):
        inverse = inverse_quadrants(unitary, code.n)
        if is_simple(code) and len(inverse[0]) == code.n:  # Stim adds any qubits that the circuit has to spare.
            inverses[position] = inverse
    proofs: list[Proved | None] = [None] * len(encoders)
    if not inverses:
        return proofs
    generators = stack_of([encoders[position].code for position in inverses])
    xs, zs, phases = _pulled_back(generators, _images(list(inverses.values())))
    are_positive_zs = np.bitwise_or.reduce(xs | (phases & 3), axis=0) == 0
    touched = np.bitwise_or.reduce(zs, axis=0)
    for position, is_right, ancillas in zip(inverses, are_positive_zs.tolist(), touched.tolist(), strict=True):
        if is_right:
            proofs[position] = _with_ancillas(encoders[position], ancillas)
    return proofs


def _images(inverses: list[Quadrants]) -> _StackedImages:
    most_qubits = max(len(inverse[0]) for inverse in inverses)
    bits = np.zeros((len(inverses), 4, most_qubits, _WORD_BYTES), np.uint8)
    sign_bits = np.zeros((len(inverses), 2, _WORD_BYTES), np.uint8)
    for position, inverse in enumerate(inverses):
        n, used = inverse[0].shape
        bits[position, :, :n, :used], sign_bits[position, :, :used] = inverse[:4], inverse[4:]
    x2x, x2z, z2x, z2z = np.moveaxis(bits.view("<u8")[..., 0], 0, -1)
    signs = np.moveaxis(np.unpackbits(sign_bits, axis=-1, count=most_qubits, bitorder="little"), 0, -1)
    xs, zs = np.array([x2x, z2x]), np.array([x2z, z2z])
    return _StackedImages(xs, zs, (2 * signs + np.bitwise_count(xs & zs)).astype(np.uint64))


def _pulled_back(generators: Stack, images: _StackedImages) -> tuple[Unsigned, Unsigned, Unsigned]:
    """The x, z and phase of U†gU for each generator g, as i^phase X^x Z^z."""
    xs, zs, crossings = np.zeros((3, *generators.xs.shape), np.uint64)
    phases = 2 * generators.signs + np.bitwise_count(generators.xs & generators.zs)
    for letter, half in enumerate((generators.xs, generators.zs)):
        for qubit in range(images.xs.shape[1]):
            is_factor = (half >> qubit) & 1
            factor_xs = is_factor * images.xs[letter, qubit]
            crossings ^= zs & factor_xs
            xs ^= factor_xs
            zs ^= is_factor * images.zs[letter, qubit]
            phases += is_factor * images.phases[letter, qubit]
    return xs, zs, phases + 2 * np.bitwise_count(crossings)


def _with_ancillas(encoder: GivenEncoder, ancillas: int) -> Proved | None:
    """Returns what is proved where the generators pull back to Zs on `ancillas`, if all others are the inputs."""
    code, _, stated, reset = encoder
    others = [qubit for qubit in range(code.n) if not (ancillas >> qubit) & 1]
    inputs = others if stated is None else list(stated)
    if len(others) != code.k or sorted(inputs) != others or not reset.isdisjoint(inputs):
        return None
    return Proved(inputs, in_words(tuple(inputs), ""))
