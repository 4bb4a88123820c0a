"""How long a device's operations take."""

from collections.abc import Mapping

import cirq

from stabenc.devices.hardware.filling import Filler
from stabenc.devices.hardware.rates import Times

# In the order of `Times`.
_GATES = (
    cirq.PhasedXZGate(x_exponent=0.5, z_exponent=0.25, axis_phase_exponent=0.125),
    cirq.CZ,
    cirq.MeasurementGate(1, key="m"),
    cirq.ResetChannel(),
)
_NAMES = ("PhasedXZGate", "CZPowGate", "MeasurementGate", "ResetChannel")
_SYCAMORE_TIMES = Times(25, 32, 4000, 250)  # Cirq falls back on these too.


def times_for(device: cirq.Device, given: Mapping[str, float] | None, filler: Filler) -> Times:
    """The durations that a calibration gives by the names of gates, or else the device's, or else Sycamore's."""
    own, times, borrowed, assumed = _own_durations(device), [], [], []
    for name, usual in zip(_NAMES, _SYCAMORE_TIMES, strict=True):
        if given is not None and name in given:
            times.append(given[name])
            continue
        times.append(own.get(name, usual))
        if name not in own:
            assumed.append(f"{name} ({usual:g} ns)")
        elif given is not None:
            borrowed.append(f"{name} ({own[name]:g} ns)")
    for gates, whose in ((borrowed, "the device's"), (assumed, "Sycamore's")):
        if gates:
            filler.remarks.append(f"no usable gate_times_ns for {', '.join(gates)}, so {whose} duration stands in")
    return Times(*times)


def _own_durations(device: cirq.Device) -> dict[str, float]:
    """Returns the durations in the device's metadata, or none if a CZ takes no time, as they are then placeholders."""
    if not isinstance(device.metadata, cirq.GridDeviceMetadata):
        return {}
    durations = {
        name: float(time.total_nanos())
        for family, time in (device.metadata.gate_durations or {}).items()
        for name, gate in zip(_NAMES, _GATES, strict=True)
        if gate in family and time.total_nanos() > 0
    }
    return durations if "CZPowGate" in durations else {}
