"""The part of `Encoder` and `Preparation` that they share: a Stim circuit on the code's own qubit numbers."""

from typing import TYPE_CHECKING

import stim

from stabenc.base.copies import uncopied
from stabenc.built.base import Annotated, Built
from stabenc.built.notes import notes_for
from stabenc.circuits.basis import Basis
from stabenc.circuits.diagram import timeline_svg
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.given import Claims, GivenCircuit
from stabenc.circuits.parts import Run
from stabenc.formats.circuits.request import Request, laid_out

_CAPTION_NOTES = 2


class AllToAll(Built):
    if TYPE_CHECKING:

        @property
        def circuit(self) -> stim.Circuit: ...
        @property
        def inputs(self) -> list[int]: ...
        @property
        def _basis(self) -> Basis: ...

    @property
    def logical_x(self) -> list[stim.PauliString]:
        """Logical X of each logical qubit, with its sign."""
        return self._basis.xs.paulis()

    @property
    def logical_z(self) -> list[stim.PauliString]:
        """Logical Z of each logical qubit, with its sign."""
        return self._basis.zs.paulis()

    def _gate_array_circuit(self) -> stim.Circuit | None:
        """The circuit, if it is still the one made from a gate array, which can hold only plain unitary gates."""
        return None

    def _input_positions(self) -> list[int]:
        return self.inputs

    def _as_given(self, request: Request) -> GivenCircuit:
        plain = self._gate_array_circuit()
        if plain is None:
            given = from_stim(uncopied(self, "circuit"), limits=request.limits)
        else:
            given = GivenCircuit([Run(None, parsed=plain)], self.code.n, stim_source=plain)
        given.claims = Claims(self.inputs, self.state, checks=tuple(self.checks)).with_basis(self._basis)
        return laid_out(given, request, {})

    def _in_stim(self, numbering: str | None, record_name: str) -> Annotated:
        return Annotated(self.circuit, notes_for(self, record_name))

    def _picture(self) -> str:
        caption = [note for note in notes_for(self)[:_CAPTION_NOTES] if not note.endswith(":")]
        return timeline_svg(self.circuit, self.counts.total, caption, self.inputs)
