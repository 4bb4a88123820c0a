"""Fault-tolerant states within a depth, with the least error, and of large codes."""

import stabenc
from bench.common import code_named, data_file, heading, is_wanted, met, named_codes, row, timed

_IDLE = 0.1
_RUNS = 2_000_000  # For each number of faults.
# The rate at which each is sampled, then the most error and the least share kept that are aimed for.
_ERROR_TARGETS = {"color_17_1_5": (0.003, 6.5e-6, 0.85), "golay_23_1_7": (0.005, 1e-6, 0.35)}
# The file, the faults, the effort, and the count to stay under: Forlivesi and Amaro's, where they list one.
_LARGE = [
    ("large/surface_81_1_9.txt", 4, "quick", 614),
    ("named/bb_144_12_12.txt", 2, "quick", 1000),
    ("large/color_49_1_9.txt", 4, "default", 408),
    ("large/surface_81_1_9.txt", 4, "default", 614),
    ("large/color_71_1_11.txt", 5, "quick", 829),
    ("large/residue_47_1_11.txt", 5, "quick", 1033),
    ("large/color_71_1_11.txt", 5, "default", 829),
    ("large/residue_47_1_11.txt", 5, "default", 1033),
]


def _warm():
    stabenc.prepare(stabenc.named_code("steane"), effort="quick")


def front():
    """Two-qubit gates of logical zero within a depth, at default effort."""
    _warm()
    heading("code", "faults", "depth", "record", "target", "gates", "seconds", "met")
    for code, listed in named_codes("front_targets.csv"):
        cells = code.name, listed["faults"], listed["depth"], listed["record"], listed["target"]
        try:
            prepared, seconds = timed(stabenc.prepare, code, "zero", listed["faults"], max_depth=listed["depth"])
        except stabenc.StabencError as refusal:
            row(*cells, str(refusal).partition("; ")[2], None, "NO")
        else:
            row(*cells, prepared.counts.two_qubit, seconds, met(prepared.counts.two_qubit, listed["target"]))


def least_error():
    """Logical zero with the least error, sampled afresh under the noise of layers."""
    _warm()
    heading("code", "p", "gates", "depth", "kept", "logical error", "at most", "seconds", "met")
    for name in filter(is_wanted, _ERROR_TARGETS):
        p, most_error, least_kept = _ERROR_TARGETS[name]
        prepared, seconds = timed(stabenc.prepare, code_named(name), "zero", objective="error", idle=_IDLE)
        (found,) = stabenc.simulate(prepared, p, shots=_RUNS, seed=1, idle=_IDLE, by_faults=True)
        is_met = "yes" if found.rate <= most_error and found.kept_share >= least_kept else "NO"
        counts = prepared.counts
        row(name, p, counts.two_qubit, counts.depth, found.kept_share, found.rate, found.high, seconds, is_met)


def large():
    """Logical zero of large codes."""
    _warm()
    heading("code", "faults", "effort", "to beat", "gates", "depth", "seconds", "met")
    for name, faults, effort, to_beat in (each for each in _LARGE if is_wanted(each[0])):
        code = stabenc.read_code(data_file(name))
        prepared, seconds = timed(stabenc.prepare, code, "zero", faults, effort)
        counts = prepared.counts
        row(
            code.name,
            faults,
            effort,
            to_beat,
            counts.two_qubit,
            counts.depth,
            seconds,
            met(counts.two_qubit, to_beat - 1),
        )
