"""A state circuit as a network of wires, in which any gate is added, moved or removed in a few steps.

A *wire* is the stretch of a qubit after its start or after a gate. A *network* has a row for each. The first rows are
the starts of the qubits: the code's, and then slots for ancillas. After them come pairs of rows, the two *ports* of a
gate, so that `port ^ 1` is a port's partner. A gate with letters p and q applies q to one qubit where p is -1 on the
other: (Z, X) is a CX. Signs play no part until the circuit is assembled. An *item*, 4·wire + letter, is a Pauli on a
wire.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stabenc.gf2.bits import Words
from stabenc.kernels.hashing import slot_of
from stabenc.kernels.jit import helper, wide

Network = NDArray[np.int32]

# Columns. LETTER is the gate's letter on a port, 0 on a port not in use, and the letter in which a qubit starts.
QUBIT, LETTER, NEXT, PREVIOUS = range(4)
# For starts only: the qubit's last wire, the letter in which an ancilla is measured, its site on a device, and the
# round there in which it is measured.
LAST, MEASURED, SITE, ROUND = range(4, 8)
COLUMNS = 8
NONE = -1
ANY_DEPTH = 1 << 30


class Goal(NamedTuple):
    """The state that a network must prepare, the faults that it must tolerate, and the prices of its time.

    A *residual* is the syndrome of the error that faults leave on the code's qubits, as a random 64-bit linear hash.
    """

    n: int
    qubits: int  # With the slots for ancillas. Even.
    faults: int
    is_css: bool  # Then every gate is a CX, and X and Z errors are weighed apart.
    residuals: Words  # By qubit and letter.
    syndromes: Words  # The same in full, with spare words for a bit for each ancilla.
    light: Words  # A hash table of the residuals of light errors, each with its weight in the low three bits.
    distance: NDArray[np.int32]  # Between a device's sites; empty where every pair is coupled.
    most_depth: int = ANY_DEPTH
    waiting_price: float = 0.0  # In gates, for each layer that a qubit waits.
    overrun_price: float = 0.0  # And for each by which the longest path through a wire is past `most_depth`.
    is_hasty: bool = False  # Then a first circuit matters more than its size.
    has_parities: bool = False  # Then outcomes may be random, and the checks are all their parities that are not.
    has_frame: bool = False  # And then the state's signs may depend on them.


@helper
def light_slot(light: Words, residual: int) -> int:
    """Returns the slot of a goal's `light` table that has this residual, or the empty one where it would go."""
    slot = slot_of(residual >> 3, len(light))
    while light[slot] and (light[slot] ^ residual) >> 3:
        slot = (slot + 1) & (len(light) - 1)
    return slot


@helper
def copy_network(source: Network, target: Network) -> None:
    for wire in range(len(source)):
        for column in range(COLUMNS):
            target[wire, column] = source[wire, column]


@helper
def is_in_use(network: Network, qubit: int, n: int) -> bool:
    """Returns whether the qubit is one of the code's n, or an ancilla that has a gate."""
    return qubit < n or network[qubit, NEXT] != NONE


@helper
def join(network: Network, wire: int, port: int) -> None:
    network[wire, NEXT] = port
    if port == NONE:
        network[network[wire, QUBIT], LAST] = wire
    else:
        network[port, PREVIOUS] = wire


@helper
def remove_gate(network: Network, port: int) -> None:
    """Removes the gate with this port. Its rows still say what came before them, for `surviving`."""
    for each in (port, port ^ 1):
        join(network, network[each, PREVIOUS], network[each, NEXT])
        network[each, LETTER] = 0


@helper
def surviving(network: Network, wire: int) -> int:
    """Returns the wire that this one has become part of, now that gates may have been removed."""
    while network[wire, LETTER] == 0:
        wire = network[wire, PREVIOUS]
    return wire


@helper
def add_gate(network: Network, before: Network, qubits: int, first_item: int, second_item: int) -> int:
    """Puts a gate on two items, in rows that are free in both networks. Returns its first port, or NONE."""
    first, second = surviving(network, first_item >> 2), surviving(network, second_item >> 2)
    port = qubits
    while port < len(network) and (network[port, LETTER] or before[port, LETTER]):
        port += 2
    if port == len(network) or network[first, QUBIT] == network[second, QUBIT]:
        return NONE
    for each, wire, letter in ((port, first, first_item & 3), (port + 1, second, second_item & 3)):
        network[each, QUBIT], network[each, LETTER] = network[wire, QUBIT], letter
        join(network, each, network[wire, NEXT])
        join(network, wire, each)
    return port


@helper
def exchange_pasts(network: Network, first: int, second: int) -> None:
    """Makes two qubits trade all that has happened to them up to these wires, their starts too."""
    a, b = wide(network[first, QUBIT]), wide(network[second, QUBIT])
    future_a, future_b = network[first, NEXT], network[second, NEXT]
    opening_a, opening_b = network[a, NEXT], network[b, NEXT]
    network[a, LETTER], network[b, LETTER] = network[b, LETTER], network[a, LETTER]
    for qubit, opening, last, future in ((a, opening_b, second, future_a), (b, opening_a, first, future_b)):
        wire, port = qubit, opening
        while last != a and last != b and wire != last:
            network[port, QUBIT] = qubit
            network[wire, NEXT], network[port, PREVIOUS] = port, wire
            wire, port = wide(port), network[port, NEXT]
        join(network, wire, future)


@helper
def gate_distance(network: Network, goal: Goal, port: int) -> int:
    """Returns how far apart on the device the qubits of this port's gate are."""
    return goal.distance[network[network[port, QUBIT], SITE], network[network[port ^ 1, QUBIT], SITE]]


@helper
def detour(network: Network, goal: Goal) -> int:
    """Returns how many steps too far apart the qubits of all gates are on the device."""
    if len(goal.distance) == 0:
        return 0
    total = 0
    for port in range(goal.qubits, len(network), 2):
        if network[port, LETTER]:
            total += gate_distance(network, goal, port) - 1
    return total
