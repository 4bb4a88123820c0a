"""The fault distance of a noisy Stim circuit, and of a verified circuit with every fault that it can have."""

import math
import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import stim

from stabenc.circuits.diagram import timeline_svg
from stabenc.circuits.names import Names
from stabenc.circuits.operations import ADDED
from stabenc.circuits.steps import GATES, steps_in, without_comments
from stabenc.copies import hands_out_copies
from stabenc.errors import InputError, SynthesisError, shorten
from stabenc.faults.error_model import effects_in
from stabenc.faults.experiments import PERFECT, START, Experiment, with_every_fault
from stabenc.faults.fewest import fewest_faults
from stabenc.faults.located import Located, located, with_only
from stabenc.faults.verdict import Fault
from stabenc.faults.weighing import Progress
from stabenc.views import lines, view

_MOST_CAPTION_LINES = 14
_MOST_LETTERS_DRAWN = 2000
_NOT_DRAWN = re.compile(rf"^(DETECTOR|OBSERVABLE_INCLUDE|\w+\[{PERFECT}\]).*\n?", re.MULTILINE)


@hands_out_copies("faults", "witness", "set_aside")
@dataclass(frozen=True)
class FaultDistance:
    """The fewest faults that fire no detector and flip an observable, or proved bounds on that number.

    Attributes:
        lower: No smaller set does so. It is `math.inf` if no set does at all.
        upper: The size of `faults`, and likewise infinite if there is no such set.
        faults: The smallest such set that was found, in the circuit's order.
        witness: A Stim circuit with just those faults, as noise that is certain. Sampling it shows what they do.
        set_aside: What was taken to have no faults.

    Examples:
        >>> import stabenc
        >>> noisy = "X_ERROR(0.1) 0 1\\nM 0 1\\nDETECTOR rec[-1] rec[-2]\\nOBSERVABLE_INCLUDE(0) rec[-1]"
        >>> print(stabenc.fault_distance(noisy))
        fault distance 2
          these faults fire no detector and flip an observable:
            line 1: X0 after X_ERROR 0
            line 1: X1 after X_ERROR 1
    """

    lower: int | float
    upper: int | float
    faults: list[Fault] = field(default_factory=list)
    witness: stim.Circuit | None = field(default=None, repr=False)
    set_aside: list[str] = field(default_factory=list, repr=False)
    _names: Names = field(default=Names(), repr=False)
    _inputs: Sequence[int] = field(default=(), repr=False)

    @property
    def is_exact(self) -> bool:
        """Whether the bounds meet, so that both are the fault distance."""
        return self.lower == self.upper

    def _title(self) -> str:
        if self.lower == math.inf:
            return "no fault distance: every set of faults that flips an observable fires a detector"
        if self.is_exact:
            return f"fault distance {self.upper}"
        return f"fault distance not settled: at least {self.lower}, at most {self.upper}; --max-work allows more work"

    def __str__(self) -> str:
        text = [self._title()]
        if self.faults:
            text += ["these faults fire no detector and flip an observable:", *(f"  {each}" for each in self.faults)]
        return "\n  ".join(text + [f"set aside: {what}" for what in self.set_aside])

    def _drawn(self) -> stim.Circuit:
        return stim.Circuit(_NOT_DRAWN.sub("", str(self.witness or ""))).without_tags()

    def _picture(self) -> str:
        drawn, caption = self._drawn(), str(self).splitlines()[:_MOST_CAPTION_LINES]
        gates = sum(len(step.text.split()) - 1 for step in steps_in(str(drawn))) // 2
        return timeline_svg(drawn, gates, caption, self._inputs, self._names)

    def _repr_html_(self) -> str:
        title, *details = str(self).split("\n")
        is_small = self.witness is not None and len(str(self._drawn())) < _MOST_LETTERS_DRAWN
        return view(title, [("", lines([line.strip() for line in details]))], self._picture() if is_small else None)

    def to_dict(self) -> dict[str, Any]:
        """Gives the result as plain values.

        Returns:
            What `stabenc distance --json` prints. An infinite bound is None.

        Examples:
            >>> import stabenc
            >>> stabenc.fault_distance("M(0.1) 0\\nOBSERVABLE_INCLUDE(0) rec[-1]").to_dict()
            {'lower': 1, 'upper': 1, 'exact': True, 'faults': [{'line': 1, 'gate': 'M 0', 'pauli': None}]}
        """
        lower, upper = (None if each == math.inf else each for each in (self.lower, self.upper))
        faults = [{"line": each.line, "gate": each.gate, "pauli": each.pauli} for each in self.faults]
        found = {"lower": lower, "upper": upper, "exact": self.is_exact, "faults": faults}
        return found | {"set_aside": self.set_aside} if self.set_aside else found


def _distance(
    tagged: stim.Circuit, as_fault: Callable[[Located], Fault], max_work: float, progress: Progress | None
) -> tuple[int | float, list[Fault], stim.Circuit | None]:
    try:
        model = tagged.without_tags().detector_error_model(approximate_disjoint_errors=True)
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim finds no error model: {shorten(' '.join(str(error).split()), 300)}") from None
    lower, effects = fewest_faults(effects_in(model), max_work, progress)
    if effects is None:
        return math.inf, [], None
    flat = tagged.flattened()
    places = located(flat, effects)
    witness = with_only(flat, places)
    fired, flipped = witness.compile_detector_sampler(seed=0).sample(1, separate_observables=True)
    if len(places) != len(effects) or fired.any() or not flipped.any():
        raise SynthesisError("a set of faults failed when it was replayed, and was withheld; this is a bug in stabenc")
    return int(lower), list(map(as_fault, places)), witness


def _with_lines_as_tags(text: str, spare: int) -> stim.Circuit:
    """Stim cannot place the faults of padding, so that is measured from a spare qubit instead."""
    tagged = []
    for step in steps_in(without_comments(text)):
        name, _, arguments, targets = step.parts()
        if name == "MPAD" and arguments:
            name, targets = "M", "".join(f" {'!' if int(value) else ''}{spare}" for value in targets.split())
        is_noise = name != "}" and (GATES[name].is_noisy_gate or GATES[name].produces_measurements)
        tagged.append(f"{name}[{step.line}]{arguments}{targets}" if is_noise else step.text)
    return stim.Circuit("\n".join(tagged) + "\n")


def distance_of_noisy(text: str, width: int, max_work: float, progress: Progress | None) -> FaultDistance:
    """For Stim text on so many qubits, which has been read once. Its faults are those of its own noise."""
    names, tagged = Names(), _with_lines_as_tags(text, width)

    def as_fault(place: Located) -> Fault:
        gate = "MPAD" if width in place.qubits else f"{place.name} {names.qubit_list(place.qubits)}"
        return Fault(int(place.tag), gate, names.product(place.factors) if place.factors else None)

    lower, faults, witness = _distance(tagged, as_fault, max_work, progress)
    return FaultDistance(lower, len(faults) or math.inf, faults, witness and witness.without_tags())


def distance_of_experiment(
    experiment: Experiment, names: Names, max_work: float, progress: Progress | None
) -> FaultDistance:
    operations = experiment.operations

    def as_fault(place: Located) -> Fault:
        pauli = names.product(place.factors) if place.factors else None
        if place.tag == START:
            return Fault(None, None, pauli)
        operation = operations[int(place.tag)]
        gate = names.operation(operation)
        if experiment.round_starts:
            gate += f" in round {1 + bisect_right(experiment.round_starts, int(place.tag))}"
        line = None if operation.line == ADDED else operation.line
        return Fault(line, gate, pauli, names.line_word, operation.is_unsettled)

    lower, faults, witness = _distance(with_every_fault(experiment, names), as_fault, max_work, progress)
    set_aside = []
    if experiment.faultless:
        unused = f"qubit {shorten(names.qubit_list(experiment.faultless))}, which no generator or gate has"
        set_aside.append(f"{unused}; one fault there would change a logical qubit that nothing protects")
    return FaultDistance(lower, len(faults) or math.inf, faults, witness, set_aside, names, experiment.inputs)
