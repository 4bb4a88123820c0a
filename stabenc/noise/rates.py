"""`Noise`: one rate for each kind of operation, the same on every qubit."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, fields

from stabenc.base.arguments import as_number
from stabenc.circuits.instructions import takes_time
from stabenc.circuits.operations import Operation
from stabenc.noise.channels import (
    FULLY_MIXING,
    depolarize_each,
    depolarize_operation,
    flip,
    fully_mixing,
    with_flipped_outcome,
)
from stabenc.noise.model import NoiseModel

_HIGHEST = {"two_qubit": fully_mixing(2), "start": 1.0, "reset": 1.0, "measurement": 1.0}
_HIGHEST_SI1000 = 0.2  # Outcomes are flipped at five times this.


def check_rate(p: object) -> float:
    """Returns a depolarizing rate as a Python float, which is what Stim and the decoders take."""
    return as_number("p", p, "an error rate from 0 to 0.75, where a qubit is fully mixed", 0, FULLY_MIXING)


@dataclass(frozen=True, kw_only=True)
class Noise:
    """A noise model for `add_noise`, with one rate for each kind of operation. A rate that is left out is 0.

    Attributes:
        one_qubit: The chance that a qubit is depolarized after a one-qubit gate.
        two_qubit: The chance that the qubits of any wider gate or measurement are depolarized together after it.
        start: The chance that a qubit which starts with no reset is flipped.
        reset: The chance that a qubit is flipped after a reset.
        measurement: The chance that an outcome is wrong.
        after_measurement: The chance that a qubit which was measured alone, and not reset, is then depolarized.
        idle: The chance that a qubit is depolarized in a tick in which it has no operation.
        waiting: A further such chance, in a tick in which other qubits are measured or reset.

    Examples:
        >>> import stabenc
        >>> print(stabenc.add_noise("H 0\\nM 0", stabenc.Noise(one_qubit=0.001, measurement=0.01)))
        H 0
        DEPOLARIZE1(0.001) 0
        M(0.01) 0
    """

    one_qubit: float = 0
    two_qubit: float = 0
    start: float = 0
    reset: float = 0
    measurement: float = 0
    after_measurement: float = 0
    idle: float = 0
    waiting: float = 0

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            highest = _HIGHEST.get(name, FULLY_MIXING)
            rate = as_number(name, getattr(self, name), f"an error rate from 0 to {highest:g}", 0, highest)
            object.__setattr__(self, name, rate)

    @classmethod
    def uniform(cls, p: float, idle: float = 1) -> "Noise":
        """Returns the model "uniform:P,IDLE", in which every gate, reset, outcome and idle qubit has the rate p.

        Args:
            p: The rate, from 0 to 0.75.
            idle: What it is multiplied by for an idle qubit.

        Returns:
            The model's rates.

        Examples:
            >>> import stabenc
            >>> stabenc.Noise.uniform(0.01, idle=0.1).idle
            0.001
        """
        p = check_rate(p)
        highest = FULLY_MIXING / p if p else sys.float_info.max
        idle = as_number("idle", idle, "a factor from 0 that leaves idle * p at most 0.75", 0, highest)
        return cls(one_qubit=p, two_qubit=p, reset=p, measurement=p, idle=min(idle * p, FULLY_MIXING))

    @classmethod
    def si1000(cls, p: float) -> "Noise":
        """Returns the model "si1000:P" of Gidney and others (arXiv:2108.10457), for superconducting qubits.

        Args:
            p: The rate of a two-qubit gate, from 0 to 0.2.

        Returns:
            The model's rates.

        Examples:
            >>> import stabenc
            >>> stabenc.Noise.si1000(0.001).measurement
            0.005
        """
        p = as_number("p", p, f"an error rate from 0 to {_HIGHEST_SI1000}", 0, _HIGHEST_SI1000)
        return cls(
            one_qubit=p / 10,
            two_qubit=p,
            reset=2 * p,
            measurement=5 * p,
            after_measurement=p,
            idle=p / 10,
            waiting=2 * p,
        )


class RateModel(NoiseModel):
    """The model that applies the rates of a `Noise`."""

    def __init__(self, rates: Noise) -> None:
        self._rates, self.has_idle_noise = rates, bool(rates.idle or rates.waiting)

    def at_start(self, qubits: Sequence[int]) -> list[str]:
        return [flip(self._rates.start, "Z", qubits)] if self._rates.start else []

    def measurement(self, operation: Operation, position: int) -> str:
        return with_flipped_outcome(operation, self._rates.measurement)

    def after(self, operation: Operation, position: int) -> list[str]:
        rates = self._rates
        if operation.resets:
            return [flip(rates.reset, operation.letters, operation.qubits)] if rates.reset else []
        if len(operation.qubits) > 1:
            p = rates.two_qubit
        else:
            p = rates.after_measurement if operation.has_outcome else rates.one_qubit
        if not p or not takes_time(operation):
            return []
        return depolarize_operation(p, operation)

    def duration(self, operation: Operation) -> float:
        return operation.kind != "gate"  # All that counts is whether a tick has a measurement or a reset.

    def while_idle(self, qubits: Sequence[int], duration: float) -> list[str]:
        rates = self._rates.idle, self._rates.waiting * duration
        return [depolarize_each(p, qubits) for p in rates if p]
