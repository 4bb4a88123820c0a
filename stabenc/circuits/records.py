"""Writing detectors, observables and feedback. Outcomes have keys, and only this module counts `rec` offsets."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

import stim


class CircuitWriter:
    """Stim text that is written in order, with a key for each outcome. Any hashable value can be a key."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._positions: dict[Hashable, int] = {}
        self._outcomes = 0

    def add(self, *lines: str, outcomes: Iterable[Hashable] = ()) -> None:
        """Appends lines, with the keys of all the outcomes that they give. A key that is used again moves on."""
        self._lines += lines
        for key in outcomes:
            self._positions[key] = self._outcomes
            self._outcomes += 1

    def targets(self, keys: Iterable[Hashable]) -> list[str]:
        """Returns the `rec` target of each outcome, as it is at the end of the text so far."""
        return [f"rec[{self._positions[key] - self._outcomes}]" for key in keys]

    def detector(self, keys: Iterable[Hashable], *coordinates: int) -> None:
        """Appends a detector on the parity of these outcomes."""
        name = f"DETECTOR({', '.join(map(str, coordinates))})" if coordinates else "DETECTOR"
        self.add(" ".join([name, *self.targets(keys)]))

    def observable(self, index: int, keys: Iterable[Hashable]) -> None:
        """Adds these outcomes to an observable."""
        self.add(" ".join([f"OBSERVABLE_INCLUDE({index})", *self.targets(keys)]))

    def feedback(self, key: Hashable, letter: str, qubit: int) -> None:
        """Appends a Pauli that is applied where the outcome is 1."""
        self.add(f"C{letter} {self.targets([key])[0]} {qubit}")

    def circuit(self) -> stim.Circuit:
        """Returns the text so far, parsed."""
        return stim.Circuit("\n".join(self._lines))


def with_detectors(lines: Iterable[str], parities: Iterable[Sequence[int]]) -> stim.Circuit:
    """Returns the circuit with a detector on each parity of outcomes, straight after the last of them.

    Outcomes are numbered from 0. A line gives at most one, and only such a line starts with M.
    """
    ending: dict[int, list[Sequence[int]]] = defaultdict(list)
    for parity in parities:
        ending[max(parity)].append(parity)
    writer, position = CircuitWriter(), 0
    for line in lines:
        if not line.startswith("M"):
            writer.add(line)
            continue
        writer.add(line, outcomes=[position])
        for parity in ending[position]:
            writer.detector(parity)
        position += 1
    return writer.circuit()
