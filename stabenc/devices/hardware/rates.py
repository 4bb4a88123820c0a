"""A device's error rates, as the searches and the simulations use them."""

from collections.abc import Iterable
from typing import NamedTuple

import cirq


class Times(NamedTuple):
    """The durations of a device's operations, in nanoseconds."""

    one_qubit: float = 0
    two_qubit: float = 0
    measurement: float = 0
    reset: float = 0


class Misreading(NamedTuple):
    """The chances that a qubit's 0 is read as 1, and that its 1 is read as 0."""

    of_zero: float = 0
    of_one: float = 0

    def times(self, scale: float) -> "Misreading":
        """Returns both chances multiplied, though neither is raised past that of a random outcome."""
        return Misreading(*(min(scale * chance, max(chance, 0.5)) for chance in self))

    def flip(self, *, must_be_zero: bool) -> float:
        """The one chance of a flipped outcome that stands in for both.

        A random outcome is 0 as often as 1, so it gets the mean. Where a run is kept only on reading 0, a true 1 passes
        `of_one` times for every 1 - `of_zero` times that a true 0 does. A flip with those odds leaves the kept runs
        exactly as they should be, and only their number is off, by `kept_factor`.
        """
        return min(self.of_one / (1 - self.of_zero + self.of_one) if must_be_zero else sum(self) / 2, 0.5)

    @property
    def kept_factor(self) -> float:
        """The true share of runs that read 0, over the share that do so under `flip`."""
        return (1 - self.of_zero) / (1 - self.flip(must_be_zero=True))


class Rates(NamedTuple):
    """Error rates for each working qubit and coupler. `note` says where they came from, and what they lack."""

    note: str
    errors: dict[frozenset[cirq.Qid], float]  # The Pauli error of one gate, by qubit and by pair.
    decay: dict[cirq.Qid, tuple[float, float]] = {}  # 1/T1 and 1/Tphi, per nanosecond.
    readout: dict[cirq.Qid, Misreading] = {}
    times: Times = Times()
    left_out: str = ""  # The kinds of error that have no rates at all, in words.
    warnings: tuple[str, ...] = ()

    def error_of(self, qubits: Iterable[cirq.Qid]) -> float:
        """Returns the error of a gate on these qubits, or 0 if none is known."""
        return self.errors.get(frozenset(qubits), 0.0)

    def misreading(self, qubit: cirq.Qid) -> Misreading:
        """The chances of a wrong outcome on this qubit; 0 if none is known."""
        return self.readout.get(qubit, Misreading())

    def waiting(self, qubit: cirq.Qid) -> float:
        """Expected faults in each nanosecond."""
        return sum(self.decay.get(qubit, ())) / 2
