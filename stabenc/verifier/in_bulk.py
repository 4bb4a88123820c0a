"""Proving many small unitary encoders, by the test in `proof`. It only ever says yes: `judge` explains all else."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import stim

from stabenc.circuits.basis import Basis, Operators
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.verifier.proof import Images, inverse_images, offenders, pull_back, untouched_qubits
from stabenc.verifier.verdict import Verdict

_NO_LETTER, _X, _Z = -1, 0, 1  # As `offenders` takes them.


class Candidate(NamedTuple):
    """A circuit of unitary gates alone, and what it claims. Without `inputs`, they are inferred."""

    code: StabilizerCode
    unitary: stim.Circuit
    inputs: list[int] | None
    basis: Basis | None = None
    reset: frozenset[int] = frozenset()  # Qubits that were reset before the gates, and so are no inputs.


class Proved(NamedTuple):
    """The `inputs` and `proved` of the verdict that `judge` would give."""

    inputs: list[int]
    proved: str | None


def is_simple(code: StabilizerCode) -> bool:
    """Whether its generators are all that the code demands of an encoder."""
    return not code.gauge_qubits and code.logical_z is None


def simulated(candidate: Candidate) -> Images:
    """Stim's part of the proof, which is faster for being done on many circuits in a row."""
    return inverse_images(candidate.unitary, candidate.code.n)


def proved(candidate: Candidate, inverse: Images) -> Proved | None:
    """None unless the circuit, which was `simulated` to give `inverse`, encodes the code as it claims."""
    code, _, stated, basis, reset = candidate
    n, k = code.n, code.k
    if not is_simple(code) or len(inverse.words) != 2 * n:  # Stim adds any qubits that the circuit has to spare.
        return None
    generators = pull_back(inverse, Operators(*packed_generators(code), n))
    listed = untouched_qubits(generators.words, n).tolist() if stated is None else stated
    if len(listed) != k or len(set(listed).intersection(range(n)) - reset) != k:
        return None
    inputs = np.array(listed, np.int64)
    if len(offenders(*generators, inputs, _NO_LETTER)):
        return None
    if basis is not None:
        for letter, logicals in ((_X, basis.xs), (_Z, basis.zs)):
            if logicals.n != n or len(logicals.rows) != k:
                return None
            if len(offenders(*pull_back(inverse, logicals), inputs, letter)):
                return None
    return Proved(list(listed), _in_words(tuple(listed), "" if basis is None else "XZ"))


@lru_cache(maxsize=1024)
def _in_words(inputs: tuple[int, ...], letters: str) -> str | None:
    return Verdict(list(inputs), _letters=letters).proved
