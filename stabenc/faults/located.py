"""Finding a few faults in a noisy Stim circuit by their effects, and making a circuit that has just those."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import stim

from stabenc.circuits.steps import GATES
from stabenc.faults.channels import SITE_MARK
from stabenc.faults.error_model import Effect, as_model, effect_of


class Located(NamedTuple):
    """A fault of one instruction of a circuit with no loops."""

    offset: int
    tag: str
    name: str
    targets: range  # Those of the instruction that it strikes.
    qubits: list[int]  # Those targets.
    factors: list[tuple[str, int]]
    flips_outcome: bool


def _is_heralded(name: str) -> bool:
    return name.startswith("HERALDED")


def located(
    circuit: stim.Circuit, effects: Sequence[Effect], site_of: Mapping[Effect, str] | None = None
) -> list[Located]:
    """Returns one fault with each effect, in the circuit's order. Each is at the site that is given for it, if any."""
    explained = circuit.explain_detector_error_model_errors(
        dem_filter=as_model(effects), reduce_to_one_representative_error=site_of is None
    )
    found = []
    for error in explained:
        places = error.circuit_error_locations
        if site_of is not None:
            site = site_of[effect_of(" ".join(str(term.dem_target) for term in error.dem_error_terms))]
            places = [each for each in places if each.noise_tag.partition(SITE_MARK)[2] == site]
        place = places[0]
        targets = place.instruction_targets
        paulis = [each.gate_target for each in place.flipped_pauli_product]
        qubits = (each.gate_target.qubit_value for each in targets.targets_in_range)
        found.append(
            Located(
                offset=place.stack_frames[0].instruction_offset,
                tag=place.noise_tag.partition(SITE_MARK)[0],
                name=str(targets.gate),
                targets=range(targets.target_range_start, targets.target_range_end),
                qubits=[qubit for qubit in qubits if qubit is not None],
                factors=[(each.pauli_type, each.value) for each in paulis],
                # Stim does not say that a heralded fault flips its herald.
                flips_outcome=place.flipped_measurement is not None or _is_heralded(str(targets.gate)),
            )
        )
    return sorted(found, key=lambda each: (each.offset, each.targets.start))


def _struck(instruction: stim.CircuitInstruction, faults: list[Located]) -> Iterator[str]:
    """The instruction with no noise but these faults, which are certain."""
    name, targets = instruction.name, instruction.targets_copy()
    if GATES[name].produces_measurements:
        if _is_heralded(name):
            name, targets = "MPAD", [stim.GateTarget(0)] * len(targets)
        done = 0
        flips = Counter(each.targets for each in faults if each.flips_outcome)
        for flipped in (own for own, times in flips.items() if times % 2):
            yield str(stim.CircuitInstruction(name, targets[done : flipped.start]))
            yield str(stim.CircuitInstruction(name, targets[flipped.start : flipped.stop], [1]))
            done = flipped.stop
        yield str(stim.CircuitInstruction(name, targets[done:]))
    yield from (f"{letter}_ERROR(1) {qubit}" for each in faults for letter, qubit in each.factors)


def with_only(circuit: stim.Circuit, faults: Sequence[Located]) -> stim.Circuit:
    """The circuit with these faults as noise that is certain, and no other noise."""
    at: dict[int, list[Located]] = defaultdict(list)
    for fault in faults:
        at[fault.offset].append(fault)
    witness, done = stim.Circuit(), 0
    for offset in sorted(at):
        instruction = circuit[offset]
        assert isinstance(instruction, stim.CircuitInstruction)
        lines = (line for line in _struck(instruction, at[offset]) if " " in line)
        witness += circuit[done:offset].without_noise() + stim.Circuit("\n".join(lines))
        done = offset + 1
    return witness + circuit[done:].without_noise()
