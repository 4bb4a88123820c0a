"""A chunk's flows: which operators at its start, with which outcomes, give each operator at its end."""

from functools import reduce
from operator import xor
from typing import NamedTuple

from stabenc.circuits.chunk import Chunk
from stabenc.circuits.frame_tracker import FrameTracker, Solver
from stabenc.circuits.names import Names
from stabenc.circuits.operations import Operation


class Flow(NamedTuple):
    """Up to a fixed sign, the product of the operators at the `start` and these outcomes is the one at the `end`."""

    start: tuple[Operation, ...]
    end: Operation | None  # None where the outcomes measure the start.
    outcomes: list[int]


class ChunkFlows(NamedTuple):
    """The flows of a chunk's blocks, in their order."""

    measured: list[Flow | None]  # For each generator that enters, from the earliest outcomes; None if none give it.
    generators: list[Flow]  # For each that leaves, from the latest outcomes.
    logicals: list[Flow]  # For each of `Block.logicals` that leaves.


def flows_of(chunk: Chunk) -> ChunkFlows:
    """Returns the flows of a chunk that has been proved. They hold for any state of the qubits that enter."""
    entering = [each for block in chunk.blocks_in for each in block.generators()]
    starts = entering + [each for block in chunk.blocks_in for each in block.logicals()]
    width = 1 + max(qubit for block in chunk.blocks_in + chunk.blocks_out for qubit in block.qubits)
    tracker = FrameTracker(chunk.operations(), max(width, chunk.circuit.num_qubits), chunk.inputs, Names())
    count, at_start = len(tracker.outcomes), list(map(tracker.at_start, starts))
    earliest, latest = (Solver(tracker.outcomes, range(count)[::step]) for step in (1, -1))
    with_starts = Solver(tracker.outcomes + at_start, range(count + len(starts)))

    def flow_to(end: Operation) -> Flow:
        sensitivity = tracker.at_end(end)
        used = [position - count for position in _solved(with_starts, sensitivity) if position >= count]
        outcomes = _solved(latest, reduce(xor, (at_start[each] for each in used), sensitivity))
        return Flow(tuple(starts[each] for each in used), end, outcomes)

    measured, remade = [], {}
    for generator, sensitivity in zip(entering, at_start, strict=False):
        outcomes = earliest.outcomes_for(sensitivity)
        measured.append(None if outcomes is None else Flow((generator,), None, outcomes))
        # Its last reading, with the outcomes that have changed it since, is more local than any other solution.
        reading, changes = map(latest.outcomes_for, (sensitivity, sensitivity ^ tracker.at_end(generator)))
        if reading is not None and changes is not None:
            remade[generator] = Flow((), generator, sorted(set(reading) ^ set(changes)))
    return ChunkFlows(
        measured,
        [remade.get(each) or flow_to(each) for block in chunk.blocks_out for each in block.generators()],
        [flow_to(each) for block in chunk.blocks_out for each in block.logicals()],
    )


def _solved(solver: Solver, sensitivity: int) -> list[int]:
    positions = solver.outcomes_for(sensitivity)
    assert positions is not None, "the chunk was not proved"
    return positions
