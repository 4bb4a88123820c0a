"""A circuit of ours as the text of a file."""

from stabenc.base.errors import StabencError, check_choice
from stabenc.built.all_to_all import AllToAll
from stabenc.built.base import Built
from stabenc.built.notes import notes_for
from stabenc.export.cirq_json import unitary_as_json
from stabenc.export.qasm import RECORD_NAME, to_qasm

SUFFIXES = {"stim": ".stim", "cirq": ".json", "qasm": ".qasm", "qasm3": ".qasm3", "svg": ".svg"}


def to_text(encoder: Built, format: str = "stim", *, numbering: str | None = None) -> str:
    """The text of a circuit's file, with notes on how to use it.

    Args:
        encoder: An Encoder, a Preparation or a DeviceEncoder.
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
    if not isinstance(encoder, Built):
        kind = type(encoder).__name__
        raise StabencError(f"to_text takes an Encoder, a Preparation or a DeviceEncoder, not a {kind}")
    if numbering == "device" and isinstance(encoder, AllToAll):
        raise StabencError("a device's numbering goes with a circuit that is placed on a device")
    if format == "svg":
        return encoder._picture()
    if format == "cirq":
        return _cirq_json(encoder)
    if format == "stim":
        circuit, notes = encoder._in_stim(numbering, "m{}")
        return "".join(f"# {note}\n" for note in notes) + f"{circuit}\n"
    circuit, notes = encoder._in_stim(numbering, RECORD_NAME)
    return to_qasm(circuit, notes, version=3 if format == "qasm3" else 2)


def _cirq_json(made: Built) -> str:
    plain = made._gate_array_circuit() if isinstance(made, AllToAll) else None
    if plain is not None:
        return unitary_as_json(plain, notes_for(made))
    import cirq

    from stabenc.export.cirq_circuit import to_cirq

    circuit = to_cirq(made) if isinstance(made, AllToAll) else made._native_circuit()
    return f"{cirq.to_json(circuit, indent=None)}\n"
