"""Synthesis on Willow's couplers, against routing and compiling with Cirq."""

from statistics import geometric_mean

import cirq

import stabenc
from bench.common import heading, named_codes, require, row, timed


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
        placed, seconds = timed(stabenc.to_device, code, "willow_pink")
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
            placed, seconds = timed(stabenc.to_device, code, "willow_pink")
            ratios.append(placed.counts.two_qubit / theirs)
            row(code.name, encoder.counts.two_qubit, theirs, placed.counts.two_qubit, ratios[-1], seconds)
    print(f"\nGeometric mean of the ratios over {len(ratios)} codes: {geometric_mean(ratios):.3f}")
