"""Checking the values of a calibration, and filling in those that it lacks."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import NamedTuple

import cirq
import networkx as nx
import numpy as np

from stabenc.base.errors import StabencError, short_repr, shorten
from stabenc.base.wording import counted, listed
from stabenc.circuits.notes import qubit_word

Target = frozenset[cirq.Qid]  # A qubit, or a pair in either order.
Table = dict[Target, float]
Entries = Iterable[tuple[object, object]]  # Qubits and values, as the user gave them.

_MOST_NAMED = 10


class Quantity(NamedTuple):
    """A kind of value in a calibration. One that is not usable counts as missing, and from `limit` up is refused."""

    size: int  # How many qubits a value belongs to.
    is_usable: Callable[[float], bool]
    badness: Callable[[float], float] = abs
    limit: float | None = None
    refuses_other_qubits: bool = False  # Those that the device lacks, which show a calibration of another device.


QUBIT_ERROR = Quantity(1, lambda value: value >= 0, limit=1, refuses_other_qubits=True)
PAIR_ERROR = QUBIT_ERROR._replace(size=2)
CHANCE = QUBIT_ERROR._replace(refuses_other_qubits=False)
LIFETIME = Quantity(1, lambda value: value > 0, badness=lambda value: -value)
COHERENT_ERROR = Quantity(2, math.isfinite)  # An angle, or the infidelity that angles cause.


def entries_of(name: str, table: object) -> Entries:
    """The items of a metric, which has none if it is None or an empty list."""
    if isinstance(table, Mapping):
        return table.items()
    if table is None or (isinstance(table, list | tuple) and not table):
        return ()
    raise StabencError(f"the calibration's {name} must map qubits to values, not be {short_repr(table)}")


def number_in(name: str, value: object) -> float:
    """A value as a float, or NaN if it is None or empty. Of a list, as Google gives them, it is the first."""
    value = value.tolist() if isinstance(value, np.ndarray) else value
    if isinstance(value, list | tuple):
        value = value[0] if value else None
    if value is None or (isinstance(value, str) and not value.strip()):
        return math.nan
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            return float(value)
    raise StabencError(f"the calibration's {name} must be a number, not {short_repr(value)}")


class Filler:
    """A completer of metrics for a device's working qubits and couplers, with `remarks` on all that it fills in."""

    def __init__(self, working: nx.Graph, find: Callable[[object], cirq.Qid]) -> None:
        self.remarks: list[str] = []
        self._find = find
        self._targets = {1: [frozenset([qubit]) for qubit in working], 2: list(map(frozenset, working.edges))}

    def complete(self, quantity: Quantity, metrics: Mapping[str, Entries]) -> Table:
        """A value for every working qubit or coupler, or for none if none is listed.

        The metrics are names for one thing, and the first that has a value gives it. Where none has, the worst does.
        """
        tables = {name: self._usable(quantity, name, entries) for name, entries in metrics.items()}
        names = [name for name, table in tables.items() if table]
        if not names:
            return {}
        values = tables[names[0]]
        for name in names[1:]:
            if found := [each for each in self._missing(quantity, values) if each in tables[name]]:
                self.remarks.append(f"no usable {names[0]} for {_in_words(found)}, so {name} stands in")
                values |= {each: tables[name][each] for each in found}
        if missing := self._missing(quantity, values):
            worst = max(values.values(), key=quantity.badness)
            self.remarks.append(
                f"no usable {names[0]} for {_in_words(missing)}, so the worst listed value, {worst:.3g}, stands in"
            )
            values |= dict.fromkeys(missing, worst)
        return values

    def _missing(self, quantity: Quantity, values: Table) -> list[Target]:
        return [target for target in self._targets[quantity.size] if target not in values]

    def _usable(self, quantity: Quantity, name: str, entries: Entries) -> Table:
        """Returns a metric's usable values by their qubits.

        A pair that is listed in both orders keeps the worse value. A value with no qubits is that of all others.
        """
        table: Table = {}
        for key, given in entries:
            value, target = number_in(f"{name} for {shorten(key)}", given), self._target(quantity, name, key)
            if target is None or not quantity.is_usable(value):
                continue
            if quantity.limit is None or value < quantity.limit:
                table[target] = max(value, table.get(target, value), key=quantity.badness)
            elif not target or target in self._targets[quantity.size]:
                raise StabencError(
                    f"the calibration's {name} for {shorten(key)} must be from 0 to below 1, not {value:g}; "
                    "list a part that does not work as dead"
                )
        general = table.pop(frozenset(), None)
        return table if general is None else dict.fromkeys(self._targets[quantity.size], general) | table

    def _target(self, quantity: Quantity, name: str, key: object) -> Target | None:
        """The qubits that a key names, or None if they are not the device's and may be passed over."""
        qubits = list(key) if isinstance(key, tuple | frozenset) else [key]
        if quantity.size == 1 and len(qubits) == 2 and not isinstance(qubits[0], cirq.Qid):
            qubits = [key]  # A row and a column.
        try:
            target = frozenset(map(self._find, qubits))
        except StabencError:
            if quantity.refuses_other_qubits:
                raise
            return None
        if qubits and not len(qubits) == len(target) == quantity.size:
            wanted = counted(quantity.size, "qubit", "different qubits")
            raise StabencError(f"the calibration's {name} belongs to {wanted}, not to {shorten(key)}")
        return target


def _in_words(targets: list[Target]) -> str:
    words = ["-".join(map(qubit_word, sorted(target))) for target in targets]
    return f"{counted(len(words), 'qubit' if len(targets[0]) == 1 else 'coupler')} ({listed(words, _MOST_NAMED)})"
