"""A device that is given by its couplers: a list, a networkx graph, a Qiskit CouplingMap, or a file."""

import json
import os
import re
import warnings
from collections.abc import Iterable
from numbers import Integral, Real
from typing import NamedTuple, Protocol, runtime_checkable

import cirq
import networkx as nx
import numpy as np

from stabenc.base.errors import InputError, StabencError, StabencWarning, located, short_repr, shorten
from stabenc.base.limits import DEFAULT_LIMITS
from stabenc.devices.hardware.coupler_tables import FORM, read_table
from stabenc.formats.source import PathLike, Source, display_name

MOST_QUBITS = 10_000
_MOST_LIKELY_RATE = 0.5

Rows = Iterable[tuple[int, object]]  # Each with its position in the source.


@runtime_checkable
class CouplingMap(Protocol):
    """The interface of Qiskit's CouplingMap, by which one is known without importing Qiskit."""

    @property
    def physical_qubits(self) -> Iterable[object]: ...
    def get_edges(self) -> Iterable[object]: ...


class Couplers(NamedTuple):
    """A device's qubits and couplers as plain values, which a batch can send to its workers and compare."""

    name: str
    qubits: tuple[cirq.Qid, ...]
    rates: tuple[tuple[cirq.Qid, cirq.Qid, float | None], ...]

    def graph(self) -> nx.Graph:
        graph = nx.Graph([coupler[:2] for coupler in self.rates])
        graph.add_nodes_from(self.qubits)
        return graph


def as_couplers(device: object) -> Couplers:
    """Returns the couplers in a file, a networkx graph, a Qiskit CouplingMap, or rows of two qubits and any rate."""
    if isinstance(device, Couplers):
        return device
    if isinstance(device, str | os.PathLike):
        return read_couplers(device)
    if isinstance(device, nx.Graph):
        edges = [(a, b) if rate is None else (a, b, rate) for a, b, rate in device.edges(data="error")]
        return _checked("graph", enumerate(edges, 1), device.nodes, "edge")
    if isinstance(device, CouplingMap):
        return _checked("coupling map", enumerate(device.get_edges(), 1), device.physical_qubits, "coupler")
    if np.iterable(device) and not isinstance(device, dict | bytes):
        listed = sorted(device, key=repr) if isinstance(device, set | frozenset) else device
        return _checked("couplers", enumerate(listed, 1), (), "coupler")
    raise StabencError(
        "device must be a device's name, a cirq.Device whose metadata has a qubit graph, a list of couplers, "
        f"a networkx graph, a Qiskit CouplingMap or a file, not a {type(device).__name__}"
    )


def read_couplers(path: PathLike) -> Couplers:
    """Returns the couplers in a file of JSON or a table, and warns of what it guessed or passed over."""
    try:
        text = Source(path, DEFAULT_LIMITS).read_text()
        name = os.path.basename(display_name(path))
        if re.match(r"\s*(?:\{|\[\s*[\[(\]])", text):
            return _checked(name, enumerate(_json_rows(text), 1), (), "coupler")
        rows, notes = read_table(text)
        couplers = _checked(name, rows, (), "line")
    except StabencError as error:
        raise located(error, display_name(path)) from None
    if min((rate for _, _, rate in couplers.rates if rate is not None), default=0) > _MOST_LIKELY_RATE:
        notes.append(f"every error rate is above {_MOST_LIKELY_RATE}; if these are fidelities, subtract each from 1")
    for note in notes:
        warnings.warn(f"{display_name(path)}: {note}", StabencWarning, stacklevel=2)
    return couplers


def _json_rows(text: str) -> list[object]:
    try:
        rows = json.loads(text.translate({ord("("): "[", ord(")"): "]"}))  # A printed list of tuples is taken too.
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg}").at(error.lineno) from None
    except (ValueError, RecursionError):
        raise InputError("this JSON is nested too deeply, or has too long a number") from None
    rows = rows.get("coupling_map", rows.get("couplers")) if isinstance(rows, dict) else rows
    if not isinstance(rows, list):
        raise InputError("expected a list of couplers, alone or under the key 'couplers' or 'coupling_map'")
    return rows


def _qubit(node: object) -> cirq.Qid:
    if isinstance(node, cirq.Qid) and node.dimension == 2:
        return node
    if isinstance(node, Integral) and not isinstance(node, bool) and 0 <= int(node) < MOST_QUBITS:
        return cirq.LineQubit(int(node))
    if isinstance(node, tuple | list) and len(node) == 2 and all(isinstance(part, Integral) for part in node):
        return cirq.GridQubit(*map(int, node))
    if isinstance(node, str) and re.fullmatch(r"[\w.]{1,40}", node, re.ASCII):
        return _qubit(int(node)) if node.isdigit() else cirq.NamedQubit(node)
    raise InputError(f"{short_repr(node)} is no qubit: give a number below {MOST_QUBITS:,}, (row, column) or a name")


def _coupler(given: object) -> tuple[tuple[cirq.Qid, ...], float | None]:
    """Returns a row's qubits in order, and its error rate if it has one."""
    row = list(given) if np.iterable(given) and not isinstance(given, str | dict) else []
    if len(row) not in (2, 3):
        raise InputError(f"{FORM}, not {shorten(given)}")
    ends = tuple(sorted(map(_qubit, row[:2])))
    if ends[0] == ends[1]:
        raise InputError(f"the coupler joins qubit {shorten(row[0])} to itself")
    rate = row[2] if len(row) == 3 else None
    if rate is None or (isinstance(rate, Real) and rate != rate):  # NaN is a missing value.
        return ends, None
    if not isinstance(rate, Real) or rate < 0 or not rate < 1:
        shown = repr(rate) if isinstance(rate, str) else rate
        raise InputError(f"an error rate is from 0 to below 1, not {shorten(shown)}")
    return ends, float(rate)


def _checked(name: str, rows: Rows, nodes: Iterable[object], unit: str) -> Couplers:
    """Returns the couplers in these rows. One that is listed in both directions keeps the larger rate."""
    rates: dict[tuple[cirq.Qid, ...], float | None] = {}
    for position, given in rows:
        try:
            ends, rate = _coupler(given)
        except InputError as error:
            raise error.at(position, unit) from None
        rates[ends] = max((each for each in (rate, rates.get(ends)) if each is not None), default=None)
    qubits = sorted({*map(_qubit, nodes), *(qubit for ends in rates for qubit in ends)})
    if not 0 < len(qubits) <= MOST_QUBITS:
        raise InputError(f"a device has from 1 to {MOST_QUBITS:,} qubits, and this one has {len(qubits):,}")
    return Couplers(name, tuple(qubits), tuple((a, b, rates[a, b]) for a, b in sorted(rates)))
