"""A circuit in memory: its source's own operations, whatever form it came in, with what the source claims."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import stim

from stabenc.base.errors import InputError
from stabenc.circuits.basis import Basis, Operators
from stabenc.circuits.coordinates import coordinate_lines
from stabenc.circuits.names import Names
from stabenc.circuits.parts import Part, stim_text
from stabenc.circuits.records import CircuitWriter


class Check(NamedTuple):
    """A parity of measurement outcomes that never varies when nothing goes wrong.

    Attributes:
        measurements: Their positions, from 0, in the circuit's order.
        value: The parity, 0 or 1.

    Examples:
        >>> import stabenc
        >>> bell = stabenc.StabilizerCode(["XX", "-ZZ"])
        >>> (check,) = stabenc.verify(bell, "H 0\\nX 1\\nCX 0 1\\nMZZ 0 1").checks
        >>> print(check)
        m0 = 1
    """

    measurements: tuple[int, ...]
    value: int

    def __str__(self) -> str:
        return check_text(self, Names())


def check_text(check: Check, names: Names) -> str:
    """Returns a check as text, such as "c[0]^c[1] = 1"."""
    return f"{names.parity(check.measurements)} = {check.value}"


class Assumption(NamedTuple):
    """A check by which a reader decided the condition on this line. Nothing is proved unless it always holds."""

    line: int
    check: Check
    decides: bool  # Whether the condition would go the other way if this check alone failed.


class FrameTerm(NamedTuple):
    """One term of a Pauli frame: a letter on one of the code's qubits, which applies where a measurement gives 1."""

    record: int
    qubit: int
    letter: str


Frame = tuple[FrameTerm, ...]


def feedback_for(frame: Frame, measurements: int) -> stim.Circuit:
    """Returns the frame as feedback, to follow a circuit with so many outcomes that has the code's qubits first."""
    writer = CircuitWriter()
    writer.add(outcomes=range(measurements))
    for record, qubit, letter in frame:
        writer.feedback(record, letter, qubit)
    return writer.circuit()


class Claims(NamedTuple):
    """The claims that a circuit's source makes. None is trusted: the verifier proves each, or fails the circuit."""

    inputs: list[int] | None = None
    state: str | None = None
    helpers: int = 0  # Qubits after the code's own that end in |0>.
    logical_x: Operators | None = None
    logical_z: Operators | None = None
    checks: tuple[Check, ...] = ()
    fixed_by: Operators | None = None  # The logical operators that fix the state.
    frame: Frame = ()

    @property
    def count_along_layout(self) -> bool:
        """Whether any of them would be about other qubits in another layout."""
        return bool(self.inputs or self.helpers or self.logical_x or self.logical_z or self.fixed_by or self.frame)

    def with_basis(self, basis: Basis) -> "Claims":
        """Claims these logical operators too or, for a state, those of them that fix it."""
        if self.state is None:
            return self._replace(logical_x=basis.xs, logical_z=basis.zs)
        return self._replace(fixed_by=basis.fixing(self.state))


class Layout(NamedTuple):
    """A map from the code's qubits to the circuit's. Those that a list leaves out follow it, in the circuit's order.

    `ends` has the circuit's qubit for each of the code's, and then for each helper. Inputs are counted along `starts`,
    which differs only where a compiler has routed the circuit.
    """

    ends: Sequence[int] = ()
    starts: Sequence[int] = ()


def completed(qubits: Sequence[int], size: int) -> Sequence[int]:
    """A layout's list, followed by the rest of so many qubits."""
    if not qubits:
        return range(size)
    chosen = set(qubits)
    return [*qubits, *(qubit for qubit in range(size) if qubit not in chosen)]


@dataclass
class GivenCircuit:
    """Anyone's circuit in memory, which nothing rewrites.

    `width` is one more than its highest qubit number, or its layout's.
    """

    parts: list[Part]
    width: int
    claims: Claims = Claims()
    names: Names = Names()
    layout: Layout = Layout()
    is_laid_out: bool = False  # Any layout that was asked for has been applied.
    stim_source: stim.Circuit | None = None
    has_gates: bool = True  # A tableau has none to count, or to be faulty.
    has_delays: bool = False  # Of a stated length, which the parts leave out.
    rounding: float = 0.0  # Radians by which angles were moved, in all.
    rounded_lines: Sequence[int] = ()
    looped_lines: Collection[int] = ()  # Those with a measurement inside a loop.
    final_bits: list[int] | None = None  # Where outcomes can be lost, the parities that are left, as masks.
    warnings: list[str] = field(default_factory=list)
    assumptions: Sequence[Assumption] = ()
    registers: Mapping[str, Sequence[int]] = field(default_factory=dict)  # Of qubits, by name.
    coordinates: Mapping[int, Sequence[float]] = field(default_factory=dict)  # By qubit, where the source has any.

    @property
    def circuit(self) -> stim.Circuit:
        """The circuit in Stim, with its ticks and coordinates and without noise."""
        if self.stim_source is not None:
            return self.stim_source.without_noise()
        return self.circuit_of(self.parts)

    def check_has_gates(self) -> None:
        """Refuses a tableau, where faults or noise are asked about."""
        if not self.has_gates:
            raise InputError("a tableau has no gates that could be faulty; give the circuit itself")

    def circuit_of(self, parts: Iterable[Part]) -> stim.Circuit:
        """Returns these parts in Stim, on all the circuit's qubits and with their coordinates."""
        circuit = stim.Circuit("\n".join([*coordinate_lines(self.coordinates), *map(stim_text, parts)]))
        if circuit.num_qubits < self.width:
            circuit.append("I", [self.width - 1])
        return circuit
