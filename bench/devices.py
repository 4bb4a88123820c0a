"""Synthesis on Willow's couplers, against routing and compiling with Cirq."""

from statistics import geometric_mean

import cirq

import stabenc
from bench.common import code_named, heading, is_wanted, named_codes, require, row, timed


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
    """Fault-tolerant logical zero on willow_pink, at default effort."""
    _warm()
    stabenc.prepare(stabenc.named_code("steane"), effort="quick")
    heading("code", "faults", "CZs", "measurements", "depth", "kept", "logical error", "unprotected", "seconds")
    faults_of = {"steane_7_1_3": 1, "surface_9_1_3": 1, "color_17_1_5": 2, "surface_25_1_5": 2}
    for name in filter(is_wanted, faults_of):
        placed, seconds = timed(
            stabenc.to_device, code_named(name), "willow_pink", state="zero", faults=faults_of[name]
        )
        counts, outlook = placed.counts, placed._outlook()
        errors = outlook.kept_share, outlook.logical_error, outlook.unprotected_error
        row(name, placed.faults, counts.two_qubit, len(placed.ancillas), counts.depth, *errors, seconds)
