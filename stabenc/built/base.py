"""What every circuit that stabenc hands out has in common."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import stim

from stabenc.base.limits import NO_LIMITS
from stabenc.built.error_estimate import ErrorEstimate
from stabenc.circuits.basis import Basis
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check, Frame, GivenCircuit
from stabenc.codes.code import StabilizerCode
from stabenc.formats.circuits.request import Request
from stabenc.verifier.judgement import certify
from stabenc.verifier.verdict import Verdict

if TYPE_CHECKING:
    import cirq


class Annotated(NamedTuple):
    """A circuit, and the notes that go into its file."""

    circuit: stim.Circuit
    notes: list[str]


class Built(ABC):
    """The base of `Encoder`, `Preparation` and `DeviceEncoder`.

    Its methods are for the rest of stabenc. They start with an underscore because any other name would be a promise
    to users.
    """

    if TYPE_CHECKING:  # Subclasses have most of these as fields, and a dataclass would take a property for a default.

        @property
        def code(self) -> StabilizerCode: ...
        @property
        def state(self) -> str | None: ...
        @property
        def counts(self) -> Counts: ...
        @property
        def logical_x(self) -> list[stim.PauliString]: ...
        @property
        def logical_z(self) -> list[stim.PauliString]: ...
        @property
        def faults(self) -> int | None: ...
        @property
        def checks(self) -> list[Check]: ...

    @abstractmethod
    def _input_positions(self) -> list[int]:
        """The inputs, counted along the code's qubits."""

    @abstractmethod
    def _as_given(self, request: Request) -> GivenCircuit:
        """The circuit as the verifier takes it, with its attributes as claims."""

    @abstractmethod
    def _in_stim(self, numbering: str | None, record_name: str) -> Annotated:
        """For a Stim or OpenQASM file, whose notes spell measurement i as `record_name.format(i)`."""

    @abstractmethod
    def _picture(self) -> str:
        """In SVG."""

    def _native_circuit(self) -> "cirq.Circuit | None":
        """None off a device."""
        return None

    def _under_device_noise(self, scale: float) -> stim.Circuit | None:
        """None off a device."""
        return None

    def _kept_factor(self, scale: float) -> float:
        """1 off a device."""
        return 1.0

    def _outlook(self) -> ErrorEstimate | None:
        """None unless it is a fault-tolerant state, with error rates if it is on a device."""
        return None

    def _frame_terms(self) -> Frame:
        """Empty unless it is right only up to a Pauli that its outcomes give."""
        return ()

    def _device_facts(self) -> dict[str, object]:
        """Plain values for a record."""
        return {}

    def _device_summary(self) -> list[str]:
        """Lines for the command line."""
        return []

    def _fixed_by(self) -> list[stim.PauliString]:
        """For a state, the logical operators that fix it."""
        assert self.state is not None
        return Basis.of(self.logical_x, self.logical_z, self.code.n).fixing(self.state).paulis()

    def _certified(self) -> Verdict:
        """Raises `SynthesisError` unless the circuit, as it is now, passes the verifier."""
        return certify(self.code, self._as_given(Request(self.code.n, NO_LIMITS)))
