"""The picture of a layout on its device, in SVG."""

import html
import math
from collections import Counter
from collections.abc import Iterable
from statistics import median

import cirq
import networkx as nx

from stabenc.devices.hardware.chip import Chip
from stabenc.errors import shorten

_PITCH, _RADIUS, _MARGIN, _TOP = 56, 15, 48, 100
_INPUT, _CODE, _HELPER, _UNUSED = "#b2182b", "#2166ac", "#e08214", "#dddddd"
_STEPS_SHOWN = 4  # Couplers shown around the code, on a device that is no grid or line.
_SURROUNDINGS = 14  # Rows and columns shown around the code, on a device too large to show whole.


def _positions(graph: nx.Graph, used: Iterable[cirq.Qid]) -> dict[cirq.Qid, tuple[float, float]]:
    qubits = list(graph)
    if all(isinstance(qubit, cirq.GridQubit) for qubit in qubits):
        return {qubit: (qubit.col, qubit.row) for qubit in qubits}
    if all(isinstance(qubit, cirq.LineQubit) for qubit in qubits) and all(abs(a.x - b.x) == 1 for a, b in graph.edges):
        return {qubit: (qubit.x, 0) for qubit in qubits}
    near = graph.subgraph(nx.multi_source_dijkstra_path_length(graph, sorted(used), _STEPS_SHOWN))
    places = nx.kamada_kawai_layout(near) if nx.is_connected(near) and len(near) <= 400 else nx.circular_layout(near)
    step = median([math.dist(places[a], places[b]) for a, b in near.edges] or [1])
    scale = max(1 / step, math.sqrt(len(near)) / 2)
    return {qubit: (round(scale * x, 2), round(scale * y, 2)) for qubit, (x, y) in places.items()}


def layout_svg(chip: Chip, circuit: cirq.Circuit, qubits: list[cirq.Qid], inputs: list[cirq.Qid], title: str) -> str:
    used = circuit.all_qubits()
    places = _positions(chip.whole, used)
    xs, ys = zip(*(places[qubit] for qubit in used), strict=True)
    places = {
        qubit: (x, y)
        for qubit, (x, y) in places.items()
        if max(min(xs) - x, x - max(xs), min(ys) - y, y - max(ys)) <= _SURROUNDINGS
    }
    left, top = (min(values) for values in zip(*places.values(), strict=True))
    at = {qubit: (_MARGIN + _PITCH * (x - left), _TOP + _PITCH * (y - top)) for qubit, (x, y) in places.items()}
    uses = Counter(frozenset(operation.qubits) for operation in circuit.all_operations() if len(operation.qubits) == 2)
    busiest = max(uses.values(), default=1)

    shapes = []
    for a, b in chip.whole.subgraph(at).edges:
        (x1, y1), (x2, y2), count = at[a], at[b], uses[frozenset((a, b))]
        share = count / busiest
        style = f'stroke="#053061" stroke-width="{3 + 7 * share:.1f}" opacity="{0.25 + 0.75 * share:.2f}"'
        if not count:
            style = f'stroke="{_UNUSED}"' if chip.working.has_edge(a, b) else 'stroke="black" stroke-dasharray="2 4"'
        shapes.append(f'<line x1="{x1:g}" y1="{y1:g}" x2="{x2:g}" y2="{y2:g}" {style}/>')
        if count:
            x, y = (x1 + x2) / 2 + 13 * (x1 == x2), (y1 + y2) / 2 - 12 * (x1 != x2)
            shapes.append(_text(x, y, str(count), 'font-size="10" fill="#555"'))
    number = {qubit: index for index, qubit in enumerate(qubits)}
    for qubit, (x, y) in at.items():
        colour = _INPUT if qubit in inputs else _CODE if qubit in number else _HELPER if qubit in used else _UNUSED
        hover = f"{qubit}, input {inputs.index(qubit)}" if qubit in inputs else str(qubit)
        size = _RADIUS if qubit in used else _RADIUS / 2
        shapes.append(
            f'<circle cx="{x:g}" cy="{y:g}" r="{size:g}" fill="{colour}"><title>{_escape(hover)}</title></circle>'
        )
        if qubit in number:
            shapes.append(_text(x, y, str(number[qubit]), 'fill="white"'))
        elif qubit not in chip.working:
            shapes.append(_text(x, y, "×", 'font-size="24"'))
    if all(isinstance(qubit, cirq.GridQubit) for qubit in places):
        for column in sorted({x for x, _ in places.values()}):
            shapes.append(_text(_MARGIN + _PITCH * (column - left), _TOP - 30, str(column), 'fill="#888"'))
        for row in sorted({y for _, y in places.values()}):
            shapes.append(_text(14, _TOP + _PITCH * (row - top), str(row), 'fill="#888"'))

    key = "red: input; blue: code qubit; orange: helper or ancilla; ×: dead; numbers on couplers: gates"
    width = max(max(x for x, _ in at.values()) + _MARGIN, 600, 9 * len(shorten(title, 120)))
    height = max(y for _, y in at.values()) + _MARGIN
    heading = _text(width / 2, 18, title, 'font-size="15" font-weight="bold"') + _text(
        width / 2, 40, key, 'fill="#555"'
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" width="{width:g}" '
        f'font-family="sans-serif" font-size="12" text-anchor="middle">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{heading}\n' + "\n".join(shapes) + "\n</svg>\n"
    )


def _escape(text: str) -> str:
    return html.escape(shorten(text, 120))


def _text(x: float, y: float, text: str, style: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" dy="0.35em" {style}>{_escape(text)}</text>'
