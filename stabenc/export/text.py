"""A circuit of ours as the text of a file."""

from typing import TYPE_CHECKING

from stabenc.built.encoder import Encoder, is_as_built
from stabenc.built.notes import checks_note, notes_for
from stabenc.built.preparation import Preparation
from stabenc.built.view import to_svg
from stabenc.errors import StabencError, check_choice
from stabenc.export.cirq_json import unitary_as_json
from stabenc.export.qasm import RECORD_NAME, to_qasm

if TYPE_CHECKING:
    from stabenc.tasks.accepted import Made

SUFFIXES = {"stim": ".stim", "cirq": ".json", "qasm": ".qasm", "qasm3": ".qasm3", "svg": ".svg"}


def to_text(encoder: "Made", format: str = "stim", *, numbering: str | None = None) -> str:
    """The text of a "stim", "cirq" (JSON), "qasm" (OpenQASM 2), "qasm3" or "svg" file, with notes on how to use it.

    For a DeviceEncoder, "cirq" is the native circuit and "svg" the picture of its layout. The others are the same
    circuit in Clifford gates, with `numbering` "device" on the device's own qubit numbers, and with "code" on the
    code's. The default is "device" for heavy-hex and for a device given by its couplers, and otherwise "code".
    """
    check_choice("format", format, SUFFIXES)
    check_choice("numbering", numbering, (None, "code", "device"))
    if numbering == "device" and not hasattr(encoder, "layout_svg"):
        raise StabencError("a device's numbering goes with a circuit that is placed on a device")
    if not hasattr(encoder, "layout_svg") and not isinstance(encoder, Encoder | Preparation):
        raise StabencError(
            f"to_text takes an Encoder, a Preparation or a DeviceEncoder, not a {type(encoder).__name__}"
        )
    if format == "svg":
        return to_svg(encoder) if isinstance(encoder, Encoder | Preparation) else encoder.layout_svg()
    if format == "cirq":
        return _cirq_json(encoder)
    record_name = "m{}" if format == "stim" else RECORD_NAME
    if isinstance(encoder, Encoder | Preparation):
        circuit, notes = encoder.circuit, notes_for(encoder, encoder.inputs, record_name)
    else:
        circuit, notes = encoder._numbered(numbering)
        checks = checks_note(encoder.checks, record_name)
        notes = [checks if note.startswith("stabenc checks") else note for note in notes]
    if format == "stim":
        return "".join(f"# {note}\n" for note in notes) + f"{circuit}\n"
    return to_qasm(circuit, notes, 3 if format == "qasm3" else 2)


def _cirq_json(encoder: "Made") -> str:
    if is_as_built(encoder):
        return unitary_as_json(vars(encoder)["circuit"], notes_for(encoder, vars(encoder)["inputs"]))
    import cirq

    from stabenc.export.cirq_circuit import to_cirq

    circuit = to_cirq(encoder) if isinstance(encoder, Encoder | Preparation) else encoder.circuit
    return f"{cirq.to_json(circuit, indent=None)}\n"
