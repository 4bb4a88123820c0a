"""The chunk: a proved piece of circuit, with the blocks that enter and leave it. Every later step takes one."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import stim

from stabenc.circuits.basis import Basis, Operators, basis_of
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.given import Check, Frame
from stabenc.circuits.operations import Operation, measuring
from stabenc.circuits.parts import operations_in
from stabenc.codes.code import StabilizerCode

if TYPE_CHECKING:
    import cirq


class Block(NamedTuple):
    """One copy of a code, with its qubit i on `qubits[i]`. With no code, each qubit is a logical qubit by itself."""

    code: StabilizerCode | None
    qubits: Sequence[int]
    basis: Basis | None = None  # Where it is not the code's pinned or standard one.
    state: str | None = None  # The name of the logical state, where it holds a known one,
    fixed_by: Operators | None = None  # and the logical operators that fix it.

    def generators(self) -> list[Operation]:
        """Returns the measurement of each generator."""
        return [] if self.code is None else [measuring(each, self.qubits) for each in self.code.generators]

    def logicals(self) -> list[Operation]:
        """Returns the measurement of each logical X and then each Z or, for a state, of the operators that fix it."""
        if self.code is None:
            return [measuring(stim.PauliString(letter), [qubit]) for letter in "XZ" for qubit in self.qubits]
        sides = [self.fixed_by] if self.fixed_by is not None else self.basis or basis_of(self.code)
        return [measuring(each, self.qubits) for side in sides for each in side.paulis()]


class Placement(NamedTuple):
    """A chunk on a device. The chunk's own circuit then has the same moments, in CZs and on the code's numbers."""

    native: "cirq.Circuit"
    qubits: Sequence["cirq.Qid"]  # The code's, at the end.
    helpers: Sequence["cirq.Qid"]  # Those that bridge gaps, and end in |0>.
    inputs: Sequence["cirq.Qid"]
    unscheduled: stim.Circuit  # The gates before they were made native, on the code's numbers.
    device_numbers: Sequence[int]  # The device's own number for each of the chunk's qubits.
    prefers_device_numbers: bool
    picture: Callable[[], str]  # In SVG.
    # From a factor on the device's rates to the noisy circuit, and to the factor on its share of kept runs.
    under_noise: Callable[[float], tuple[stim.Circuit, float]]


class Chunk(NamedTuple):
    """A Stim circuit, with its ticks and coordinates, that takes some blocks to others. All other qubits start in |0>.

    A builder's chunk only claims this until it is certified. `flows.flows_of` gives its flows. Nothing changes the
    circuit, which may be shared.
    """

    circuit: stim.Circuit
    blocks_in: tuple[Block, ...]
    blocks_out: tuple[Block, ...]
    checks: tuple[Check, ...] = ()
    frame: Frame = ()  # The Pauli that is still to be applied, by outcome.
    faults: int | None = None  # How many it tolerates, where that is claimed.
    is_plain: bool = False  # The circuit was made from a gate array, which can hold only plain unitary gates.
    placement: Placement | None = None
    source_operations: list[Operation] | None = None  # Where a gate of the source may be several of Stim's.

    @property
    def block(self) -> Block:
        """The one block that leaves an encoder, a state's circuit or a round."""
        (block,) = self.blocks_out
        return block

    @property
    def code(self) -> StabilizerCode:
        """The code of that block."""
        code = self.block.code
        assert code is not None
        return code

    @property
    def inputs(self) -> list[int]:
        """The qubits of the blocks that enter."""
        return [qubit for block in self.blocks_in for qubit in block.qubits]

    def operations(self) -> list[Operation]:
        """Returns the operations in order. A fault belongs to one of them."""
        if self.source_operations is not None:
            return self.source_operations
        return list(operations_in(from_stim(self.circuit).parts))


def encoding_blocks(
    code: StabilizerCode, inputs: Sequence[int], basis: Basis, state: str | None
) -> tuple[tuple[Block, ...], tuple[Block, ...]]:
    """Returns the blocks that enter and leave an encoder or a state's circuit, on the code's own numbers."""
    fixed_by = None if state is None else basis.fixing(state)
    return (Block(None, inputs),) if inputs else (), (Block(code, range(code.n), basis, state, fixed_by),)
