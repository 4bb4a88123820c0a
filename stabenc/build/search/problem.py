"""A code as the search sees it, whatever the user's presentation, and the way back to the user's qubits."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from stabenc.build.search.canonical import structural_colours
from stabenc.build.search.css_frame import css_frame, relabel
from stabenc.build.search.rows import as_state
from stabenc.build.search.space import NOT_CSS, WEIGHT, State, move_table
from stabenc.gf2.bits import Bits, Ints, X, Y, Z, from_letters, to_letters
from stabenc.gf2.span import Span, as_integers


@dataclass(frozen=True, eq=False)
class Problem:
    """Operators to shrink, in a numbering of qubits and letters that follows from their structure."""

    state: State
    stabilizers: int
    x_checks: int  # NOT_CSS unless the operators are X checks, Z checks, and logical operators each of one type.
    qubits: Ints  # The user's number for each qubit.
    frame: Bits  # For each qubit, the user's letter for each of ours.
    distance: Ints | None = None  # Between our qubits, on a device.

    @property
    def n(self) -> int:
        return len(self.qubits)

    @property
    def letters(self) -> Bits:
        """The state's operators as a letter matrix."""
        return to_letters(np.ascontiguousarray(self.state[:WEIGHT].T), self.n)

    def in_users_letters(self, letters: Bits) -> Bits:
        """Returns a letter matrix of ours on the user's qubit numbers and letters."""
        return self.frame[np.arange(self.n), letters][:, np.argsort(self.qubits)]

    def restore(self, moves: Ints) -> Ints:
        """Returns packed moves as rows (a, b, p, q) in the user's qubit numbers and letters."""
        a, b, p, q = move_table(moves).T
        return np.stack([self.qubits[a], self.qubits[b], self.frame[a, p], self.frame[b, q]], axis=1)

    def with_helpers(self, count: int) -> "Problem":
        """Returns the problem on more qubits, which start and end in |0>."""
        letters = np.pad(self.letters, ((0, 0), (0, count)))
        at_rest = np.eye(count, self.n + count, self.n, dtype=np.uint8) * Z
        letters = np.vstack([letters[: self.stabilizers], at_rest, letters[self.stabilizers :]])
        return replace(
            self,
            state=as_state(from_letters(letters)),
            stabilizers=self.stabilizers + count,
            qubits=np.concatenate([self.qubits, self.n + np.arange(count)]),
            frame=np.vstack([self.frame, _plain_frame(count)]),
        )


def pose(generators: Bits, logicals: Bits, *, pinned: bool) -> Problem:
    """Returns the problem for letter matrices of generators, and of all logical Xs then Zs: targets only if pinned."""
    d = generators.shape[1] - len(logicals) // 2
    return _posed(generators, np.vstack([generators, logicals]), logicals if pinned else logicals[:0], d)


def pose_group(generators: Bits, commuting: Bits) -> Problem:
    """Returns the problem of a gauge group's light elements. `commuting` is a basis of all that commutes with it."""
    return _posed(generators, commuting, commuting[:0], 2 * generators.shape[1] - len(commuting))


def _posed(generators: Bits, commuting: Bits, targets: Bits, d: int) -> Problem:
    n = generators.shape[1]
    frame, checks = _frame_and_checks(generators, commuting, targets, d)
    letters = np.vstack([_distinct(generators) if checks is None else checks, relabel(targets, frame)])
    count = len(letters) - len(targets)

    kinds = np.concatenate([np.zeros(count, np.int64), 1 + np.arange(len(targets))])
    by_operator, by_qubit, by_letter = structural_colours(letters, kinds)
    ranked = np.argsort(by_operator[:count], kind="stable")
    renaming = _plain_frame(n)
    if checks is None:
        renaming[:, 1:] = 1 + np.argsort(by_letter, axis=1, kind="stable")
    elif count and not (letters[ranked[0]] & X).any():
        renaming[:] = 0, Z, X, Y
    qubits = np.argsort(by_qubit, kind="stable")
    letters = relabel(letters, renaming)[:, qubits]
    frame = np.take_along_axis(frame, renaming.astype(np.int64), axis=1)[qubits]

    stabilizers = letters[ranked]
    stabilizers = _independent(stabilizers[np.argsort((stabilizers > 0).sum(axis=1), kind="stable")])
    x_checks = NOT_CSS
    if checks is not None:
        is_x = (stabilizers & X).any(axis=1)
        stabilizers = np.vstack([stabilizers[is_x], stabilizers[~is_x]])
        x_checks = int(is_x.sum())
    state = as_state(from_letters(np.vstack([stabilizers, letters[count:]])))
    return Problem(state, stabilizers=d, x_checks=x_checks, qubits=qubits, frame=frame)


def _frame_and_checks(generators: Bits, commuting: Bits, targets: Bits, d: int) -> tuple[Bits, Bits | None]:
    """Returns a frame in which the code is CSS, and its checks there; or else the user's own frame, and None."""
    checks = _css_checks(generators, targets, d)
    if checks is None and (frame := css_frame(generators, commuting)) is not None:
        checks = _css_checks(relabel(generators, frame), relabel(targets, frame), d)
        if checks is not None:
            return frame, checks
    return _plain_frame(generators.shape[1]), checks


def _plain_frame(n: int) -> Bits:
    return np.tile(np.arange(4, dtype=np.uint8), (n, 1))


def _css_checks(generators: Bits, targets: Bits, d: int) -> Bits | None:
    """Returns the X and Z parts of the generators, if those are stabilizers too and no target mixes X and Z."""
    if ((targets & X).any(axis=1) & (targets & Z).any(axis=1)).any():
        return None
    parts = _distinct(np.vstack([generators & X, generators & Z]))
    return parts if len(_independent(parts, most=d + 1)) == d else None


def _distinct(letters: Bits) -> Bits:
    positions = {row.tobytes(): position for position, row in enumerate(letters) if row.any()}
    return letters[list(positions.values())]


def _independent(letters: Bits, most: int | None = None) -> Bits:
    """Returns the rows that are no product of earlier ones."""
    span = Span()
    kept = (position for position, row in enumerate(as_integers(from_letters(letters))) if span.add(row)[0])
    return letters[list(islice(kept, most))]
