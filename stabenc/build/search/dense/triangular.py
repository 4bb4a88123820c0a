"""Shortening a *triangular* circuit: one in which each qubit in turn controls a Pauli on the qubits before it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stabenc.build.search.dense import decoding
from stabenc.build.search.dense.decoding import Beam, Slots
from stabenc.gf2.bits import Bits, Ints, X, Y, Z, pack, word_count

_HISTORY_BYTES = 1 << 27
_BYTES_PER_STEP = 12
_WIDTH_OF_EACH_CHOICE = 500  # A wider beam gains less than trying another pivot does.


class Triangular(NamedTuple):
    """A circuit in which `controls[i]` on `pivots[i]` applies row i of `letters` to inputs and earlier pivots.

    With `is_state`, each pivot starts where its row, with its own letter on the pivot, is a stabilizer, and only that
    is kept. Otherwise the whole Clifford is kept, but for one-qubit gates at its start.
    """

    letters: Bits
    pivots: Ints
    controls: Bits
    inputs: Ints
    is_state: bool

    def plain_moves(self) -> Ints:
        """Returns a gate for each letter, in the order that a decoder applies them."""
        order = np.concatenate([self.inputs, self.pivots])
        moves = [np.zeros((0, 4), np.int64)]
        for row in reversed(range(len(self.pivots))):
            targets = order[: len(self.inputs) + row][::-1]
            targets = targets[self.letters[row, targets] > 0]
            columns = np.broadcast_arrays(self.pivots[row], targets, self.controls[row], self.letters[row, targets])
            moves.append(np.stack(columns, axis=1))
        return np.vstack(moves)


def shortened(circuit: Triangular, width: int, on_progress: Callable[[float], bool]) -> Ints:
    """Returns fewer moves, in a decoder's order. Once `on_progress` returns true, the beam is one wide."""
    n, d = circuit.letters.shape[1], len(circuit.pivots)
    choices = min(d, max(1, width // _WIDTH_OF_EACH_CHOICE))
    width //= max(choices, 1)
    # Exchanging X and Z makes each control a Z.
    frames = np.tile(np.array([0, X, Z, Y], np.uint8), (n, 1))
    for letter, exchanged in ((X, [0, Z, X, Y]), (Y, [0, X, Y, Z])):
        frames[circuit.pivots[circuit.controls == letter]] = exchanged
    coordinates_per_pivot = 1 if circuit.is_state else 2
    builder = _TriangularBuilder(n, 2 * len(circuit.inputs) + d * coordinates_per_pivot, most_items=d + 1, width=width)
    for qubit in circuit.inputs.tolist():
        builder.open_slots(qubit, (X, Z))
    is_added = np.isin(np.arange(n), circuit.inputs)
    waiting = list(range(d))
    while waiting:
        # A state's pivots can come in any order, so the cheapest of several goes next.
        candidates = waiting[:choices] if circuit.is_state else waiting[:1]
        operators = {row: frames[np.arange(n), circuit.letters[row]] for row in candidates}
        sums = {row: builder.decoded(np.where(is_added, operator, 0)) for row, operator in operators.items()}
        row = min(sums, key=lambda row: len(sums[row]))
        pivot = int(circuit.pivots[row])
        builder.add_gates(pivot, sums[row])
        waiting.remove(row)
        is_added[pivot] = True
        if circuit.is_state:
            builder.finish_pivot(pivot, np.where(is_added, operators[row], 0))
        else:
            builder.finish_input(pivot)
        if on_progress((1 - len(waiting) / d) ** 2):
            builder.narrow()
            choices = 1
    moves = builder.moves()
    moves[:, 2], moves[:, 3] = frames[moves[:, 0], Z], frames[moves[:, 1], moves[:, 3]]
    return moves


class _TriangularBuilder:
    """The kernels' arrays, as a circuit grows by one qubit at a time."""

    def __init__(self, n: int, coordinates: int, most_items: int, width: int) -> None:
        self.n = n
        self.words = word_count(coordinates + 1)
        self.count = 0  # Slots that are open.
        self.end = 0  # Words of `slots.vectors` in use.
        shape = coordinates, most_items
        self.slots = Slots(
            sizes=np.zeros(coordinates, np.int64),
            qubits=np.zeros(shape, np.int16),
            targets=np.zeros(shape, np.int16),
            first_letters=np.zeros(coordinates, np.uint8),
            windows=np.zeros(shape, np.int64),
            starts=np.zeros(shape, np.int32),
            vectors=np.zeros(0, np.int64),
        )
        self.probes = np.zeros((2, coordinates), np.int64)  # Each coordinate is anticommuting with a letter on a qubit.
        self.chosen = np.zeros((coordinates, 2), np.int64)
        self._make_beam(max(1, min(width, _HISTORY_BYTES // (_BYTES_PER_STEP * coordinates + 1))))

    def _make_beam(self, width: int) -> None:
        jumps = 2 * decoding.FARTHEST_JUMP + 2
        self.beam = Beam(
            residues=np.zeros((2, width, self.words), np.int64),
            leads=np.zeros((2, width), np.int64),
            offers=np.zeros((jumps, width), np.int64),
            offer_counts=np.zeros(jumps, np.int64),
            history=np.zeros((len(self.chosen), width, 3), np.int32),
        )

    def narrow(self) -> None:
        if self.beam.leads.shape[1] > 1:
            self._make_beam(1)

    def _make_room(self, items: int) -> None:
        vectors = self.slots.vectors
        if self.end + items * self.words > len(vectors):
            vectors.resize((self.end + items * self.words) * 9 // 8, refcheck=False)

    def open_slots(self, qubit: int, letters: tuple[int, ...], start_letter: int = X) -> None:
        slots = self.slots
        self._make_room(2)
        for slot, letter in enumerate(letters, self.count):
            slots.sizes[slot] = 1
            slots.qubits[slot, 0] = qubit
            slots.first_letters[slot] = letter
            slots.windows[slot, 0] = 1
            slots.starts[slot, 0] = self.end
            slots.vectors[self.end] = np.int64(1) << (slot & 63)
            self.probes[:, slot] = qubit, Z if letter == X else start_letter
            self.end += self.words - (slot >> 6)
        self.count += len(letters)

    def decoded(self, operator: Bits) -> Ints:
        decoding.pull_back(self.slots, self.count, operator)
        qubits, letters = self.probes[:, : self.count]
        vector = pack(((operator[qubits] != 0) & (operator[qubits] != letters))[None])[0]
        self.beam.residues[0, 0, : len(vector)] = vector
        return self.chosen[: decoding.decode(self.slots, self.count, self.beam, self.chosen)].copy()

    def add_gates(self, pivot: int, chosen: Ints) -> None:
        self._make_room(len(chosen))
        total = np.zeros(self.words, np.int64)
        self.end = decoding.add_gates(self.slots, pivot, chosen, self.end, self.words, total)

    def _add_coordinate(self, qubit: int, letter: int, coordinate: int) -> None:
        frame = np.zeros(self.n, np.uint8)
        frame[qubit] = letter
        decoding.add_coordinate(self.slots, self.count, frame, coordinate)

    def finish_pivot(self, pivot: int, stabilizer: Bits) -> None:
        """Opens the pivot's slot. It starts in X or Y, as its gates leave it; only anticommuting with that matters."""
        decoding.pull_back(self.slots, self.count, stabilizer)
        self._add_coordinate(pivot, int(stabilizer[pivot]), self.count)
        self.open_slots(pivot, (Z,), int(stabilizer[pivot]))

    def finish_input(self, pivot: int) -> None:
        self._add_coordinate(pivot, Z, self.count)
        self._add_coordinate(pivot, X, self.count + 1)
        self.open_slots(pivot, (X, Z))

    def moves(self) -> Ints:
        slots, rows = self.slots, [np.zeros((0, 4), np.int64)]
        for slot, size in enumerate(slots.sizes.tolist()):
            targets = slots.targets[slot, 1:size][::-1]
            letters = np.where(targets > 0, X, slots.first_letters[slot])
            controls = slots.qubits[slot, 1:size][::-1]
            rows.append(np.stack(np.broadcast_arrays(controls, slots.qubits[slot, targets], Z, letters), axis=1))
        return np.vstack(rows)
