"""A device as synthesis needs it: working qubits, working couplers, and their error rates where known."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import cirq
import networkx as nx
import numpy as np

from stabenc.base.errors import StabencError, short_repr, shorten
from stabenc.circuits.notes import qubit_word
from stabenc.devices.hardware.calibration import rates_for
from stabenc.devices.hardware.couplers import Couplers, as_couplers
from stabenc.devices.hardware.graph_device import GraphDevice
from stabenc.devices.hardware.named import is_listed, named_device
from stabenc.devices.hardware.rates import Rates


@dataclass(frozen=True)
class Chip:
    """A device, with the graph of all its qubits and couplers, `whole`, and of those that are not dead, `working`."""

    name: str
    device: cirq.Device
    whole: nx.Graph
    working: nx.Graph
    rates: Rates | None
    is_from_couplers: bool

    def find(self, qubit: object) -> cirq.Qid:
        """The device's qubit that a user means by this."""
        return _find(self.whole, qubit, self.name)

    def numbers(self) -> dict[cirq.Qid, int]:
        """The device's own number for each qubit; where it has none, the qubit's place in Cirq's order."""
        if all(isinstance(qubit, cirq.LineQubit) and qubit.x >= 0 for qubit in self.whole):
            return {qubit: qubit.x for qubit in self.whole}
        return {qubit: number for number, qubit in enumerate(self.whole)}


def is_device_name(word: str) -> bool:
    """Whether the word is meant as a name, and not as a file. A name wins over a file of that name."""
    return is_listed(word.lower()) or not (os.path.exists(word) or re.search(r"[./\\]", word))


def self_contained(device: object) -> str | cirq.Device | Couplers:
    """Returns a name or a cirq.Device as it is, and any other device as its couplers."""
    if isinstance(device, str) and is_device_name(device):
        return device
    return device if isinstance(device, cirq.Device) and device.metadata is not None else as_couplers(device)


def load_chip(
    device: object, dead_qubits: Iterable[object], dead_couplers: Iterable[object], calibration: object
) -> Chip:
    """Returns the chip that the arguments of `to_device` describe. A calibration replaces any rates of its own."""
    given, own_calibration = self_contained(device), None
    name = given.lower() if isinstance(given, str) else type(given).__name__
    if isinstance(given, str):
        given, own_calibration = named_device(name)
    is_from_couplers = isinstance(given, Couplers)
    if isinstance(given, Couplers):
        own_calibration = {(a, b): rate for a, b, rate in given.rates if rate is not None} or None
        name, given = given.name, GraphDevice(given.graph())
    whole = _sorted_graph(given)
    working = _without_dead(whole, dead_qubits, dead_couplers, name)
    find = partial(_find, whole, name=name)
    calibration = own_calibration if calibration is None else calibration
    rates = None if calibration is None else rates_for(calibration, given, working, find)
    return Chip(name, given, whole=whole, working=working, rates=rates, is_from_couplers=is_from_couplers)


def as_list(argument: str, given: object) -> list[object]:
    """The qubits or couplers in an argument. Text is split at its spaces, so that "12" is one qubit."""
    if isinstance(given, str):
        return list(given.split())
    if isinstance(given, bytes) or not np.iterable(given):
        raise StabencError(f"{argument} must be a list, not {short_repr(given)}")
    return list(given)


def _sorted_graph(device: cirq.Device) -> nx.Graph:
    """Returns the device's graph in sorted order, so that nothing depends on the order of a set."""
    assert device.metadata is not None
    graph = nx.Graph()
    graph.add_nodes_from(sorted(device.metadata.qubit_set))
    graph.add_edges_from(
        sorted(tuple(sorted(edge[:2])) for edge in device.metadata.nx_graph.edges if edge[0] != edge[1])
    )
    return graph


def _without_dead(whole: nx.Graph, qubits: Iterable[object], couplers: Iterable[object], name: str) -> nx.Graph:
    working, find = whole.copy(), partial(_find, whole, name=name)
    working.remove_nodes_from(list(map(find, as_list("dead_qubits", qubits))))
    for coupler in as_list("dead_couplers", couplers):
        listed = coupler.split("-") if isinstance(coupler, str) else coupler
        if not np.iterable(listed):
            raise StabencError(f"a dead coupler is a pair of qubits, not {shorten(coupler)}")
        ends = list(map(find, listed))
        if len(ends) != 2 or not whole.has_edge(*ends):
            raise StabencError(f"{name} has no coupler {'-'.join(map(qubit_word, ends))}")
        working.remove_edges_from([ends])
    return working


def _find(graph: nx.Graph, qubit: object, name: str) -> cirq.Qid:
    """A qubit given as itself, as (row, column), as a number on a line, or as text such as "4,5"."""
    if isinstance(qubit, cirq.Qid) and qubit in graph:
        return qubit
    word = qubit_word(qubit)
    bare = word.removeprefix("q").strip("()[]").replace("_", ",")
    for candidate in () if isinstance(qubit, cirq.Qid) else graph:
        if qubit_word(candidate) in (word, f"q({bare})"):
            return candidate
    raise StabencError(f"{name} has no qubit {shorten(qubit)}")
