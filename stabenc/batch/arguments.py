"""Refusing arguments of `run_batch` that have a wrong type or value, before any job is run."""

import os
from collections.abc import Iterable

import stim

from stabenc.base.arguments import as_seconds, as_whole_number, check_iterable, check_type, refusal
from stabenc.base.errors import check_choice, check_work
from stabenc.base.limits import check_limits
from stabenc.codes.code import StabilizerCode


def check_counts(least: int, **counts: object) -> None:
    """Refuses all but whole numbers from `least`, and None."""
    for argument, value in counts.items():
        if value is not None:
            as_whole_number(argument, value, least)


def check_search(effort: object, seed: object, *, searches: bool) -> None:
    """Refuses a wrong effort or seed. Where nothing is searched for, either may be None."""
    if searches or effort is not None:
        check_choice("effort", effort, ("quick", "default", "max", "exact"))
    if searches or seed is not None:
        as_whole_number("seed", seed)


def check_running(codes: object, executor: object, timeout: object, limits: object) -> None:
    """Refuses wrong arguments among those that say what is run, and how."""
    is_listed = isinstance(codes, Iterable | os.PathLike | StabilizerCode) or hasattr(codes, "__getitem__")
    if not is_listed or isinstance(codes, bytes):
        raise refusal("codes", "a code, a name, a path or a list of them", codes)
    can_run = not isinstance(executor, type) and any(hasattr(executor, each) for each in ("submit", "get_executor"))
    if executor is not None and not can_run:
        raise refusal("executor", "a Dask client or a concurrent.futures executor", executor)
    as_seconds("timeout", timeout)
    check_limits(limits)


def check_question(qubits: object, gate: object, to: object, faults: object, max_work: float) -> None:
    """Refuses wrong arguments among those that say what a manifest's circuits are held to."""
    if not isinstance(qubits, str | None):
        check_iterable("qubits", qubits, 'a list of qubits, their text, or "find"')
    if not isinstance(gate, str | stim.Circuit | stim.Tableau | None):
        raise refusal("gate", 'a gate such as "H 0", or "" for any', gate)
    if to is not None:
        check_type("to", to, StabilizerCode, "a StabilizerCode")
    check_work(max_work)
    if faults is not None:
        from stabenc.faults.tolerance import check_request

        check_request(faults, None, max_work)
