"""Checking faults, finding distances, and building fault-tolerant states."""

import math

import stim

import stabenc
from bench.codes import file_of, reference_codes
from bench.common import heading, is_wanted, python_with_peak_memory, require, row, say_instead, timed
from bench.other_tools import at_most, mqt_code
from bench.records import STATE_GATES


def _warm():
    return stabenc.prepare(stabenc.named_code("steane"), effort="quick")


def _cells(prepared):
    counts = prepared.counts
    return counts.two_qubit, counts.measurements, counts.qubits, counts.depth


def _against(effort):
    _warm()
    codes = reference_codes(STATE_GATES)
    heading("code", "faults", "record", "gates", "measurements", "qubits", "depth", "seconds")
    for name, code in codes.items():
        faults, record = STATE_GATES[name]
        prepared, seconds = timed(stabenc.prepare, code, "zero", faults, effort)
        row(code.name, faults, record, *_cells(prepared), seconds)


def states():
    """Fault-tolerant logical zero at default effort."""
    _against("default")


def best_states():
    """Fault-tolerant logical zero at max effort."""
    _against("max")


def unlisted():
    """Fault-tolerant logical zero at default effort, for codes with no published record."""
    _warm()
    faults_of = {"five_5_1_3": 1, "gottesman_8_3_3": 1, "tables_11_1_5": 2, "noncss_15_3_5": 2, "bb_72_12_6": 2}
    codes = reference_codes(faults_of)
    heading("code", "faults", "gates", "measurements", "qubits", "depth", "seconds")
    for name, code in codes.items():
        prepared, seconds = timed(stabenc.prepare, code, "zero", faults_of[name])
        row(code.name, faults_of[name], *_cells(prepared), seconds)


def _by_heuristic(code, distance):
    synthesis, theirs = require("mqt.qecc.circuit_synthesis"), mqt_code(code, distance)
    return synthesis.heuristic_verification_circuit(synthesis.heuristic_prep_circuit(theirs))


def heuristic():
    """MQT QECC's released heuristic, if it ends within a minute, beside quick effort. Both are on one core."""
    _warm()
    _by_heuristic(stabenc.named_code("steane"), 3)
    codes = reference_codes(STATE_GATES)
    heading("code", "MQT", "its order", "MQT, s", "quick", "quick, s")
    for name, code in codes.items():
        faults, _ = STATE_GATES[name]
        try:
            with at_most(60):
                circuit, seconds = timed(_by_heuristic, code, 2 * faults + 1)
            order = stabenc.check_faults(code, circuit, faults, state="zero").order
            theirs = circuit.num_nonlocal_gates(), order, seconds
        except TimeoutError:
            theirs = None, None, "over 60"
        prepared, seconds = timed(stabenc.prepare, code, "zero", faults, "quick", workers=1)
        row(code.name, *theirs, prepared.counts.two_qubit, seconds)


def slopes():
    """The power of p with which the logical error rate of kept runs falls, under circuit noise."""
    steane, eight, path = stabenc.named_code("steane"), stabenc.named_code("eight"), file_of("color_17_1_5")
    if path is None:
        say_instead("the catalogue's color:5 in place of color_17_1_5")
    color = stabenc.read_code(path) if path else stabenc.named_code("color:5")
    heading("code", "faults", "p", "kept", "logical rates", "slope")
    for code, faults, rates, shots in (
        (steane, 0, (1e-3, 2e-3), 10**6),
        (steane, 1, (1e-3, 2e-3), 10**7),
        (eight, 1, (1e-3, 2e-3), 10**7),
        (color, 2, (2e-3, 4e-3), 3 * 10**7),
    ):
        if not is_wanted(code.name):
            continue
        low, high = stabenc.simulate(stabenc.prepare(code, "zero", faults, "quick"), rates, shots=shots)
        pairs = (f"{getattr(low, key):.2g}, {getattr(high, key):.2g}" for key in ("p", "kept_share", "rate"))
        row(code.name, faults, *pairs, math.log2(high.rate / low.rate))


def repeatedly_checked(code, rounds):
    """Stim's circuit for logical zero, and then rounds of every Z stabilizer, which make its X part tolerant."""
    state = code.generators + stabenc.standard_form(code).logical_z
    lines = [str(stim.Tableau.from_stabilizers(state, allow_redundant=True).to_circuit())]
    for each in [each for each in state if not each.pauli_indices("XY")] * rounds:
        lines += [f"R {code.n}", *(f"CX {qubit} {code.n}" for qubit in each.pauli_indices()), f"M {code.n}"]
    return stim.Circuit("\n".join(lines))


_CHECK = """
import sys, stabenc
from bench.common import timed
from bench.peers import two_qubit_gates
from bench.tolerance import repeatedly_checked
for name, faults in (("steane", 3), (sys.argv[1], int(sys.argv[2]))):
    code = stabenc.named_code(name)
    circuit = repeatedly_checked(code, faults)
    found, seconds = timed(stabenc.check_faults, code, circuit, faults, state="zero", part="X")
print(two_qubit_gates(circuit), found.order, seconds)
"""


def checking():
    """`check_faults` on circuits that hold, so that every set of faults must be tried."""
    heading("code", "faults", "two-qubit gates", "tolerated", "seconds", "peak MB")
    for name, faults in (
        ("surface:9", 3),
        ("color:9", 3),
        ("bb:72", 3),
        ("golay", 4),
        ("surface:9", 4),
        ("surface:7", 4),
    ):
        (gates, order, seconds), peak, _ = python_with_peak_memory(_CHECK, name, faults)
        row(name, faults, gates, order, float(seconds), peak)


def distances():
    """`distance` on the named codes."""
    stabenc.distance(stabenc.named_code("surface:5"))
    codes = reference_codes()
    heading("code", "lower", "upper", "seconds")
    for code in codes.values():
        found, seconds = timed(stabenc.distance, code)
        row(code.name, found.lower, found.upper, seconds)
