"""Proving many small encoders that a batch has built, by the test in `proof`. It only ever says yes."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import stim

from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.gf2.bits import Bits, Ints, Words
from stabenc.kernels.fusing import unfused
from stabenc.kernels.jit import quick_kernel
from stabenc.verifier.proof import Quadrants, as_words, inverse_quadrants, offenders, pull_back_rows
from stabenc.verifier.verdict import Verdict

_NO_LETTER, _X, _Z = -1, 0, 1  # As `offenders` takes them.


class ClaimedEncoder(NamedTuple):
    """A circuit of unitary gates alone, and what it claims."""

    code: StabilizerCode
    unitary: stim.Circuit
    inputs: list[int]
    logicals: Words  # Every X and then every Z, all positive.


class Proved(NamedTuple):
    """The `inputs` and `proved` of the verdict that `judge` would give."""

    inputs: list[int]
    proved: str | None


def is_simple(code: StabilizerCode) -> bool:
    """Whether its generators are all that the code demands of an encoder."""
    return not code.gauge_qubits and code.logical_z is None


def simulated(candidate: ClaimedEncoder) -> Quadrants:
    """Returns the inverse tableau. This is Stim's part of the proof, which is faster on many circuits in a row."""
    return inverse_quadrants(candidate.unitary, candidate.code.n)


def proved(inverse: Quadrants, candidate: ClaimedEncoder, *, is_fused: bool) -> Proved | None:
    """Returns what is proved of a circuit that was `simulated` to give `inverse`, or None if its claims fail."""
    code, _, inputs, logicals = candidate
    n, k = code.n, code.k
    rows, signs = packed_generators(code)
    if not is_simple(code) or len(inverse[0]) != n:  # Stim adds any qubits that the circuit has to spare.
        return None
    if not _are_inputs(inputs, k, n) or logicals.shape != (2 * k, rows.shape[1]):
        return None
    test = _test if is_fused else unfused(_test)
    if not test(*inverse, rows, signs, np.array(inputs, np.int64), logicals):
        return None
    return Proved(inputs, in_words(tuple(inputs), "XZ"))


def _are_inputs(qubits: list[int], k: int, n: int) -> bool:
    return len(qubits) == len(set(qubits)) == k and (not k or 0 <= min(qubits) <= max(qubits) < n)


@quick_kernel
def _test(
    x2x: Bits,
    x2z: Bits,
    z2x: Bits,
    z2z: Bits,
    x_signs: Bits,
    z_signs: Bits,
    rows: Words,
    signs: Bits,
    inputs: Ints,
    logicals: Words,
) -> bool:
    """Whether all pulls back as it should."""
    k = len(inputs)
    images, image_phases = as_words(x2x, x2z, z2x, z2z, x_signs, z_signs)
    words, phases = pull_back_rows(images, image_phases, rows, signs)
    wrong = len(offenders(words, phases, inputs, _NO_LETTER))
    words, phases = pull_back_rows(images, image_phases, logicals, np.zeros(2 * k, np.uint8))
    wrong += len(offenders(words[:k], phases[:k], inputs, _X)) + len(offenders(words[k:], phases[k:], inputs, _Z))
    return wrong == 0


@lru_cache(maxsize=1024)
def in_words(inputs: tuple[int, ...], letters: str) -> str | None:
    """Returns what a verdict says it proved of an encoder that was held to the logical operators with these letters."""
    return Verdict(list(inputs), _letters=letters).proved
