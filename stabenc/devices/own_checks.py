"""The circuits that measure a code's own checks, wherever those checks fit a device."""

import networkx as nx
import numpy as np

from stabenc.build.encoders.efforts import effort_for
from stabenc.build.encoders.moves import lightened, problem_for
from stabenc.codes.code import packed_generators
from stabenc.devices.job import DeviceJob
from stabenc.devices.placement.embedding import embeddings
from stabenc.devices.protection.check_rounds import CheckPlan, circuits_for
from stabenc.devices.protection.placed_gates import PlacedGates
from stabenc.devices.protection.walks import SearchContext
from stabenc.gf2.bits import Bits, X, Y, Z, to_letters


def _sets_of_checks(job: DeviceJob, *, is_css: bool) -> list[Bits]:
    """The generators as they were given, and light ones in case those are products of the checks."""
    given = to_letters(packed_generators(job.code)[0], job.code.n)
    # Gauge operators are lighter than the stabilizers that they give, so those of the job's gauge are the checks.
    problem = job.problem if job.code.gauge_qubits else problem_for(job.code, job.paper)
    light = lightened(problem, effort_for("default", job.code.n, job.seed), job.seed)
    sets = [given, light.in_users_letters(light.letters[: light.stabilizers])]
    sets = [np.unique(each[each.any(axis=1)], axis=0) for each in sets]
    return [each for each in sets if len(each) and (not is_css or _are_of_one_letter(each))]


def _are_of_one_letter(checks: Bits) -> bool:
    return all(set(letters) - {0} in ({X}, {Z}) for letters in checks.tolist())


def _product_states(job: DeviceJob, *, is_css: bool) -> Bits:
    """One letter on every qubit, in the user's letters and in those that make the state CSS, if any do."""
    plain = np.repeat(np.array([[X], [Z]] if is_css else [[X], [Z], [Y]], np.uint8), job.code.n, axis=1)
    return plain if is_css else np.unique(np.vstack([plain, job.problem.in_users_letters(plain)]), axis=0)


def _sites_for(checks: Bits, context: SearchContext, seed: int) -> dict[int, int] | None:
    n = checks.shape[1]
    tanner = nx.empty_graph(n)
    tanner.add_edges_from((n + check, qubit) for check, qubit in np.argwhere(checks).tolist())
    return next(iter(embeddings(tanner, context.couplers, 1, seed)), None)


def rounds_of_checks(job: DeviceJob, context: SearchContext, most_rounds: int) -> list[PlacedGates]:
    """Returns circuits that measure the code's checks in rounds on the device, which may have malignant sets.

    Each check needs an ancilla beside all its qubits, unless the start can fix it.
    """
    assert job.state is not None
    is_css = context.goal.is_css
    logicals = to_letters(job.paper.basis.fixing(job.state).rows, job.code.n)
    most_couplers = max(map(len, context.couplers))
    for generators in _sets_of_checks(job, is_css=is_css):
        is_light = np.count_nonzero(generators, axis=1) <= most_couplers
        checks, unmeasured = generators[is_light], np.vstack([logicals, generators[~is_light]])
        site_of = _sites_for(checks, context, job.seed) if len(checks) else None
        if site_of is None:
            continue
        plans = [CheckPlan(checks, starts, is_css) for starts in _product_states(job, is_css=is_css)]
        found = [
            placed.moved_to([site_of[node] for node in placed.gate_list.sites])
            for plan in plans
            if plan.fixes(unmeasured)
            for placed, needs_frame in circuits_for(plan, most_rounds)
            if not needs_frame or context.allows_frame(placed)
        ]
        if found:
            return found
    return []
