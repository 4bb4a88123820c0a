"""Telling noise from other channels, such as a reset or a noisy gate, which cannot be left out."""

from collections.abc import Sequence

import numpy as np

from stabenc.formats.circuits.clifford import Matrix

_TOLERANCE = 1e-7
LIKELIER_THAN_NOT = 0.5
MOST_QUBITS_IN_A_CHANNEL = 5


def chance_of_nothing(kraus_operators: Sequence[Matrix]) -> float:
    """The mean chance of those branches that neither turn the state nor collapse it: the positive definite ones."""
    chance = 0.0
    for operator in kraus_operators:
        trace = np.trace(operator)
        if abs(trace) < _TOLERANCE:
            continue
        in_phase = operator * abs(trace) / trace
        is_hermitian = np.allclose(in_phase, in_phase.conj().T, rtol=0, atol=_TOLERANCE)
        if is_hermitian and np.linalg.eigvalsh(in_phase)[0] > _TOLERANCE:
            chance += float(np.linalg.norm(operator) ** 2) / len(operator)
    return chance
