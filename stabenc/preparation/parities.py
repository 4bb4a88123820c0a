"""What a finished blueprint leaves on its ancillas, and so which parities of their outcomes are checks."""

import numpy as np
import stim

from stabenc.gf2.bits import LETTERS, Bits, X, Z
from stabenc.gf2.span import Span, mask_of, ones, relations
from stabenc.preparation.goals import Blueprint


def _images_of_starts(blueprint: Blueprint, n: int) -> Bits:
    """For each qubit, the letters on the ancillas that its start's own letter ends as."""
    letters = np.diag(np.array(blueprint.starts, np.uint8))
    for a, b, p, q in blueprint.moves.tolist():
        spreads_to_b, spreads_to_a = (_anticommutes(letters[:, qubit], own) for qubit, own in ((a, p), (b, q)))
        letters[spreads_to_b, b] ^= q
        letters[spreads_to_a, a] ^= p
    return letters[:, n:]


def _anticommutes(letters: Bits, letter: int) -> Bits:
    return (letters != 0) & (letters != letter)


def checks_of(blueprint: Blueprint, n: int) -> list[list[int]]:
    """The qubits of each. Where no outcome is random, each ancilla is a check by itself."""
    images = _images_of_starts(blueprint, n)
    flipped_by = [
        mask_of(np.flatnonzero(_anticommutes(images[:, ancilla], letter)).tolist())
        for ancilla, letter in enumerate(blueprint.measured)
    ]
    return [[n + ancilla for ancilla in ones(check)] for check in relations(flipped_by)]


def has_random_outcomes(blueprint: Blueprint, n: int) -> bool:
    """Only a network of CXs can have any."""
    return len(checks_of(blueprint, n)) < len(blueprint.measured)


def ancilla_stabilizers(blueprint: Blueprint, n: int) -> list[stim.PauliString]:
    """Generators of the ancillas' state just before they are measured, with signs that make every check even."""
    if not has_random_outcomes(blueprint, n):
        return [stim.PauliString(f"{LETTERS[letter]}{qubit}") for qubit, letter in enumerate(blueprint.measured, n)]
    images, found = _images_of_starts(blueprint, n), []
    for letter in (X, Z):
        span = Span((mask_of(np.flatnonzero(row == letter).tolist()), 0) for row in images)
        for support in span.reduced_basis():
            found.append(stim.PauliString("*".join(f"{LETTERS[letter]}{n + ancilla}" for ancilla in ones(support))))
    return found
