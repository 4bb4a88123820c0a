"""Generators in graph form: each has a pivot qubit, on which every other has I or the pivot's *control* letter."""

from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Bits, Ints, Words, X, Z, to_letters


class GraphForm(NamedTuple):
    """Generators in graph form, with the pivot and control letter of each."""

    letters: Bits  # A row for each generator.
    pivots: Ints
    controls: Bits

    @property
    def inputs(self) -> Ints:
        """The qubits that are no pivots, ascending."""
        return np.setdiff1d(np.arange(self.letters.shape[1]), self.pivots)


def control_for(letter: int) -> int:
    """Returns a letter that anticommutes with this one, and that makes the gates of a CSS code CXs."""
    return X if letter == Z else Z


def graph_form(rows: Words, pivots: Ints, b: int, n: int) -> GraphForm:
    """Returns the graph form of a standard form. A secondary generator is Zs, so X controls it."""
    letters = to_letters(rows, n)
    controls = np.array([Z] * b + [X] * (len(rows) - b), np.uint8)
    return GraphForm(letters, pivots, controls)
