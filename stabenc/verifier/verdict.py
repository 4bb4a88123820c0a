"""The verdict on an encoder or a state, and the failures that any verdict lists."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import stim

from stabenc.base.copies import hands_out_copies, uncopied
from stabenc.base.errors import shorten
from stabenc.base.limits import ANGLE_TOLERANCE
from stabenc.base.options import option
from stabenc.base.wording import agreeing, listed
from stabenc.circuits.given import Check
from stabenc.verifier.reporting import CircuitVerdict, SourceNames, feedback_terms

_MOST_CHECKS_SHOWN = 64
_MOST_LETTERS = 400
_JSON_ATTRIBUTES = (
    *("proved", "inputs", "inputs_inferred", "state", "fixed_by", "checks", "failures"),
    *("repair", "repair_before", "repair_at", "hint", "rounding", "_tolerance"),
    *("warnings", "set_aside", "layout", "frame", "allowances"),
)


class RepairSite(NamedTuple):
    """The place of a repair, and the measurements through which its `rec` targets count back from there."""

    at: str = "end"
    measurements: Sequence[int] = ()
    first_read_out: str = ""
    is_looped: bool = False  # Some of the read-out is inside a loop.


@dataclass(frozen=True)
class Failure:
    """One thing that is wrong with a circuit.

    Attributes:
        kind: A word such as "sign" or "not_stabilized". docs/verifying.md lists them.
        index: The position of the generator, logical qubit or detector, from 0, where it is about one.
        message: The same in words.

    Examples:
        >>> import stabenc
        >>> code = stabenc.StabilizerCode(["ZZI", "-IZZ"])
        >>> (failure,) = stabenc.verify(code, "CX 0 1 0 2").failures
        >>> failure.kind, failure.index
        ('sign', 1)
    """

    kind: str
    index: int | None
    message: str

    def __str__(self) -> str:
        return self.message


@hands_out_copies("inputs", "failures", "repair", "repair_before", "fixed_by", "checks", "warnings", "set_aside")
@hands_out_copies("frame", "allowances", "hint")
@dataclass(frozen=True)
class Verdict(CircuitVerdict):
    """The verdict on an encoder or a state, which is true exactly when it is right for every input and outcome.

    Attributes:
        inputs: The qubit of each logical qubit at the start, counted along the layout.
        failures: All that is wrong.
        inputs_inferred: Whether the verifier had to find the inputs itself.
        repair: Where only signs are wrong, a Pauli layer to put at `repair_at`; where they depend on outcomes, a
            circuit of feedback. It is on the circuit's own qubit numbers, and has been tried on it.
        repair_before: A layer that does the same at the start of a unitary circuit, after any leading resets.
        state: None for an encoder, else the logical state, or "logical" for a state of the code that has no spelling.
        fixed_by: That state's logical operators.
        checks: The parities of outcomes that never vary, on which to keep a run.
        hint: What a circuit that failed does do, if that is known. Reading it may start a brief search for a layout.
        rounding: How far angles were moved to make the gates Clifford, in radians in all.
        warnings: What in the circuit deserves a look.
        set_aside: All in the circuit that the verdict is not about.
        frame: Where signs were allowed to depend on outcomes and do, the feedback that undoes that. It acts on the
            state before any read-out, and its `rec` targets count back from the circuit's last measurement.
        allowances: Each way in which the circuit was not taken just as it is written.

    Examples:
        >>> import stabenc
        >>> code = stabenc.StabilizerCode(["ZZI", "-IZZ"])
        >>> verdict = stabenc.verify(code, "CX 0 1 0 2")
        >>> verdict.ok, verdict.repair, verdict.repair_at
        (False, stim.PauliString("+__X"), 'end')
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
    set_aside: list[str] = field(default_factory=list)
    frame: stim.Circuit | None = None
    allowances: list[str] = field(default_factory=list)
    _letters: str = field(default="", repr=False)  # Which logical operators an encoder was held to.
    _has_gauge: bool = field(default=False, repr=False)
    _source: SourceNames = field(default=SourceNames(), repr=False, compare=False)
    _site: RepairSite = field(default=RepairSite(), repr=False, compare=False)

    @property
    def repair_at(self) -> str | None:
        """Where `repair` goes: at the "end", just before the closing "read_out", or just before a "moved_read_out",
        which is one that has first been moved to the end."""
        return None if uncopied(self, "repair") is None else self._site.at

    @property
    def layout(self) -> list[int] | list[str]:
        """The circuit's qubit for each of the code's, as `qubits` takes them: by name if Cirq gives them no number."""
        names, layout = self._source.names, self._source.layout
        return (
            list(layout) if names.are_numbers_own or names.qubits is None else [names.qubits[each] for each in layout]
        )

    def _claim(self) -> str:
        if uncopied(self, "inputs"):
            basis = {"": "in some logical basis", "Z": "with the logical Zs given"}.get(self._letters)
            what = f"an encoder on {agreeing(len(self.inputs), 'input')} {shorten(self._input_names(), _MOST_LETTERS)}"
            return f"{what}, for every input state, {basis or 'with the logical operators given'}"
        if not self.fixed_by:
            return "the one state of a code with k = 0"
        operators = shorten(" ".join(map(str, self.fixed_by)), _MOST_LETTERS)
        return f"the {self._state_name} state, fixed by the generators and {operators}"

    @property
    def _state_name(self) -> str:
        return "logical" if self.state == "logical" else f"logical {shorten(self.state, _MOST_LETTERS)}"

    def _findings(self) -> list[str]:
        lines = list(map(str, self.failures))
        if self.ok:
            lines.append(f"proved: {self.proved}")
            lines += self._check_lines("keep a run where its outcomes have", _MOST_CHECKS_SHOWN)
        repair = self.repair
        if isinstance(repair, stim.Circuit):
            lines += self._feedback_repair_lines(repair)
        elif repair is not None:
            lines.append(self._layer_line(repair))
        lines += [f"allowed: {what}" for what in self.allowances]
        frame = self.frame
        if frame is not None:
            counting = (
                ", with rec counted back from the circuit's end" if self._source.names.measurements is None else ""
            )
            lines.append(f"frame: apply these Paulis to the state or track them in software{counting}")
            lines += self._in_own_words(frame, self._source.frame_reads)
        lines += self._set_aside_lines()
        if self.rounding:
            lines.append(
                f"angles were rounded to Clifford ones by {self.rounding:.1e} rad in all, "
                f"with a tolerance of {ANGLE_TOLERANCE:g} rad for each"
            )
        return lines

    def _before_read_out(self, action: str) -> str:
        site, steps = self._site, []
        if site.is_looped:
            steps.append("write out the loop that holds the read-out")
        if site.at == "read_out":
            steps.append(f"{action} just before the closing read-out, which starts with {site.first_read_out}")
        else:
            steps.append("move the closing read-out to the end")
            if self._source.names.measurements is None:
                steps.append("renumber any rec targets and noted checks so that they read the same outcomes as now")
            steps.append(f"{action} just before the read-out")
        return "; ".join(steps)

    def _layer_line(self, layer: stim.PauliString) -> str:
        names, before = self._source.names, self.repair_before
        action = f"apply {names.pauli(layer)}"
        line = f"{action} after the circuit" if self._site.at == "end" else self._before_read_out(action)
        if before is not None:
            line += f", or {names.pauli(before)} before its first gate"
            if self._source.has_resets:
                line += ", after any resets that come first"
        return f"repair: {line}"

    def _feedback_repair_lines(self, feedback: stim.Circuit) -> list[str]:
        head = "append this feedback" if self._site.at == "end" else self._before_read_out("put this feedback")
        return [f"repair: {head}", *self._in_own_words(feedback, self._site.measurements)]

    def _in_own_words(self, feedback: stim.Circuit, measurements: Sequence[int]) -> list[str]:
        names = self._source.names
        if names.measurements is None:
            return [f"  {instruction}" for instruction in feedback]
        terms = feedback_terms(feedback, measurements)
        lines = [self._feedback_line(outcome, [factor]) for outcome, factor in terms]
        lost = names.lost.intersection(outcome for outcome, _ in terms)
        if lost:
            outcomes = listed(list(map(names.measurement, sorted(lost))))
            lines.append(f"  first give {outcomes} a bit or key of its own, which nothing else changes")
        return lines

    def _input_names(self) -> str:
        qubits = self._source.input_qubits
        return self._source.names.qubit_list(self.inputs if qubits is None else qubits)

    def _subject(self) -> str:
        inputs = self.inputs
        if not inputs:
            return f"no inputs, {self._state_name} state" if self.state else "no inputs"
        remarks = []
        if has_guessed_inputs(self):
            remarks.append(f"a guess; state them with {option('inputs')}")
        elif self.inputs_inferred:
            remarks.append("inferred")
            if inputs != sorted(inputs):
                remarks.append("the logical operators put them in this permuted order")
        names, positions = self._input_names(), " ".join(map(str, inputs))
        if names != positions:
            remarks.append(f"counted along the layout, that is {option('inputs', inputs)}")
        subject = f"{agreeing(len(inputs), 'input')} {names}"
        return f"{subject} ({'; '.join(remarks)})" if remarks else subject

    @property
    def _tolerance(self) -> float:
        return ANGLE_TOLERANCE if self.rounding else 0.0

    @property
    def _input_qubits(self) -> list[str]:
        return list(map(self._source.names.qubit, self._source.input_qubits or ()))

    def _json_attributes(self) -> list[str]:
        """Returns those of every verdict, and then the names that are more than numbers."""
        source = self._source
        is_named = {
            "_input_qubits": source.input_qubits is not None and self._input_names() != " ".join(map(str, self.inputs)),
            "qubit_names": source.names.qubits is not None,
            "measurement_names": bool(source.names.measurements),
        }
        return [*_JSON_ATTRIBUTES, *filter(is_named.get, is_named)]


def has_guessed_inputs(verdict: Verdict) -> bool:
    """Whether the inputs are a guess. Inferred ones are certain only if the circuit is right, or has a repair."""
    return bool(verdict.inputs) and verdict.inputs_inferred and not verdict.ok and verdict.repair is None
