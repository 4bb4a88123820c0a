"""What a noise model is asked by the pass that applies it."""

from collections.abc import Sequence

from stabenc.circuits.instructions import Instruction
from stabenc.circuits.operations import Operation
from stabenc.circuits.scheduling import with_ticks


class NoiseModel:
    """The base of every model. It has no noise, and a model overrides the methods for the noise that it has.

    Noise is lines of Stim text, from `channels`. An operation's `position` counts those that `prepare` returned, and
    means nothing inside a loop, so a model that uses it unrolls the circuit. One object serves for one circuit.
    """

    has_idle_noise = True  # A model that has none says so, and its circuits are then neither scheduled nor timed.
    unrolls = False  # Whether `prepare` does, so that a caller can refuse too long a circuit first.

    def prepare(self, instructions: list[Instruction]) -> list[Instruction]:
        """Returns the instructions that get noise. A model may also unroll, study or refuse them here.

        A circuit with no ticks is scheduled, since no qubit could be idle in it.
        """
        return with_ticks(instructions) if self.has_idle_noise else instructions

    def at_start(self, qubits: Sequence[int]) -> list[str]:
        """Returns the noise on the qubits that start in |0> with no reset."""
        return []

    def before(self, operation: Operation, position: int) -> list[str]:
        """Returns the noise before a gate, a measurement or a reset."""
        return []

    def measurement(self, operation: Operation, position: int) -> str:
        """Returns the text of a measurement, with any chance of a wrong outcome."""
        return str(operation)

    def after(self, operation: Operation, position: int) -> list[str]:
        """Returns the noise after a gate, a measurement or a reset. An identity is a gate here."""
        return []

    def duration(self, operation: Operation) -> float:
        """Returns how long an operation takes, in the model's own unit. A tick lasts as long as its slowest."""
        return 0

    def waiting_at_start(self, qubits: frozenset[int]) -> frozenset[int]:
        """Returns those of the circuit's qubits that get `while_idle` before their first operation."""
        return qubits

    def waits_after(self, operation: Operation) -> bool:
        """Whether the operation's qubits get `while_idle` until their next one."""
        return True

    def while_idle(self, qubits: Sequence[int], duration: float) -> list[str]:
        """Returns the noise on the qubits that have no operation in a tick. There is at least one."""
        return []
