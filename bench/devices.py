"""Synthesis on Willow's couplers, against routing and compiling with Cirq."""

from statistics import geometric_mean

import cirq

import stabenc
from bench.codes import reference_codes
from bench.common import heading, require, row, timed
from stabenc.base.wording import counted

_RUNS = 1_000_000  # For each number of faults.
_ERROR_CODES = [
    "five_5_1_3",
    "steane_7_1_3",
    "gottesman_8_3_3",
    "noncss_15_3_5",
    "color_17_1_5",
    "golay_23_1_7",
    "surface_25_1_5",
    "color_37_1_7",
    "surface_49_1_7",
]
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


def routed():
    """CZs on willow_pink, beside RouteCQC + optimize_for_target_gateset on our own all-to-all encoder."""
    device, codes, ratios = _warm(), reference_codes(), []
    heading("code", "all-to-all", "routed by Cirq", "to_device", "ratio", "seconds")
    for code in codes.values():
        if code.n <= 100:
            encoder = stabenc.optimize(code)
            theirs = cirq_route(encoder, device)
            placed, seconds = timed(stabenc.to_device, code, "willow_pink", objective="gates")
            ratios.append(placed.counts.two_qubit / theirs)
            row(code.name, encoder.counts.two_qubit, theirs, placed.counts.two_qubit, ratios[-1], seconds)
    if ratios:
        print(f"\nGeometric mean of the ratios over {counted(len(ratios), 'code')}: {geometric_mean(ratios):.3f}")


def errors():
    """Expected faults on willow_pink, with the default objective."""
    _warm()
    codes = reference_codes(_ERROR_CODES)
    heading("code", "expected faults", "CZs", "one-qubit", "waiting", "seconds")
    for code in codes.values():
        placed, seconds = timed(stabenc.to_device, code, "willow_pink")
        gates, waiting = (placed.counts.two_qubit, placed.counts.one_qubit), placed.error_shares["waiting"]
        row(code.name, placed.expected_faults, *gates, f"{waiting:.0%}", seconds)


def placed_states():
    """Fault-tolerant logical zero on willow_pink, at default effort, each then sampled afresh."""
    _warm()
    stabenc.to_device(stabenc.named_code("steane"), "willow_pink", state="zero", faults=1, effort="quick")
    codes = reference_codes(name for name, _, _ in _PLACED_STATES)
    heading(
        "code", "faults", "asked", "CZs", "measurements", "kept", "logical error", "at most", "unprotected", "seconds"
    )
    for name, faults, asked in (each for each in _PLACED_STATES if each[0] in codes):
        options = {"objective": "gates" if asked == "gates" else "error", "frame": asked == "frame"}
        placed, seconds = timed(stabenc.to_device, codes[name], "willow_pink", state="zero", faults=faults, **options)
        (found,) = stabenc.simulate(placed, 1, shots=_RUNS, seed=1, by_faults=True)
        errors = found.kept_share, found.rate, found.high, placed._estimate.unprotected_error
        row(codes[name].name, faults, asked, placed.counts.two_qubit, len(placed.ancillas), *errors, seconds)
