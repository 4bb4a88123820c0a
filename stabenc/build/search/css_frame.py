"""Finding one-qubit Cliffords under which a code is CSS, if there are any.

A code is CSS in some frame exactly when a rank-1 projector E = [[a, b], [c, a+1]] on each qubit maps the group into
itself: when E·s commutes with t, for each stabilizer s and each t that commutes with the group. That is linear in
a, b and c. Solutions with bc = 1 on some qubits are no projectors there, and are patched from other solutions.
"""

import numpy as np

from stabenc.gf2.bits import Bits, from_letters, pack, product, seeded_bytes, unpack
from stabenc.gf2.reduction import reduce_generators

_LARGEST = 1024  # The elimination is cubic in the number of qubits.
_EQUATIONS_PER_QUBIT, _SPARE_EQUATIONS = 8, 64  # Random ones, which all but surely imply the rest.
_SOLUTIONS = 64
_FRAMES_COMPARED = 16


def css_frame(generators: Bits, commuting: Bits) -> Bits | None:
    """Returns for each qubit the letters that play I, X, Z and Y, or None. The caller must check the result.

    Both arguments are letter matrices. The second generates all that commutes with the first.
    """
    n = generators.shape[1]
    if n > _LARGEST:
        return None
    samples = _EQUATIONS_PER_QUBIT * n + _SPARE_EQUATIONS
    columns = 3 * n + 1  # The constant term, then every a, b and c.
    x, z = _samples(generators, samples, "s")
    tx, tz = _samples(commuting, samples, "t")
    constant = (z & tx).sum(axis=1, dtype=np.uint8)[:, None] & 1
    equations = pack(np.hstack([constant, (x & tz) ^ (z & tx), z & tz, x & tx]))
    as_xs = np.hstack([equations, np.zeros_like(equations)])
    rows, _, pivots, _ = reduce_generators(as_xs, np.zeros(samples, np.uint8), columns, "packed")
    if 0 in pivots:  # The equations imply 1 = 0.
        return None
    solutions = (seeded_bytes("frames", _SOLUTIONS * columns) & 1).reshape(_SOLUTIONS, -1)
    solutions[:, 0], solutions[:, pivots] = 1, 0
    solutions[:, pivots] = product(solutions, unpack(rows, columns).T)
    blocks = solutions[:, 1:].reshape(_SOLUTIONS, 3, n)
    is_projector = (blocks[:, 1] & blocks[:, 2]) == 0
    if not is_projector.any(axis=0).all():
        return None
    frames = [_frame(blocks, is_projector, first) for first in range(_FRAMES_COMPARED)]
    # A self-dual code has several frames; the best is the one in which the user's own rows are X and Z checks.
    return max(frames, key=lambda frame: _pure_rows(relabel(generators, frame)))


def _samples(letters: Bits, count: int, label: str) -> tuple[Bits, Bits]:
    factors = (seeded_bytes(label, count * len(letters)) & 1).reshape(count, len(letters))
    return product(factors, letters & 1), product(factors, letters >> 1)


def _frame(blocks: Bits, is_projector: np.ndarray, first: int) -> Bits:
    chosen = (np.roll(is_projector, -first, axis=0).argmax(axis=0) + first) % len(blocks)
    a, b, c = blocks[chosen, :, np.arange(blocks.shape[2])].T
    image = np.where(a | c, a | c << 1, b | (a ^ 1) << 1)
    kernel = np.where(b | a, b | a << 1, (a ^ 1) | c << 1)
    return np.stack([np.zeros_like(image), image, kernel, image ^ kernel], axis=1).astype(np.uint8)


def relabel(letters: Bits, frame: Bits) -> Bits:
    """Returns the operators written in the frame's letters."""
    return np.argsort(frame, axis=1).astype(np.uint8)[np.arange(len(frame)), letters]


def _pure_rows(letters: Bits) -> int:
    rows = from_letters(letters)
    xs, zs = np.hsplit(rows, 2)
    return int((xs.any(axis=1) != zs.any(axis=1)).sum())
