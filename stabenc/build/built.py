"""The base of the circuits that users are handed, each of which is a view of a chunk."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import stim

from stabenc.base.limits import NO_LIMITS
from stabenc.circuits.basis import Basis
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check, GivenCircuit
from stabenc.codes.code import StabilizerCode
from stabenc.formats.circuits import chunks
from stabenc.formats.circuits.request import Request
from stabenc.verifier.judgement import certify
from stabenc.verifier.verdict import Verdict

if TYPE_CHECKING:
    from stabenc.experiments.error_estimate import ErrorEstimate


class Built(ABC):
    """The base of `Encoder`, `Preparation` and `DeviceEncoder`. A name without an underscore is a promise to users."""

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
        @property
        def _estimate(self) -> "ErrorEstimate | None": ...

    @property
    @abstractmethod
    def _chunk(self) -> Chunk:
        """The chunk that its attributes describe as they are now, for `dataclasses.replace` may have changed them."""


class BuiltInStim(Built):
    """The base of `Encoder` and `Preparation`, whose circuit is a Stim circuit on the code's own qubit numbers."""

    _basis: Basis

    @property
    def logical_x(self) -> list[stim.PauliString]:
        """Logical X of each logical qubit, with its sign."""
        return self._basis.xs.paulis()

    @property
    def logical_z(self) -> list[stim.PauliString]:
        """Logical Z of each logical qubit, with its sign."""
        return self._basis.zs.paulis()


def as_given(chunk: Chunk) -> GivenCircuit:
    """Returns a builder's chunk as the verifier takes it."""
    return chunks.read(chunk, Request(chunk.code.n, NO_LIMITS))


def certify_chunk(chunk: Chunk) -> Verdict:
    """Returns the verdict on a builder's chunk, and raises `SynthesisError` unless it is right."""
    return certify(chunk.code, as_given(chunk))
