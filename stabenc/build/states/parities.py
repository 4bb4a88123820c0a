"""The stabilizers, checks and Pauli frame of a finished gate list."""

import numpy as np
import stim

from stabenc.build.encoders.moves import after_moves
from stabenc.build.states.goals import GateList
from stabenc.circuits.given import FrameTerm
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.gf2.bits import LETTERS, Bits, anticommuting, from_letters, from_paulis, to_letters, to_paulis
from stabenc.gf2.span import Span, as_integers, mask_of, ones, relations, transposed


def _images_of_starts(gate_list: GateList) -> Bits:
    """Returns for each qubit the letters that its start's own letter ends as."""
    return after_moves(np.diag(np.array(gate_list.starts, np.uint8)), gate_list.moves)


def _flips_of_outcomes(gate_list: GateList, images: Bits, n: int) -> list[int]:
    """Returns for each ancilla the starts that flip its outcome, as a mask."""
    flips = anticommuting(images[:, n:], np.array(gate_list.measured, np.uint8))
    return [mask_of(np.flatnonzero(column).tolist()) for column in flips.T]


def checks_of(gate_list: GateList, n: int) -> list[list[int]]:
    """Returns the qubits of each check. Where no outcome is random, each ancilla is a check by itself."""
    flips = _flips_of_outcomes(gate_list, _images_of_starts(gate_list), n)
    return [[n + ancilla for ancilla in ones(check)] for check in relations(flips)]


def has_random_outcomes(gate_list: GateList, n: int) -> bool:
    return len(checks_of(gate_list, n)) < len(gate_list.measured)


def frame_of(gate_list: GateList, state: StabilizerCode) -> list[FrameTerm]:
    """Returns the Pauli frame that turns each kept run into the one of all 0s. Its records number the ancillas."""
    n, images = state.n, _images_of_starts(gate_list)
    flipped = transposed(_flips_of_outcomes(gate_list, images, n), len(images))
    runs = Span((outcomes, 1 << start) for start, outcomes in enumerate(flipped))
    generators = to_letters(packed_generators(state)[0], n)
    terms = []
    for outcomes in runs.reduced_basis():
        letters = np.bitwise_xor.reduce(images[list(ones(runs.reduce(outcomes)[1])), :n])
        if (anticommuting(generators, letters).sum(axis=1) % 2).any():
            record = outcomes.bit_length() - 1
            terms += [FrameTerm(record, qubit, LETTERS[letters[qubit]]) for qubit in np.flatnonzero(letters).tolist()]
    return terms


def final_stabilizers(gate_list: GateList, state: StabilizerCode) -> list[stim.PauliString]:
    """Returns all qubits' stabilizers before measuring, signed so that checks are even and all 0s is right."""
    n, size, images = state.n, len(gate_list.starts), _images_of_starts(gate_list)
    flips = _flips_of_outcomes(gate_list, images, n)
    outcomes = Span((flip, 1 << ancilla) for ancilla, flip in enumerate(flips))

    def measured(ancillas: int) -> stim.PauliString:
        product = stim.PauliString(size)
        for ancilla in ones(ancillas):
            product[n + ancilla] = LETTERS[gate_list.measured[ancilla]]
        return product

    found = list(map(measured, relations(flips)))
    for generator, letters in zip(state.generators, to_letters(packed_generators(state)[0], n), strict=True):
        is_flipped = anticommuting(images[:, :n], letters).sum(axis=1) % 2
        found.append(generator * measured(outcomes.reduce(mask_of(np.flatnonzero(is_flipped).tolist()))[1]))
    known = Span((vector, 0) for vector in as_integers(from_paulis(found, size)[0]))
    rows = from_letters(images)
    is_new = [bool(known.add(vector)[0]) for vector in as_integers(rows)]
    return found + to_paulis(rows[is_new], size)
