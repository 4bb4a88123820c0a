"""DeviceEncoder: an encoder in a device's native gates, with where everything sits."""

import sys
from dataclasses import dataclass, field

import cirq
import stim

from stabenc.base.arguments import as_number
from stabenc.base.copies import hands_out_copies
from stabenc.base.errors import InputError, StabencError, shorten
from stabenc.base.wording import agreeing, counted
from stabenc.built.base import Annotated, Built
from stabenc.built.error_estimate import ErrorEstimate
from stabenc.built.notes import checks_note, frame_note
from stabenc.built.view import circuit_view
from stabenc.circuits.basis import Basis
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check, Claims, Frame, GivenCircuit, feedback_for
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.records import with_detectors
from stabenc.codes.code import StabilizerCode
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.native.noise import (
    ExpectedFaults,
    kept_factor,
    noisy_stim_lines,
    per_cz,
    readout_flips,
    stim_lines,
)
from stabenc.devices.picture import layout_svg
from stabenc.formats.circuits.cirq_circuits import read_along
from stabenc.formats.circuits.cirq_qubits import layout_word
from stabenc.formats.circuits.request import Request

_SHARES = "{two_qubit:.0%} from two-qubit gates, {one_qubit:.0%} from one-qubit gates, {waiting:.0%} from waiting"
_MUTABLE_FIELDS = (
    "circuit",
    "stim_circuit",
    "qubits",
    "inputs",
    "helpers",
    "logical_x",
    "logical_z",
    "ancillas",
    "checks",
)


@hands_out_copies(*_MUTABLE_FIELDS)
@dataclass(frozen=True, eq=False)
class DeviceEncoder(Built):
    """An encoder in a device's native gates, as `to_device` returns it. All qubits but the inputs start in |0>.

    Attributes:
        code: The code that it encodes.
        circuit: The native circuit, on the device's qubits.
        stim_circuit: The same circuit on the code's qubit numbers.
        qubits: `qubits[i]` holds code qubit i at the end.
        inputs: `inputs[i]` holds logical qubit i at the start.
        helpers: Qubits that bridge the gaps in a placement that was given, and end in |0>.
        logical_x: The logical X operators, on the code's qubit numbers.
        logical_z: The logical Z operators, likewise.
        state: The logical state that it prepares, or None for an encoder.
        native_gate: The name of the gate on two qubits.
        counts: The circuit's size, in native gates.
        estimated_error: 1 - exp(-`expected_faults`), by `calibration`. All three are None without one.
        faults: How many a fault-tolerant state tolerates, and otherwise None.
        ancillas: Such a state has outcome i on `ancillas[i]`.
        checks: The parities of those outcomes on which to keep a run. Unless `frame=True` was given, each outcome is
            one by itself, and must be 0.

    Examples:
        >>> import stabenc
        >>> couplers = [(0, 1, 0.01), (1, 2, 0.02), (2, 3, 0.2)]
        >>> placed = stabenc.to_device(stabenc.named_code("repetition:3"), couplers, effort="quick")
        >>> sorted(qubit.x for qubit in placed.qubits)
        [0, 1, 2]
        >>> round(placed.expected_faults, 6)
        0.03
        >>> placed.device.validate_circuit(placed.circuit)
    """

    code: StabilizerCode
    circuit: cirq.Circuit = field(repr=False)
    stim_circuit: stim.Circuit = field(repr=False)
    qubits: list[cirq.Qid]
    inputs: list[cirq.Qid]
    helpers: list[cirq.Qid]
    logical_x: list[stim.PauliString] = field(repr=False)
    logical_z: list[stim.PauliString] = field(repr=False)
    state: str | None
    native_gate: str
    counts: Counts
    estimated_error: float | None
    _chip: Chip = field(repr=False)
    faults: int | None = None
    ancillas: list[cirq.Qid] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list, repr=False)
    _causes: ExpectedFaults | None = field(default=None, repr=False)
    _in_cz: list[cirq.Moment] = field(default_factory=list, repr=False)
    _forecast: ErrorEstimate | None = field(default=None, repr=False)
    _frame: Frame = field(default=(), repr=False)

    @property
    def frame(self) -> stim.Circuit | None:
        """The feedback after `stim_circuit` that makes the state exact, or None if it is exact already."""
        return feedback_for(self._frame, len(self.ancillas)) if self._frame else None

    @property
    def device(self) -> cirq.Device:
        """The device as Cirq has it, which accepts the circuit."""
        return self._chip.device

    @property
    def device_name(self) -> str:
        """Such as "willow_pink", or the name of a file of couplers."""
        return self._chip.name

    @property
    def calibration(self) -> str | None:
        """Where the error rates came from, what was filled in and what is left out; or None without any."""
        return None if self._chip.rates is None else self._chip.rates.note

    @property
    def expected_faults(self) -> float | None:
        """The mean number of faults in a run, or None without error rates."""
        return None if self._causes is None else sum(self._causes)

    @property
    def error_shares(self) -> dict[str, float] | None:
        """The shares of the expected faults that are due to "two_qubit" gates, "one_qubit" gates and "waiting"."""
        if self._causes is None:
            return None
        total = sum(self._causes) or 1
        return {cause: part / total for cause, part in self._causes._asdict().items()}

    def noisy_stim_circuit(self, scale: float = 1) -> stim.Circuit:
        """The circuit in CZs on the code's qubit numbers, under the device's rates.

        Stim flips 0 and 1 alike, so an outcome that must be 0 is flipped about as often as a 1 is misread. The runs
        that are kept are then right, but their share is not the device's; `simulate` corrects it.

        Args:
            scale: What every rate is multiplied by.

        Returns:
            A circuit for Stim to sample, which ends with any frame. Without error rates, `StabencError` is raised.

        Examples:
            >>> import stabenc
            >>> placed = stabenc.to_device(stabenc.named_code("repetition:2"), [(0, 1, 0.01)], effort="quick")
            >>> [each.gate_args_copy() for each in placed.noisy_stim_circuit(2) if each.name == "DEPOLARIZE2"]
            [[0.02]]
        """
        scale = as_number("scale", scale, "a factor on the device's rates, from 0", 0, sys.float_info.max)
        if self._chip.rates is None:
            raise StabencError(f"{self.device_name} has no error rates to simulate; give it a calibration")
        numbers = {qubit: number for number, qubit in enumerate(self.qubits + self.helpers + self.ancillas)}
        rates = per_cz(self._chip.rates, 1 if self.native_gate in ("CZ", "CNOT") else 2)
        flips = readout_flips(self.ancillas, self.checks, rates, scale)
        noisy = with_detectors(noisy_stim_lines(self._in_cz, numbers, self.inputs, rates, scale, flips), self._parities)
        return noisy + feedback_for(self._frame, len(self.ancillas))

    def _repr_html_(self) -> str:
        rows = [("device", f"{self.device_name}, in {self.native_gate} gates")]
        if self.error_shares is not None:
            rows.append((self._error_label, f"{self.estimated_error:.2%}: {_SHARES.format(**self.error_shares)}"))
            rows.append(("error rates", str(self.calibration)))
        if self._frame:
            rows.append(("frame", self._frame_in_words))
        return circuit_view(self, self.inputs, self.layout_svg(), rows)

    def layout_svg(self) -> str:
        """A picture of the device, with the inputs marked and the couplers shaded by use.

        Returns:
            The text of an SVG file.

        Examples:
            >>> import stabenc
            >>> import pathlib
            >>> placed = stabenc.to_device(stabenc.named_code("repetition:3"), "grid:2x2", effort="quick")
            >>> _ = pathlib.Path("layout.svg").write_text(placed.layout_svg(), "utf-8")
            >>> placed.layout_svg().count("<circle")
            4
        """
        title = f"{self.code.name or 'code'} on {self.device_name}: {self.counts.two_qubit} {self.native_gate}"
        return layout_svg(self._chip, self.circuit, self.qubits, self.inputs, f"{title}, depth {self.counts.depth}")

    def _picture(self) -> str:
        return self.layout_svg()

    def _native_circuit(self) -> cirq.Circuit:
        return self.circuit

    def _under_device_noise(self, scale: float) -> stim.Circuit:
        return self.noisy_stim_circuit(scale)

    def _kept_factor(self, scale: float) -> float:
        rates = self._chip.rates
        return 1.0 if rates is None else kept_factor(self.ancillas, self.checks, rates, scale)

    def _input_positions(self) -> list[int]:
        return list(map((self.qubits + self.helpers).index, self.inputs))

    def _as_given(self, request: Request) -> GivenCircuit:
        """It is judged on its attributes as they are, whatever its circuit's tags say of its layout."""
        own = self.qubits if request.layout is None else request.layout
        if len(own) != request.n:
            raise InputError(
                f"the layout must name {counted(request.n, 'qubit', 'different qubits')}, one for each of the code's"
            )
        words = list(map(layout_word, [*own, *self.helpers]))
        given = read_along(self.circuit, words, request)
        for qubit in self.inputs:
            if qubit_word(qubit) not in words:
                raise InputError(f"the input {shorten(qubit)} is not one of the encoder's qubits")
        inputs = [words.index(qubit_word(qubit)) for qubit in self.inputs]
        claims = Claims(inputs, self.state, len(self.helpers), checks=given.claims.checks, frame=self._frame)
        given.claims = claims.with_basis(Basis.of(self.logical_x, self.logical_z, self.code.n))
        return given

    def _in_stim(self, numbering: str | None, record_name: str) -> Annotated:
        """On the "code" or "device" numbers. A device that was made from couplers has its own by default."""
        respelled = {
            "stabenc checks": checks_note(self.checks, record_name),
            "stabenc frame": frame_note(self._frame, record_name),
        }
        notes = [respelled.get(note.partition(":")[0], note) for note in map(str, self.circuit.tags)]
        if numbering == "code" or (numbering is None and not self._chip.is_from_couplers):
            return Annotated(self.stim_circuit, notes)
        numbers = self._chip.numbers()
        on_grid = sorted(qubit for qubit in self.circuit.all_qubits() if isinstance(qubit, cirq.GridQubit))
        places = stim.Circuit("".join(f"QUBIT_COORDS({each.row}, {each.col}) {numbers[each]}\n" for each in on_grid))
        notes.append("the inputs above count along this layout, which lists the code's qubits")
        notes.append(f"stabenc layout: {' '.join(str(numbers[qubit]) for qubit in self.qubits + self.helpers)}")
        if self.inputs:
            start = agreeing(len(self.inputs), "the input starts on qubit", "the inputs start on qubits")
            notes.append(f"{start} {' '.join(str(numbers[qubit]) for qubit in self.inputs)}")
        return Annotated(places + with_detectors(stim_lines(self._in_cz, numbers), self._parities), notes)

    @property
    def _parities(self) -> list[tuple[int, ...]]:
        return [check.measurements for check in self.checks]

    def _outlook(self) -> ErrorEstimate | None:
        return self._forecast

    def _frame_terms(self) -> Frame:
        return self._frame

    @property
    def _error_label(self) -> str:
        """Checks catch most faults, so for a fault-tolerant state the chance of one is not its error."""
        return "estimated error" if self.faults is None else "chance of any fault"

    @property
    def _frame_in_words(self) -> str:
        return frame_note(self._frame, "m{}").partition(": ")[2]

    def _device_facts(self) -> dict[str, object]:
        facts: dict[str, object] = {
            "device": self.device_name,
            "native_gate": self.native_gate,
            "qubits": _words(self.qubits),
            "input_qubits": _words(self.inputs),
            "helpers": _words(self.helpers),
            "estimated_error": self.estimated_error,
            "expected_faults": self.expected_faults,
            "error_shares": self.error_shares,
        }
        if self.calibration is not None:
            facts["calibration"] = self.calibration
        if self.ancillas:
            facts["ancillas"] = _words(self.ancillas)
        if self._frame:
            facts["frame"] = str(self.frame)
        return facts

    def _device_summary(self) -> list[str]:
        layout = " ".join(f"{index}={word}" for index, word in enumerate(_words(self.qubits)))
        lines = [f"on {self.device_name}: {layout}"]
        if self.helpers:
            lines.append(f"helpers, which end in |0>: {' '.join(_words(self.helpers))}")
        if len(self.checks) < len(self.ancillas):
            lines.append(f"ancillas, in the order of their outcomes: {' '.join(_words(self.ancillas))}")
        elif self.ancillas:
            lines.append(f"ancillas, which must all give 0: {' '.join(_words(self.ancillas))}")
        if self._frame:
            lines.append(f"frame, to apply or track where an outcome is 1: {self._frame_in_words}")
        if self.error_shares is not None:
            besides = " besides wrong read-outs" if self.ancillas else ""
            lines.append(f"{self._error_label} {self.estimated_error:.2%}{besides}, from {self.calibration}")
            lines.append(f"expected faults {self.expected_faults:.3g}: {_SHARES.format(**self.error_shares)}")
        return lines


def _words(qubits: list[cirq.Qid]) -> list[str]:
    return list(map(qubit_word, qubits))
