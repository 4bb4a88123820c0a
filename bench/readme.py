"""The figures in the README's table, from the catalogue and Stim's generated circuits alone."""

import stabenc
from bench import records
from bench.common import Missing, heading, is_wanted, require, row
from bench.other_tools import by_mqt
from bench.peers import two_qubit_gates
from bench.rounds import stims_memory
from bench.shallow import least_error_state
from bench.speed import dense, ratio_to_floor

_MEMORY_DISTANCE = 15
_TIMED_QUBITS = 1000
_TIMED_RUNS = 5


def _encoder_gates():
    code = stabenc.named_code("bb:144")
    compared = f"{records.ENCODER_GATES['bb_144_12_12']} published"
    try:
        require("mqt.qecc")
        compared += f"; {two_qubit_gates(by_mqt(code))} from MQT QECC"
    except Missing as missing:
        compared += f"; {missing}"
    return stabenc.optimize(code).counts.two_qubit, compared


def _verifying_time():
    return ratio_to_floor(dense(_TIMED_QUBITS), "a `stim.Circuit`", _TIMED_RUNS), "1 for Stim alone"


def _state_gates():
    faults, record = records.STATE_GATES["golay_23_1_7"]
    return stabenc.prepare(stabenc.named_code("golay"), "zero", faults).counts.two_qubit, f"{record} published"


def _logical_error():
    p, theirs = records.STATE_ERROR["golay_23_1_7"]
    _, found, _ = least_error_state(stabenc.named_code("golay"), p)
    return f"{found.rate:.1e}", f"{theirs:.1e} for MQT QECC's"


def _fault_distance():
    memory = stims_memory(_MEMORY_DISTANCE)
    found = stabenc.fault_distance(memory)
    ours = f"{found.upper}, proved" if found.lower == found.upper else f"{found.lower} to {found.upper}"
    return ours, f"at most {len(memory.shortest_graphlike_error())}, by Stim's search"


def _device_gates():
    from bench.devices import cirq_route

    require("cirq_google")
    code = stabenc.named_code("surface:7")
    placed = stabenc.to_device(code, "willow_pink", objective="gates")
    return placed.counts.two_qubit, f"{cirq_route(stabenc.optimize(code), placed.device)} from Cirq's routing"


# Each gives our figure, and what it is compared with.
FIGURES = {
    "Two-qubit gates of an encoder, [[144,12,12]]": _encoder_gates,
    "Time to prove an encoder on 1,000 qubits": _verifying_time,
    "Two-qubit gates of a Golay state that tolerates three faults": _state_gates,
    "Logical error of a Golay state, at p = 0.005": _logical_error,
    f"Fault distance of Stim's distance-{_MEMORY_DISTANCE} surface-code memory": _fault_distance,
    "CZs of an encoder on Willow, distance-7 surface code": _device_gates,
}


def readme():
    """The README's figures. They need no reference data, and --only chooses among them by their words."""
    heading("", "stabenc", "Compared with")
    for label in filter(is_wanted, FIGURES):
        try:
            row(label, *FIGURES[label]())
        except Missing as missing:
            row(label, f"skipped: {missing}", None)
