"""A device that is given by its couplers: a list, a networkx graph, a Qiskit CouplingMap, or a file."""

import json
import os
import re
import warnings
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any, NamedTuple

import cirq
import networkx as nx

from stabenc.devices.hardware.coupler_tables import FORM, read_table
from stabenc.errors import InputError, StabencError, StabencWarning, located, shorten
from stabenc.formats.source import PathLike, Source, display_name
from stabenc.limits import DEFAULT_LIMITS

MOST_QUBITS = 10_000
_MOST_LIKELY_RATE = 0.5

Rows = Iterable[tuple[int, Any]]


class Couplers(NamedTuple):
    """Plain values, so that a batch can send them to its workers and notice when they have changed."""

    name: str
    qubits: tuple[cirq.Qid, ...]
    rates: tuple[tuple[cirq.Qid, cirq.Qid, float | None], ...]

    def graph(self) -> nx.Graph:
        graph = nx.Graph([coupler[:2] for coupler in self.rates])
        graph.add_nodes_from(self.qubits)
        return graph


def as_couplers(device: Any) -> Couplers:
    if isinstance(device, Couplers):
        return device
    if isinstance(device, str | os.PathLike):
        return read_couplers(device)
    if isinstance(device, nx.Graph):
        edges = [(a, b) if rate is None else (a, b, rate) for a, b, rate in device.edges(data="error")]
        return _checked("graph", enumerate(edges, 1), device.nodes, "edge")
    if hasattr(device, "get_edges") and hasattr(device, "physical_qubits"):
        return _checked("coupling map", enumerate(device.get_edges(), 1), device.physical_qubits, "coupler")
    if isinstance(device, Iterable) and not isinstance(device, dict | bytes):
        listed = sorted(device, key=repr) if isinstance(device, set | frozenset) else device
        return _checked("couplers", enumerate(listed, 1), (), "coupler")
    raise StabencError(
        "device must be a device's name, a cirq.Device whose metadata has a qubit graph, a list of couplers, "
        f"a networkx graph, a Qiskit CouplingMap or a file, not a {type(device).__name__}"
    )


def read_couplers(path: PathLike) -> Couplers:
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


def _json_rows(text: str) -> list[Any]:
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


def _qubit(node: Any) -> cirq.Qid:
    if isinstance(node, cirq.Qid) and node.dimension == 2:
        return node
    if isinstance(node, Integral) and not isinstance(node, bool) and 0 <= int(node) < MOST_QUBITS:
        return cirq.LineQubit(int(node))
    if isinstance(node, tuple | list) and len(node) == 2 and all(isinstance(part, Integral) for part in node):
        return cirq.GridQubit(*map(int, node))
    if isinstance(node, str) and re.fullmatch(r"[\w.]{1,40}", node, re.ASCII):
        return _qubit(int(node)) if node.isdigit() else cirq.NamedQubit(node)
    raise InputError(f"{shorten(repr(node))} is no qubit: give a number below {MOST_QUBITS:,}, (row, column) or a name")


def _checked(name: str, rows: Rows, nodes: Iterable[Any], unit: str) -> Couplers:
    """A coupler that is listed in both directions keeps the larger rate."""
    rates: dict[tuple[cirq.Qid, ...], float | None] = {}
    for position, given in rows:
        try:
            row = list(given) if isinstance(given, Iterable) and not isinstance(given, str | dict) else []
            if len(row) not in (2, 3):
                raise InputError(f"{FORM}, not {shorten(given)}")
            ends, rate = tuple(sorted(map(_qubit, row[:2]))), row[2] if len(row) == 3 else None
            if ends[0] == ends[1]:
                raise InputError(f"the coupler joins qubit {shorten(row[0])} to itself")
            if rate is not None and not (isinstance(rate, Real) and not rate < 0 and rate < 1):
                raise InputError(
                    f"an error rate is from 0 to below 1, not {shorten(repr(rate) if isinstance(rate, str) else rate)}"
                )
        except InputError as error:
            raise error.at(position, unit) from None
        rates[ends] = max((float(each) for each in (rate, rates.get(ends)) if each is not None), default=None)
    qubits = sorted({*map(_qubit, nodes), *(qubit for ends in rates for qubit in ends)})
    if not 0 < len(qubits) <= MOST_QUBITS:
        raise InputError(f"a device has from 1 to {MOST_QUBITS:,} qubits, and this one has {len(qubits):,}")
    return Couplers(name, tuple(qubits), tuple((a, b, rates[a, b]) for a, b in sorted(rates)))


def heavy_hex(distance: int) -> list[tuple[int, int]]:
    """The heavy-hexagon lattice, numbered as Qiskit does: data, then syndrome, then flag qubits."""
    per_gap = (distance + 1) // 2
    first_flag = distance**2 + per_gap * (distance - 1)
    rows = [
        [
            row * distance + at // 2 if at % 2 == 0 else first_flag + row * (distance - 1) + at // 2
            for at in range(2 * distance - 1)
        ]
        for row in range(distance)
    ]
    couplers = [pair for row in rows for pair in zip(row, row[1:], strict=False)]
    for gap in range(distance - 1):
        length = 2 * distance - 1
        places = [0, *range(3, length, 4)] if gap % 2 == 0 else [*range(1, length - 1, 4), length - 1]
        for syndrome, at in enumerate(places, distance**2 + gap * per_gap):
            couplers += [(rows[gap][at], syndrome), (syndrome, rows[gap + 1][at])]
    return couplers
