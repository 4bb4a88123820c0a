"""The plot of logical against physical error rate."""

from matplotlib.figure import Figure

from stabenc.export.plots import image_bytes, plain_label
from stabenc.recovery.simulation import ErrorRate


def error_rate_plot(name: str, k: int, curves: dict[str, list[ErrorRate]], noise: str, image_format: str) -> bytes:
    figure = Figure(figsize=(7, 5), layout="constrained")
    axes = figure.subplots()
    for index, (label, rates) in enumerate(curves.items()):
        rates = sorted(rates, key=lambda each: each.p)
        seen, unseen = [each for each in rates if each.failures], [each for each in rates if not each.failures]
        bars = [[each.rate - each.low for each in seen], [each.high - each.rate for each in seen]]
        points = [each.p for each in seen], [each.rate for each in seen]
        axes.errorbar(*points, bars, fmt="o-", capsize=3, color=f"C{index}", label=label)
        if unseen:
            points = [each.p for each in unseen], [each.high for each in unseen]
            axes.plot(*points, "v", color=f"C{index}", label=f"{label}: no failure seen, upper limit")
    ps = sorted({each.p for rates in curves.values() for each in rates})
    axes.plot(ps, [1 - (1 - p) ** k for p in ps], "x--", color="#777777", label=f"{k} bare qubit{'s' * (k > 1)}")
    if ps[0] > 0:
        axes.set(xscale="log", yscale="log")
    where = "the channel" if noise == "channel" else "the channel and the encoder's gates"
    axes.set(xlabel="depolarizing rate p", ylabel="logical error rate, with 95% interval")
    axes.set_title(f"{plain_label(name)}: noise on {where}\n(the encoder is not fault-tolerant)")
    axes.grid(alpha=0.25)
    axes.legend()
    return image_bytes(figure, image_format)
