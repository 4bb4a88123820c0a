"""What the verifier found."""

from dataclasses import asdict, dataclass, field
from typing import Any

import stim

from stabenc.codes.paulis import sparse_text


@dataclass(frozen=True)
class Failure:
    """One thing that is wrong. `index` is the position of the generator or logical qubit, from 0.

    `kind` is "sign", "input_dependent" or "not_stabilized" for a generator; "logical_sign", "logical_swapped",
    "logical_permuted" or "logical_wrong" for a logical operator; and "inputs" where the inputs cannot be right.
    """

    kind: str
    index: int | None
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Verdict:
    """True exactly when the circuit encodes the code for every input state.

    Where only signs are wrong, `repair` is a Pauli layer to append to the circuit, and `repair_before` one that
    does the same at its start, after any leading resets.
    """

    inputs: list[int]
    failures: list[Failure] = field(default_factory=list)
    inputs_inferred: bool = False
    repair: stim.PauliString | None = None
    repair_before: stim.PauliString | None = None

    @property
    def ok(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        inputs = f"inputs {' '.join(map(str, self.inputs))}" if self.inputs else "no inputs"
        if self.inputs_inferred and self.inputs:
            if not self.ok and self.repair is None:
                inputs += " (a guess; state them with --inputs)"
            elif self.inputs != sorted(self.inputs):
                inputs += " (inferred; the logical operators put them in this permuted order)"
            else:
                inputs += " (inferred)"
        if self.ok:
            return f"verified: {inputs}"
        lines = [f"FAILED: {inputs}", *(f"  {failure}" for failure in self.failures)]
        if self.repair is not None and self.repair_before is not None:
            lines.append(
                f"  repair: apply {sparse_text(self.repair)} after the circuit, "
                f"or {sparse_text(self.repair_before)} before its first gate"
            )
        return "\n".join(lines)

    def to_dict(self) -> dict[str, Any]:
        """The verdict as plain values, as `stabenc verify --json` prints it."""
        return {
            "ok": self.ok,
            "inputs": self.inputs,
            "inputs_inferred": self.inputs_inferred,
            "failures": [asdict(failure) for failure in self.failures],
            "repair": None if self.repair is None else str(self.repair),
            "repair_before": None if self.repair_before is None else str(self.repair_before),
        }
