"""The text of a circuit file, proved right as it will be read: an exporter can be wrong too."""

import math

import stim

from stabenc.base.errors import SynthesisError
from stabenc.base.limits import NO_LIMITS
from stabenc.build.built import Built
from stabenc.build.encoders.encoder import Encoder
from stabenc.circuits.basis import Basis
from stabenc.export.text import to_text
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from stabenc.verifier.judgement import certify


def verified_text(made: Built, file_format: str, numbering: str | None = None) -> str:
    """Returns what `to_text` does. Raises `SynthesisError` unless the text, read back, proves all that is claimed."""
    text, code = to_text(made, file_format, numbering=numbering), made.code
    if file_format == "stim" and isinstance(made, Encoder):
        if stim.Circuit(text) != made.circuit:
            raise SynthesisError("the Stim text differs from the verified circuit; this is a bug in stabenc")
    elif file_format != "svg":
        given = read_circuit(text, Request(code.n, NO_LIMITS))
        given.claims = given.claims.with_basis(Basis.of(made.logical_x, made.logical_z, code.n))
        if made.faults is None:
            certify(code, given)
        else:
            from stabenc.faults.tolerance import certify_faults

            certify_faults(code, given, made.faults, math.inf)  # The same work has just been allowed.
    return text
