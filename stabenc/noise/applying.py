"""The pass that puts a model's noise into a circuit."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import stim

from stabenc.circuits.instructions import Instruction, Repetition, Simultaneous, is_tick, operations_among, takes_time
from stabenc.circuits.operations import Operation
from stabenc.noise.model import NoiseModel


def with_noise(instructions: list[Instruction], model: NoiseModel) -> stim.Circuit:
    """Returns the whole circuit under the model."""
    instructions = model.prepare(instructions)
    starts = starts_without_reset(operations_among(instructions))
    return stim.Circuit("\n".join([*(model.at_start(starts) if starts else []), *noisy_lines(instructions, model)]))


def starts_without_reset(operations: Sequence[Operation]) -> list[int]:
    """Returns the qubits whose start needs noise of its own, as no reset brings it."""
    first_kinds = {qubit: each.kind for each in reversed(operations) for qubit in each.qubits}
    return sorted(qubit for qubit, kind in first_kinds.items() if kind != "reset")


def noisy_lines(instructions: Sequence[Instruction], model: NoiseModel) -> list[str]:
    """Returns a part of a circuit under the model, with no noise for the start of its qubits."""
    operations = operations_among(instructions) if model.has_idle_noise else []
    qubits = frozenset(qubit for each in operations for qubit in each.qubits)
    noise_pass = _NoisePass(model, model.waiting_at_start(qubits))
    return noise_pass.lines(instructions) + noise_pass.last_tick()


class _OpenTick(NamedTuple):
    """All that the noise from here on depends on."""

    waiting: frozenset[int]
    busy: frozenset[int]
    duration: float


class _NoisePass:
    """One walk through a circuit. Idle noise is written at the end of each tick."""

    def __init__(self, model: NoiseModel, waiting: Iterable[int]) -> None:
        self._model, self._waiting = model, set(waiting)
        self._busy: set[int] = set()
        self._duration, self._position = 0.0, 0
        self._loops: dict[tuple[int, _OpenTick], tuple[list[str], _OpenTick]] = {}

    def lines(self, instructions: Iterable[Instruction]) -> list[str]:
        lines: list[str] = []
        for each in instructions:
            if isinstance(each, Repetition):
                lines += self._loop(each)
            elif isinstance(each, str):
                lines += [*self._end_tick(), each] if is_tick(each) else [each]
            else:
                lines += self._operations(each)
        return lines

    def last_tick(self) -> list[str]:
        return self._end_tick() if self._busy else []

    def _loop(self, loop: Repetition) -> list[str]:
        """Returns the noise that the loop would get if unrolled. It is folded once a repeat ends as it began."""
        key = id(loop), self._open_tick()
        if key not in self._loops:  # Or nested loops would take time that doubles with their depth.
            self._loops[key] = self._folded(loop), self._open_tick()
        lines, (waiting, busy, self._duration) = self._loops[key]
        self._waiting, self._busy = set(waiting), set(busy)
        return lines

    def _folded(self, loop: Repetition) -> list[str]:
        repeats: list[list[str]] = []
        start = None
        while len(repeats) < loop.times and start != self._open_tick():
            start = self._open_tick()
            repeats.append(self.lines(loop.body))
        body = repeats[-1]
        while repeats and repeats[-1] == body:
            repeats.pop()
        head = f"REPEAT[{loop.tag}]" if loop.tag else "REPEAT"
        return [*chain.from_iterable(repeats), f"{head} {loop.times - len(repeats)} {{", *body, "}"]

    def _open_tick(self) -> _OpenTick:
        return _OpenTick(frozenset(self._waiting), frozenset(self._busy), self._duration)

    def _operations(self, operations: Simultaneous) -> list[str]:
        model = self._model
        before: list[str] = []
        own: list[str] = []
        after: list[str] = []
        for position, each in enumerate(operations, self._position):
            if each.kind == "feedback" or not each.qubits:
                own.append(str(each))
                continue
            before += model.before(each, position)
            own.append(model.measurement(each, position) if each.has_outcome else str(each))
            after += model.after(each, position)
            if model.has_idle_noise and takes_time(each):
                self._busy.update(each.qubits)
                self._duration = max(self._duration, model.duration(each))
                self._waiting.difference_update(each.qubits)
                self._waiting.update(each.qubits if model.waits_after(each) else ())
        self._position += len(operations)
        return before + own + after

    def _end_tick(self) -> list[str]:
        idle, duration = sorted(self._waiting - self._busy), self._duration
        self._busy, self._duration = set(), 0.0
        return self._model.while_idle(idle, duration) if idle else []
