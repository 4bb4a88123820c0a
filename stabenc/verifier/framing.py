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


def prove_encoder(code: StabilizerCode, screened: Screened, asked: Asked) -> EncoderProof:
    """Returns the encoder's proof, with a frame if one is allowed and needed.

    A frame that the circuit claims must be right, and is the one used.
    """
    proof = EncoderProof(code, screened, asked)
    if not screened.given.claims.frame:
        return _with_frame_proposed(proof)
    claimed = EncoderProof(code, screened, asked, _claimed_layers(proof))
    if not claimed.failures:
        return claimed if asked.frame else proof
    proof = _with_frame_proposed(proof)
    if not proof.failures:
        message = "the note 'stabenc frame' does not give the right state; the circuit verifies without that note"
        proof.failures = [Failure("noted_frame", None, message)]
    return proof


def _claimed_layers(proof: EncoderProof) -> PauliLayers:
    width, by_outcome = proof.dilation.width, dict[int, stim.PauliString]()
    for record, qubit, letter in proof.screened.given.claims.frame:
        if qubit >= proof.code.n:
            raise InputError(f"the note 'stabenc frame' names qubit {qubit}, and the code has {proof.code.n}")
        if proof.dilation.records[record].is_read_out:
            raise InputError(f"the note 'stabenc frame' reads {proof.names.measurement(record)}, a read-out")
        factor = stim.PauliString(f"{letter}{proof.ends[qubit]}")
        product = by_outcome.get(record, stim.PauliString(width)) * factor
        by_outcome[record] = product / product.sign
    return PauliLayers(stim.PauliString(width), by_outcome)


def _with_frame_proposed(proof: EncoderProof) -> EncoderProof:
    code, screened, asked = proof.code, proof.screened, proof.asked
    if not asked.frame or not needs_frame(proof):
        return proof
    if {failure.kind for failure in proof.causes()} <= MENDABLE:
        return EncoderProof(code, screened, asked, frame_layers(proof))
    others = [failure for failure in proof.failures if failure.kind != "frame"]
    proof.failures = others or proof.failures
    return proof


def needs_frame(proof: EncoderProof) -> bool:
    """Whether some sign depends on outcomes."""
    return any(failure.kind == "frame" for failure in proof.failures)
