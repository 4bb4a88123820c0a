"""Preparation: a fault-tolerant circuit for a logical state, with what it claims to do."""

from dataclasses import dataclass, field

import stim

from stabenc.built.all_to_all import AllToAll
from stabenc.built.view import circuit_view, small_diagram
from stabenc.circuits.basis import Basis
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check
from stabenc.codes.code import StabilizerCode
from stabenc.copies import hands_out_copies


@hands_out_copies("circuit", "checks")
@dataclass(frozen=True, eq=False)
class Preparation(AllToAll):
    """A circuit on the code's qubits 0 to n-1 and then ancillas, with a DETECTOR for each of its `checks`.

    A run in which every check holds has the `state`, "zero" or "plus": the +1 eigenstate of every `logical_z`, or of
    every `logical_x`. Any s ≤ `faults` faults either break a check or leave an error of weight at most s.
    """

    code: StabilizerCode
    circuit: stim.Circuit = field(repr=False)
    state: str
    faults: int
    counts: Counts
    checks: list[Check] = field(repr=False)
    _basis: Basis = field(repr=False)

    @property
    def inputs(self) -> list[int]:
        """A state has none."""
        return []

    def _repr_html_(self) -> str:
        return circuit_view(self, self.inputs, small_diagram(self))
