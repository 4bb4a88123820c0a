"""The bases of the verdicts, with the one way in which they print, show in a notebook and give JSON."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple

import stim

from stabenc.base.copies import uncopied
from stabenc.base.views import lines, view
from stabenc.base.wording import listed
from stabenc.circuits.given import Check, check_text
from stabenc.circuits.names import Names
from stabenc.circuits.operations import operations_of
from stabenc.circuits.steps import steps_in

MOST_LETTERS_DRAWN = 2000  # Of the Stim text of a circuit that a notebook shows.


class SourceNames(NamedTuple):
    """The names and sizes that put a verdict in the words of its circuit's source."""

    names: Names = Names()
    width: int = 0
    measurements: int = 0
    input_qubits: Sequence[int] | None = None
    has_resets: bool = False
    layout: Sequence[int] = ()
    frame_reads: Sequence[int] = ()  # The measurements through which a frame's `rec` targets count back.


def as_json(value: Any) -> Any:
    """Returns an attribute of a result as the plain values that JSON can hold."""
    if isinstance(value, list):
        return value if value and isinstance(value[0], int) else list(map(as_json, value))  # Qubits can be many.
    if isinstance(value, Check):
        return {"measurements": list(value.measurements), "value": value.value}
    if isinstance(value, stim.Tableau):
        sides = {"X": value.x_output, "Z": value.z_output}
        return {letter: [str(image(qubit)) for qubit in range(len(value))] for letter, image in sides.items()}
    if is_dataclass(value):
        return {each.name: getattr(value, each.name) for each in fields(value) if not each.name.startswith("_")}
    return str(value) if isinstance(value, stim.PauliString | stim.Circuit) else value


class PrintedResult:
    """A result that prints as a title over indented lines, and shows the same in a notebook."""

    def _title(self) -> str:
        raise NotImplementedError

    def _details(self) -> list[str]:
        """Returns the lines under the title."""
        raise NotImplementedError

    def _notebook_lines(self) -> list[str]:
        return str(self).split("\n")

    def _notebook_picture(self) -> str | None:
        """Returns an SVG picture, if there is one that is small enough."""
        return None

    def __str__(self) -> str:
        return "\n  ".join([self._title(), *self._details()])

    def _repr_html_(self) -> str:
        title, *details = self._notebook_lines()
        rows = [("", lines([line.strip() for line in details])), ("warnings", lines(getattr(self, "warnings", ())))]
        return view(title, rows, self._notebook_picture(), ok=getattr(self, "ok", None))


class BaseVerdict(PrintedResult):
    """A result that is true or false, and may have a hint."""

    hint: str | None

    @property
    def ok(self) -> bool:
        """Whether all that was asked holds."""
        raise NotImplementedError

    def __bool__(self) -> bool:
        return self.ok

    def _findings(self) -> list[str]:
        """Returns the lines between the title and any hint."""
        raise NotImplementedError

    def _details(self) -> list[str]:
        return self._findings() + ([] if self.hint is None else [f"hint: {self.hint}"])

    def _json_attributes(self) -> list[str]:
        """Returns the attributes that `to_dict` gives after `ok`. A private one's key lacks the underscore."""
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """Gives the verdict as plain values.

        Returns:
            What `stabenc verify --json` prints. A `FaultVerdict` is there under "fault_tolerance".

        Examples:
            >>> import stabenc
            >>> code = stabenc.StabilizerCode(["ZZI", "IZZ"])
            >>> facts = stabenc.verify(code, "CX 0 1 0 2").to_dict()
            >>> facts["ok"], facts["inputs"], facts["failures"]
            (True, [0], [])
            >>> stabenc.verify_gate(stabenc.named_code("steane"), "H 0 1 2 3 4 5 6").to_dict()["logical"]
            {'X': ['+Z'], 'Z': ['+X']}
            >>> cat = stabenc.StabilizerCode(["XXXX", "ZZII", "IZZI", "IIZZ"])
            >>> stabenc.check_faults(cat, "H 0\\nCX 0 1 1 2 2 3", 1).to_dict()["faults"]
            [{'line': 2, 'gate': 'CX 1 2', 'pauli': 'X2'}]
        """
        return {name.removeprefix("_"): as_json(getattr(self, name)) for name in ["ok", *self._json_attributes()]}


class CircuitVerdict(BaseVerdict):
    """A verdict on what a circuit does without faults. A subclass has the fields `failures` and `frame` too."""

    checks: list[Check]
    set_aside: list[str]
    _has_gauge: bool
    _source: SourceNames
    _GAUGE_CLAIM = "the gauge qubits may end in any state"

    @property
    def ok(self) -> bool:
        """Whether there are no failures."""
        return not uncopied(self, "failures")

    @property
    def proved(self) -> str | None:
        """What was proved, in words, or None for a circuit that failed."""
        if not self.ok:
            return None
        claim = self._claim()
        if uncopied(self, "frame") is not None:
            claim += ", up to a Pauli frame that the outcomes give"
        return f"{claim}; {self._GAUGE_CLAIM}" if self._has_gauge else claim

    @property
    def qubit_names(self) -> list[str]:
        """What the circuit calls each qubit number that a repair, a fault or a witness uses."""
        return list(map(self._source.names.qubit, range(self._source.width)))

    @property
    def measurement_names(self) -> list[str]:
        """What the circuit calls each measurement that `checks` give by position."""
        return list(map(self._source.names.measurement, range(self._source.measurements)))

    def _subject(self) -> str:
        """Returns what the circuit was taken for."""
        raise NotImplementedError

    def _claim(self) -> str:
        """Returns what a right circuit does, frame and gauge qubits aside."""
        raise NotImplementedError

    def _title(self) -> str:
        return f"{'verified' if self.ok else 'FAILED'}: {self._subject()}"

    def _check_lines(self, opening: str, most: int) -> list[str]:
        checks = [check_text(check, self._source.names) for check in self.checks]
        return [f"{opening} {listed(checks, most)}"] if checks else []

    def _set_aside_lines(self) -> list[str]:
        return [f"set aside: {what}" for what in self.set_aside]

    def _feedback_line(self, outcome: int | None, factors: list[tuple[str, int]]) -> str:
        """Returns Paulis, and the outcome that they wait on, in the source's names."""
        names = self._source.names
        return f"  {names.product(factors)}{'' if outcome is None else f' if {names.measurement(outcome)} is 1'}"


def feedback_terms(feedback: stim.Circuit, measurements: Sequence[int]) -> list[tuple[int | None, tuple[str, int]]]:
    """Returns each Pauli's outcome, or None, with its letter and qubit. `rec` counts back through `measurements`."""
    operations = (each for step in steps_in(str(feedback)) for each in operations_of(step))
    return [
        (measurements[each.records[0]] if each.records else None, (each.name[-1], each.qubits[0]))
        for each in operations
    ]
