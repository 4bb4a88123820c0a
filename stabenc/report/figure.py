"""The report's plot. It is a bitmap, so its size does not grow with the number of records."""

from collections import Counter, defaultdict
from collections.abc import Callable
from operator import itemgetter
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogFormatter

from stabenc.batch.records import Record
from stabenc.circuits.bounds import counting_bound
from stabenc.export.plots import image_bytes, plain_label
from stabenc.report.summary import gates, measured

_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c564b", "#7b3294"]
_OTHERS = "#aaaaaa"
_MARKERS = "o^sDv*PX"
_GREY = "#555555"
_LARGEST_LIMITED_N = 10**5  # The counting bound is not worked out for larger codes.
_MOST_LIMIT_MARKS = 500
_CROWDED_FROM = 1000  # So many points in a series are drawn smaller.
_OVERHANG = 1.3  # The factor by which the line of a bound passes the outermost points.

Series = dict[tuple[str, str], list[Record]]  # By colour and marker.


class _Panel(NamedTuple):
    """One plot of the figure: its title, and what its axes show."""

    title: str
    x_key: str
    x_label: str
    y_of: Callable[[Record], float]


_PANELS = [
    _Panel("All gates against n·d", "bound", "n·d (d counts generators)", gates),
    _Panel("Two-qubit gates against the tighter bound", "two_qubit_bound", "r·k + (n−1)·b", itemgetter("two_qubit")),
    _Panel("Two-qubit depth", "n", "qubits n", itemgetter("depth")),
    _Panel("Seconds to build and verify", "n", "qubits n", itemgetter("seconds")),
]


def report_png(records: list[Record]) -> bytes:
    """Four panels of the verified records, with a colour for each family and a marker for each method."""
    records = measured(records)
    families = [family for family, _ in Counter(each["family"] for each in records).most_common()]
    methods = [method for method, _ in Counter(each["method"] for each in records).most_common(len(_MARKERS))]
    colour_of = dict(zip(families, _COLOURS, strict=False))
    marker_of = dict(zip(methods, _MARKERS, strict=False))
    series: Series = defaultdict(list)
    for record in records:
        series[colour_of.get(record["family"], _OTHERS), marker_of.get(record["method"], ".")].append(record)

    figure = Figure(figsize=(10.5, 7.5), layout="constrained")
    for axes, panel in zip(figure.subplots(2, 2).flat, _PANELS, strict=True):
        _draw_panel(axes, panel, series, records)

    key = [(plain_label(family), colour, "o") for family, colour in colour_of.items()]
    if len(families) > len(_COLOURS):
        key.append(("other families", _OTHERS, "o"))
    if len(methods) > 1:
        key += [(plain_label(method), _GREY, marker) for method, marker in marker_of.items()]
    if key:
        handles = [Line2D([], [], color=colour, marker=marker, linestyle="") for _, colour, marker in key]
        figure.legend(handles, [f" {text}" for text, _, _ in key], loc="outside lower center", ncols=6, frameon=False)
    return image_bytes(figure)


def _draw_panel(axes: Axes, panel: _Panel, series: Series, records: list[Record]) -> None:
    reach = []
    for (colour, marker), members in sorted(series.items(), key=lambda item: -len(item[1])):
        points = {(each[panel.x_key], panel.y_of(each)) for each in members if each[panel.x_key] and panel.y_of(each)}
        if points:
            xs, ys = zip(*points, strict=True)
            axes.plot(xs, ys, marker, color=colour, markersize=4 if len(points) < _CROWDED_FROM else 2, alpha=0.75)
            reach += [min(xs), max(xs)]
    if reach:
        axes.set(xscale="log", yscale="log")
        axes.xaxis.set_minor_formatter(LogFormatter())  # Powers of ten collide on a short axis.
        if panel.x_key == "bound":
            _draw_limit(axes, records)
        if panel.x_key != "n":
            ends = [min(reach) / _OVERHANG, max(reach) * _OVERHANG]
            axes.plot(ends, ends, "--", color=_GREY, linewidth=1, label="the bound")
            axes.legend(loc="upper left", frameon=False)
    axes.set(title=panel.title, xlabel=panel.x_label)
    axes.grid(alpha=0.25)


def _draw_limit(axes: Axes, records: list[Record]) -> None:
    """The counting bound depends on n and d, and not only on their product, so each size gets a mark of its own.

    It does not hold for subsystem codes.
    """
    given = ((each["n"], each["d"] or 0) for each in records if not each["gauge_qubits"])
    sizes = sorted({(int(n), int(d)) for n, d in given if 0 < d <= n <= _LARGEST_LIMITED_N})
    step = 1 + len(sizes) // _MOST_LIMIT_MARKS
    points = [(n * d, least) for n, d in sizes[::step] if (least := counting_bound(n, d))]
    if points:
        axes.plot(*zip(*points, strict=True), "_", color=_GREY, label="the fewest for 99% of random codes")
