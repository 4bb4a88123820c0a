"""Synthesis on Willow's couplers, against routing and compiling with Cirq."""

from statistics import geometric_mean

import cirq

import stabenc
from bench.common import code_named, heading, is_wanted, named_codes, require, row, timed

_RUNS = 1_000_000  # For each number of faults.
# The code, the faults, and what is asked for: the fewest gates, the least error, or that with a frame.
_PLACED_STATES = [
    ("steane_7_1_3", 1, "gates"),
    ("steane_7_1_3", 1, "error"),
    ("surface_9_1_3", 1, "gates"),
    ("surface_9_1_3", 1, "error"),
    ("color_17_1_5", 2, "error"),
    ("surface_25_1_5", 1, "frame"),
    ("surface_25_1_5", 2, "error"),
    ("surface_25_1_5", 2, "frame"),
]


def _warm():
    require("cirq_google")
    return stabenc.to_device(stabenc.named_code("five"), "willow_pink").device


def cirq_route(encoder, device):
    routed = cirq.RouteCQC(device.metadata.nx_graph)(stabenc.to_cirq(encoder))
    compiled = cirq.optimize_for_target_gateset(routed, gateset=cirq.CZTargetGateset())
    return sum(len(operation.qubits) == 2 for operation in compiled.all_operations())


def targets():
    """CZs on willow_pink for the codes that have a target, and for the distance-9 surface code."""
    _warm()
    heading("code", "MQT + Cirq", "target", "CZs", "depth", "seconds")
    codes = [(code, figures) for code, figures in named_codes() if figures["willow_target"]]
    for code, figures in [*codes, (stabenc.named_code("surface:9"), {})]:
        placed, seconds = timed(stabenc.to_device, code, "willow_pink", objective="gates")
        row(
            code.name,
            figures.get("willow_peer"),
            figures.get("willow_target"),
            placed.counts.two_qubit,
            placed.counts.depth,
            seconds,
        )


def routed():
    """CZs on willow_pink, beside RouteCQC + optimize_for_target_gateset on our own all-to-all encoder."""
    device, ratios = _warm(), []
    heading("code", "all-to-all", "routed by Cirq", "to_device", "ratio", "seconds")
    for code, _ in named_codes():
        if code.n <= 100:
            encoder = stabenc.optimize(code)
            theirs = cirq_route(encoder, device)
            placed, seconds = timed(stabenc.to_device, code, "willow_pink", objective="gates")
            ratios.append(placed.counts.two_qubit / theirs)
            row(code.name, encoder.counts.two_qubit, theirs, placed.counts.two_qubit, ratios[-1], seconds)
    print(f"\nGeometric mean of the ratios over {len(ratios)} codes: {geometric_mean(ratios):.3f}")


def errors():
    """Expected faults on willow_pink, against the better of release 0.1's two objectives."""
    _warm()
    ratios = []
    heading("code", "release 0.1", "expected faults", "ratio", "CZs", "one-qubit", "waiting", "seconds")
    for code, figures in named_codes("error_targets.csv"):
        placed, seconds = timed(stabenc.to_device, code, "willow_pink")
        before = min(float(figures["gates_today"]), float(figures["depth_today"]))
        ratios.append(placed.expected_faults / before)
        gates, waiting = (placed.counts.two_qubit, placed.counts.one_qubit), placed.error_shares["waiting"]
        row(code.name, before, placed.expected_faults, ratios[-1], *gates, f"{waiting:.0%}", seconds)
    print(f"\nGeometric mean of the ratios over {len(ratios)} codes: {geometric_mean(ratios):.3f}")


def placed_states():
    """Fault-tolerant logical zero on willow_pink, at default effort, each then sampled afresh."""
    _warm()
    stabenc.to_device(stabenc.named_code("steane"), "willow_pink", state="zero", faults=1, effort="quick")
    heading(
        "code", "faults", "asked", "CZs", "measurements", "kept", "logical error", "at most", "unprotected", "seconds"
    )
    for name, faults, asked in (each for each in _PLACED_STATES if is_wanted(each[0])):
        options = {"objective": "gates" if asked == "gates" else "error", "frame": asked == "frame"}
        placed, seconds = timed(
            stabenc.to_device, code_named(name), "willow_pink", state="zero", faults=faults, **options
        )
        (found,) = stabenc.simulate(placed, 1, shots=_RUNS, seed=1, by_faults=True)
        errors = found.kept_share, found.rate, found.high, placed._outlook().unprotected_error
        row(name, faults, asked, placed.counts.two_qubit, len(placed.ancillas), *errors, seconds)
