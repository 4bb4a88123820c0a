"""Conditions that are no parity, or that control more than Pauli gates. They can be followed if checks decide them.

A reader must know at once which way a branch goes. So it guesses which parities are checks from a few simulated runs,
and notes each guess that it relies on. The verifier then proves those, or fails the circuit.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import stim

from stabenc.circuits.given import Assumption, Check
from stabenc.circuits.parts import Part, stim_text
from stabenc.errors import InputError
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity, all_of, sum_of
from stabenc.gf2.span import Span, combine, ones

_RUNS = 256


class _Runs:
    """One run's outcomes, and for each outcome the other runs in which it differs. Every qubit starts in |0>."""

    def __init__(self) -> None:
        self._one = stim.TableauSimulator(seed=0)
        self._others = stim.FlipSimulator(batch_size=_RUNS, seed=0)
        self.parts_run = self.values = 0
        self.flips: list[int] = []

    def run(self, parts: Sequence[Part]) -> None:
        circuit = stim.Circuit("\n".join(map(stim_text, parts)))
        self._one.do_circuit(circuit)
        self._others.do(circuit)
        self.parts_run += len(parts)
        record = self._one.current_measurement_record()
        for position in range(len(self.flips), len(record)):
            flips = self._others.get_measurement_flips(record_index=position, bit_packed=True)
            self.flips.append(int.from_bytes(flips.tobytes(), "little"))
            self.values |= record[position] << position


class Conditions:
    """`so_far` gives the circuit's parts up to here, and `line` the place that is being read."""

    def __init__(self, so_far: Callable[[], Sequence[Part]], line: Callable[[], int]) -> None:
        self._so_far, self._line = so_far, line
        self.assumptions: dict[Assumption, None] = {}

    @cached_property
    def _runs(self) -> _Runs:
        return _Runs()

    def _flips(self, parity: Parity) -> int:
        if parity.records >> len(self._runs.flips):
            self._runs.run(self._so_far()[self._runs.parts_run :])
        return combine(self._runs.flips, parity.records)

    def decided(self, parity: Parity, *, decides: bool = False) -> Parity:
        """ALWAYS or NEVER if it is a check, and otherwise as it is."""
        if not parity.records or self._flips(parity):
            return parity
        value = (self._runs.values & parity.records).bit_count() % 2
        self.assumptions[Assumption(self._line(), Check(tuple(ones(parity.records)), value), decides)] = None
        return Parity(0, value ^ parity.constant)

    def holds(self, condition: Parity, what: str) -> bool:
        """Whether an operation runs, where it is no Pauli gate."""
        decided = self.decided(condition, decides=True)
        if decided.records:
            raise control_refusal(what)
        return decided == ALWAYS

    def all_of(self, bits: Iterable[Parity]) -> Parity | None:
        """Their logical and, or None where that is no parity even on the runs in which every check holds."""
        bits = list(dict.fromkeys(bits))
        if (plain := all_of(bits)) is not None:
            return plain
        span, free, checks = Span(), [], []
        for position, bit in enumerate(bits):
            is_free, subset = span.add(self._flips(bit), 1 << position)
            if is_free:
                free.append(bit)
            else:  # Where the earlier ones hold, it has the value of a check.
                checks.append(bit ^ sum_of(bits[other] ^ ALWAYS for other in ones(subset ^ 1 << position)))
        false = [check for check in checks if self.decided(check) == NEVER]
        if len(false) <= 1:
            for check in false or checks:
                self.decided(check, decides=True)
        return NEVER if false else all_of(free)

    def any_of(self, bits: Iterable[Parity]) -> Parity | None:
        """Their logical or, likewise."""
        neither = self.all_of(bit ^ ALWAYS for bit in bits)
        return None if neither is None else neither ^ ALWAYS

    def equals(self, bits: Sequence[Parity], number: int) -> Parity | None:
        """Whether bits, from the lowest, spell this number."""
        if number < 0 or number.bit_length() > len(bits):
            return NEVER
        return self.all_of(bit if number >> place & 1 else bit ^ ALWAYS for place, bit in enumerate(bits))

    def number(self, bits: Sequence[Parity]) -> int | None:
        """What bits spell, from the lowest, or None unless each is a check."""
        decided = list(map(self.decided, bits))
        if any(bit.records for bit in decided):
            return None
        return sum(bit.constant << place for place, bit in enumerate(decided))


def control_refusal(what: str) -> InputError:
    """For an operation that depends on outcomes that vary, and is no Pauli gate."""
    return InputError(f"{what} is under classical control, and only Pauli gates may be, unless checks decide it")
