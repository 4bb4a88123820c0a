"""Fault-tolerant states within a depth, with the least error, and of large codes."""

import stabenc
from bench.codes import reference_codes
from bench.common import heading, row, timed
from bench.records import LARGE_STATE_GATES, STATE_ERROR, STATE_GATES, STATE_GATES_BY_DEPTH

_IDLE = 0.1
_RUNS = 2_000_000  # For each number of faults.
# The code, the faults and the effort.
_LARGE = [
    ("surface_81_1_9", 4, "quick"),
    ("bb_144_12_12", 2, "quick"),
    ("color_49_1_9", 4, "default"),
    ("surface_81_1_9", 4, "default"),
    ("color_71_1_11", 5, "quick"),
    ("residue_47_1_11", 5, "quick"),
    ("color_71_1_11", 5, "default"),
    ("residue_47_1_11", 5, "default"),
]


def _warm():
    stabenc.prepare(stabenc.named_code("steane"), effort="quick")


def front():
    """Two-qubit gates of logical zero within a depth, at default effort."""
    _warm()
    codes = reference_codes(STATE_GATES_BY_DEPTH)
    heading("code", "faults", "depth", "record", "gates", "seconds")
    for name, code in codes.items():
        faults, _ = STATE_GATES[name]
        for depth, record in STATE_GATES_BY_DEPTH[name].items():
            try:
                prepared, seconds = timed(stabenc.prepare, code, "zero", faults, max_depth=depth)
            except stabenc.StabencError as refusal:
                row(code.name, faults, depth, record, str(refusal).partition("; ")[2], None)
            else:
                row(code.name, faults, depth, record, prepared.counts.two_qubit, seconds)


def least_error_state(code, p):
    """The circuit, its error from fresh samples, and the seconds that the search took."""
    prepared, seconds = timed(stabenc.prepare, code, "zero", objective="error", idle=_IDLE)
    (found,) = stabenc.simulate(prepared, p, shots=_RUNS, seed=1, idle=_IDLE, by_faults=True)
    return prepared, found, seconds


def least_error():
    """Logical zero with the least error, sampled afresh under the noise of layers."""
    _warm()
    codes = reference_codes(STATE_ERROR)
    heading("code", "p", "gates", "depth", "kept", "logical error", "at most", "MQT, error", "seconds")
    for name, code in codes.items():
        p, theirs = STATE_ERROR[name]
        prepared, found, seconds = least_error_state(code, p)
        counts = prepared.counts
        row(code.name, p, counts.two_qubit, counts.depth, found.kept_share, found.rate, found.high, theirs, seconds)


def large():
    """Logical zero of large codes."""
    _warm()
    codes = reference_codes(name for name, _, _ in _LARGE)
    heading("code", "faults", "effort", "record", "gates", "depth", "seconds")
    for name, faults, effort in (each for each in _LARGE if each[0] in codes):
        prepared, seconds = timed(stabenc.prepare, codes[name], "zero", faults, effort)
        counts = prepared.counts
        row(codes[name].name, faults, effort, LARGE_STATE_GATES.get(name), counts.two_qubit, counts.depth, seconds)
