"""Preparation: a fault-tolerant circuit for a logical state, with what it claims to do."""

from dataclasses import dataclass, field

import stim

from stabenc.base.copies import hands_out_copies
from stabenc.built.all_to_all import AllToAll
from stabenc.built.error_estimate import ErrorEstimate
from stabenc.built.view import circuit_view, small_diagram
from stabenc.circuits.basis import Basis
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check
from stabenc.codes.code import StabilizerCode


@hands_out_copies("circuit", "checks")
@dataclass(frozen=True, eq=False)
class Preparation(AllToAll):
    """A fault-tolerant circuit for a logical state, as `prepare` gives it.

    Attributes:
        code: The code whose state it is.
        circuit: On the code's qubits 0 to n-1 and then ancillas, with a DETECTOR for each check.
        state: The logical state that a run has if every check holds, in the basis `logical_x` and `logical_z`.
        faults: Any s faults, up to this number, either break a check or leave an error of weight at most s.
        counts: The circuit's size.
        checks: The parities of outcomes on which to keep a run.

    Examples:
        >>> import stabenc
        >>> prepared = stabenc.prepare(stabenc.named_code("steane"), "zero", effort="quick")
        >>> prepared.faults, prepared.counts.two_qubit, prepared.checks
        (1, 11, [Check(measurements=(0,), value=0)])
    """

    code: StabilizerCode
    circuit: stim.Circuit = field(repr=False)
    state: str
    faults: int
    counts: Counts
    checks: list[Check] = field(repr=False)
    _basis: Basis = field(repr=False)
    _forecast: ErrorEstimate | None = field(default=None, repr=False)

    @property
    def inputs(self) -> list[int]:
        """A state has none."""
        return []

    def _outlook(self) -> ErrorEstimate | None:
        return self._forecast

    def _repr_html_(self) -> str:
        return circuit_view(self, self.inputs, small_diagram(self))
