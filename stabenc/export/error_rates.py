"""The plot of logical against physical error rate."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabenc.experiments.error_rates import ErrorRate
from stabenc.export.plots import image_bytes, plain_label

_RATES_INCHES, _KEPT_INCHES = 7, 4  # The widths of the two panels.
_WHERE = {
    "channel": "the channel\n(the encoder is not fault-tolerant)",
    "gates": "the channel and the encoder's gates\n(the encoder is not fault-tolerant)",
    "circuit": "every gate, reset and measurement",
    "device": "gates and waiting qubits, as calibrated",
}


def error_rate_plot(name: str, k: int, curves: dict[str, list[ErrorRate]], noise: str, image_format: str) -> bytes:
    """Returns the image of these curves, with a second panel for the share of runs kept where any are discarded.

    `noise` is "channel", "gates", "circuit" or "device".
    """
    has_checks = any(each.discarded for rates in curves.values() for each in rates)
    widths = [_RATES_INCHES, _KEPT_INCHES] if has_checks else [_RATES_INCHES]
    figure = Figure(figsize=(sum(widths), 5), layout="constrained")
    axes, *panels = figure.subplots(1, len(widths), squeeze=False, width_ratios=widths)[0]
    for index, (label, rates) in enumerate(curves.items()):
        rates = sorted(rates, key=lambda each: each.p)
        _draw_curve(axes, rates, label, f"C{index}")
        for panel in panels:
            panel.plot([each.p for each in rates], [each.kept_share for each in rates], "o-", color=f"C{index}")
    ps = sorted({each.p for rates in curves.values() for each in rates})
    if noise != "device":
        bare = f"{k} bare qubits" if k > 1 else f"{k} bare qubit"
        axes.plot(ps, [1 - (1 - p) ** k for p in ps], "x--", color="#777777", label=bare)
    if ps[0] > 0:
        axes.set(xscale="log", yscale="log")
    label = "factor on the device's rates" if noise == "device" else "depolarizing rate p"
    axes.set(xlabel=label, ylabel="logical error rate, with 95% interval")
    axes.set_title(f"{plain_label(name)}: noise on {_WHERE[noise]}")
    for panel in panels:
        panel.set(xlabel=label, ylabel="share of runs kept", xscale=axes.get_xscale(), ylim=(0, 1.02))
        panel.grid(alpha=0.25)
    axes.grid(alpha=0.25)
    axes.legend()
    return image_bytes(figure, image_format)


def _draw_curve(axes: Axes, rates: list[ErrorRate], label: str, colour: str) -> None:
    """Draws the rates with their intervals. A rate of 0 has no place on a log axis, so its upper limit is marked."""
    seen = [each for each in rates if each.failures]
    bars = [[each.rate - each.low for each in seen], [each.high - each.rate for each in seen]]
    points = [each.p for each in seen], [each.rate for each in seen]
    axes.errorbar(*points, bars, fmt="o-", capsize=3, color=colour, label=label)
    unseen = [each for each in rates if not each.failures]
    if unseen:
        points = [each.p for each in unseen], [each.high for each in unseen]
        axes.plot(*points, "v", color=colour, label=f"{label}: no failure seen, upper limit")
