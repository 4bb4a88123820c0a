"""What the verifier found."""

from dataclasses import asdict, dataclass, field
from typing import Any

import stim

from stabenc.circuits.given import Check
from stabenc.codes.paulis import sparse_text
from stabenc.copies import hands_out_copies
from stabenc.errors import shorten
from stabenc.limits import ANGLE_TOLERANCE
from stabenc.views import lines, view

_MOST_CHECKS_SHOWN = 64


@dataclass(frozen=True)
class Failure:
    """One thing that is wrong. `index` is the position of the generator, logical qubit or detector, from 0.

    docs/verifying.md lists each `kind`.
    """

    kind: str
    index: int | None
    message: str

    def __str__(self) -> str:
        return self.message


@hands_out_copies("inputs", "failures", "repair", "repair_before", "fixed_by", "checks", "warnings")
@dataclass(frozen=True)
class Verdict:
    """True exactly when the circuit encodes the code for every input state, or prepares the state, on every outcome.

    `state` is None for an encoder, else "zero", "plus", or "logical" for another state of the code; `fixed_by` has its
    logical operators. `checks` are the parities of outcomes that never vary, on which to keep a run.

    Where only signs are wrong, `repair` is a Pauli layer to append, and `repair_before` one that does the same at the
    start of a unitary circuit, after any leading resets. Where signs depend on outcomes, `repair` is a `stim.Circuit`
    of feedback to append. `rounding` is how far, in radians in all, angles were moved to make the gates Clifford.
    """

    inputs: list[int]
    failures: list[Failure] = field(default_factory=list)
    inputs_inferred: bool = False
    repair: stim.PauliString | stim.Circuit | None = None
    repair_before: stim.PauliString | None = None
    state: str | None = None
    fixed_by: list[stim.PauliString] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    hint: str | None = None
    rounding: float = 0.0
    warnings: list[str] = field(default_factory=list)
    _letters: str = field(default="", repr=False)  # Which logical operators an encoder was held to.

    @property
    def ok(self) -> bool:
        return not vars(self)["failures"]

    def __bool__(self) -> bool:
        return self.ok

    @property
    def proved(self) -> str | None:
        """What was proved, in words, or None for a circuit that failed."""
        if not self.ok:
            return None
        inputs = vars(self)["inputs"]
        if inputs:
            basis = {"": "in some logical basis", "Z": "with the logical Zs given"}.get(self._letters)
            what = f"an encoder on inputs {shorten(' '.join(map(str, inputs)), 400)}"
            return f"{what}, for every input state, {basis or 'with the logical operators given'}"
        if not self.fixed_by:
            return "the one state of a code with k = 0"
        operators = shorten(" ".join(map(str, self.fixed_by)), 400)
        return f"the {self._state_name} state, fixed by the generators and {operators}"

    @property
    def _state_name(self) -> str:
        return "logical" if self.state == "logical" else f"logical {self.state}"

    def __str__(self) -> str:
        lines = [f"{'verified' if self.ok else 'FAILED'}: {self._subject()}", *map(str, self.failures)]
        lines += [f"proved: {self.proved}"] * self.ok
        checks, repair = self.checks, self.repair
        if checks and self.ok:
            more = f", and {len(checks) - _MOST_CHECKS_SHOWN} more" * (len(checks) > _MOST_CHECKS_SHOWN)
            lines.append(f"keep a run where its outcomes have {', '.join(map(str, checks[:_MOST_CHECKS_SHOWN]))}{more}")
        if isinstance(repair, stim.Circuit):
            lines.append("repair: append this feedback" + "".join(f"\n    {each}" for each in repair))
        elif repair is not None:
            before = (
                "" if self.repair_before is None else f", or {sparse_text(self.repair_before)} before its first gate"
            )
            lines.append(f"repair: apply {sparse_text(repair)} after the circuit{before}")
        if self.rounding:
            lines.append(
                f"angles were rounded to Clifford ones by {self.rounding:.1e} rad in all, "
                f"with a tolerance of {ANGLE_TOLERANCE:g} rad for each"
            )
        return "\n  ".join(lines + [f"hint: {self.hint}"] * (self.hint is not None))

    def _repr_html_(self) -> str:
        title, *details = str(self).split("\n")
        rows = [("", lines([line.strip() for line in details])), ("warnings", lines(self.warnings))]
        return view(title, rows, ok=self.ok)

    def _subject(self) -> str:
        inputs = self.inputs
        if not inputs:
            return "no inputs" + (f", {self._state_name} state" if self.state else "")
        subject = f"inputs {' '.join(map(str, inputs))}"
        if not self.inputs_inferred:
            return subject
        if not self.ok and self.repair is None:
            return f"{subject} (a guess; state them with --inputs)"
        is_permuted = inputs != sorted(inputs)
        return f"{subject} (inferred{'; the logical operators put them in this permuted order' * is_permuted})"

    def to_dict(self) -> dict[str, Any]:
        """The verdict as plain values, as `stabenc verify --json` prints it."""
        return {
            "ok": self.ok,
            "proved": self.proved,
            "inputs": self.inputs,
            "inputs_inferred": self.inputs_inferred,
            "state": self.state,
            "fixed_by": list(map(str, self.fixed_by)),
            "checks": [{"measurements": list(records), "value": value} for records, value in self.checks],
            "failures": [asdict(failure) for failure in self.failures],
            "repair": None if self.repair is None else str(self.repair),
            "repair_before": None if self.repair_before is None else str(self.repair_before),
            "hint": self.hint,
            "rounding": self.rounding,
            "tolerance": ANGLE_TOLERANCE if self.rounding else 0.0,
            "warnings": self.warnings,
        }
