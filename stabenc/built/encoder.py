"""Encoder: a circuit, with what it claims to do."""

from dataclasses import dataclass, field

import stim

from stabenc.built.view import circuit_view
from stabenc.circuits.basis import Basis
from stabenc.circuits.counts import Counts
from stabenc.codes.code import StabilizerCode
from stabenc.copies import hands_out_copies


@hands_out_copies("circuit", "inputs")
@dataclass(frozen=True, eq=False)
class Encoder:
    """A unitary circuit on the code's own qubits. Qubit `inputs[i]` carries logical qubit i; the rest start in |0>.

    X and Z on `inputs[i]` become `logical_x[i]` and `logical_z[i]`, signs included. Where `state` is "zero" or "plus"
    there are no inputs, and the circuit prepares the +1 eigenstate of every logical Z, or of every logical X.
    """

    code: StabilizerCode
    circuit: stim.Circuit = field(repr=False)
    inputs: list[int]
    counts: Counts
    state: str | None
    _basis: Basis = field(repr=False)
    _as_built: stim.Circuit = field(repr=False)

    @property
    def logical_x(self) -> list[stim.PauliString]:
        return self._basis.xs.paulis()

    @property
    def logical_z(self) -> list[stim.PauliString]:
        return self._basis.zs.paulis()

    @property
    def decoder(self) -> stim.Circuit:
        """The circuit backwards: it returns a codeword's message to `inputs`, and the other qubits to |0>."""
        return self.circuit.inverse()

    def _repr_html_(self) -> str:
        return circuit_view(self, [("the paper's bound", None if self.state else f"n·d = {self.counts.bound:,} gates")])


def is_as_built(made: object) -> bool:
    """Whether this is an Encoder with the circuit that was made from its gate array, which holds only unitary gates."""
    return isinstance(made, Encoder) and vars(made)["circuit"] is made._as_built
