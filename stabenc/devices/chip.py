"""A device as synthesis needs it: working qubits, working couplers, and their error rates where known."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import cirq
import networkx as nx

from stabenc.circuits.notes import qubit_word
from stabenc.errors import StabencError, import_extra, shorten

CALIBRATED = ("willow_pink", "weber", "rainbow")
_MOST_QUBITS = 10_000
_CZ_ERRORS = "two_qubit_parallel_cz_gate_xeb_pauli_error_per_cycle"
_SYC_ERRORS = "two_qubit_parallel_sycamore_gate_xeb_pauli_error_per_cycle"
_QUBIT_ERRORS = "single_qubit_rb_pauli_error_per_gate"

Errors = dict[frozenset[cirq.Qid], float]


class GraphDevice(cirq.Device):
    """Qubits with CZ on given pairs, and PhasedXZ and measurement anywhere."""

    def __init__(self, graph: nx.Graph) -> None:
        self._metadata = cirq.DeviceMetadata(graph.nodes, graph)

    @property
    def metadata(self) -> cirq.DeviceMetadata:
        return self._metadata

    def validate_operation(self, operation: cirq.Operation) -> None:
        if not self._metadata.qubit_set.issuperset(operation.qubits):
            raise ValueError(f"{operation} is on a qubit that the device lacks")
        is_coupled = operation.gate == cirq.CZ and self._metadata.nx_graph.has_edge(*operation.qubits)
        if not is_coupled and not isinstance(operation.gate, cirq.PhasedXZGate | cirq.MeasurementGate):
            raise ValueError(f"{operation} is not a native gate on the device's couplers")


@dataclass(frozen=True)
class Chip:
    name: str
    device: cirq.Device
    whole: nx.Graph
    working: nx.Graph
    errors: Errors  # Pauli error of one gate, by qubit and by pair. Empty where there is no calibration.
    calibration_note: str | None

    def find(self, qubit: Any) -> cirq.Qid:
        return _find(self.whole, qubit, self.name)

    def error_of(self, qubits: Iterable[cirq.Qid]) -> float:
        return self.errors.get(frozenset(qubits), 0.0)


def load_chip(
    device: str | cirq.Device, dead_qubits: Iterable[Any], dead_couplers: Iterable[Any], calibration: Any
) -> Chip:
    name = device.lower() if isinstance(device, str) else type(device).__name__
    if isinstance(device, str):
        device, own_calibration = _named(name)
        calibration = own_calibration if calibration is None else calibration
    if not isinstance(device, cirq.Device) or device.metadata is None:
        raise StabencError("device must be a device's name, or a cirq.Device whose metadata has a qubit graph")
    whole = nx.Graph()  # Sorted, so that nothing depends on the order of a set.
    whole.add_nodes_from(sorted(device.metadata.qubit_set))
    whole.add_edges_from(
        sorted(tuple(sorted(edge[:2])) for edge in device.metadata.nx_graph.edges if edge[0] != edge[1])
    )
    working = whole.copy()
    working.remove_nodes_from([_find(whole, qubit, name) for qubit in dead_qubits])
    for coupler in dead_couplers:
        ends = [_find(whole, end, name) for end in (coupler.split("-") if isinstance(coupler, str) else coupler)]
        if len(ends) != 2 or not whole.has_edge(*ends):
            raise StabencError(f"{name} has no coupler {'-'.join(map(qubit_word, ends))}")
        working.remove_edges_from([ends])
    return Chip(name, device, whole, working, *_errors(calibration, whole, name))


@cache
def _named(name: str) -> tuple[cirq.Device, Any]:
    if name == "sycamore":
        return import_extra("cirq_google", "google").Sycamore, None
    if name in CALIBRATED:
        engine = import_extra("cirq_google", "google").engine
        return engine.create_device_from_processor_id(name), engine.load_median_device_calibration(name)
    shape = re.fullmatch(r"grid:([1-9][0-9]{0,8})x([1-9][0-9]{0,8})|line:([1-9][0-9]{0,8})", name)
    if shape is None:
        known = ", ".join(CALIBRATED)
        raise StabencError(f"no device is named '{shorten(name)}'; there are {known}, sycamore, grid:RxC and line:N")
    if int(shape[3] or int(shape[1]) * int(shape[2])) > _MOST_QUBITS:
        raise StabencError(f"{name} has more than the {_MOST_QUBITS:,} qubits that a grid or line may have")
    if shape[3]:
        return GraphDevice(nx.path_graph(cirq.LineQubit.range(int(shape[3])))), None
    return GraphDevice(
        nx.relabel_nodes(nx.grid_2d_graph(int(shape[1]), int(shape[2])), lambda at: cirq.GridQubit(*at))
    ), None


def _find(graph: nx.Graph, qubit: Any, name: str) -> cirq.Qid:
    """A qubit given as itself, as (row, column), as a number on a line, or as text such as "4,5"."""
    if isinstance(qubit, cirq.Qid) and qubit in graph:
        return qubit
    word = qubit_word(qubit)
    bare = word.removeprefix("q").strip("()[]").replace("_", ",")
    for candidate in () if isinstance(qubit, cirq.Qid) else graph:
        if qubit_word(candidate) in (word, f"q({bare})"):
            return candidate
    raise StabencError(f"{name} has no qubit {shorten(qubit)}")


def _errors(calibration: Any, graph: nx.Graph, name: str) -> tuple[Errors, str | None]:
    if calibration is None:
        return {}, None
    if not isinstance(calibration, Mapping):
        raise StabencError("calibration must be a cirq_google.Calibration, or map pairs of qubits to error rates")
    note = "the calibration given"
    if any(isinstance(key, str) for key in calibration):
        metric = next((metric for metric in (_CZ_ERRORS, _SYC_ERRORS) if metric in list(calibration)), None)
        if metric is None:
            raise StabencError("the calibration has no errors for parallel CZ or SYC gates")
        note = "calibrated CZ errors" if metric == _CZ_ERRORS else "calibrated SYC errors, as no CZ errors are listed"
        used = [key for key in (metric, _QUBIT_ERRORS) if key in list(calibration)]
        calibration = {qubits: values[0] for key in used for qubits, values in calibration[key].items()}
    errors = {}
    for key, rate in calibration.items():
        if not isinstance(rate, int | float) or not 0 <= rate < 1:
            raise StabencError(f"the error rate of {shorten(key)} must be from 0 to below 1, not {shorten(rate)}")
        errors[
            frozenset(_find(graph, qubit, name) for qubit in (key if isinstance(key, tuple | frozenset) else [key]))
        ] = rate
    # A coupler that was left out of the calibration is taken to be as bad as the worst in it.
    worst = max((rate for qubits, rate in errors.items() if len(qubits) == 2), default=0.0)
    return {**dict.fromkeys(map(frozenset, graph.edges), worst), **errors}, note
