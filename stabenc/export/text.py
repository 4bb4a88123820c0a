"""An encoder as the text of a file."""

from typing import Any

from stabenc.circuits.annotated import notes_for
from stabenc.circuits.encoder import Encoder
from stabenc.errors import StabencError, check_choice
from stabenc.export.diagram import to_svg
from stabenc.export.qasm import to_qasm

SUFFIXES = {"stim": ".stim", "cirq": ".json", "qasm": ".qasm", "svg": ".svg"}


def to_text(encoder: Any, format: str = "stim") -> str:
    """The text of a "stim", "cirq" (JSON), "qasm" or "svg" file, which says which qubits are inputs.

    For a DeviceEncoder, "cirq" is the native circuit and "svg" the picture of its layout. The other two are the same
    circuit at the level of CZs, on the code's own qubit numbers.
    """
    check_choice("format", format, SUFFIXES)
    is_placed = hasattr(encoder, "layout_svg")
    if not is_placed and not isinstance(encoder, Encoder):
        raise StabencError(f"to_text takes an Encoder or a DeviceEncoder, not a {type(encoder).__name__}")
    if format == "cirq":
        import cirq

        from stabenc.export.cirq_circuit import to_cirq

        return f"{cirq.to_json(encoder.circuit if is_placed else to_cirq(encoder), indent=None)}\n"
    if format == "svg":
        return encoder.layout_svg() if is_placed else to_svg(encoder)
    circuit, notes = (
        (encoder.stim_circuit, encoder.circuit.tags)
        if is_placed
        else (encoder.circuit, notes_for(encoder, encoder.inputs))
    )
    if format == "qasm":
        return to_qasm(circuit, list(notes))
    return "".join(f"# {note}\n" for note in notes) + f"{circuit}\n"
