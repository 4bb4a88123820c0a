"""DeviceEncoder: an encoder in a device's native gates, with where everything sits."""

import sys
from dataclasses import dataclass, field

import cirq
import stim

from stabenc.base.arguments import as_number
from stabenc.base.copies import hands_out_copies, uncopied
from stabenc.base.errors import StabencError
from stabenc.build.built import Built
from stabenc.build.notebook import circuit_view
from stabenc.circuits.basis import Basis
from stabenc.circuits.chunk import Chunk, Placement, encoding_blocks
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check, Frame, feedback_for
from stabenc.circuits.instructions import TICK, instructions_of
from stabenc.circuits.note_writing import frame_note
from stabenc.codes.code import StabilizerCode
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.native.expected_faults import ExpectedFaults
from stabenc.devices.native.noise import PostSelectedNoise, per_cz
from stabenc.devices.native.templates import native_template
from stabenc.devices.picture import layout_svg
from stabenc.experiments.error_estimate import ErrorEstimate
from stabenc.noise.applying import noisy_lines

SHARES = "{two_qubit:.0%} from two-qubit gates, {one_qubit:.0%} from one-qubit gates, {waiting:.0%} from waiting"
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
    _in_cz: stim.Circuit = field(default_factory=stim.Circuit, repr=False)
    _estimate: ErrorEstimate | None = field(default=None, repr=False)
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
        """The device's name, such as "willow_pink", or the name of a file of couplers."""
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
        return self._under_noise(scale)[0]

    def _under_noise(self, scale: float) -> tuple[stim.Circuit, float]:
        if self._chip.rates is None:
            raise StabencError(f"{self.device_name} has no error rates to simulate; give it a calibration")
        sites, rates = dict(enumerate(self._sites)), per_cz(self._chip.rates, native_template(self._chip).gates_per_cz)
        noise = PostSelectedNoise(rates, sites, self._chunk.inputs, scale, self.checks)
        lines = noisy_lines(noise.prepare(instructions_of(self._in_cz)), noise)
        undrawn = [line for line in lines if not line.startswith((TICK, "QUBIT_COORDS"))]
        noisy = stim.Circuit("\n".join([f"I {len(sites) - 1}", *undrawn]))
        return noisy + feedback_for(self._frame, len(self.ancillas)), noise.kept_factor

    def _repr_html_(self) -> str:
        rows = [("device", f"{self.device_name}, in {self.native_gate} gates")]
        if self.error_shares is not None:
            rows.append((error_label(self.faults), f"{self.estimated_error:.2%}: {SHARES.format(**self.error_shares)}"))
            rows.append(("error rates", str(self.calibration)))
        if self._frame:
            rows.append(("frame", frame_in_words(self._frame)))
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

    @property
    def _sites(self) -> list[cirq.Qid]:
        """The device's qubit for each of the code's numbers. Ancillas may share one."""
        return [*uncopied(self, "qubits"), *uncopied(self, "helpers"), *uncopied(self, "ancillas")]

    @property
    def _chunk(self) -> Chunk:
        sites, numbers = self._sites, self._chip.numbers()
        placement = Placement(
            native=uncopied(self, "circuit"),
            qubits=self.qubits,
            helpers=self.helpers,
            inputs=self.inputs,
            unscheduled=uncopied(self, "stim_circuit"),
            device_numbers=[numbers.get(site, -1) for site in sites],  # The verifier says what is wrong with a -1.
            prefers_device_numbers=self._chip.is_from_couplers,
            picture=self.layout_svg,
            under_noise=self._under_noise,
        )
        inputs = [sites.index(qubit) for qubit in placement.inputs if qubit in sites]
        blocks = encoding_blocks(self.code, inputs, Basis.of(self.logical_x, self.logical_z, self.code.n), self.state)
        return Chunk(self._in_cz, *blocks, tuple(self.checks), self._frame, self.faults, placement=placement)


def error_label(faults: int | None) -> str:
    """Returns what to call `estimated_error`. Checks catch most faults, so with them it is not the circuit's error."""
    return "estimated error" if faults is None else "chance of any fault"


def frame_in_words(frame: Frame) -> str:
    """Returns text such as "m0=Z3*Z4 m2=X0"."""
    return frame_note(frame, "m{}").partition(": ")[2]
