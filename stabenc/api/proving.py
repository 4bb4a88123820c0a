"""From a round in any form to its chunk, by way of its proof."""

from stabenc.api.encoded import EncodedOptions, Proof, read_encoded, round_proof
from stabenc.api.reading import Opened
from stabenc.api.verdict_warnings import refuse_if_wrong
from stabenc.circuits.chunk import Chunk
from stabenc.codes.code import StabilizerCode
from stabenc.verifier.chunks import chunk_of_channel

_AS_IT_IS = EncodedOptions()


def proved_round(code: StabilizerCode, circuit: object, options: EncodedOptions = _AS_IT_IS) -> tuple[Chunk, Proof]:
    """Returns the chunk of a syndrome round, and its proof. A wrong one raises `StabencError`."""
    with Opened(circuit, options.limits) as content:
        # A chunk has no branches, so a look-up is not followed but refused.
        proof = round_proof(read_encoded(code, content, options)._replace(read_again=None))
        refuse_if_wrong(proof.verdict, stacklevel=4)
    return chunk_of_channel(proof.action.channel, proof.verdict.checks), proof
