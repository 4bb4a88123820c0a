"""Encoder: a circuit, with what it claims to do."""

from dataclasses import dataclass, field

import stim

from stabenc.base.copies import hands_out_copies, uncopied
from stabenc.base.wording import counted
from stabenc.build.built import BuiltInStim
from stabenc.build.notebook import circuit_view, small_diagram
from stabenc.circuits.basis import Basis
from stabenc.circuits.chunk import Chunk, encoding_blocks
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check
from stabenc.codes.code import StabilizerCode


@hands_out_copies("circuit", "inputs")
@dataclass(frozen=True, eq=False)
class Encoder(BuiltInStim):
    """A unitary circuit on the code's own qubits, as `encode` and `optimize` give it.

    X and Z on `inputs[i]` become `logical_x[i]` and `logical_z[i]`, signs included. In a subsystem code they
    become those times gauge operators that the circuit sets to +1.

    Attributes:
        code: The code that it encodes.
        circuit: The gates, on all n qubits.
        inputs: The qubit that carries each logical qubit at the start. The rest start in |0>.
        counts: The circuit's size.
        state: None for an encoder of any input. Otherwise there are no inputs, and the circuit prepares this logical
            state, in the basis `logical_x` and `logical_z`.

    Examples:
        >>> import stabenc
        >>> encoder = stabenc.encode(stabenc.StabilizerCode(["ZZI", "IZZ"]), "packed")
        >>> print(encoder.circuit)
        CX 0 1 0 2
        >>> encoder.inputs, encoder.logical_x
        ([0], [stim.PauliString("+XXX")])
    """

    code: StabilizerCode
    circuit: stim.Circuit = field(repr=False)
    inputs: list[int]
    counts: Counts
    state: str | None
    _basis: Basis = field(repr=False)
    _as_built: stim.Circuit = field(repr=False)

    @property
    def faults(self) -> None:
        """None, since no fault tolerance is claimed."""
        return None

    @property
    def checks(self) -> list[Check]:
        """An empty list, since a unitary circuit has no checks."""
        return []

    @property
    def decoder(self) -> stim.Circuit:
        """The circuit backwards: it returns a codeword's message to `inputs`, and the other qubits to |0>.

        In a subsystem code, that needs the gauge qubits to be as the circuit left them.
        """
        return self.circuit.inverse()

    @property
    def _estimate(self) -> None:
        return None

    @property
    def _chunk(self) -> Chunk:
        circuit = uncopied(self, "circuit")
        blocks = encoding_blocks(self.code, self.inputs, self._basis, self.state)
        return Chunk(circuit, *blocks, is_plain=circuit is self._as_built)

    def _repr_html_(self) -> str:
        bound = None if self.state else f"n·d = {counted(self.counts.bound, 'gate')}"
        return circuit_view(self, self.inputs, small_diagram(self._chunk, self.counts), [("the paper's bound", bound)])
