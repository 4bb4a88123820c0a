"""A chunk as the verifier takes it: its circuit, with all that the chunk says of it as claims."""

from stabenc.base.errors import InputError, shorten
from stabenc.base.wording import counted
from stabenc.circuits.chunk import Chunk, Placement
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.given import Claims, GivenCircuit
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.parts import Run
from stabenc.formats.circuits.request import Request, laid_out


def read(chunk: Chunk, request: Request) -> GivenCircuit:
    """Returns the circuit of an encoder or a state that has the code on its first qubits."""
    block = chunk.block
    if chunk.placement is not None:
        given = _native(chunk.placement, request)
    elif chunk.is_plain:
        given = GivenCircuit([Run(None, parsed=chunk.circuit)], len(block.qubits), stim_source=chunk.circuit)
        given.claims = Claims(chunk.inputs)
    else:
        given = from_stim(chunk.circuit, limits=request.limits)
        given.claims = Claims(chunk.inputs, checks=chunk.checks)
    xs, zs = block.basis if block.state is None and block.basis is not None else (None, None)
    given.claims = given.claims._replace(
        state=block.state, logical_x=xs, logical_z=zs, fixed_by=block.fixed_by, frame=chunk.frame
    )
    return given if chunk.placement is not None else laid_out(given, request, {})


def _native(placement: Placement, request: Request) -> GivenCircuit:
    """Returns the native circuit along the placement, whatever its tags say of its layout."""
    from stabenc.formats.circuits.cirq_circuits import read_along
    from stabenc.formats.circuits.cirq_qubits import layout_word

    own = placement.qubits if request.layout is None else request.layout
    if len(own) != request.n:
        raise InputError(
            f"the layout must name {counted(request.n, 'qubit', 'different qubits')}, one for each of the code's"
        )
    words = list(map(layout_word, [*own, *placement.helpers]))
    given = read_along(placement.native, words, request)
    for qubit in placement.inputs:
        if qubit_word(qubit) not in words:
            raise InputError(f"the input {shorten(qubit)} is not one of the encoder's qubits")
    inputs = [words.index(qubit_word(qubit)) for qubit in placement.inputs]
    given.claims = Claims(inputs, helpers=len(placement.helpers), checks=given.claims.checks)
    return given
