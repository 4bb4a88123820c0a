"""Preparation: a fault-tolerant circuit for a logical state, with what it claims to do."""

from dataclasses import dataclass, field

import stim

from stabenc.base.copies import hands_out_copies, uncopied
from stabenc.build.built import BuiltInStim
from stabenc.build.notebook import circuit_view, small_diagram
from stabenc.circuits.basis import Basis
from stabenc.circuits.chunk import Chunk, encoding_blocks
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check
from stabenc.codes.code import StabilizerCode
from stabenc.experiments.error_estimate import ErrorEstimate


@hands_out_copies("circuit", "checks")
@dataclass(frozen=True, eq=False)
class Preparation(BuiltInStim):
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
    _estimate: ErrorEstimate | None = field(default=None, repr=False)

    @property
    def inputs(self) -> list[int]:
        """An empty list, since a state has no inputs."""
        return []

    @property
    def _chunk(self) -> Chunk:
        blocks = encoding_blocks(self.code, [], self._basis, self.state)
        return Chunk(uncopied(self, "circuit"), *blocks, tuple(self.checks), faults=self.faults)

    def _repr_html_(self) -> str:
        return circuit_view(self, self.inputs, small_diagram(self._chunk, self.counts))
