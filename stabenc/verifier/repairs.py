"""Mending a circuit's signs. A repair is offered only after the circuit, with the repair in place, has passed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import stim

from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.parts import Opening, Part, Run, qubits_acted_on
from stabenc.circuits.steps import steps_in
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.layers import PauliLayers, as_circuit
from stabenc.verifier.signs import MENDABLE, closed_layers, open_layers
from stabenc.verifier.verdict import RepairSite


class Repair(NamedTuple):
    """The Paulis that mend a circuit's signs, where they go, and any that do the same before its first gate."""

    after: stim.PauliString | stim.Circuit
    site: RepairSite
    before: stim.PauliString | None = None


def tried_repair(proof: EncoderProof) -> Repair | None:
    """Returns a repair with which the circuit has passed, or None. Only wrong signs have one."""
    kinds = {failure.kind for failure in proof.causes()}
    if not kinds <= MENDABLE or kinds == {"detector"}:
        return None
    layers = closed_layers(proof) if proof.is_closed else open_layers(proof)
    for position, site in _sites(proof):
        if not layers.by_outcome.keys() <= set(site.measurements):
            continue
        circuit = as_circuit(layers, site.measurements)
        if not _passes_with(proof, circuit, position, site.measurements):
            continue
        if layers.by_outcome:
            return Repair(circuit, site)
        return Repair(layers.always, site, _tried_before(proof, layers.always))
    return None


def _outcomes_in(parts: Sequence[Part]) -> list[Operation]:
    return [part for part in parts if isinstance(part, Operation) and part.has_outcome]


def _sites(proof: EncoderProof) -> Iterator[tuple[int, RepairSite]]:
    """Yields where a repair might go, each with its position among the parts, from the least trouble to the user."""
    parts, read_out = proof.screened.parts, proof.screened.read_out_positions()
    if not read_out:
        yield len(parts), RepairSite("end", range(len(proof.dilation.records)))
        return
    closing = [record.operation for record in proof.dilation.records if record.is_read_out]
    is_looped = any(operation.line in proof.screened.given.looped_lines for operation in closing)
    earlier, first = _outcomes_in(parts[: read_out[0]]), proof.names.where(closing[0])
    if closing[0]._replace(kind="measure") in earlier:  # Its line measures that qubit more than once.
        first = f"the last {first}"
    yield read_out[0], RepairSite("read_out", range(len(earlier)), first, is_looped)
    others = [position for position, record in enumerate(proof.dilation.records) if not record.is_read_out]
    yield len(parts), RepairSite("moved_read_out", others, first, is_looped)


def _passes_with(proof: EncoderProof, repair: stim.Circuit, position: int, measurements: Sequence[int]) -> bool:
    """Whether the circuit is right with the repair put in at this position among its parts.

    The repair's `rec` targets count back through `measurements`. A read-out acts at the end, wherever it stands.
    """
    screened = proof.screened
    made = len(_outcomes_in(screened.parts[:position]))
    inserted: list[Part] = []
    for step in steps_in(str(repair)):
        for operation in operations_of(step):
            records = tuple(measurements[offset] - made for offset in operation.records)
            inserted.append(operation._replace(records=records))
    parts = [*screened.parts[:position], *inserted, *screened.parts[position:]]
    return not EncoderProof(proof.code, screened._replace(parts=parts), proof.asked, proof.frame).failures


def _tried_before(proof: EncoderProof, layer: stim.PauliString) -> stim.PauliString | None:
    """The same repair ahead of the first gate, for a unitary circuit in which no later reset wipes it out."""
    dilation, parts = proof.dilation, proof.screened.parts
    if dilation.size > dilation.width:
        return None
    padded = layer * stim.PauliString(dilation.size)
    before = padded.before(dilation.unitary).after(stim.Circuit(dilation.preparation))
    before.sign = 1
    position = next((index for index, part in enumerate(parts) if not _is_opening(part)), len(parts))
    return before if _passes_with(proof, as_circuit(PauliLayers(before, {}), ()), position, ()) else None


def _is_opening(part: Part) -> bool:
    if isinstance(part, Operation):
        return part.kind == "reset"
    return isinstance(part, Opening) or (isinstance(part, Run) and part.parsed is None and not qubits_acted_on(part))
