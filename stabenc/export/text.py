"""A circuit as the text of a file."""

import stim

from stabenc.base.errors import StabencError, check_choice
from stabenc.base.wording import agreeing
from stabenc.circuits.chunk import Chunk, Placement
from stabenc.circuits.diagram import timeline_svg
from stabenc.circuits.instructions import exact_text
from stabenc.circuits.note_writing import checks_note, frame_note, notes_for
from stabenc.circuits.steps import GATES, Step, steps_in, targets_per_gate
from stabenc.export.cirq_json import unitary_as_json
from stabenc.export.exportable import Exportable, ancillas_of, chunk_or_circuit
from stabenc.export.qasm import RECORD_NAME, to_qasm

_CAPTION_NOTES = 2
SUFFIXES = {"stim": ".stim", "cirq": ".json", "qasm": ".qasm", "qasm3": ".qasm3", "svg": ".svg"}


def to_text(encoder: Exportable, format: str = "stim", *, numbering: str | None = None) -> str:
    """Returns the text of a circuit's file. One that stabenc built gets notes on how to use it.

    Args:
        encoder: An Encoder, a Preparation, a DeviceEncoder or any Stim circuit. What the format cannot hold is refused,
            except that OpenQASM gets detectors, observables, coordinates and tags as comments.
        format: "stim", "cirq" (JSON), "qasm" (OpenQASM 2), "qasm3" or "svg". For a DeviceEncoder, "cirq" is the
            native circuit and "svg" the picture of its layout; the others are the same circuit in Clifford gates.
        numbering: For those Clifford gates, "device" is the device's own qubit numbers and "code" the code's. The
            default is "device" for heavy-hex and for a device given by its couplers, and otherwise "code".

    Returns:
        The text. `verify` reads any but a picture back, and takes the inputs from its notes.

    Examples:
        >>> import stabenc
        >>> code = stabenc.StabilizerCode(["ZZ"])
        >>> text = stabenc.to_text(stabenc.encode(code, "packed"), "qasm")
        >>> text.splitlines()[-2:]
        ['qreg q[2];', 'cx q[0],q[1];']
        >>> stabenc.verify(code, text).inputs
        [0]
    """
    check_choice("format", format, SUFFIXES)
    check_choice("numbering", numbering, (None, "code", "device"))
    source = chunk_or_circuit(encoder, "to_text")
    if numbering == "device" and (isinstance(source, stim.Circuit) or source.placement is None):
        raise StabencError("a device's numbering goes with a circuit that is placed on a device")
    if format == "svg":
        return _picture(source)
    if format == "cirq":
        return _cirq_json(source)
    version = 3 if format == "qasm3" else 2
    if isinstance(source, stim.Circuit):
        return f"{exact_text(source)}\n" if format == "stim" else to_qasm(source, None, version)
    if format == "stim":
        circuit, notes = _with_notes(source, numbering, "m{}")
        return "".join(f"# {note}\n" for note in notes) + f"{circuit}\n"
    return to_qasm(*_with_notes(source, numbering, RECORD_NAME), version, ancillas_of(source))


def _picture(source: Chunk | stim.Circuit) -> str:
    if isinstance(source, stim.Circuit):
        return timeline_svg(source, _gates_drawn(source), [])
    if source.placement is not None:
        return source.placement.picture()
    caption = [note for note in notes_for(source)[:_CAPTION_NOTES] if not note.endswith(":")]
    return timeline_svg(source.circuit, _gates_drawn(source.circuit), caption, source.inputs)


def _gates_drawn(circuit: stim.Circuit) -> int:
    """Returns the number of gates as written, feedback aside. Counting in the text keeps a refusal quick."""
    gates = 0
    for name, _, _, targets in map(Step.parts, steps_in(str(circuit))):
        if name not in ("}", "I") and GATES[name].is_unitary:
            words, size = targets.split(), targets_per_gate(name)
            gates += sum("[" not in words[start] + words[start + size - 1] for start in range(0, len(words), size))
    return gates


def _cirq_json(source: Chunk | stim.Circuit) -> str:
    if isinstance(source, Chunk) and source.is_plain:
        return unitary_as_json(source.circuit, notes_for(source))
    import cirq

    from stabenc.export.cirq_circuit import to_cirq

    return f"{cirq.to_json(to_cirq(source), indent=None)}\n"


def _with_notes(chunk: Chunk, numbering: str | None, record_name: str) -> tuple[stim.Circuit, list[str]]:
    """Returns the circuit of a Stim or OpenQASM file, and notes that spell measurement i as `record_name.format(i)`."""
    placement = chunk.placement
    if placement is None:
        return chunk.circuit, notes_for(chunk, record_name)
    respelled = {
        "stabenc checks": checks_note(chunk.checks, record_name),
        "stabenc frame": frame_note(chunk.frame, record_name),
    }
    notes = [respelled.get(note.partition(":")[0], note) for note in map(str, placement.native.tags)]
    if numbering == "code" or (numbering is None and not placement.prefers_device_numbers):
        return placement.unscheduled, notes
    return _renumbered(chunk.circuit, placement), notes + _layout_notes(chunk, placement)


def _layout_notes(chunk: Chunk, placement: Placement) -> list[str]:
    numbers = list(map(str, placement.device_numbers))
    notes = [
        "the inputs above count along this layout, which lists the code's qubits",
        f"stabenc layout: {' '.join(numbers[: len(placement.qubits) + len(placement.helpers)])}",
    ]
    if chunk.inputs:
        start = agreeing(len(chunk.inputs), "the input starts on qubit", "the inputs start on qubits")
        notes.append(f"{start} {' '.join(numbers[qubit] for qubit in chunk.inputs)}")
    return notes


def _renumbered(circuit: stim.Circuit, placement: Placement) -> stim.Circuit:
    """Returns a placed chunk's circuit on the device's numbers. Only its qubits are whole numbers by themselves."""
    lines = (
        " ".join(str(placement.device_numbers[int(word)]) if word.isdigit() else word for word in line.split())
        for line in str(circuit).splitlines()
    )
    return stim.Circuit("\n".join(lines))
