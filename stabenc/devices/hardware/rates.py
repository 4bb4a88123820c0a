"""A device's error rates, from Cirq's noise properties, a calibration, or a plain mapping."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from typing import NamedTuple, Protocol, runtime_checkable

import cirq
import networkx as nx

from stabenc.errors import StabencError, import_extra, shorten
from stabenc.wording import counted

_CZ_ERRORS = "two_qubit_parallel_cz_gate_xeb_pauli_error_per_cycle"
_SYC_ERRORS = "two_qubit_parallel_sycamore_gate_xeb_pauli_error_per_cycle"
_QUBIT_ERRORS = "single_qubit_rb_pauli_error_per_gate"
_WAITING_METRICS = ("single_qubit_idle_t1_micros", "single_qubit_rb_incoherent_error_per_gate")
_CZ_NOTE, _SYC_NOTE = "calibrated CZ errors", "calibrated SYC errors, as no CZ errors are listed"

Metrics = Mapping[str, Mapping[frozenset[cirq.Qid], Sequence[float]]]  # By name, and by the qubits measured.


@runtime_checkable
class _NoiseProperties(Protocol):
    """What is read of Cirq's noise properties."""

    gate_pauli_errors: Mapping[cirq.OpIdentifier, float]
    gate_times_ns: Mapping[type, float]
    t1_ns: Mapping[cirq.Qid, float]
    tphi_ns: Mapping[cirq.Qid, float]
    readout_errors: Mapping[cirq.Qid, Sequence[float]]


@runtime_checkable
class _GoogleCalibration(Protocol):
    """A cirq_google.Calibration, told from a plain mapping without importing cirq_google."""

    timestamp: int


class Times(NamedTuple):
    """In nanoseconds."""

    one_qubit: float = 0
    two_qubit: float = 0
    measurement: float = 0
    reset: float = 0


class Rates(NamedTuple):
    """`note` tells the user where they came from."""

    note: str
    errors: dict[frozenset[cirq.Qid], float]  # The Pauli error of one gate, by qubit and by pair.
    decay: dict[cirq.Qid, tuple[float, float]] = {}  # 1/T1 and 1/Tphi, per nanosecond.
    readout: dict[cirq.Qid, float] = {}  # The mean of the two chances of a wrong outcome.
    times: Times = Times()

    def error_of(self, qubits: Iterable[cirq.Qid]) -> float:
        """Of a gate on these qubits; 0 if none is known."""
        return self.errors.get(frozenset(qubits), 0.0)

    def waiting(self, qubit: cirq.Qid) -> float:
        """Expected faults in each nanosecond."""
        return sum(self.decay.get(qubit, ())) / 2


def rates_for(
    calibration: object, device: cirq.Device, graph: nx.Graph, find: Callable[[object], cirq.Qid]
) -> Rates | None:
    """A coupler or qubit that is left out is taken to be as bad as the worst that is not."""
    if calibration is None:
        return None
    if isinstance(calibration, _NoiseProperties):
        rates = _from_properties(calibration)
    elif not isinstance(calibration, Mapping):
        raise StabencError(
            "calibration must be Cirq's noise properties or a cirq_google.Calibration, "
            "or map pairs of qubits to error rates"
        )
    elif any(isinstance(key, str) for key in calibration):
        rates = _from_metrics(calibration, device)
    else:
        rates = Rates("the calibration given", dict(calibration))
    errors: dict[frozenset[cirq.Qid], float] = {}
    for key, rate in rates.errors.items():
        if not isinstance(rate, Real) or not 0 <= rate < 1:
            raise StabencError(f"the error rate of {shorten(key)} must be from 0 to below 1, not {shorten(rate)}")
        errors[frozenset(map(find, key if isinstance(key, tuple | frozenset) else [key]))] = float(rate)
    worst = max((rate for qubits, rate in errors.items() if len(qubits) == 2), default=0.0)
    unlisted = dict.fromkeys(set(map(frozenset, graph.edges)) - set(errors), worst)
    note = rates.note
    if unlisted:
        note += f", with its worst rate on the {counted(len(unlisted), 'coupler')} that it leaves out"
    fastest = max(rates.decay.values(), key=sum, default=(0.0, 0.0))
    return rates._replace(note=note, errors=errors | unlisted, decay=dict.fromkeys(graph, fastest) | rates.decay)


def _from_properties(properties: _NoiseProperties) -> Rates:
    listed: dict[str, dict[frozenset[cirq.Qid], float]] = {}
    for operation, rate in properties.gate_pauli_errors.items():
        listed.setdefault(operation.gate_type.__name__, {})[frozenset(operation.qubits)] = rate
    pairs = listed.get("CZPowGate") or listed.get("SycamoreGate")
    if not pairs:
        raise StabencError("the calibration has no errors for parallel CZ or SYC gates")
    times = {gate.__name__: float(time) for gate, time in properties.gate_times_ns.items()}
    return Rates(
        note=_CZ_NOTE if "CZPowGate" in listed else _SYC_NOTE,
        errors=pairs | listed.get("PhasedXZGate", {}),
        decay={
            qubit: (1 / t1, 1 / properties.tphi_ns.get(qubit, float("inf"))) for qubit, t1 in properties.t1_ns.items()
        },
        readout={qubit: float(sum(chances)) / 2 for qubit, chances in properties.readout_errors.items()},
        times=Times(*(times.get(name, 0) for name in ("PhasedXZGate", "CZPowGate", "MeasurementGate", "ResetChannel"))),
    )


def _from_metrics(calibration: Metrics, device: cirq.Device) -> Rates:
    names = list(calibration)
    metric = next((metric for metric in (_CZ_ERRORS, _SYC_ERRORS) if metric in names), None)
    if metric is None:
        raise StabencError("the calibration has no errors for parallel CZ or SYC gates")
    used = [key for key in (metric, _QUBIT_ERRORS) if key in names]
    errors = {qubits: values[0] for key in used for qubits, values in calibration[key].items()}
    if isinstance(calibration, _GoogleCalibration) and all(name in names for name in _WAITING_METRICS):
        google = import_extra("cirq_google", "google")
        factory = google.engine.virtual_engine_factory
        times = factory.extract_gate_times_ns_from_device(device) if _has_durations(device) else "legacy"
        try:
            return _from_properties(google.noise_properties_from_calibration(calibration, gate_times_ns=times))
        except (KeyError, ValueError):  # Cirq wants every figure for every qubit.
            pass
    note = _CZ_NOTE if metric == _CZ_ERRORS else _SYC_NOTE
    return Rates(f"{note}, with no figures for waiting", errors)


def _has_durations(device: cirq.Device) -> bool:
    if not isinstance(device.metadata, cirq.GridDeviceMetadata):
        return False
    durations = device.metadata.gate_durations or {}
    return any(cirq.CZ in family and time.total_nanos() > 0 for family, time in durations.items())
