"""Refusing arguments of `run_batch` that have a wrong type or value, before any job is run."""

import os
from collections.abc import Iterable
from numbers import Integral, Real

import numpy as np
import stim

from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError, check_choice, check_work, shorten
from stabenc.limits import Limits


def _require(is_right: object, argument: str, value: object, expected: str) -> None:
    if not is_right:
        raise StabencError(f"{argument} must be {expected}, not {shorten(repr(value))}")


def check_switches(**switches: object) -> None:
    """A word such as "no" would otherwise count as true."""
    for argument, value in switches.items():
        is_switch = value is None or (isinstance(value, Integral | np.bool_) and value in (0, 1))
        _require(is_switch, argument, value, "True or False")


def check_counts(least: int, **counts: object) -> None:
    """Each is a whole number from `least`, or None."""
    for argument, value in counts.items():
        is_count = isinstance(value, Integral) and int(value) >= least
        _require(value is None or is_count, argument, value, f"a whole number from {least}")


def check_search(effort: object, seed: object) -> None:
    """These are checked even where nothing is searched for."""
    check_choice("effort", effort, ("quick", "default", "max", "exact"))
    _require(isinstance(seed, Integral) and int(seed) >= 0, "seed", seed, "a whole number from 0")


def check_running(codes: object, executor: object, timeout: object, limits: object) -> None:
    """The arguments that say what is run, and how."""
    is_listed = isinstance(codes, Iterable | os.PathLike | StabilizerCode) or hasattr(codes, "__getitem__")
    _require(is_listed and not isinstance(codes, bytes), "codes", codes, "a code, a name, a path or a list of them")
    can_run = not isinstance(executor, type) and any(hasattr(executor, each) for each in ("submit", "get_executor"))
    _require(executor is None or can_run, "executor", executor, "a Dask client or a concurrent.futures executor")
    is_positive = isinstance(timeout, Real) and float(timeout) > 0
    _require(timeout is None or is_positive, "timeout", timeout, "a positive number of seconds")
    _require(isinstance(limits, Limits), "limits", limits, "a Limits")


def check_question(qubits: object, gate: object, to: object, faults: object, max_work: float) -> None:
    """The arguments that say what a manifest's circuits are held to."""
    is_layout = isinstance(qubits, Iterable) and not isinstance(qubits, bytes)
    _require(qubits is None or is_layout, "qubits", qubits, 'a list of qubits, their text, or "find"')
    is_gate = isinstance(gate, str | stim.Circuit | stim.Tableau)
    _require(gate is None or is_gate, "gate", gate, 'a gate such as "H 0", or "" for any')
    _require(to is None or isinstance(to, StabilizerCode), "to", to, "a StabilizerCode")
    check_work(max_work)
    if faults is not None:
        from stabenc.faults.tolerance import check_request

        check_request(faults, None, max_work)
