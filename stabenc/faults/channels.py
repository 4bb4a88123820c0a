"""A noisy Stim circuit made ready for the search: its noise tagged by place, with rates that hide no fault."""

import re

import stim

from stabenc.base.errors import LimitError
from stabenc.base.limits import Limits
from stabenc.circuits.steps import GATES, Step, steps_in, targets_per_gate, without_comments

RATE = 0.001  # Only whether a fault can happen matters, and Stim's model leaves out those that are too unlikely.
SITE_MARK = ":"  # In a tag, between the line and the number of a site whose outcomes exclude each other.

_CHAINED = ("E", "ELSE_CORRELATED_ERROR")
_HARMLESS = ("I_ERROR", "II_ERROR")
_EXCLUSIVE = re.compile("HERALDED|PAULI_CHANNEL|ELSE_CORRELATED")


def with_lines_as_tags(text: str, spare: int, limits: Limits) -> stim.Circuit:
    """Returns the circuit with each noisy line's number as its tag, and one rate for every fault that can happen.

    Stim cannot place the faults of padding, so that is measured from the `spare` qubit instead.
    """
    tagged, is_chain_spent = [], False
    for step in steps_in(without_comments(text)):
        name, _, arguments, targets = step.parts()
        if name == "OBSERVABLE_INCLUDE":
            _check_observable(step, limits)
        if name == "}" or name in _HARMLESS or not (GATES[name].is_noisy_gate or GATES[name].produces_measurements):
            tagged.append(step.text)
            continue
        if name == "MPAD" and arguments:
            name, targets = "M", "".join(f" {'!' if int(value) else ''}{spare}" for value in targets.split())
        rates = _numbers_in(arguments)
        is_chain_spent = is_chain_spent and name == "ELSE_CORRELATED_ERROR"
        plain = ",".join(str(RATE if rate and not is_chain_spent else 0) for rate in rates)
        is_chain_spent = is_chain_spent or (name in _CHAINED and rates == [1])
        tagged.append(f"{name}[{step.line}]{f'({plain})' if plain else ''}{targets}")
    return stim.Circuit("\n".join(tagged) + "\n")


def _numbers_in(arguments: str) -> list[float]:
    """Returns an instruction's arguments. Stim takes an empty one for 0."""
    return [float(word.strip() or 0) for word in arguments[1:-1].split(",")] if arguments else []


def _check_observable(step: Step, limits: Limits) -> None:
    """Refuses an observable's index past the limit on qubits, as Stim sets memory aside for every index up to it."""
    (index,), most = _numbers_in(step.parts()[2]), max(limits.max_qubits, Limits.max_qubits)
    if index > most:
        cause = f"observable {index:,.0f} is past the limit of {most:,}, which is that on qubits"
        raise LimitError(f"{cause}; number the observables from 0", step.line)


def with_sites_tagged(tagged: stim.Circuit) -> stim.Circuit | None:
    """Returns the circuit unrolled, with a number for each site whose outcomes exclude each other; None if it has none.

    A channel that has every Pauli needs no number: two of its outcomes together are a third.
    """
    if not _EXCLUSIVE.search(str(tagged)):
        return None
    lines, sites = [], 0
    for step in steps_in(str(tagged.flattened())):
        name, line, arguments, targets = step.parts()
        if name in _CHAINED:
            sites += name == "E"
            lines.append(f"{name}[{line}{SITE_MARK}{sites}]{arguments}{targets}")
        elif name.startswith("HERALDED") or (name.startswith("PAULI_CHANNEL") and not all(_numbers_in(arguments))):
            qubits, size = targets.split(), targets_per_gate(name)
            for start in range(0, len(qubits), size):
                sites += 1
                lines.append(f"{name}[{line}{SITE_MARK}{sites}]{arguments} {' '.join(qubits[start : start + size])}")
        else:
            lines.append(step.text)
    return stim.Circuit("\n".join(lines) + "\n") if sites else None


def with_only_sites_as_tags(circuit: stim.Circuit) -> stim.Circuit:
    """Returns the circuit without its lines' numbers, which would keep Stim from merging equal errors."""
    return stim.Circuit(re.sub(rf"(?m)^(\w+)\[\d+(?:{SITE_MARK}(\d+))?\]", r"\1[\2]", str(circuit)))
