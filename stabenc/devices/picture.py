"""The picture of a layout on its device, in SVG."""

import html
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from statistics import median

import cirq
import networkx as nx

from stabenc.base.errors import shorten
from stabenc.devices.hardware.chip import Chip

_PITCH, _RADIUS, _MARGIN, _TOP = 56, 15, 48, 100
_INPUT, _CODE, _HELPER, _UNUSED = "#b2182b", "#2166ac", "#e08214", "#dddddd"
_STEPS_SHOWN = 4  # Couplers shown around the code, on a device that is no grid or line.
_SURROUNDINGS = 14  # Rows and columns shown around the code, on a device too large to show whole.
_MOST_SPRUNG = 400  # Qubits. More are put on a circle, as a spring layout would be slow.
_LONGEST_TEXT, _LETTER_WIDTH = 120, 9
_LEAST_WIDTH = 600  # For the key.
_KEY = "red: input; blue: code qubit; orange: helper or ancilla; ×: dead; numbers on couplers: gates"

Places = dict[cirq.Qid, tuple[float, float]]


def _positions(graph: nx.Graph, used: Iterable[cirq.Qid]) -> Places:
    qubits = list(graph)
    if all(isinstance(qubit, cirq.GridQubit) for qubit in qubits):
        return {qubit: (qubit.col, qubit.row) for qubit in qubits}
    if all(isinstance(qubit, cirq.LineQubit) for qubit in qubits) and all(abs(a.x - b.x) == 1 for a, b in graph.edges):
        return {qubit: (qubit.x, 0) for qubit in qubits}
    near = graph.subgraph(nx.multi_source_dijkstra_path_length(graph, sorted(used), _STEPS_SHOWN))
    is_sprung = nx.is_connected(near) and len(near) <= _MOST_SPRUNG
    places = nx.kamada_kawai_layout(near) if is_sprung else nx.circular_layout(near)
    step = median([math.dist(places[a], places[b]) for a, b in near.edges] or [1])
    scale = max(1 / step, math.sqrt(len(near)) / 2)
    return {qubit: (round(scale * x, 2), round(scale * y, 2)) for qubit, (x, y) in places.items()}


def layout_svg(chip: Chip, circuit: cirq.Circuit, qubits: list[cirq.Qid], inputs: list[cirq.Qid], title: str) -> str:
    """Returns a picture of the chip around the circuit. `qubits` are the code's, and show their numbers."""
    used = circuit.all_qubits()
    places = _near(_positions(chip.whole, used), used)
    left, top = (min(values) for values in zip(*places.values(), strict=True))
    at = {qubit: (_MARGIN + _PITCH * (x - left), _TOP + _PITCH * (y - top)) for qubit, (x, y) in places.items()}
    shapes = [*_couplers(chip, circuit, at), *_qubits(chip, at, used, qubits, inputs)]
    if all(isinstance(qubit, cirq.GridQubit) for qubit in places):
        for column in sorted({x for x, _ in places.values()}):
            shapes.append(_text(_MARGIN + _PITCH * (column - left), _TOP - 30, str(column), 'fill="#888"'))
        for row in sorted({y for _, y in places.values()}):
            shapes.append(_text(14, _TOP + _PITCH * (row - top), str(row), 'fill="#888"'))
    return _page(shapes, at, title)


def _near(places: Places, used: Iterable[cirq.Qid]) -> Places:
    xs, ys = zip(*(places[qubit] for qubit in used), strict=True)
    return {
        qubit: (x, y)
        for qubit, (x, y) in places.items()
        if max(min(xs) - x, x - max(xs), min(ys) - y, y - max(ys)) <= _SURROUNDINGS
    }


def _couplers(chip: Chip, circuit: cirq.Circuit, at: Places) -> Iterator[str]:
    uses = Counter(frozenset(operation.qubits) for operation in circuit.all_operations() if len(operation.qubits) == 2)
    busiest = max(uses.values(), default=1)
    for a, b in chip.whole.subgraph(at).edges:
        (x1, y1), (x2, y2) = at[a], at[b]
        count = uses[frozenset((a, b))]
        if count:
            share = count / busiest
            style = f'stroke="#053061" stroke-width="{3 + 7 * share:.1f}" opacity="{0.25 + 0.75 * share:.2f}"'
        elif chip.working.has_edge(a, b):
            style = f'stroke="{_UNUSED}"'
        else:
            style = 'stroke="black" stroke-dasharray="2 4"'
        yield f'<line x1="{x1:g}" y1="{y1:g}" x2="{x2:g}" y2="{y2:g}" {style}/>'
        if count:
            right, up = (13, 0) if x1 == x2 else (0, 12)  # Beside an upright coupler, and above any other.
            yield _text((x1 + x2) / 2 + right, (y1 + y2) / 2 - up, str(count), 'font-size="10" fill="#555"')


def _qubits(
    chip: Chip, at: Places, used: frozenset[cirq.Qid], qubits: list[cirq.Qid], inputs: list[cirq.Qid]
) -> Iterator[str]:
    number = {qubit: index for index, qubit in enumerate(qubits)}
    colours = dict.fromkeys(used, _HELPER) | dict.fromkeys(qubits, _CODE) | dict.fromkeys(inputs, _INPUT)
    for qubit, (x, y) in at.items():
        colour = colours.get(qubit, _UNUSED)
        hover = f"{qubit}, input {inputs.index(qubit)}" if qubit in inputs else str(qubit)
        size = _RADIUS if qubit in used else _RADIUS / 2
        yield f'<circle cx="{x:g}" cy="{y:g}" r="{size:g}" fill="{colour}"><title>{_escape(hover)}</title></circle>'
        if qubit in number:
            yield _text(x, y, str(number[qubit]), 'fill="white"')
        elif qubit not in chip.working:
            yield _text(x, y, "×", 'font-size="24"')


def _page(shapes: list[str], at: Places, title: str) -> str:
    title_width = _LETTER_WIDTH * len(shorten(title, _LONGEST_TEXT))
    width = max(max(x for x, _ in at.values()) + _MARGIN, _LEAST_WIDTH, title_width)
    height = max(y for _, y in at.values()) + _MARGIN
    heading = _text(width / 2, 18, title, 'font-size="15" font-weight="bold"')
    key = _text(width / 2, 40, _KEY, 'fill="#555"')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" width="{width:g}" '
        f'font-family="sans-serif" font-size="12" text-anchor="middle">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{heading}{key}\n' + "\n".join(shapes) + "\n</svg>\n"
    )


def _escape(text: str) -> str:
    return html.escape(shorten(text, _LONGEST_TEXT))


def _text(x: float, y: float, text: str, style: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" dy="0.35em" {style}>{_escape(text)}</text>'
