"""Wirings to test on, and reading their rows without the code under test."""

from collections import Counter
from graphlib import CycleError

from stabenc.build.states.many_faults import rewiring
from stabenc.build.states.many_faults.fault_index import FAMILIES
from stabenc.build.states.many_faults.wiring import (
    AFTER,
    LETTER,
    NEXT,
    PREVIOUS,
    QUBITS,
    TOUCHED,
    as_wiring,
    conclude,
    retrace_all,
)
from tests.build.states.oracles import ordered_gates
from tests.build.states.samples import listed

MOVES = {
    "slide": lambda wiring, by_effect, port, n: rewiring.slide(wiring, by_effect, port),
    "one for two": lambda wiring, by_effect, port, n: rewiring.rewire(wiring, by_effect, port, 1, 2),
    "two for one": lambda wiring, by_effect, port, n: rewiring.rewire(wiring, by_effect, port, 2, 1),
    "two for two": lambda wiring, by_effect, port, n: rewiring.rewire(wiring, by_effect, port, 2, 2),
    "exchange": lambda wiring, by_effect, port, n: rewiring.exchange(wiring, by_effect, port),
    "drop an ancilla": lambda wiring, by_effect, port, n: rewiring.drop_ancilla(wiring, n, port),
}


def traced_wiring(gate_list, goal, spare_gates=6):
    wiring = as_wiring(gate_list, goal, len(gate_list.moves) + spare_gates)
    retrace_all(wiring)
    return wiring


def ports_of(rows, qubits):
    return [port for port in range(2 * qubits, len(rows)) if rows[port, LETTER]]


def chains_of(rows, qubits):
    """The wires that lead to each qubit's end. Asserts that the links agree."""
    table, chains = rows.tolist(), {}
    for start in range(qubits):
        wires = [start]
        while True:
            row = table[wires[-1]][NEXT]
            assert table[row][PREVIOUS] == wires[-1]
            if row < 2 * qubits:
                break
            wires.append(row)
        chains[row - qubits] = wires
    reached = {port for wires in chains.values() for port in wires[1:]}
    assert reached <= set(ports_of(rows, qubits))
    if len(reached) < len(ports_of(rows, qubits)):
        raise CycleError("some wires form a loop that no start leads to")
    return chains


def read(rows, qubits, n):
    """The gate list, with any idle ancillas."""
    chains, letters = chains_of(rows, qubits), rows[:, LETTER].tolist()
    starts = [letters[chains[qubit][0]] for qubit in range(qubits)]
    return listed(list(ordered_gates(chains, letters).values()), starts, letters[qubits + n : 2 * qubits])


def assert_same_as_fresh_trace(rows, wiring):
    """The timing and the effects of each wire."""
    qubits = wiring.counters[QUBITS]
    fresh = wiring._replace(kept=rows.copy(), trial=rows.copy(), queue=wiring.queue.copy())
    wires = [*range(qubits), *ports_of(rows, qubits)]
    fresh.kept[wires, AFTER:] = 0
    retrace_all(fresh)
    assert (rows[wires] == fresh.kept[wires]).all()


def items_by_effect(wiring, seed=0):
    by_effect = rewiring.new_items_by_effect(len(wiring.kept), seed)
    for row in range(len(wiring.kept)):
        rewiring.index_row(by_effect, wiring.kept, wiring.counters[QUBITS], row)
    return by_effect


def keep(wiring, by_effect):
    for row in wiring.touched[: wiring.counters[TOUCHED]]:
        rewiring.index_row(by_effect, wiring.trial, wiring.counters[QUBITS], row)
    conclude(wiring, True)


def faults_in(index):
    """By signature and residual error, how many wires have that effect. Asserts that the lookups agree with this."""
    families = [family for family in range(1, index.counters[FAMILIES]) if index.sizes[family]]
    for check, count in enumerate(index.seen_counts.tolist()):
        seen = index.seen_by[check, :count]
        assert sorted(seen) == [each for each in families if index.checks[each, check // 64] >> check % 64 & 1]
        assert (index.seen_signatures[check, :count] == index.signatures[seen]).all()
    present = {slot: index.present[slot] for slot in index.present.nonzero()[0].tolist()}
    assert present == Counter((index.signatures[families] % len(index.present)).tolist())
    return {
        (int(index.signatures[family]), int(index.residuals[family, member])): int(index.uses[family, member])
        for family in families
        for member in range(index.sizes[family])
    }
