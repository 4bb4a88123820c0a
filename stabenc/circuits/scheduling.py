"""Putting operations into layers, each as late as it can be, so that qubits start late and wait little."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import groupby, takewhile

from stabenc.circuits.instructions import TICK, Instruction, Repetition, is_tick, takes_time, written_out
from stabenc.circuits.operations import Operation


def late_layers(
    qubits: Sequence[Sequence[int]], instant: Container[int] = (), ordered: Container[int] = ()
) -> list[int]:
    """Returns the layer of each operation, given its qubits. Layers are counted from the last as 1.

    The operations at the `instant` positions take no layer. Each has that of the next one on its qubits, or 0. Those at
    the `ordered` positions keep their order among themselves, though they may share a layer.
    """
    layers, next_on = [0] * len(qubits), defaultdict[int, int](int)
    next_ordered = 0
    for position in reversed(range(len(qubits))):
        layer = max([next_on[qubit] for qubit in qubits[position]], default=0) + (position not in instant)
        if position in ordered:
            layer = next_ordered = max(layer, next_ordered)
        layers[position] = layer
        for qubit in qubits[position]:
            next_on[qubit] = layer
    return layers


def with_ticks(instructions: list[Instruction]) -> list[Instruction]:
    """Returns the instructions as they are if they have a tick, and otherwise scheduled."""
    return instructions if any(map(is_tick, written_out(instructions))) else _scheduled(instructions, is_body=False)


def _scheduled(instructions: list[Instruction], *, is_body: bool) -> list[Instruction]:
    """Returns the instructions in layers, with ticks between them. Nothing moves into or out of a loop."""
    found: list[Instruction] = []
    for is_loop, stretch in groupby(instructions, lambda each: isinstance(each, Repetition)):
        for each in stretch if is_loop else _in_layers(list(stretch)):
            found.append(
                each._replace(body=_scheduled(each.body, is_body=True)) if isinstance(each, Repetition) else each
            )
    return found[:-1] if found[-1:] == [TICK] and not is_body else found


def _in_layers(instructions: list[Instruction]) -> Iterator[Instruction]:
    """Yields the instructions with a tick after each layer. Outcomes, and all that reads them, keep their order."""
    leading = list(takewhile(lambda each: isinstance(each, str), instructions))  # Such as the qubits' coordinates.
    yield from leading
    items: list[Operation | str] = []
    for each in written_out(instructions[len(leading) :]):
        items += [each] if isinstance(each, str) else each
    layers = late_layers(
        [() if isinstance(each, str) else each.qubits for each in items],
        instant={position for position, each in enumerate(items) if isinstance(each, str) or not takes_time(each)},
        ordered={position for position, each in enumerate(items) if _uses_the_record(each)},
    )
    by_layer = defaultdict(list)
    for item, layer in zip(items, layers, strict=True):
        by_layer[max(layer, 1)].append(item)
    for layer in sorted(by_layer, reverse=True):
        for name, alike in groupby(by_layer[layer], _name_if_timed):
            group = list(alike)
            if name is None:
                yield from (each if isinstance(each, str) else (each,) for each in group)
            else:
                yield tuple(each for each in group if isinstance(each, Operation))
        if any(layers):
            yield TICK


def _uses_the_record(item: Operation | str) -> bool:
    return isinstance(item, str) or item.has_outcome or item.kind == "feedback"


def _name_if_timed(item: Operation | str) -> str | None:
    return item.name if isinstance(item, Operation) and takes_time(item) else None
