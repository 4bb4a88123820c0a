"""Mending a circuit's signs. A repair is offered only after the circuit, with the repair in place, has passed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import stim

from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.parts import Opening, Part, Run, qubits_acted_on
from stabenc.circuits.steps import steps_in
from stabenc.gf2.span import mask_of, ones
from stabenc.verifier.diagnosis import Pulled, one_by_one, sign_repair
from stabenc.verifier.examination import FREE, Examination
from stabenc.verifier.proof import Images
from stabenc.verifier.question import Demand
from stabenc.verifier.verdict import RepairSite

# A wrong sign can break a detector on the read-out too.
_MENDABLE = {"sign", "frame", "logical_sign", "detector"}


class Repair(NamedTuple):
    after: stim.PauliString | stim.Circuit
    site: RepairSite
    before: stim.PauliString | None = None


class _Layers(NamedTuple):
    """Paulis to apply always, and for each measurement those to apply where its outcome is 1."""

    always: stim.PauliString
    by_outcome: dict[int, stim.PauliString]


def tried_repair(examined: Examination) -> Repair | None:
    """None unless only signs are wrong, and the circuit passes with the repair in place."""
    kinds = {failure.kind for failure in examined.causes()}
    if not kinds <= _MENDABLE or kinds == {"detector"}:
        return None
    layers = _closed_layers(examined) if examined.is_closed else _open_layers(examined)
    for position, site in _sites(examined):
        if not layers.by_outcome.keys() <= set(site.measurements):
            continue
        circuit = _as_circuit(layers, site.measurements)
        if not _passes_with(examined, circuit, position, site.measurements):
            continue
        if layers.by_outcome:
            return Repair(circuit, site)
        return Repair(layers.always, site, _tried_before(examined, layers.always))
    return None


def _deciding_demands(examined: Examination) -> list[tuple[Demand, Images]]:
    """One set of logical operators is enough to fix the Paulis; a second could only contradict it."""
    first_of_role: dict[str, tuple[Demand, Images]] = {}
    for demand, pulled in examined.demands:
        first_of_role.setdefault(demand.role, (demand, pulled))
    return list(first_of_role.values())


def _closed_layers(examined: Examination) -> _Layers:
    pulled = [each for _, images in _deciding_demands(examined) for each in one_by_one(images)]
    layer = sign_repair(pulled, examined.dilation.size).after(examined.dilation.unitary)
    layer.sign = 1
    return _Layers(layer, {})


def _open_layers(examined: Examination) -> _Layers:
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
    return _Layers(always[: max(examined.ends[: examined.own]) + 1], by_outcome)


def _outcomes_in(parts: Sequence[Part]) -> list[Operation]:
    return [part for part in parts if isinstance(part, Operation) and part.has_outcome]


def _sites(examined: Examination) -> Iterator[tuple[int, RepairSite]]:
    """Where a repair might go, each with its position among the parts, from the least trouble to the user."""
    parts, read_out = examined.screened.parts, examined.screened.read_out_positions()
    if not read_out:
        yield len(parts), RepairSite("end", range(len(examined.dilation.records)))
        return
    closing = [record.operation for record in examined.dilation.records if record.is_read_out]
    is_looped = any(operation.line in examined.screened.given.looped_lines for operation in closing)
    earlier, first = _outcomes_in(parts[: read_out[0]]), examined.names.where(closing[0])
    if closing[0]._replace(kind="measure") in earlier:  # Its line measures that qubit more than once.
        first = f"the last {first}"
    yield read_out[0], RepairSite("read_out", range(len(earlier)), first, is_looped)
    others = [position for position, record in enumerate(examined.dilation.records) if not record.is_read_out]
    yield len(parts), RepairSite("moved_read_out", others, first, is_looped)


def _as_circuit(layers: _Layers, measurements: Sequence[int]) -> stim.Circuit:
    offsets = {position: index - len(measurements) for index, position in enumerate(measurements)}
    lines = [f"{'IXYZ'[layers.always[qubit]]} {qubit}" for qubit in layers.always.pauli_indices()]
    for position, pauli in layers.by_outcome.items():
        lines += [f"C{'IXYZ'[pauli[qubit]]} rec[{offsets[position]}] {qubit}" for qubit in pauli.pauli_indices()]
    return stim.Circuit("\n".join(lines))


def _passes_with(examined: Examination, repair: stim.Circuit, position: int, measurements: Sequence[int]) -> bool:
    """The repair's `rec` targets count back through `measurements`. A read-out acts at the end, wherever it stands."""
    screened = examined.screened
    made = len(_outcomes_in(screened.parts[:position]))
    inserted: list[Part] = []
    for step in steps_in(str(repair)):
        for operation in operations_of(step):
            records = tuple(measurements[offset] - made for offset in operation.records)
            inserted.append(operation._replace(records=records))
    parts = [*screened.parts[:position], *inserted, *screened.parts[position:]]
    return not Examination(examined.code, screened._replace(parts=parts), examined.asked).failures


def _tried_before(examined: Examination, layer: stim.PauliString) -> stim.PauliString | None:
    """The same repair ahead of the first gate, for a unitary circuit in which no later reset wipes it out."""
    dilation, parts = examined.dilation, examined.screened.parts
    if dilation.size > dilation.width:
        return None
    padded = layer * stim.PauliString(dilation.size)
    before = padded.before(dilation.unitary).after(stim.Circuit(dilation.preparation))
    before.sign = 1
    position = next((index for index, part in enumerate(parts) if not _is_opening(part)), len(parts))
    return before if _passes_with(examined, _as_circuit(_Layers(before, {}), ()), position, ()) else None


def _is_opening(part: Part) -> bool:
    if isinstance(part, Operation):
        return part.kind == "reset"
    return isinstance(part, Opening) or (isinstance(part, Run) and part.parsed is None and not qubits_acted_on(part))
