"""DeviceEncoder: an encoder in a device's native gates, with where everything sits."""

from dataclasses import dataclass, field

import cirq
import stim

from stabenc.built.view import circuit_view
from stabenc.circuits.counts import Counts
from stabenc.circuits.given import Check
from stabenc.codes.code import StabilizerCode
from stabenc.copies import hands_out_copies
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.native.noise import Faults, as_noisy_stim, as_stim, per_cz
from stabenc.devices.picture import layout_svg
from stabenc.errors import StabencError

SHARES = "{two_qubit:.0%} from two-qubit gates, {one_qubit:.0%} from one-qubit gates, {waiting:.0%} from waiting"


@hands_out_copies(
    "circuit", "stim_circuit", "qubits", "inputs", "helpers", "logical_x", "logical_z", "ancillas", "checks"
)
@dataclass(frozen=True, eq=False)
class DeviceEncoder:
    """`qubits[i]` holds code qubit i at the end, and `inputs[i]` holds logical qubit i at the start.

    All other qubits start in |0>. `helpers` bridge the gaps in a placement that was given, and end in |0>.
    `counts` are of native gates, with `native_gate` on two qubits. `estimated_error` is 1 - exp(-`expected_faults`),
    by `calibration`; all are None without one. `stim_circuit` is the same circuit on the code's qubit numbers.
    A state that tolerates `faults` has outcome i on `ancillas[i]`, and a run is kept only if all are 0.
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
    _causes: Faults | None = field(default=None, repr=False)
    _in_cz: list[cirq.Moment] = field(default_factory=list, repr=False)

    @property
    def device(self) -> cirq.Device:
        return self._chip.device

    @property
    def device_name(self) -> str:
        return self._chip.name

    @property
    def calibration(self) -> str | None:
        return None if self._chip.rates is None else self._chip.rates.note

    @property
    def expected_faults(self) -> float | None:
        return None if self._causes is None else sum(self._causes)

    @property
    def error_shares(self) -> dict[str, float] | None:
        """The shares of the expected faults that are due to "two_qubit" gates, "one_qubit" gates and "waiting"."""
        causes = self._causes
        return None if causes is None else {key: part / (sum(causes) or 1) for key, part in causes._asdict().items()}

    def noisy_stim_circuit(self, scale: float = 1) -> stim.Circuit:
        """The circuit in CZs on the code's qubit numbers, under the device's rates times `scale`."""
        if self._chip.rates is None:
            raise StabencError(f"{self.device_name} has no error rates to simulate; give it a calibration")
        numbers = {qubit: number for number, qubit in enumerate(self.qubits + self.helpers + self.ancillas)}
        rates = per_cz(self._chip.rates, 1 if self.native_gate in ("CZ", "CNOT") else 2)
        return as_noisy_stim(self._in_cz, numbers, self.inputs, rates, scale)

    def _repr_html_(self) -> str:
        rows = [("device", f"{self.device_name}, in {self.native_gate} gates")]
        if self.error_shares is not None:
            rows.append(("estimated error", f"{self.estimated_error:.2%}: {SHARES.format(**self.error_shares)}"))
        return circuit_view(self, rows, self.layout_svg())

    def layout_svg(self) -> str:
        """A picture of the device, with the inputs marked and the couplers shaded by use."""
        title = f"{self.code.name or 'code'} on {self.device_name}: {self.counts.two_qubit} {self.native_gate}"
        return layout_svg(self._chip, self.circuit, self.qubits, self.inputs, f"{title}, depth {self.counts.depth}")

    def _numbered(self, numbering: str | None) -> tuple[stim.Circuit, list[str]]:
        """The circuit and its notes, on the "code" or "device" numbers. A device made from couplers has its own."""
        chip, notes = self._chip, list(map(str, self.circuit.tags))
        if numbering == "code" or (numbering is None and not chip.is_from_couplers):
            return self.stim_circuit, notes
        numbers = chip.numbers()
        on_grid = sorted(qubit for qubit in self.circuit.all_qubits() if isinstance(qubit, cirq.GridQubit))
        places = stim.Circuit("".join(f"QUBIT_COORDS({each.row}, {each.col}) {numbers[each]}\n" for each in on_grid))
        layout = " ".join(str(numbers[qubit]) for qubit in self.qubits + self.helpers)
        inputs = " ".join(str(numbers[qubit]) for qubit in self.inputs)
        notes += [
            "the inputs above count along this layout, which lists the code's qubits",
            f"stabenc layout: {layout}",
        ]
        return places + as_stim(self._in_cz, numbers), notes + [f"the inputs start on qubits {inputs}"] * bool(inputs)
