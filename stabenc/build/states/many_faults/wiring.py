"""A CSS network whose effects follow each change, in a time that depends on the change and not on the network.

There is a row for each qubit's start, then one for each qubit's end, and then a pair for each CX: its control and its
target. Any row but an end is also the *wire* that follows it. Wires do not know their qubit, so two can trade futures
in one step. An ancilla whose start leads straight to its end is idle. Changes are made to the `trial`, and are then
either kept or undone.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.states.goals import GateList
from stabenc.build.states.network import NONE, Goal
from stabenc.gf2.bits import Ints, Words, X, Z, seeded_bytes
from stabenc.kernels.jit import helper

# Columns. LETTER is as in `network`, and for an ancilla's end it is the letter measured. AFTER is the most gates
# on a path from the wire to an end. The effect of X or Z is in columns SIGNATURE + letter and RESIDUAL + letter.
NEXT, PREVIOUS, LETTER, AFTER = range(4)
SIGNATURE, RESIDUAL, COLUMNS = 3, 5, 8
QUBITS, TOUCHED, FREE_PORT, STEPS = range(4)  # A wiring's counters.

_MOST_RETIMED, _MOST_RETRACED = 1000, 300  # Past so many wires, a change is given up as too far-reaching.
_WIRE_BITS = 24


class Wiring(NamedTuple):
    """A CSS network as it is kept, and a trial copy with changes."""

    kept: Words
    trial: Words
    touched: Ints  # The rows in which the two may differ.
    is_touched: Ints
    queue: Ints
    counters: Ints


def as_wiring(gate_list: GateList, goal: Goal, most_gates: int) -> Wiring:
    """Returns the gate list as a wiring, whose effects `retrace_all` has yet to fill in."""
    n, qubits = goal.n, len(gate_list.starts)
    rows = np.zeros((2 * (qubits + most_gates), COLUMNS), np.int64)
    ends = rows[qubits : 2 * qubits]
    rows[:qubits, LETTER], ends[n:, LETTER] = gate_list.starts, gate_list.measured
    signatures = seeded_bytes("checks", 8 * qubits).view(np.int64)
    for letter in (X, Z):
        ends[:n, RESIDUAL + letter] = goal.residuals[:, letter]
        ends[n:, SIGNATURE + letter] = signatures[n:] * (ends[n:, LETTER] != letter)
    last = list(range(qubits))
    for position, (a, b, p, q) in enumerate(gate_list.moves.tolist()):
        for qubit, letter in ((a, p), (b, q)):
            port = 2 * (qubits + position) + (letter == X)
            rows[port, LETTER], rows[port, PREVIOUS], rows[last[qubit], NEXT] = letter, last[qubit], port
            last[qubit] = port
    rows[last, NEXT], ends[:, PREVIOUS] = np.arange(qubits, 2 * qubits), last
    touched, is_touched = np.zeros((2, len(rows)), np.int64)
    queue = np.zeros(2 * len(rows) + _MOST_RETIMED + 4, np.int64)
    return Wiring(rows, rows.copy(), touched, is_touched, queue, np.array([qubits, 0, 2 * qubits, 0]))


def gate_list_of(rows: Words, qubits: int, n: int) -> GateList:
    """Returns the gate list of rows that were kept. Idle ancillas are left out."""
    table, qubit_of = rows.tolist(), {}
    starts, measured = list[int](), list[int]()
    for end in range(qubits, 2 * qubits):
        wire = table[end][PREVIOUS]
        if end < qubits + n or wire >= qubits:
            while wire >= qubits:
                qubit_of[wire], wire = len(starts), table[wire][PREVIOUS]
            starts.append(table[wire][LETTER])
            measured.append(table[end][LETTER])
    controls = sorted(sorted(qubit_of)[::2], key=lambda port: -max(table[port][AFTER], table[port + 1][AFTER]))
    moves = np.array([(qubit_of[port], qubit_of[port + 1], Z, X) for port in controls], np.int64)
    return GateList(moves.reshape(-1, 4), starts, measured[n:], [NONE] * len(starts))


@helper
def is_wire(rows: Words, qubits: int, row: int) -> bool:
    return rows[row, LETTER] != 0 and not qubits <= row < 2 * qubits


@helper
def _copy_row(source: Words, target: Words, row: int) -> None:
    for column in range(COLUMNS):
        target[row, column] = source[row, column]


@helper
def _touch(wiring: Wiring, row: int) -> None:
    if not wiring.is_touched[row]:
        wiring.is_touched[row], wiring.touched[wiring.counters[TOUCHED]] = 1, row
        wiring.counters[TOUCHED] += 1


@helper
def conclude(wiring: Wiring, is_kept: bool) -> None:
    """Keeps the trial's changes, or undoes them."""
    source, target = (wiring.trial, wiring.kept) if is_kept else (wiring.kept, wiring.trial)
    for row in wiring.touched[: wiring.counters[TOUCHED]]:
        _copy_row(source, target, row)
        wiring.is_touched[row] = 0
    wiring.counters[TOUCHED] = 0


@helper
def _join(wiring: Wiring, wire: int, row: int) -> None:
    _touch(wiring, wire)
    _touch(wiring, row)
    wiring.trial[wire, NEXT], wiring.trial[row, PREVIOUS] = row, wire


@helper
def _layers_after(rows: Words, first_port: int, wire: int) -> int:
    port = rows[wire, NEXT]
    return 0 if port < first_port else 1 + max(rows[port, AFTER], rows[port ^ 1, AFTER])


@helper
def _retime(wiring: Wiring, first: int, second: int) -> bool:
    """Mends AFTER, back from two wires with new futures. False if that comes round to either, as in a cycle."""
    rows, queue, first_port = wiring.trial, wiring.queue, 2 * wiring.counters[QUBITS]
    queue[0], queue[1] = first, second
    position, count = 0, 2
    while position < count < _MOST_RETIMED:
        wire = queue[position]
        after = _layers_after(rows, first_port, wire)
        if position < 2 or after != rows[wire, AFTER]:
            if position >= 2 and wire in (first, second):
                break
            _touch(wiring, wire)
            rows[wire, AFTER] = after
            if wire >= first_port:
                queue[count], queue[count + 1] = rows[wire, PREVIOUS], rows[wire ^ 1, PREVIOUS]
                count += 2
        position += 1
    wiring.counters[STEPS] += position
    return position == count


@helper
def remove_gate(wiring: Wiring, port: int) -> bool:
    """Removes the gate with this port. Like each change below, it returns False if the trial must be given up."""
    rows = wiring.trial
    for each in (port, port ^ 1):
        _join(wiring, rows[each, PREVIOUS], rows[each, NEXT])
        _touch(wiring, each)
        rows[each, LETTER] = 0
    return _retime(wiring, rows[port, PREVIOUS], rows[port ^ 1, PREVIOUS])


@helper
def _surviving(rows: Words, wire: int) -> int:
    while rows[wire, LETTER] == 0:
        wire = rows[wire, PREVIOUS]
    return wire


@helper
def _free_port(wiring: Wiring) -> int:
    rows, port = wiring.trial, wiring.counters[FREE_PORT]
    for _ in range(len(rows) // 2):
        if not rows[port, LETTER] | wiring.kept[port, LETTER]:
            wiring.counters[FREE_PORT] = port
            return port
        port = port + 2 if port + 2 < len(rows) else 2 * wiring.counters[QUBITS]
    return NONE


@helper
def add_gate(wiring: Wiring, first: int, letter: int, second: int) -> bool:
    """Adds a CX between two wires, with this letter on the first."""
    rows, port = wiring.trial, _free_port(wiring)
    first, second = _surviving(rows, first), _surviving(rows, second)
    if port == NONE or first == second:
        return False
    port += letter == X
    for each, wire, own in ((port, first, letter), (port ^ 1, second, letter ^ X ^ Z)):
        _join(wiring, each, rows[wire, NEXT])
        _join(wiring, wire, each)
        rows[each, LETTER] = own
    return _retime(wiring, port, port ^ 1)


@helper
def trade_futures(wiring: Wiring, first: int, second: int) -> bool:
    future = wiring.trial[first, NEXT]
    _join(wiring, first, wiring.trial[second, NEXT])
    _join(wiring, second, future)
    return _retime(wiring, first, second)


@helper
def _take_effects(rows: Words, first_port: int, wire: int) -> bool:
    """Sets a wire's effects from what follows it, and returns whether they change."""
    port, change = rows[wire, NEXT], 0
    for letter in (X, Z):
        spreads = -np.int64(port >= first_port and letter != rows[port, LETTER])
        for column in (SIGNATURE + letter, RESIDUAL + letter):
            value = rows[port, column] ^ (rows[port ^ 1, column] & spreads)
            change |= value ^ rows[wire, column]
            rows[wire, column] = value
    return change != 0


@helper
def _push(heap: Ints, size: int, rows: Words, wire: int) -> int:
    entry, place = rows[wire, AFTER] << _WIRE_BITS | wire, size
    while place and heap[(place - 1) >> 1] > entry:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = entry
    return size + 1


@helper
def _pop(heap: Ints, size: int) -> int:
    """Removes and returns the wire nearest the end. `size` is the heap's without it."""
    top, entry, place = heap[0], heap[size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += heap[child + 1] < heap[child]
        if heap[child] >= entry:
            break
        heap[place], place = heap[child], child
    heap[place] = entry
    return top & ((1 << _WIRE_BITS) - 1)


@helper
def retrace(wiring: Wiring) -> bool:
    """Mends the trial's effects. False if it no longer prepares the state and its checks."""
    rows, heap, qubits, size = wiring.trial, wiring.queue, wiring.counters[QUBITS], 0
    for row in wiring.touched[: wiring.counters[TOUCHED]]:
        if is_wire(rows, qubits, row) and (rows[row, NEXT] != wiring.kept[row, NEXT] or not wiring.kept[row, LETTER]):
            size = _push(heap, size, rows, row)
    for _ in range(_MOST_RETRACED):
        if size == 0:
            return True
        size -= 1
        wire = _pop(heap, size)
        wiring.counters[STEPS] += 2
        _touch(wiring, wire)
        if not _take_effects(rows, 2 * qubits, wire):
            continue
        if wire >= qubits:
            size = _push(heap, size, rows, rows[wire, PREVIOUS])
            size = _push(heap, size, rows, rows[wire ^ 1, PREVIOUS])
        elif rows[wire, SIGNATURE + rows[wire, LETTER]] | rows[wire, RESIDUAL + rows[wire, LETTER]]:
            return False
    return False


@helper
def retrace_all(wiring: Wiring) -> int:
    """Fills in the kept effects and AFTER. Queues the wires from the ends back, and returns how many."""
    rows, order, qubits = wiring.kept, wiring.queue, wiring.counters[QUBITS]
    for row in range(len(rows)):
        rows[row, AFTER] = NONE
    for qubit in range(qubits):
        order[qubit] = rows[qubits + qubit, PREVIOUS]
    position, count = 0, qubits
    while position < count:
        wire = order[position]
        position += 1
        rows[wire, AFTER] = _layers_after(rows, 2 * qubits, wire)
        _take_effects(rows, 2 * qubits, wire)
        if wire >= qubits and rows[wire ^ 1, AFTER] != NONE:
            order[count], order[count + 1] = rows[wire, PREVIOUS], rows[wire ^ 1, PREVIOUS]
            count += 2
    for row in range(len(rows)):
        _copy_row(rows, wiring.trial, row)
    return count


@helper
def time_cost(wiring: Wiring, goal: Goal) -> float:
    """Returns what the trial pays, in gates, for each layer that a qubit is in use or starts too early."""
    rows, qubits, layers, overrun = wiring.trial, wiring.counters[QUBITS], 0, 0
    for qubit in range(qubits):
        layers += rows[qubit, AFTER]
        overrun += max(0, rows[qubit, AFTER] - goal.most_depth)
        last = rows[qubits + qubit, PREVIOUS]
        if qubit >= goal.n and last >= qubits:  # An ancilla is measured as soon as its last gate is over.
            layers -= rows[last ^ 1, AFTER]
    wiring.counters[STEPS] += qubits // 16
    return goal.waiting_price * layers + goal.overrun_price * overrun
