"""The report's plot. It is a bitmap, so its size does not grow with the number of records."""

from collections import Counter, defaultdict
from collections.abc import Callable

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
_PANELS: list[tuple[str, str, str, Callable[[Record], float]]] = [
    ("All gates against n·d", "bound", "n·d (d counts generators)", gates),
    ("Two-qubit gates against the tighter bound", "two_qubit_bound", "r·k + (n−1)·b", lambda each: each["two_qubit"]),
    ("Two-qubit depth", "n", "qubits n", lambda each: each["depth"]),
    ("Seconds to build and verify", "n", "qubits n", lambda each: each["seconds"]),
]


def _draw_limit(axes: Axes, records: list[Record]) -> None:
    """The counting bound depends on n and d, and not only on their product, so each size gets a mark of its own."""
    sizes = sorted(
        {(int(each["n"]), int(each["d"] or 0)) for each in records if 0 < (each["d"] or 0) <= each["n"] <= 10**5}
    )
    points = [(n * d, least) for n, d in sizes[:: 1 + len(sizes) // 500] if (least := counting_bound(n, d))]
    if points:
        axes.plot(*zip(*points, strict=True), "_", color="#555555", label="the fewest for 99% of random codes")


def report_png(records: list[Record]) -> bytes:
    records = measured(records)
    families = [family for family, _ in Counter(each["family"] for each in records).most_common()]
    methods = [method for method, _ in Counter(each["method"] for each in records).most_common(len(_MARKERS))]
    colour_of, marker_of = dict(zip(families, _COLOURS, strict=False)), dict(zip(methods, _MARKERS, strict=False))
    series: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for record in records:
        series[colour_of.get(record["family"], _OTHERS), marker_of.get(record["method"], ".")].append(record)

    figure = Figure(figsize=(10.5, 7.5), layout="constrained")
    for axes, (title, key, label, value) in zip(figure.subplots(2, 2).flat, _PANELS, strict=True):
        reach = []
        for (colour, marker), members in sorted(series.items(), key=lambda item: -len(item[1])):
            points = {(each[key], value(each)) for each in members if each[key] and value(each)}
            if points:
                xs, ys = zip(*points, strict=True)
                axes.plot(xs, ys, marker, color=colour, markersize=4 if len(points) < 1000 else 2, alpha=0.75)
                reach += [min(xs), max(xs)]
        if reach:
            axes.set(xscale="log", yscale="log")
            axes.xaxis.set_minor_formatter(LogFormatter())  # Powers of ten collide on a short axis.
        if reach and key == "bound":
            _draw_limit(axes, records)
        if reach and key != "n":
            ends = [min(reach) / 1.3, max(reach) * 1.3]
            axes.plot(ends, ends, "--", color="#555555", linewidth=1, label="the bound")
            axes.legend(loc="upper left", frameon=False)
        axes.set(title=title, xlabel=label)
        axes.grid(alpha=0.25)

    key_entries = [(plain_label(family), colour, "o") for family, colour in colour_of.items()]
    key_entries += [("other families", _OTHERS, "o")] * (len(families) > len(_COLOURS))
    key_entries += [
        (plain_label(method), "#555555", marker) for method, marker in marker_of.items() if len(methods) > 1
    ]
    handles = [Line2D([], [], color=colour, marker=marker, linestyle="") for _, colour, marker in key_entries]
    if handles:
        figure.legend(
            handles, [f" {text}" for text, _, _ in key_entries], loc="outside lower center", ncols=6, frameon=False
        )
    return image_bytes(figure)
