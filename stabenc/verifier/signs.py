"""Solving for the Paulis that make a circuit's signs right."""

from typing import NamedTuple

import stim

from stabenc.circuits.basis import Operators
from stabenc.gf2.span import Span, mask_of, ones, transposed
from stabenc.verifier.diagnosis import Pulled, one_by_one, sign_repair
from stabenc.verifier.encoder_proof import FREE, EncoderProof
from stabenc.verifier.layers import PauliLayers
from stabenc.verifier.proof import Images, pull_back
from stabenc.verifier.question import Demand

# Kinds of failure. A wrong sign can break a detector on the read-out too.
MENDABLE = {"sign", "frame", "logical_sign", "detector"}


def _deciding_demands(proof: EncoderProof) -> list[tuple[Demand, Images]]:
    """Returns the first demand of each role.

    One set of logical operators fixes the Paulis; a second could only clash.
    """
    first_of_role: dict[str, tuple[Demand, Images]] = {}
    for demand, pulled in proof.demands:
        first_of_role.setdefault(demand.role, (demand, pulled))
    return list(first_of_role.values())


def closed_layers(proof: EncoderProof) -> PauliLayers:
    """Returns the Paulis that mend the signs of a unitary circuit on the code's qubits alone."""
    signed = (images for demand, images in _deciding_demands(proof) if demand.role != FREE)
    pulled = [each for images in signed for each in one_by_one(images)]
    layer = sign_repair(pulled, proof.dilation.size).after(proof.dilation.unitary)
    layer.sign = 1
    return PauliLayers(layer, {})


class _OperatorSigns(NamedTuple):
    """Each operator on the circuit's qubits, with its sign where its `frames`, which are masks of outcomes, are 0."""

    operators: list[Pulled]
    frames: list[int]
    signed: list[int]  # The rows whose sign matters. A logical operator that is not pinned may have either.


def _signs(proof: EncoderProof) -> _OperatorSigns:
    outcomes, size = proof.outcomes, proof.dilation.size
    supports, products, signed = [], [], []
    frames: list[int] = []
    for demand, images in _deciding_demands(proof):
        paulis = proof.on_circuit(demand.operators).paulis()
        for index, (pauli, pulled) in enumerate(zip(paulis, one_by_one(images), strict=True)):
            if demand.role != FREE:
                signed.append(len(frames))
            frames.append(outcomes.frame_of(proof.sensitivity(demand, index, pulled)))
            products.append(pauli * outcomes.parity_operator(frames[-1]))
            supports.append((mask_of(pauli.pauli_indices("XY")), mask_of(pauli.pauli_indices("ZY"))))
    phases = pull_back(proof.framed_inverse, Operators.of(products, size)).phases
    return _OperatorSigns([Pulled(*supports[row], bool(phase)) for row, phase in enumerate(phases)], frames, signed)


def _by_outcome(signs: _OperatorSigns, width: int) -> dict[int, stim.PauliString]:
    by_outcome = {}
    for position in sorted({position for frame in signs.frames for position in ones(frame)}):
        pairs = zip(signs.operators, signs.frames, strict=True)
        flips = [Pulled(each.xs, each.zs, bool(frame >> position & 1)) for each, frame in pairs]
        by_outcome[position] = sign_repair(flips, width)
    return by_outcome


def open_layers(proof: EncoderProof) -> PauliLayers:
    """Returns the Paulis that mend the signs of a circuit with ancillas or outcomes."""
    signs, width = _signs(proof), proof.dilation.width
    always = sign_repair([signs.operators[row] for row in signs.signed], width)
    return PauliLayers(always[: max(proof.ends[: proof.own]) + 1], _by_outcome(signs, width))


def frame_layers(proof: EncoderProof) -> PauliLayers:
    """Returns the Paulis that turn every run into the same one, a right one if any is.

    A sign that never varies stays.
    """
    signs, width = _signs(proof), proof.dilation.width
    by_outcome = _by_outcome(signs, width)
    flipped_by = transposed((signs.frames[row] for row in signs.signed), len(proof.dilation.records))
    negative = mask_of(index for index, row in enumerate(signs.signed) if signs.operators[row].negative)
    _, best_run = Span((flips, 1 << position) for position, flips in enumerate(flipped_by)).reduce(negative)
    always = stim.PauliString(width)
    for position in ones(best_run):
        always *= by_outcome[position]
    return PauliLayers(always, by_outcome)
