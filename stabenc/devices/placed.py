"""DeviceEncoder: an encoder in a device's native gates, with where everything sits."""

from dataclasses import dataclass, field

import cirq
import stim

from stabenc.circuits.counts import Counts
from stabenc.codes.code import StabilizerCode
from stabenc.copies import hands_out_copies
from stabenc.devices.chip import Chip
from stabenc.devices.picture import layout_svg


@hands_out_copies("circuit", "stim_circuit", "qubits", "inputs", "helpers", "logical_x", "logical_z")
@dataclass(frozen=True, eq=False)
class DeviceEncoder:
    """`qubits[i]` holds code qubit i at the end, and `inputs[i]` holds logical qubit i at the start.

    All other qubits start in |0>. `helpers` bridge the gaps in a placement that was given, and end in |0>.
    `counts` are of native gates, with `native_gate` on two qubits. `estimated_error` is the chance of any gate error,
    by `calibration`; both are None without one. `stim_circuit` is the same unitary on the code's qubit numbers.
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

    @property
    def device(self) -> cirq.Device:
        return self._chip.device

    @property
    def device_name(self) -> str:
        return self._chip.name

    @property
    def calibration(self) -> str | None:
        return self._chip.calibration_note

    def layout_svg(self) -> str:
        """A picture of the device, with the inputs marked and the couplers shaded by use."""
        title = f"{self.code.name or 'code'} on {self.device_name}: {self.counts.two_qubit} {self.native_gate}"
        return layout_svg(self._chip, self.circuit, self.qubits, self.inputs, f"{title}, depth {self.counts.depth}")
