"""`to_device`: placing a code, searching on the device's couplers, and verifying the native circuit."""

import threading
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import stim

from stabenc.circuits.gates import CONTROLLED, GATE, gate_array
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.devices.finishing import Checking, finish
from stabenc.devices.hardware.accepted import AnyDevice
from stabenc.devices.hardware.chip import Chip, load_chip
from stabenc.devices.layouts import starting_points
from stabenc.devices.least_error import Candidate, best_placed, least_error, without_worst
from stabenc.devices.native.lowering import native_template
from stabenc.devices.placed import DeviceEncoder
from stabenc.devices.placement.regions import Region, Sites, checked_placement
from stabenc.errors import StabencError, check_choice
from stabenc.gf2.bits import Ints
from stabenc.limits import MOST_WORK
from stabenc.search.control import Control, Progress
from stabenc.search.portfolio import Effort, Portfolio
from stabenc.search.problem import Problem
from stabenc.synthesis.efforts import OBJECTIVES, effort_for
from stabenc.synthesis.encode import Draft, paper_draft, state_code
from stabenc.synthesis.moves import draft_from_moves, lightened, problem_for, with_basis_of_gates


def to_device(
    code: StabilizerCode,
    device: AnyDevice,
    seed: int = 0,
    *,
    placement: Sequence[Any] | None = None,
    dead_qubits: Iterable[Any] = (),
    dead_couplers: Iterable[Any] = (),
    calibration: Any = None,
    objective: str | None = None,
    effort: str = "default",
    state: str | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
    faults: int | None = None,
    max_work: float = MOST_WORK,
) -> DeviceEncoder:
    """A verified encoder in the device's native gates, on its own couplers.

    `device` is "willow_pink", "weber", "rainbow", "sycamore", "grid:RxC", "line:N", "heavy-hex:D", a cirq.Device, a
    list of couplers, a networkx graph, a Qiskit CouplingMap or a file of couplers. `placement[i]` is the qubit for code
    qubit i; qubits are Cirq's, numbers, or (row, column). `calibration` is Cirq's noise properties or a
    cirq_google.Calibration, or maps pairs and single qubits to error rates. `objective` is "gates", "depth" or "error",
    the fewest expected faults, which is the default where there is a calibration. With `state` and `faults`, the
    circuit is fault tolerant, as in `prepare`. The other arguments are those of `optimize`.
    """
    check_choice("objective", objective, (None, *OBJECTIVES, "error"))
    control = Control(workers, time_limit, stop, progress)
    paper = paper_draft(code, "packed", state)
    amount = _device_effort(effort, code.n, seed)
    chip = load_chip(device, dead_qubits, dead_couplers, calibration)
    native_template(chip)
    if objective == "error" and chip.rates is None:
        raise StabencError(f"the least error needs error rates, and {chip.name} has none; give it a calibration")
    target = state_code(code, paper.basis, state)
    problem = problem_for(target, paper)
    if faults is not None:
        from stabenc.devices.tolerant import tolerant_gates
        from stabenc.preparation.prepare import faults_for

        if state is None or placement is not None or objective not in (None, "gates"):
            raise StabencError("faults goes with a state; it searches for few gates, and chooses the placement itself")
        faults, brief = faults_for(code, target, faults, max_work), _device_effort("quick", code.n, seed)
        found = _candidates(problem, chip, None, "gates", brief, seed, control.without_progress())
        bare = [_in_users_order(each) for each in found[:12]]
        gates, sites, rounds = tolerant_gates(code, target, bare, faults, chip, effort, seed, control)
        return finish(
            code, state, paper._replace(gates=gates, inputs=[]), sites, chip, Checking(faults, rounds, max_work)
        )
    fixed = None if placement is None else checked_placement(chip, placement, code.n)
    if fixed is not None:
        problem = problem.with_helpers(len(fixed) - code.n)
        fixed = [fixed[qubit] for qubit in problem.qubits]
    objective = objective or ("gates" if chip.rates is None else "error")
    moves, sites = _in_users_order(_best(problem, chip, fixed, objective, amount, seed, control))
    draft = draft_from_moves(_widened(target, problem.n), paper, moves)
    draft = _without_input_turns(draft, problem.n) if target.logical_x is None and objective == "error" else draft
    return finish(code, state, draft, sites, chip)


def _candidates(
    problem: Problem, chip: Chip, fixed: Sites | None, objective: str, effort: Effort, seed: int, control: Control
) -> list[Candidate]:
    """The best first, for few "gates" or little "depth"."""
    room = Region(chip, problem.n) if fixed is None else fixed
    points = starting_points(lightened(problem, effort, seed), chip, room, objective, effort, seed, control)
    if not problem.state.size:
        return [Candidate(*points[0])]
    layout_of = {id(attempt.problem): sites for attempt, sites in points}
    found = Portfolio(effort, seed, control, 1 << 40).search([attempt for attempt, _ in points])
    return [Candidate(each, layout_of[id(each.problem)]) for each in found]


def _best(
    problem: Problem, chip: Chip, fixed: Sites | None, objective: str, effort: Effort, seed: int, control: Control
) -> Candidate:
    if objective != "error" or not problem.state.size or problem.n == 1:
        found = _candidates(problem, chip, fixed, "depth" if objective == "depth" else "gates", effort, seed, control)
        finalists = [each for each in found[:4] if each.attempt.score[0] == found[0].attempt.score[0]]
        may_move = chip.rates is not None and fixed is None and problem.state.size
        return best_placed(finalists, chip) if may_move else found[0]
    Region(chip, problem.n if fixed is None else 1)  # Refuses a code that does not fit.
    better = without_worst(chip, problem.n) if fixed is None else chip
    # The first two searches are those of the other objectives, so the result has no more error than either's.
    searches = [(chip, "gates", effort), (chip, "depth", effort)]
    searches += [(better, "depth", effort._replace(work=effort.work // 2))] * (better is not chip)
    found = []
    for index, (room, aim, amount) in enumerate(searches):
        if not (found and control.stopped):
            found += _candidates(problem, room, fixed, aim, amount, seed, control.part(index / 4, 1 / 4))
    return least_error(found, chip, effort.work, seed, control.part(0.75, 0.25), may_move=fixed is None)


def _in_users_order(candidate: Candidate) -> tuple[Ints, Sites]:
    problem = candidate.attempt.problem
    return problem.restore(candidate.attempt.moves), [candidate.sites[index] for index in np.argsort(problem.qubits)]


def _without_input_turns(draft: Draft, n: int) -> Draft:
    """Chooses the free logical basis in which no input needs a gate before its first CZ."""
    gates, turns, is_kept = draft.gates, [], np.ones(len(draft.gates), bool)
    for qubit in draft.inputs:
        for position in np.flatnonzero((gates[:, 1] == qubit) | (gates[:, 2] == qubit) & (gates[:, 0] > CONTROLLED)):
            gate, control, _ = gates[position]
            if gate > CONTROLLED:
                undoing = {GATE["CX"]: GATE["H"], GATE["CY"]: GATE["H_YZ"]}
                turns += [(undoing[gate], qubit, 0)] if control != qubit and gate in undoing else []
                break
            is_kept[position] = False
    return with_basis_of_gates(draft._replace(gates=np.vstack([gate_array(turns), gates[is_kept]])), n)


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
