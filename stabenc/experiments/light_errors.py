"""A table of the lightest errors of a code of any size, which is asked before a decoder that might miscorrect them."""

import numpy as np

from stabenc.gf2.bits import Bits, Words, seeded_bytes

_MOST_ERRORS = 2**19  # All of one weight are listed or none is, and those on one qubit always are.


class LightErrors:
    """A lightest error for each syndrome that `weight` or fewer one-qubit errors give.

    `effects` has a row for each generator. Its columns are the syndromes of each of the `letters` on each qubit.
    """

    def __init__(self, effects: Bits, letters: list[int]) -> None:
        self.generators = np.flatnonzero(effects.any(axis=1))  # Those that these errors can flip.
        self._letters, self._n = np.array(letters, np.uint8), effects.shape[1] // len(letters)
        self._generator_hashes = seeded_bytes("syndromes", 8 * len(self.generators)).view(np.int64)
        singles = self._hashes_of(effects.T)
        # Each error is an earlier one, its parent, with one later column. The first is the identity.
        hashes, lasts, parents = [np.zeros(1, np.int64)], [np.full(1, -1)], [np.zeros(1, np.int64)]
        listed = 1
        # By Singleton's bound, no code corrects more errors than half its generators.
        for weight in range(1, max(1, len(self.generators) // 2) + 1):
            children = len(singles) - 1 - lasts[-1]
            if weight > 1 and listed + children.sum() > _MOST_ERRORS:
                break
            parent = np.repeat(np.arange(len(children)), children)
            last = len(singles) + np.arange(len(parent)) - np.cumsum(children)[parent]
            hashes.append(hashes[-1][parent] ^ singles[last])
            lasts.append(last)
            parents.append(parent + listed - len(children))
            listed += len(last)
        self.weight = len(hashes) - 1
        self._hashes, self._lightest = np.unique(np.concatenate(hashes), return_index=True)
        self._lasts, self._parents = np.concatenate(lasts), np.concatenate(parents)

    def _hashes_of(self, syndromes: Bits) -> Words:
        """A linear hash of each row, so that the hash of a product is the sum of the hashes."""
        hashes = np.zeros(len(syndromes), np.int64)
        for generator, own_hash in zip(self.generators, self._generator_hashes, strict=True):
            hashes ^= syndromes[:, generator] * own_hash
        return hashes

    def correct(self, syndromes: Bits, letters: Bits) -> None:
        """For each syndrome that is listed, multiplies its row of `letters` by the error, and clears its bits."""
        hashes = self._hashes_of(syndromes)
        places = np.searchsorted(self._hashes, hashes).clip(max=len(self._hashes) - 1)
        rows = np.flatnonzero(self._hashes[places] == hashes)
        syndromes[np.ix_(rows, self.generators)] = 0
        errors = self._lightest[places[rows]]
        while errors.any():
            rows, errors = rows[errors > 0], errors[errors > 0]
            kinds, qubits = np.divmod(self._lasts[errors], self._n)
            letters[rows, qubits] ^= self._letters[kinds]
            errors = self._parents[errors]
