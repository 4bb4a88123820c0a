"""Random changes that keep a network's gates on their couplers. As in `few_faults/moves.py`, a trace decides."""

from stabenc.build.states.effects import tag
from stabenc.build.states.few_faults.moves import FAILED, MoveContext, add_check, occupant, random_port, random_qubit
from stabenc.build.states.network import LAST, LETTER, NEXT, NONE, PREVIOUS, QUBIT, ROUND, Goal, Network, join
from stabenc.gf2.bits import Ints, X, Z
from stabenc.kernels.hashing import below
from stabenc.kernels.jit import helper, wide

_TRIES_FOR_CHECK = 12


@helper
def _swap_with_next(network: Network, port: int) -> None:
    later = network[port, NEXT]
    before, after = network[port, PREVIOUS], network[later, NEXT]
    join(network, wide(before), wide(later))
    join(network, wide(later), port)
    join(network, port, wide(after))


@helper
def _partner(network: Network, port: int) -> int:
    return network[port ^ 1, QUBIT]


@helper
def reorder(context: MoveContext, goal: Goal) -> int:
    """Swaps two gates that follow each other on a qubit.

    If they do not commute, their other qubits must swap turns on a second qubit too, as two checks that overlap do.
    """
    trial, port = context.trial, random_port(goal, context.effects, context.rng)
    if port == NONE or trial[port, NEXT] == NONE:
        return FAILED
    later = wide(trial[port, NEXT])
    _swap_with_next(trial, port)
    if trial[port, LETTER] == trial[later, LETTER]:
        return 0
    own = trial[_partner(trial, port), NEXT]
    while own != NONE:
        far, following = wide(own ^ 1), wide(trial[own ^ 1, NEXT])
        if far != port and following != NONE and _partner(trial, following) == _partner(trial, later):
            _swap_with_next(trial, far)
            return 0
        own = trial[own, NEXT]
    return FAILED


@helper
def change_round(context: MoveContext, goal: Goal, most_rounds: int) -> int:
    ancilla = random_qubit(context.trial, goal, goal.n, context.rng)
    if ancilla == NONE or most_rounds == 1:
        return FAILED
    context.trial[ancilla, ROUND] = below(context.rng, most_rounds)
    return 0


@helper
def _late_wire(network: Network, goal: Goal, qubit: int, rng: Ints) -> int:
    """Returns the qubit's last wire, or with ever less chance an earlier one."""
    wire = wide(network[qubit, LAST])
    while wire >= goal.qubits and below(rng, 2):
        wire = wide(network[wire, PREVIOUS])
    return wire


@helper
def add_local_check(context: MoveContext, goal: Goal, parts: Ints) -> int:
    """Looks for a check among the qubits round a free site."""
    network, rng = context.network, context.rng
    site, count = below(rng, len(goal.distance)), 0
    if occupant(network, goal, site) != NONE:
        return FAILED
    for other in range(len(goal.distance)):
        qubit = occupant(network, goal, other) if goal.distance[site, other] == 1 else NONE
        if qubit != NONE and count < len(parts) and below(rng, 4):
            parts[count], count = 4 * qubit, count + 1
    for _ in range(_TRIES_FOR_CHECK if count > 1 else 0):
        letter, total = X if below(rng, 2) else Z, 0
        for position in range(count):
            wire = _late_wire(network, goal, network[parts[position] >> 2, QUBIT], rng)
            parts[position] = 4 * wire + (letter if goal.is_css else 1 + below(rng, 3))
            total ^= tag(context.effects, parts[position])
        if total == 0:
            return add_check(context, goal, parts[:count])
    return FAILED
