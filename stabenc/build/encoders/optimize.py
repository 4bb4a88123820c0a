"""`optimize`: searching for a smaller or shallower encoder than the paper's."""

import threading

from stabenc.base.errors import StabencError, check_choice
from stabenc.base.options import option
from stabenc.build.built import certify_chunk
from stabenc.build.encoders.efforts import EFFORTS, OBJECTIVES, as_seed
from stabenc.build.encoders.encode import ArrayEncoder, state_code
from stabenc.build.encoders.encoder import Encoder
from stabenc.build.encoders.encoder_search import EncoderSearch
from stabenc.build.encoders.gauge_search import GaugeSearch
from stabenc.build.encoders.stages import stages_for
from stabenc.build.search.control import Control, Progress
from stabenc.build.search.exhaustive import MOST_QUBITS, is_affordable
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.kernels.ahead import compile_ahead


def optimize(
    code: StabilizerCode,
    objective: str = "gates",
    effort: str = "default",
    seed: int = 0,
    *,
    state: str | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
) -> Encoder:
    """A verified encoder with few two-qubit gates, or little two-qubit depth; never worse than `encode`.

    Args:
        code: The code to encode. Pinned logical operators are met exactly. The search chooses the state of any
            gauge qubits.
        objective: "gates" or "depth".
        effort: "quick", "default" and "max" are amounts of work. Each does all that the one before does, and so is
            never worse. "exact" finds the fewest gates there can be, for up to 8 qubits and some larger codes;
            `counts.lower_bound` then equals them.
        seed: A seed gives the same circuit on any machine and with any number of `workers`.
        state: A logical state to prepare instead, spelled as for `encode`.
        time_limit: After so many seconds, the best so far is returned.
        workers: How many cores to use. With None, all of them.
        progress: Called with the share of the work done and the best count so far.
        stop: Once this is set, the best so far is returned.

    Returns:
        The best circuit found, with its inputs, its logical operators and its counts.

    Examples:
        >>> import stabenc
        >>> code = stabenc.named_code("steane")
        >>> stabenc.encode(code).counts.two_qubit
        11
        >>> stabenc.optimize(code, effort="quick").counts.two_qubit
        9
    """
    check_choice("objective", objective, OBJECTIVES)
    check_choice("effort", effort, (*EFFORTS, "exact"))
    control, seed = Control(workers, time_limit, stop, progress), as_seed(seed)
    check_is_code(code)
    if code.gauge_qubits:  # Choosing the first gauges is already a search.
        compile_ahead(workers, "search")
    search = (GaugeSearch if code.gauge_qubits else EncoderSearch)(code, state, objective, seed)
    if effort == "exact":
        _check_exact(code, search.target, objective)
    # A good circuit in hand shortens the proof.
    _run_stages(search, "default" if effort == "exact" else effort, control, is_state=state is not None)
    if effort == "exact":
        search.prove_minimal(control)
    encoder = search.best.encoder(code, state)
    certify_chunk(encoder._chunk)
    return encoder


def good_targets(
    code: StabilizerCode, paper: ArrayEncoder, state: str | None, seed: int, control: Control
) -> list[StabilizerCode]:
    """Returns the codes for another search to aim at: the code or its state, in each promising gauge, best first."""
    if not code.gauge_qubits:
        return [state_code(code, paper.basis, state)]
    search = GaugeSearch(code, state, "gates", seed)
    _run_stages(search, "quick", control.without_progress(), is_state=state is not None)
    return search.targets()


def _run_stages(search: EncoderSearch, effort: str, control: Control, *, is_state: bool) -> None:
    objective, seed = search.objective, search.seed
    stages = list(
        stages_for(search.target, search.paper, objective=objective, effort=effort, seed=seed, is_state=is_state)
    )
    all_work = sum(stage.effort.work for stage in stages)
    done = 0
    for stage in stages:
        if search.is_unbeatable or (done and control.stopped):
            break
        search.run(stage, control.part(done / all_work, stage.effort.work / all_work))
        done += stage.effort.work


def _check_exact(code: StabilizerCode, target: StabilizerCode, objective: str) -> None:
    instead = f"use {option('effort', 'max')}"
    if code.gauge_qubits:
        raise StabencError(f"exact effort does not apply to subsystem codes, as it cannot try every gauge; {instead}")
    if objective != "gates":
        raise StabencError(f"exact effort finds the fewest gates, not the least depth; {instead} for depth")
    if target.logical_z is not None and target.k:
        raise StabencError(f"exact effort chooses the logical basis itself, and this code pins one; {instead}")
    if not is_affordable(target.n, target.d):
        raise StabencError(
            f"exact effort takes any code on up to 8 qubits, and those on up to {MOST_QUBITS} whose k is near 0 or n; "
            f"this has n = {target.n} and k = {target.k}; {instead}"
        )
