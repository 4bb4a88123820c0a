"""The chunk of anyone's circuit, from the proof that it is right."""

from stabenc.circuits.basis import Operators
from stabenc.circuits.chunk import Block, Chunk
from stabenc.circuits.given import Check, completed
from stabenc.circuits.operations import ADDED, Operation
from stabenc.circuits.parts import Part, operations_in
from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode
from stabenc.verifier.encoded import Blocks, ChannelProof
from stabenc.verifier.verdict import Verdict

_PADDING = Operation("measure", "MPAD", (), ADDED)


def chunk_of_encoder(code: StabilizerCode, screened: Screened, verdict: Verdict) -> Chunk:
    """Returns the chunk of an encoder or a state, with all that allowances added.

    The state is judged before any read-out, whose outcomes become padding so that the others keep their places.
    """
    given = screened.given
    parts: list[Part] = [
        _PADDING if isinstance(each, Operation) and each.kind == "read_out" else each for each in screened.parts
    ]
    parts += screened.added
    width = max(code.n, given.width)
    starts, ends = (completed(each, width) for each in (given.layout.starts, given.layout.ends))
    inputs = [starts[position] for position in verdict.inputs]
    fixed_by = None if inputs else Operators.of(verdict.fixed_by, code.n)
    return Chunk(
        given.circuit_of(parts),
        blocks_in=(Block(None, inputs),) if inputs else (),
        blocks_out=(Block(code, ends[: code.n], state=verdict.state, fixed_by=fixed_by),),
        checks=tuple(verdict.checks),
        source_operations=list(operations_in(parts)),
    )


def chunk_of_channel(proof: ChannelProof, checks: list[Check]) -> Chunk:
    """Returns the chunk of a gate or a round. Any frame that it leaves is in its flows."""
    given, operations, before, after, _ = proof.stage
    return Chunk(given.circuit, _each_of(before), _each_of(after), tuple(checks), source_operations=operations)


def _each_of(blocks: Blocks) -> tuple[Block, ...]:
    n = blocks.code.n
    return tuple(
        Block(blocks.code, blocks.qubits[start : start + n], blocks.basis) for start in range(0, blocks.count * n, n)
    )
