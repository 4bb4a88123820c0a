"""Finishing one operator by force. The search falls back on this when it stalls, which is why it always ends."""

from stabenc.build.search.rows import apply_move, multiply
from stabenc.build.search.space import (
    GAPS,
    IS_PENDING,
    NO_OPERATOR,
    OWNER,
    PENDING,
    TREE,
    WEIGHT,
    Moves,
    Space,
    State,
    letter_at,
    pack_move,
)
from stabenc.build.search.weights import list_support, load_support, tree_weight
from stabenc.gf2.bits import X, Y, Z
from stabenc.kernels.jit import helper, part

_TOO_HEAVY = 1 << 40


@helper
def _other_letter(letter: int) -> int:
    """Returns a different letter, which for X and Z is the one that makes the move a CX."""
    return Z if letter == Y else letter ^ Y


@helper
def _sole_qubit(space: Space, state: State, operator: int) -> int:
    load_support(space, state, operator, NO_OPERATOR)
    return space.scratch[TREE, 0] if list_support(space) == 1 else -1


@helper
def _clear_with(space: Space, state: State, finished: int, qubit: int) -> None:
    for operator in range(state.shape[1]):
        if operator != finished and letter_at(state, operator, qubit):
            multiply(space, state, operator, finished)


@helper
def _apply(space: Space, state: State, moves: Moves, count: int, move: int) -> int:
    moves[count] = move
    for index in range(apply_move(space, state, move, 0)):
        space.scratch[IS_PENDING, space.scratch[PENDING, index]] = 0
    return count + 1


@helper
def _next_step(space: Space, state: State, operator: int, root: int) -> tuple[int, int]:
    """Returns a qubit of the operator other than the root, and the neighbour that its letter should go to."""
    load_support(space, state, operator, NO_OPERATOR)
    size, qubits = list_support(space), space.scratch[TREE]
    for index in range(size):
        if qubits[index] == root:
            qubits[index], qubits[size - 1] = qubits[size - 1], root
    if not len(space.distance):
        return qubits[0], qubits[size - 1]
    tree_weight(space.distance, qubits, space.scratch[GAPS], size)
    leaf, goal = qubits[0], qubits[1]
    for other in qubits[2:size]:
        if space.distance[leaf, other] < space.distance[leaf, goal]:
            goal = other
    step = 0
    while space.distance[leaf, step] != 1 or space.distance[step, goal] >= space.distance[leaf, goal]:
        step += 1
    return leaf, step


@helper
def _gather(space: Space, state: State, operator: int, partner: int, moves: Moves, count: int) -> int:
    """Shrinks an operator to one qubit: that of its finished partner, if it has one. Nothing finished is undone."""
    owner = space.scratch[OWNER]
    root = _sole_qubit(space, state, partner) if partner >= 0 else -1
    while state[WEIGHT, operator] > 1:
        a, b = _next_step(space, state, operator, root)
        u, v = letter_at(state, operator, a), letter_at(state, operator, b)
        if v:
            control = letter_at(state, partner, b) if b == root else _other_letter(v)
            count = _apply(space, state, moves, count, pack_move(a, b, u, control))
            continue
        if owner[b] >= space.stabilizers:  # A finished logical pair is in the way, and takes a whole swap.
            for letter in (X, Z, X):
                count = _apply(space, state, moves, count, pack_move(a, b, letter, letter ^ Y))
        else:  # Two moves carry the letter over, and bring back any finished stabilizer that was there.
            resident = letter_at(state, owner[b], b) if owner[b] >= 0 else _other_letter(u)
            count = _apply(space, state, moves, count, pack_move(a, b, _other_letter(u), _other_letter(resident)))
            count = _apply(space, state, moves, count, pack_move(a, b, u, resident))
        owner[a], owner[b] = owner[b], NO_OPERATOR
    return count


@helper
def _find_owners(space: Space, state: State) -> None:
    """Fills the OWNER row. A finished logical pair goes by its X."""
    d, owner = space.stabilizers, space.scratch[OWNER]
    k = (state.shape[1] - d) >> 1
    for qubit in range(space.n):
        owner[qubit] = NO_OPERATOR
    settled = False
    while not settled:  # On a device, clearing with one finished stabilizer may finish another.
        settled = True
        for operator in range(d + k):
            if state[WEIGHT, operator] == 1 and (operator < d or state[WEIGHT, operator + k] == 1):
                qubit = _sole_qubit(space, state, operator)
                if owner[qubit] < 0 and operator < d and len(space.distance):
                    _clear_with(space, state, operator, qubit)
                    settled = False
                owner[qubit] = operator


@part
def force_lightest(space: Space, state: State, moves: Moves) -> int:
    """Finishes the lightest stabilizer, or if none is left a logical pair. Returns how many moves it wrote."""
    d = space.stabilizers
    k = (state.shape[1] - d) >> 1
    _find_owners(space, state)
    chosen, lightest = NO_OPERATOR, _TOO_HEAVY
    for operator in range(d + k):
        weight = state[WEIGHT, operator]
        if operator >= d:
            weight += state[WEIGHT, operator + k] - 1
        if 1 < weight < lightest and (operator < d or chosen < 0 or chosen >= d):
            chosen, lightest = operator, weight
    if chosen < 0:
        return 0
    written = _gather(space, state, chosen, NO_OPERATOR, moves, 0)
    if chosen < d:
        _clear_with(space, state, chosen, _sole_qubit(space, state, chosen))
    else:
        written = _gather(space, state, chosen + k, chosen, moves, written)
    return written
