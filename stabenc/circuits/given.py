"""A circuit in memory, whatever form it came in, with what its source claims about it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import stim

from stabenc.circuits.basis import Operators
from stabenc.circuits.encoder import is_as_built


class Check(NamedTuple):
    """A parity of measurement outcomes that never varies. `measurements` count from 0, in the circuit's order."""

    measurements: tuple[int, ...]
    value: int

    def __str__(self) -> str:
        return f"{'^'.join(f'm{index}' for index in self.measurements)} = {self.value}"


class Claims(NamedTuple):
    """Nothing here is trusted: the verifier proves each claim, or fails the circuit."""

    inputs: list[int] | None = None
    state: str | None = None
    helpers: int = 0  # Qubits after the code's own that end in |0>.
    logical_x: Operators | None = None
    logical_z: Operators | None = None
    checks: tuple[Check, ...] = ()


@dataclass
class GivenCircuit:
    """`text`, where there is one, is Stim text of the circuit, and `source_line` maps its lines to the source's."""

    circuit: stim.Circuit
    text: str | None = None
    claims: Claims = Claims()
    source_line: Callable[[int], int] = int
    line_word: str = "line"
    shape: str | None = None  # Stim text with a stand-in for each of the source's gates, where they were rewritten.
    has_gates: bool = True  # A tableau has none to count, or to be faulty.
    is_known_unitary: bool = False
    rounding: float = 0.0  # Radians by which angles were moved, in all.
    warnings: list[str] = field(default_factory=list)


def as_built(made: Any) -> GivenCircuit:
    """An Encoder or a Preparation, with its own claims."""
    fields = vars(made)
    circuit, basis = fields["circuit"], fields["_basis"]
    claims = Claims(made.inputs, made.state, 0, basis.xs, basis.zs, tuple(fields.get("checks", ())))
    return GivenCircuit(circuit, None, claims, is_known_unitary=is_as_built(made))
