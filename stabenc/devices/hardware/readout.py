"""What a device lets a circuit do once it has measured a qubit."""

from enum import Enum, auto

import cirq

from stabenc.base.wording import counted
from stabenc.devices.hardware.chip import Chip


class Readout(Enum):
    """The most that a device allows after a measurement."""

    NONE = auto()  # It takes no measurements.
    FINAL = auto()  # Measurements come last.
    REPEATED = auto()  # A measured qubit may be used again, but there is no reset.
    RESET = auto()  # A measured qubit may be reset and used again.


def readout_of(chip: Chip, native: cirq.Gate) -> Readout:
    """Returns what the device allows after a measurement.

    It is asked with whole circuits, since a rule on the order of operations shows in no single one.
    """
    pair = next(iter(chip.working.edges), None)
    qubit = next(iter(pair or chip.working))
    first, last = (cirq.measure(qubit, key=key) for key in ("m0", "m1"))
    gates = [] if pair is None else [native.on(*pair)]
    trials = {
        Readout.RESET: [first, cirq.reset(qubit), *gates, last],
        Readout.REPEATED: [first, *gates, last],
        Readout.FINAL: [*gates, last],
    }
    for readout, operations in trials.items():
        try:
            chip.device.validate_circuit(cirq.Circuit.from_moments(*operations))
        except (ValueError, TypeError):
            continue
        return readout
    return Readout.NONE


def early_measurement_warning(chip: Chip, circuit: cirq.Circuit) -> str | None:
    """A warning if the device is Google's and the circuit measures before its last moment, which Cirq lets pass."""
    is_googles = any(kind.__module__.partition(".")[0] == "cirq_google" for kind in type(chip.device).__mro__)
    early = sum(map(cirq.is_measurement, circuit[:-1].all_operations()))
    if not is_googles or not early:
        return None
    return (
        f"the circuit has {counted(early, 'measurement')} before its last moment, and Google supports measurements "
        f"only in the last one unless more is arranged; ask Google before running it on {chip.name}"
    )
