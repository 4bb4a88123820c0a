"""Solving for the Paulis that make a circuit's signs right."""

from stabenc.gf2.span import mask_of, ones
from stabenc.verifier.diagnosis import Pulled, one_by_one, sign_repair
from stabenc.verifier.examination import FREE, Examination
from stabenc.verifier.layers import Layers
from stabenc.verifier.proof import Images
from stabenc.verifier.question import Demand


def _deciding_demands(examined: Examination) -> list[tuple[Demand, Images]]:
    """One set of logical operators is enough to fix the Paulis; a second could only contradict it."""
    first_of_role: dict[str, tuple[Demand, Images]] = {}
    for demand, pulled in examined.demands:
        first_of_role.setdefault(demand.role, (demand, pulled))
    return list(first_of_role.values())


def closed_layers(examined: Examination) -> Layers:
    pulled = [each for _, images in _deciding_demands(examined) for each in one_by_one(images)]
    layer = sign_repair(pulled, examined.dilation.size).after(examined.dilation.unitary)
    layer.sign = 1
    return Layers(layer, {})


def open_layers(examined: Examination) -> Layers:
    outcomes, width = examined.outcomes, examined.dilation.width
    supports, frames, products, is_signed = [], [], [], []
    for demand, images in _deciding_demands(examined):
        paulis = examined.on_circuit(demand.operators).paulis()
        for index, (pauli, pulled) in enumerate(zip(paulis, one_by_one(images), strict=True)):
            frames.append(outcomes.frame_of(examined.blur(demand, index, pulled)))
            products.append(pauli * outcomes.parity_operator(frames[-1]))
            supports.append((mask_of(pauli.pauli_indices("XY")), mask_of(pauli.pauli_indices("ZY"))))
            is_signed.append(demand.role != FREE)
    signs = [Pulled(*supports[row], each.negative) for row, each in enumerate(outcomes.pulled(products))]
    always = sign_repair([each for row, each in enumerate(signs) if is_signed[row]], width)
    by_outcome = {}
    for position in sorted({position for frame in frames for position in ones(frame)}):
        flips = [Pulled(*supports[row], bool(frame >> position & 1)) for row, frame in enumerate(frames)]
        by_outcome[position] = sign_repair(flips, width)
    return Layers(always[: max(examined.ends[: examined.own]) + 1], by_outcome)
