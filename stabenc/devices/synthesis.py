"""`to_device`: placing a code, searching on the device's couplers, and verifying the native circuit."""

import math
import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import cirq
import numpy as np
import stim

from stabenc.circuits.counts import Counts
from stabenc.circuits.gates import to_stim
from stabenc.circuits.notes import notes_for, qubit_word
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.devices.chip import Chip, load_chip
from stabenc.devices.layouts import starting_points
from stabenc.devices.lowering import Template, lower, native_template
from stabenc.devices.placed import DeviceEncoder
from stabenc.devices.placement import Region, Sites, checked_placement
from stabenc.devices.relocation import relocated
from stabenc.errors import check_choice
from stabenc.formats.circuits.cirq_circuits import read
from stabenc.formats.circuits.request import Request
from stabenc.limits import NO_LIMITS
from stabenc.search.attempts import NO_MOVES
from stabenc.search.control import Control, Progress
from stabenc.search.portfolio import Effort, Portfolio
from stabenc.search.space import move_table
from stabenc.synthesis.efforts import OBJECTIVES, effort_for
from stabenc.synthesis.encode import Draft, paper_draft, state_code
from stabenc.synthesis.moves import draft_from_moves, lightened, problem_for
from stabenc.verifier.judgement import certify


def to_device(
    code: StabilizerCode,
    device: str | cirq.Device,
    seed: int = 0,
    *,
    placement: Sequence[Any] | None = None,
    dead_qubits: Iterable[Any] = (),
    dead_couplers: Iterable[Any] = (),
    calibration: Any = None,
    objective: str = "gates",
    effort: str = "default",
    state: str | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
) -> DeviceEncoder:
    """A verified encoder in the device's native gates, on its own couplers.

    `device` is "willow_pink", "weber", "rainbow", "sycamore", "grid:RxC", "line:N" or a cirq.Device. `placement[i]` is
    the qubit for code qubit i; qubits are Cirq's, or (row, column). `calibration` is a cirq_google.Calibration, or maps
    pairs and single qubits to error rates. The other arguments are those of `optimize`.
    """
    check_choice("objective", objective, OBJECTIVES)
    control = Control(workers, time_limit, stop, progress)
    paper = paper_draft(code, "packed", state)
    amount = _device_effort(effort, code.n, seed)
    chip = load_chip(device, dead_qubits, dead_couplers, calibration)
    template = native_template(chip)
    room = Region(chip, code.n) if placement is None else checked_placement(chip, placement, code.n)
    target = state_code(code, paper.basis, state)
    problem = problem_for(target, paper)
    if not isinstance(room, Region):
        problem = problem.with_helpers(len(room) - code.n)
        room = [room[qubit] for qubit in problem.qubits]
    points = starting_points(lightened(problem, amount, seed), chip, room, objective, amount, seed, control)
    layout_of = {id(attempt.problem): sites for attempt, sites in points}

    attempts = [attempt for attempt, _ in points]
    found = Portfolio(amount, seed, control, 1 << 40).search(attempts) if problem.state.size else []
    finalists = [(layout_of[id(each.problem)], each.moves) for each in found[:4] if each.score[0] == found[0].score[0]]
    sites, moves = finalists[0] if finalists else (points[0][1], NO_MOVES)
    if chip.errors and placement is None and finalists:
        moved = [(*relocated(chip, sites, move_table(moves)[:, :2]), moves) for sites, moves in finalists]
        _, sites, moves = min(moved, key=lambda each: each[0])
    draft = draft_from_moves(_widened(target, problem.n), paper, problem.restore(moves))
    return _finish(code, state, draft, [sites[index] for index in np.argsort(problem.qubits)], chip, template)


def _device_effort(effort: str, n: int, seed: int) -> Effort:
    """More than all-to-all search gets: there are layouts to try, and each move is dearer."""
    amount = effort_for(effort, n, seed)
    return amount._replace(work=amount.work * (60 if effort == "quick" else 3 if n <= 50 else 2) // 2)


def _widened(code: StabilizerCode, n: int) -> StabilizerCode:
    """The code with helpers up to n qubits, each held in |0>."""
    at_rest = [stim.PauliString(f"Z{qubit}") for qubit in range(code.n, n)]
    return StabilizerCode(
        code.generators + at_rest, logical_x=code.logical_x, logical_z=code.logical_z, n=n, limits=unlimited(n)
    )


def _finish(
    code: StabilizerCode, state: str | None, draft: Draft, sites: Sites, chip: Chip, template: Template
) -> DeviceEncoder:
    n = code.n
    circuit = lower(draft.gates, sites, chip, template)
    gates = [operation for operation in circuit.all_operations() if cirq.trace_distance_bound(operation) > 1e-6]
    two_qubit = sum(len(operation.qubits) == 2 for operation in gates)
    depth = sum(any(len(operation.qubits) == 2 for operation in moment) for moment in circuit)
    error = 1 - math.prod(1 - chip.error_of(operation.qubits) for operation in gates) if chip.errors else None
    logical_x, logical_z = ([each[:n] * each.sign for each in side.paulis()] for side in draft.basis)
    placed = DeviceEncoder(
        code,
        circuit,
        to_stim(draft.gates, len(sites)),
        sites[:n],
        [sites[qubit] for qubit in draft.inputs],
        sites[n:],
        logical_x,
        logical_z,
        state,
        template.name,
        Counts(len(gates) - two_qubit, two_qubit, depth, *draft.bounds),
        error,
        chip,
    )
    notes = [*notes_for(placed, draft.inputs), f"stabenc qubits: {' '.join(map(qubit_word, sites[:n]))}"]
    if placed.helpers:
        notes.append(f"stabenc helpers: {' '.join(map(qubit_word, placed.helpers))}")
    placed = replace(placed, circuit=circuit.with_tags(*notes))
    certify(code, read(placed, Request(n, NO_LIMITS)))
    return placed
