"""The probability that each small error ends as a logical one, once the usual errors of the other qubits join it."""

import math
from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
import stim

from stabenc.base.errors import StabencError
from stabenc.build.search.powers import Floats
from stabenc.build.states.network import Goal
from stabenc.codes.code import StabilizerCode
from stabenc.experiments.correction import Corrector, corrector
from stabenc.experiments.sampling_tasks import SamplingTask, state_sampling_task
from stabenc.gf2.bits import Bits, Ints, Words, X, Y, Z, anticommuting, from_paulis, to_letters
from stabenc.kernels.hashing import slot_of
from stabenc.kernels.jit import helper, leaf

_MOST_ERRORS = 250_000  # Of one weight. Beyond that they are sampled.
_MOST_ERRORS_BY_BPOSD = 5_000
_HEAVIEST = 6
_CHANCE_THAT_HEAVY_ERRORS_FAIL = 0.5
_WAYS_TO_FAIL_LATER = 10  # Roughly, for an error that is part of no lightest failure.


class FailureTable(NamedTuple):
    """A hash table of failure probabilities by residual. An error that it lacks is taken to be heavy."""

    residuals: Words
    chances: Floats
    matters: Bits  # By letter, whether the errors of that part of a CSS state can cause a logical error.
    failing_weight: int  # The least of an error that is not corrected.


@helper
def _slot(residuals: Words, residual: int) -> int:
    slot = slot_of(residual, len(residuals))
    while residuals[slot] and residuals[slot] != residual:
        slot = (slot + 1) & (len(residuals) - 1)
    return slot


@helper
def failure_probability(failures: FailureTable, residual: int) -> float:
    if residual == 0:
        return 0.0
    slot = _slot(failures.residuals, residual)
    return failures.chances[slot] if failures.residuals[slot] else _CHANCE_THAT_HEAVY_ERRORS_FAIL


@leaf
def _fill(failures: FailureTable, residuals: Words, chances: Floats) -> None:
    for index in range(len(residuals)):
        slot = _slot(failures.residuals, residuals[index])
        failures.residuals[slot], failures.chances[slot] = residuals[index], chances[index]


def _errors(n: int, letters: list[int], weight: int, most: int) -> tuple[Ints, float]:
    """Returns errors as rows of items, each 4·qubit + letter, and how many errors each row stands for."""
    count = math.comb(n, weight) * len(letters) ** weight
    if count <= most:
        qubits = np.array(list(combinations(range(n), weight)))
        spellings = np.array(list(product(letters, repeat=weight)))
        return (4 * qubits[:, None] + spellings).reshape(-1, weight), 1.0
    rng = np.random.default_rng(0)
    qubits = np.sort(rng.integers(n, size=(most, weight)))
    qubits = qubits[np.diff(qubits).all(axis=1)]
    return 4 * qubits + rng.choice(letters, qubits.shape), count / max(len(qubits), 1)


def _flips(operators: list[stim.PauliString], n: int) -> Bits:
    """Returns for each item the operators that it anticommutes with."""
    letters = to_letters(from_paulis(operators, n)[0], n).T
    return np.stack([anticommuting(letters, own) for own in range(4)], axis=1).reshape(4 * n, -1)


def _entries(
    task: SamplingTask, correct: Corrector, goal: Goal, letters: list[int], background: float
) -> tuple[list[tuple[Words, Floats]], int]:
    """Returns residuals, each with a term of its failure probability, and the least weight that fails."""
    syndromes, flips = (_flips(each, goal.n) for each in (task.decoded.generators, task.observables))
    most = _MOST_ERRORS_BY_BPOSD if correct.method == "bposd" else _MOST_ERRORS
    residuals, tried = goal.residuals.ravel(), []
    for weight in range(1, min(goal.n, _HEAVIEST) + 1):
        errors, scale = _errors(goal.n, letters, weight, most)
        tried.append(np.bitwise_xor.reduce(residuals[errors], axis=1))
        fails = task.fails(correct, *(np.bitwise_xor.reduce(each[errors], axis=1) for each in (syndromes, flips)))
        if fails.any():
            break
    entries = list(_parts_of_failures(residuals[errors[fails]], scale, background))
    for own_weight, listed in enumerate(tried, 1):
        own_residuals = np.setdiff1d(
            listed, np.concatenate([[0], *tried[: own_weight - 1]])
        )  # Some equal lighter ones.
        later = min(_WAYS_TO_FAIL_LATER * background ** (weight + 1 - own_weight), _CHANCE_THAT_HEAVY_ERRORS_FAIL)
        entries.append((own_residuals, np.full(len(own_residuals), later)))
    return entries, weight


def _parts_of_failures(failures: Words, scale: float, background: float) -> Iterator[tuple[Words, Floats]]:
    """Yields the residual of each part of a failing error, with the chance that the background adds the rest."""
    weight = failures.shape[1]
    for size in range(1, weight + 1):
        for part in combinations(range(weight), size):
            residuals = np.bitwise_xor.reduce(failures[:, part], axis=1)
            yield residuals, np.full(len(residuals), scale * background ** (weight - size))


def failure_table_for(
    code: StabilizerCode, fixed: list[stim.PauliString], goal: Goal, background: float
) -> FailureTable:
    """Returns the table for the state that these logical operators fix.

    `background` is the chance of an error on one qubit. Where nothing can be decoded, every error counts alike.
    """
    alike = FailureTable(np.zeros(2, np.int64), np.zeros(2), np.ones(4, np.uint8), 1)
    if not fixed:
        return alike
    task = state_sampling_task(code, fixed, stim.Circuit())
    try:
        correct = corrector(task.decoded, p=background)
    except StabencError:
        return alike
    matters = _flips(fixed, goal.n).reshape(goal.n, 4, -1).max(axis=(0, 2)).astype(np.uint8)
    parts = [[letter] for letter in (X, Z) if matters[letter]] if goal.is_css else [[X, Z, Y]]
    found = [_entries(task, correct, goal, letters, background) for letters in parts]
    residuals, chances = (
        np.concatenate(each) for each in zip(*(entry for own, _ in found for entry in own), strict=True)
    )
    distinct, positions = np.unique(residuals, return_inverse=True)
    totals = np.minimum(np.bincount(positions, chances), 1.0)
    size = 1 << (2 * len(distinct)).bit_length()
    failures = FailureTable(np.zeros(size, np.int64), np.zeros(size), matters, min(each for _, each in found))
    _fill(failures, distinct[distinct != 0], totals[distinct != 0])
    return failures
