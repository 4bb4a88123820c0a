"""The fault distance of a noisy Stim circuit, and of a verified circuit with every fault that it can have."""

import math
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import stim

from stabenc.base.copies import hands_out_copies
from stabenc.base.errors import InputError, StabencError, shorten
from stabenc.base.limits import Limits
from stabenc.base.options import option
from stabenc.base.wording import listed
from stabenc.circuits.diagram import timeline_svg
from stabenc.circuits.names import Names
from stabenc.circuits.operations import ADDED
from stabenc.circuits.steps import steps_in
from stabenc.faults.channels import with_lines_as_tags, with_only_sites_as_tags, with_sites_tagged
from stabenc.faults.error_model import Effect, effects_in, sites_in
from stabenc.faults.exclusive import fewest_compatible_faults, sites_for
from stabenc.faults.experiments import PERFECT, START, Experiment, with_every_fault
from stabenc.faults.fewest import fewest_faults
from stabenc.faults.located import Located, located, with_only
from stabenc.faults.verdict import BoundedDistance, Fault
from stabenc.faults.weighing import Progress
from stabenc.verifier.reporting import MOST_LETTERS_DRAWN, PrintedResult, as_json

_MOST_CAPTION_LINES = 14
_NOT_DRAWN = re.compile(rf"^(DETECTOR|OBSERVABLE_INCLUDE|\w+\[{PERFECT}\]).*\n?", re.MULTILINE)


@hands_out_copies("faults", "witness", "set_aside")
@dataclass(frozen=True)
class FaultDistance(BoundedDistance, PrintedResult):
    """The fewest faults that fire no detector and flip an observable, or proved bounds on that number.

    Attributes:
        lower: No smaller set does so. It is `math.inf` if no set does at all.
        upper: The size of `faults`, and infinite if no such set was found.
        faults: The smallest such set that was found, in the circuit's order.
        witness: A Stim circuit with just those faults, as noise that is certain. Sampling it shows what they do.
        set_aside: What was taken to have no faults, or to fire no detector.
        kind: What a circuit that came with a code was taken for: "round", "gate" or "state". Otherwise it is None.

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
    kind: str | None = field(default=None, kw_only=True)
    _taken_for: str = field(default="", repr=False, kw_only=True)  # The same in full.

    def _title(self) -> str:
        if self.lower == math.inf:
            return "no fault distance: every set of faults that flips an observable fires a detector"
        if self.upper == math.inf:
            cause = "each set that was found needs outcomes of one channel that exclude each other"
            return f"fault distance not settled: at least {self.lower}; {cause}"
        advice = "" if self.is_exact else f"; {option('max_work')} allows more work"
        return f"fault {self._bounds_text()}{advice}"

    def _details(self) -> list[str]:
        text = [f"the circuit was taken for {self._taken_for}"] if self._taken_for else []
        if self.faults:
            text += ["these faults fire no detector and flip an observable:", *(f"  {each}" for each in self.faults)]
        return text + [f"set aside: {what}" for what in self.set_aside]

    def _drawn(self) -> stim.Circuit:
        return stim.Circuit(_NOT_DRAWN.sub("", str(self.witness or ""))).without_tags()

    def _picture(self) -> str:
        drawn, caption = self._drawn(), str(self).splitlines()[:_MOST_CAPTION_LINES]
        gates = sum(len(step.text.split()) - 1 for step in steps_in(str(drawn))) // 2
        return timeline_svg(drawn, gates, caption, self._inputs, self._names)

    def _notebook_picture(self) -> str | None:
        is_small = self.witness is not None and len(str(self._drawn())) < MOST_LETTERS_DRAWN
        return self._picture() if is_small else None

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
        found = {"lower": lower, "upper": upper, "exact": self.is_exact, "faults": as_json(self.faults)}
        return found | {key: value for key, value in (("kind", self.kind), ("set_aside", self.set_aside)) if value}


class _SmallestSet(NamedTuple):
    """A lower bound, the places of the smallest set of faults that was found, and a circuit that has just those."""

    lower: int | float
    places: list[Located]
    witness: stim.Circuit | None = None


def _model_of(circuit: stim.Circuit) -> stim.DetectorErrorModel:
    try:
        return circuit.detector_error_model(approximate_disjoint_errors=True)
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim finds no error model: {shorten(' '.join(str(error).split()), 300)}") from None


def _replayed(
    flat: stim.Circuit, lower: float, effects: list[Effect], site_of: dict[Effect, str] | None
) -> _SmallestSet:
    places = located(flat, effects, site_of)
    witness = with_only(flat, places)
    fired, flipped = witness.compile_detector_sampler(seed=0).sample(1, separate_observables=True)
    if len(places) != len(effects) or fired.any() or not flipped.any():
        raise StabencError("a set of faults failed when it was replayed, and was withheld; this is a bug in stabenc")
    return _SmallestSet(int(lower), places, witness)


def _among_independent(tagged: stim.Circuit, max_work: float, progress: Progress | None) -> _SmallestSet:
    lower, effects = fewest_faults(effects_in(_model_of(tagged.without_tags())), max_work, progress)
    return _SmallestSet(math.inf, []) if effects is None else _replayed(tagged.flattened(), lower, effects, None)


def _among_exclusive(flat: stim.Circuit, max_work: float, progress: Progress | None) -> _SmallestSet:
    sites_of = sites_in(_model_of(with_only_sites_as_tags(flat)))
    lower, effects = fewest_compatible_faults(sites_of, max_work, progress)
    return _SmallestSet(lower, []) if effects is None else _replayed(flat, lower, effects, sites_for(effects, sites_of))


def distance_of_noisy(
    text: str, width: int, limits: Limits, max_work: float, progress: Progress | None
) -> FaultDistance:
    """Returns the distance of Stim text on so many qubits, which has been read once, under its own noise."""
    names, tagged = Names(), with_lines_as_tags(text, width, limits)

    def as_fault(place: Located) -> Fault:
        gate = "MPAD" if width in place.qubits else f"{place.name} {names.qubit_list(place.qubits)}"
        return Fault(int(place.tag), gate, names.product(place.factors) if place.factors else None)

    with_sites = with_sites_tagged(tagged)
    search = _among_independent if with_sites is None else _among_exclusive
    lower, places, witness = search(with_sites or tagged, max_work, progress)
    return FaultDistance(
        lower, len(places) or math.inf, list(map(as_fault, places)), witness and witness.without_tags()
    )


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

    lower, places, witness = _among_independent(with_every_fault(experiment, names), max_work, progress)
    faults, set_aside = list(map(as_fault, places)), []
    if unread := experiment.unread_outcomes():
        outcomes = listed(list(map(names.measurement, unread)))
        set_aside.append(f"each outcome that is overwritten or never stored, since no one can see it: {outcomes}")
    if experiment.faultless:
        unused = f"qubit {shorten(names.qubit_list(experiment.faultless))}, which no generator or gate has"
        set_aside.append(f"{unused}; one fault there would change a logical qubit that nothing protects")
    return FaultDistance(lower, len(faults) or math.inf, faults, witness, set_aside, names, experiment.inputs)
