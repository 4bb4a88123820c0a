"""A device as synthesis needs it: working qubits, working couplers, and their error rates where known."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import cirq
import networkx as nx

from stabenc.circuits.notes import qubit_word
from stabenc.devices.hardware.couplers import MOST_QUBITS, Couplers, as_couplers, heavy_hex
from stabenc.devices.hardware.rates import Rates, rates_for
from stabenc.errors import StabencError, import_extra, shorten

CALIBRATED = ("willow_pink", "weber", "rainbow")
_SIZE = "([1-9][0-9]{0,8})"
_NAMES = f"{', '.join(CALIBRATED)}, sycamore, grid:RxC, line:N and heavy-hex:D"


class GraphDevice(cirq.Device):
    """Qubits with CZ on given pairs, and PhasedXZ, measurement and reset anywhere."""

    def __init__(self, graph: nx.Graph) -> None:
        self._metadata = cirq.DeviceMetadata(graph.nodes, graph)

    @property
    def metadata(self) -> cirq.DeviceMetadata:
        return self._metadata

    def validate_operation(self, operation: cirq.Operation) -> None:
        if not self._metadata.qubit_set.issuperset(operation.qubits):
            raise ValueError(f"{operation} is on a qubit that the device lacks")
        is_coupled = operation.gate == cirq.CZ and self._metadata.nx_graph.has_edge(*operation.qubits)
        if not is_coupled and not isinstance(
            operation.gate, cirq.PhasedXZGate | cirq.MeasurementGate | cirq.ResetChannel
        ):
            raise ValueError(f"{operation} is not a native gate on the device's couplers")


@dataclass(frozen=True)
class Chip:
    name: str
    device: cirq.Device
    whole: nx.Graph
    working: nx.Graph
    rates: Rates | None
    is_from_couplers: bool

    def find(self, qubit: Any) -> cirq.Qid:
        return _find(self.whole, qubit, self.name)

    def numbers(self) -> dict[cirq.Qid, int]:
        """The device's own number for each qubit; where it has none, the qubit's place in Cirq's order."""
        if all(isinstance(qubit, cirq.LineQubit) and qubit.x >= 0 for qubit in self.whole):
            return {qubit: qubit.x for qubit in self.whole}
        return {qubit: number for number, qubit in enumerate(self.whole)}


def is_device_name(word: str) -> bool:
    """Whether the word is meant as a name, and not as a file. A name wins over a file of that name."""
    is_known = word.lower() in (*CALIBRATED, "sycamore") or re.match("(?i)(grid|line|heavy-hex):", word)
    return bool(is_known) or not (os.path.exists(word) or re.search(r"[./\\]", word))


def self_contained(device: Any) -> str | cirq.Device | Couplers:
    """A name or a cirq.Device as it is, and anything else as its couplers."""
    if isinstance(device, str) and is_device_name(device):
        return device
    return device if isinstance(device, cirq.Device) and device.metadata is not None else as_couplers(device)


def load_chip(device: Any, dead_qubits: Iterable[Any], dead_couplers: Iterable[Any], calibration: Any) -> Chip:
    device, own_calibration = self_contained(device), None
    name = device.lower() if isinstance(device, str) else type(device).__name__
    if isinstance(device, str):
        device, own_calibration = _named(name)
    is_from_couplers = isinstance(device, Couplers)
    if isinstance(device, Couplers):
        own_calibration = {(a, b): rate for a, b, rate in device.rates if rate is not None} or None
        name, device = device.name, GraphDevice(device.graph())
    whole = nx.Graph()  # Sorted, so that nothing depends on the order of a set.
    whole.add_nodes_from(sorted(device.metadata.qubit_set))
    whole.add_edges_from(
        sorted(tuple(sorted(edge[:2])) for edge in device.metadata.nx_graph.edges if edge[0] != edge[1])
    )
    working, find = whole.copy(), partial(_find, whole, name=name)
    working.remove_nodes_from(list(map(find, dead_qubits)))
    for coupler in dead_couplers:
        ends = list(map(find, coupler.split("-") if isinstance(coupler, str) else coupler))
        if len(ends) != 2 or not whole.has_edge(*ends):
            raise StabencError(f"{name} has no coupler {'-'.join(map(qubit_word, ends))}")
        working.remove_edges_from([ends])
    rates = rates_for(own_calibration if calibration is None else calibration, device, whole, find)
    return Chip(name, device, whole, working, rates, is_from_couplers)


@cache
def _named(name: str) -> tuple[cirq.Device | Couplers, Any]:
    """The device, and its noise properties if it has any."""
    if name == "sycamore":
        return import_extra("cirq_google", "google").Sycamore, None
    if name in CALIBRATED:
        engine = import_extra("cirq_google", "google").engine
        return engine.create_device_from_processor_id(name), engine.load_device_noise_properties(name)
    shape = re.fullmatch(f"grid:{_SIZE}x{_SIZE}|line:{_SIZE}|heavy-hex:{_SIZE}", name)
    if shape is None:
        raise StabencError(f"no device is named '{shorten(name)}'; there are {_NAMES}, or give a file of couplers")
    rows, columns, length, distance = (int(size or 0) for size in shape.groups())
    if rows * columns + length + (5 * distance**2 - 2 * distance) // 2 > MOST_QUBITS:
        raise StabencError(f"{name} has more than the {MOST_QUBITS:,} qubits that a device may have")
    if distance:
        if distance < 3 or distance % 2 == 0:
            raise StabencError(f"in heavy-hex:D, D is odd and at least 3, not {distance}")
        return as_couplers(heavy_hex(distance))._replace(name=name), None
    if length:
        return GraphDevice(nx.path_graph(cirq.LineQubit.range(length))), None
    return GraphDevice(nx.relabel_nodes(nx.grid_2d_graph(rows, columns), lambda at: cirq.GridQubit(*at))), None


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
