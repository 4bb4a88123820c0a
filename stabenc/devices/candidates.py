"""Small encoders on a device's couplers, from which every search starts."""

from typing import NamedTuple

import numpy as np
import stim

from stabenc.build.encoders.moves import encoder_from_moves, lightened
from stabenc.build.search.attempts import Attempt
from stabenc.build.search.portfolio import Effort, Portfolio
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.devices.job import DeviceJob, SitedCircuit
from stabenc.devices.layouts import starting_points
from stabenc.devices.placement.regions import Region, Sites
from stabenc.gf2.bits import Ints


class PlacedAttempt(NamedTuple):
    """A finished attempt, and where it is on the device."""

    attempt: Attempt
    sites: Sites  # For each of the problem's qubits.

    def in_users_order(self) -> tuple[Ints, Sites]:
        """Its moves and sites, on the code's own qubit numbers and letters."""
        problem = self.attempt.problem
        return problem.restore(self.attempt.moves), [self.sites[index] for index in np.argsort(problem.qubits)]


def candidates(job: DeviceJob, objective: str, effort: Effort) -> list[PlacedAttempt]:
    """Returns small encoders on the device's couplers, the best first, for few "gates" or little "depth"."""
    problem, seed, control = job.problem, job.seed, job.control
    room = Region(job.chip, problem.n) if job.fixed is None else job.fixed
    light = lightened(problem, effort, seed)
    points = starting_points(light, job.chip, room, objective=objective, effort=effort, seed=seed, control=control)
    if not problem.state.size:
        return [PlacedAttempt(*points[0])]
    layout_of = {id(attempt.problem): sites for attempt, sites in points}
    found = Portfolio(effort, seed, control).search([attempt for attempt, _ in points])
    return [PlacedAttempt(each, layout_of[id(each.problem)]) for each in found]


def sited_circuit_of(job: DeviceJob, candidate: PlacedAttempt) -> SitedCircuit:
    """Assembles the moves into gates with the right signs."""
    moves, sites = candidate.in_users_order()
    return SitedCircuit(encoder_from_moves(_widened(job.target, job.problem.n), job.paper, moves), sites)


def _widened(code: StabilizerCode, n: int) -> StabilizerCode:
    """The code with helpers up to n qubits, each held in |0>."""
    at_rest = [stim.PauliString(f"Z{qubit}") for qubit in range(code.n, n)]
    return StabilizerCode(
        code.generators + at_rest, logical_x=code.logical_x, logical_z=code.logical_z, n=n, limits=unlimited(n)
    )
