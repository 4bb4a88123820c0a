"""Moves (a, b, p, q), as Stim understands them."""

import numpy as np
import stim

from stabenc.build.search.space import pack_move


def random_moves(pairs, count, rng):
    return np.array([pack_move(*rng.choice(pairs), rng.randint(1, 3), rng.randint(1, 3)) for _ in range(count)])


def circuit_of(rows, n):
    """Stim names a gate for its two letters: ZCX is the CX."""
    return stim.Circuit(f"I {n - 1}\n" + "".join(f"{'IXZY'[p]}C{'IXZY'[q]} {a} {b}\n" for a, b, p, q in rows))
