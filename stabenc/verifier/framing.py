"""Allowing signs that depend on outcomes. The frame is only proposed here: the circuit is proved with it in place."""

import stim

from stabenc.base.errors import InputError
from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.layers import PauliLayers
from stabenc.verifier.question import Asked
from stabenc.verifier.signs import MENDABLE, frame_layers
from stabenc.verifier.verdict import Failure


def examine(code: StabilizerCode, screened: Screened, asked: Asked) -> EncoderProof:
    """Returns the encoder's proof, with a frame if one is allowed and needed.

    A frame that the circuit claims must be right, and is the one used.
    """
    examined = EncoderProof(code, screened, asked)
    if not screened.given.claims.frame:
        return _with_frame_proposed(examined)
    claimed = EncoderProof(code, screened, asked, _claimed_layers(examined))
    if not claimed.failures:
        return claimed if asked.frame else examined
    examined = _with_frame_proposed(examined)
    if not examined.failures:
        message = "the note 'stabenc frame' does not give the right state; the circuit verifies without that note"
        examined.failures = [Failure("noted_frame", None, message)]
    return examined


def _claimed_layers(examined: EncoderProof) -> PauliLayers:
    width, by_outcome = examined.dilation.width, dict[int, stim.PauliString]()
    for record, qubit, letter in examined.screened.given.claims.frame:
        if qubit >= examined.code.n:
            raise InputError(f"the note 'stabenc frame' names qubit {qubit}, and the code has {examined.code.n}")
        if examined.dilation.records[record].is_read_out:
            raise InputError(f"the note 'stabenc frame' reads {examined.names.measurement(record)}, a read-out")
        factor = stim.PauliString(f"{letter}{examined.ends[qubit]}")
        product = by_outcome.get(record, stim.PauliString(width)) * factor
        by_outcome[record] = product / product.sign
    return PauliLayers(stim.PauliString(width), by_outcome)


def _with_frame_proposed(examined: EncoderProof) -> EncoderProof:
    code, screened, asked = examined.code, examined.screened, examined.asked
    if not asked.frame or not needs_frame(examined):
        return examined
    if {failure.kind for failure in examined.causes()} <= MENDABLE:
        return EncoderProof(code, screened, asked, frame_layers(examined))
    others = [failure for failure in examined.failures if failure.kind != "frame"]
    examined.failures = others or examined.failures
    return examined


def needs_frame(examined: EncoderProof) -> bool:
    """Whether some sign depends on outcomes."""
    return any(failure.kind == "frame" for failure in examined.failures)
