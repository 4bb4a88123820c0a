"""The parts of a circuit in memory. Plain gates stay as text, and become operations only when something asks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import stim

from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.steps import Step, steps_in

IDENTITIES = ("I", "II")


class Run(NamedTuple):
    """Lines of Stim's plain gates, as text, parsed, or both. `lines` has the source's line for each of them."""

    text: str | None
    lines: Sequence[int] | None = None  # None where they are the source's own.
    parsed: stim.Circuit | None = None

    def stim_text(self) -> str:
        return str(self.parsed) if self.text is None else self.text

    def steps(self) -> Iterator[Step]:
        for step in steps_in(self.stim_text()):
            yield step if self.lines is None else step._replace(line=self.lines[step.line - 1])


class Opening(NamedTuple):
    """The first lines of Stim text, where they hold only resets, coordinates and TICKs."""

    text: str
    letters: dict[int, str]  # The basis in which each qubit is reset last.

    def steps(self) -> Iterator[Step]:
        return (step for step in steps_in(self.text) if step.text.startswith("R"))


class Repeat(NamedTuple):
    """A block of parts that runs so many times."""

    times: int
    parts: list["Part"]


Part = Operation | Run | Opening | Repeat


def unrolled(parts: Iterable[Part]) -> Iterator[Operation | Step]:
    """Yields the parts in order, with blocks repeated, but with each line of text still one step."""
    for part in parts:
        if isinstance(part, Operation):
            yield part
        elif isinstance(part, Repeat):
            body = list(unrolled(part.parts))
            for _ in range(part.times if body else 0):
                yield from body
        else:
            yield from part.steps()


def operations_in(parts: Iterable[Part]) -> Iterator[Operation]:
    """Every operation, in order."""
    for each in unrolled(parts):
        if isinstance(each, Operation):
            yield each
        else:
            yield from operations_of(each)


def kinds_in(parts: Sequence[Part]) -> set[str]:
    """Returns the kinds of the operations that are not in lines of text, without unrolling a loop."""
    kinds: set[str] = {part.kind for part in parts if isinstance(part, Operation)}
    return kinds.union(*(kinds_in(part.parts) for part in parts if isinstance(part, Repeat)))


def qubits_acted_on(part: Part) -> set[int]:
    """Returns the qubits on which a part does anything but an identity."""
    if isinstance(part, Operation):
        return set() if part.name in IDENTITIES else set(part.qubits)
    if isinstance(part, Repeat):
        return set().union(*map(qubits_acted_on, part.parts))
    words: set[str] = set()
    for step in part.steps():
        name, *targets = step.text.split()
        if name.upper() not in IDENTITIES:
            words.update(targets)
    return set(map(int, words))


def stim_text(part: Part) -> str:
    """Returns a part as Stim text, without noise or observables."""
    if isinstance(part, Operation):
        return "" if part.kind in ("noise", "observable") else str(part)
    if isinstance(part, Repeat):
        return "\n".join([f"REPEAT {part.times} {{", *map(stim_text, part.parts), "}"])
    return part.text if isinstance(part, Opening) else part.stim_text()
