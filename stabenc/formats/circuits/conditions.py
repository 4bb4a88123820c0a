"""Conditions that are no parity, or that control more than Pauli gates. They can be followed if checks decide them.

A reader must know at once which way a branch goes. So it guesses which parities are checks from a few simulated runs,
and notes each guess that it relies on. The verifier then proves those, or fails the circuit. The runs start from |0>,
or for a gate or a round from a codeword.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import stim

from stabenc.base.errors import InputError
from stabenc.circuits.given import Assumption, Check, completed
from stabenc.circuits.operations import Operation, measuring
from stabenc.circuits.parts import Part, stim_text
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity, all_of, sum_of
from stabenc.gf2.span import Span, combine, mask_of, ones

_RUNS = 256


class CodeInput(NamedTuple):
    """The input of a gate or a round: any state of so many blocks in which the generators have this syndrome."""

    generators: Sequence[stim.PauliString]
    n: int
    blocks: int
    syndrome: int = 0  # A bit for each generator, block by block.


class _Runs:
    """Simulated runs of the circuit so far: one run's outcomes, and for each the other runs in which it differs.

    The `inputs` start in a random state, in which the generators are measured. What their outcomes change is taken out
    of every later one, which leaves the runs that have the syndrome asked for. Other qubits start in |0>.
    """

    def __init__(self, inputs: Sequence[int] = (), generators: Sequence[Operation] = (), syndrome: int = 0) -> None:
        self._one = stim.TableauSimulator(seed=0)
        self._others = stim.FlipSimulator(batch_size=_RUNS + len(generators), seed=0)
        self._outcomes_taken = self.parts_run = self.values = 0
        self.flips: list[int] = []
        self._others.do(stim.Circuit(f"DEPOLARIZE1(0.75) {' '.join(map(str, inputs))}"))
        opening = self._outcomes_of(generators)
        self._by_syndrome = Span((flips, 1 << index) for index, (_, flips) in enumerate(opening))
        self._wrong_signs = syndrome ^ mask_of(index for index, (value, _) in enumerate(opening) if value)

    def _outcomes_of(self, parts: Sequence[Part]) -> list[tuple[bool, int]]:
        circuit = stim.Circuit("\n".join(map(stim_text, parts)))
        self._one.do_circuit(circuit)
        self._others.do(circuit)
        record, outcomes = self._one.current_measurement_record(), []
        for position in range(self._outcomes_taken, len(record)):
            flips = self._others.get_measurement_flips(record_index=position, bit_packed=True)
            outcomes.append((record[position], int.from_bytes(flips.tobytes(), "little")))
        self._outcomes_taken = len(record)
        return outcomes

    def run(self, parts: Sequence[Part]) -> None:
        self.parts_run += len(parts)
        for value, flips in self._outcomes_of(parts):
            left, generators = self._by_syndrome.reduce(flips)
            self.values |= (value + (generators & self._wrong_signs).bit_count()) % 2 << len(self.flips)
            self.flips.append(left)


class Conditions:
    """The evaluator of a circuit's classical conditions, with the checks that it has assumed.

    `so_far` gives the circuit's parts up to here, and `line` the place that is being read.
    """

    def __init__(self, so_far: Callable[[], Sequence[Part]], line: Callable[[], int]) -> None:
        self._so_far, self._line = so_far, line
        self._input: CodeInput | None = None
        self._layout: Callable[[], Sequence[int]] = tuple
        self.assumptions: dict[Assumption, None] = {}

    def start_from(self, code_input: CodeInput | None, layout: Callable[[], Sequence[int]]) -> None:
        """Starts the runs from this input, if any. `layout` gives its qubits, and is called only if it has to be."""
        self._input, self._layout = code_input, layout

    @cached_property
    def _runs(self) -> _Runs:
        if self._input is None:
            return _Runs()
        generators, n, blocks, syndrome = self._input
        qubits = completed(list(dict.fromkeys(self._layout())), blocks * n)[: blocks * n]
        placed = [measuring(each, qubits[block * n :]) for block in range(blocks) for each in generators]
        return _Runs(qubits, placed, syndrome)

    def _flips(self, parity: Parity) -> int:
        if parity.records >> len(self._runs.flips):
            self._runs.run(self._so_far()[self._runs.parts_run :])
        return combine(self._runs.flips, parity.records)

    def decided(self, parity: Parity, *, decides: bool = False) -> Parity:
        """Returns ALWAYS or NEVER if the parity is a check, and otherwise the parity as it is."""
        if not parity.records or self._flips(parity):
            return parity
        value = (self._runs.values & parity.records).bit_count() % 2
        self.assumptions[Assumption(self._line(), Check(tuple(ones(parity.records)), value), decides)] = None
        return Parity(0, value ^ parity.constant)

    def holds(self, condition: Parity, what: str) -> bool:
        """Whether an operation that is no Pauli gate runs. It is refused unless checks decide that."""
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
        """Their logical or, or None where that is no parity, as in `all_of`."""
        neither = self.all_of(bit ^ ALWAYS for bit in bits)
        return None if neither is None else neither ^ ALWAYS

    def equals(self, bits: Sequence[Parity], number: int) -> Parity | None:
        """Whether bits, from the lowest, spell this number."""
        if number < 0 or number.bit_length() > len(bits):
            return NEVER
        return self.all_of(bit if number >> place & 1 else bit ^ ALWAYS for place, bit in enumerate(bits))

    def number(self, bits: Sequence[Parity]) -> int | None:
        """The number that bits spell, from the lowest, or None unless each is a check."""
        decided = list(map(self.decided, bits))
        if any(bit.records for bit in decided):
            return None
        return sum(bit.constant << place for place, bit in enumerate(decided))


def control_refusal(what: str) -> InputError:
    """Returns the error for an operation that depends on outcomes that vary, and is no Pauli gate."""
    return InputError(f"{what} is under classical control, and only Pauli gates may be, unless checks decide it")
