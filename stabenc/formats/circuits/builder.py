"""Collecting another format's operations, each with its Clifford action and its place in the source."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from stabenc.base.errors import InputError, shorten
from stabenc.base.limits import Limits
from stabenc.circuits.given import Claims, GivenCircuit
from stabenc.circuits.names import Names, told_apart
from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import Part, Repeat, Run
from stabenc.circuits.tags import MOST_DOUBTS
from stabenc.formats.circuits.clifford import GateAction
from stabenc.formats.circuits.conditions import Conditions
from stabenc.formats.circuits.parities import ALWAYS, Parity
from stabenc.formats.circuits.split_angles import HeldGates
from stabenc.gf2.span import ones

_MOST_ROUNDING = 1e-3  # Or many rotations, each within the tolerance, could add up to a T gate.
_LONGEST_NAME = 40
TICK = "TICK\n"


class CircuitBuilder:
    """A circuit that a reader puts together an operation at a time.

    The reader keeps `line` up to date. A gate's `name` is any object, and is printed only if that is needed.
    """

    def __init__(self, limits: Limits, line_word: str = "line", *, keeps_non_clifford: bool = False) -> None:
        self.limits, self.line_word, self._keeps_non_clifford = limits, line_word, keeps_non_clifford
        self.line = 1
        self.held = HeldGates(line_word)
        self.conditions = Conditions(self._parts_so_far, lambda: self.line)
        self.size = 0
        self.has_delays = False
        self.rounding = 0.0
        self.rounded_lines: set[int] = set()
        self.keys: list[str] = []  # For each measurement.
        self._has_resets = False
        self._in_use: set[int] = set()  # The qubits that have had a gate since the first reset.
        self._discards = 0  # Resets of those.
        self.loops = 0  # How many are running.
        self._looped_lines: set[int] = set()
        self._warnings: dict[str, None] = {}
        self._parts: list[Part] = []
        self._plain: list[str] = []
        self._plain_lines: list[int] = []
        self._pieces: list[str] | None = None  # Of the one operation that is being put together.

    def grow(self, gates: int) -> None:
        """Counts so many more gates against the limit."""
        self.size += gates
        self.limits.check_gates(self.size)

    def warn(self, warning: str) -> None:
        """Records a warning. Each is kept once, and only the first few."""
        if len(self._warnings) < MOST_DOUBTS:
            self._warnings[warning] = None

    def add(self, part: Part) -> None:
        self._end_run()
        self._parts.append(part)

    def tick(self) -> None:
        """Adds a tick, except within one operation of the source's. It does not count against the limit on gates."""
        if self._pieces is None:
            self._plain.append(TICK)
            self._plain_lines.append(self.line)

    def _parts_so_far(self) -> list[Part]:
        self._end_run()
        return self._parts

    def _end_run(self) -> None:
        if self._plain:
            self._parts.append(Run("".join(self._plain), self._plain_lines))
            self._plain, self._plain_lines = [], []

    def gate(self, action: GateAction, qubits: Sequence[int], name: object) -> None:
        """Adds a gate. One that is exactly one of Stim's goes by Stim's name for it."""
        if len(qubits) > 1 and (qubits[0] == qubits[1] or (len(qubits) > 2 and len(set(qubits)) < len(qubits))):
            raise InputError(f"{shorten(name)} is given the same qubit twice", self.line)
        if self._has_resets and not action.is_identity:
            self._in_use.update(qubits)
        if action.is_one_gate and self._pieces is None and (not self.held.by_qubit or self.held.is_settled(qubits)):
            self._plain.append(action.stim.format(*qubits))  # type: ignore[union-attr]
            self._plain_lines.append(self.line)
            return
        if self._keeps_non_clifford and action.stim is None and self._pieces is None:
            self.add(Operation("non_clifford", _label(name), tuple(qubits), self.line, action=""))
            return
        text = ""
        for settled, targets in self.held.take(action, qubits, name, self.line):
            text += (settled.stim or "").format(*targets)
            self.round_by(settled.rounding)
        if self._pieces is not None:
            self._pieces.append(text)
        elif qubits:
            self._add_gate(text, qubits, name)

    def _add_gate(self, text: str, qubits: Sequence[int], name: object) -> None:
        is_unsettled = not self.held.is_settled(qubits)
        self.add(Operation("gate", _label(name), tuple(qubits), self.line, action=text, is_unsettled=is_unsettled))

    @contextmanager
    def one_gate(self, qubits: Sequence[int], name: object) -> Iterator[None]:
        """Joins the gates given inside into one operation of the source's, with the faults of one."""
        if self._pieces is not None:
            yield
            return
        self._pieces = []
        yield
        text, self._pieces = "".join(self._pieces), None
        self._add_gate(text, qubits, name)

    def repeat(self, times: int, give_gates: Callable[[], object]) -> None:
        """Adds a loop whose every round gives the same gates, and nothing else. Most need only be read once."""
        for left in range(times, 0, -1):
            stands_alone = not self.held.by_qubit and self._pieces is None
            self._end_run()
            start, size, rounding = len(self._parts), self.size, self.rounding
            give_gates()
            if stands_alone and not self.held.by_qubit and left > 1:
                self._end_run()
                self._parts[start:] = [Repeat(left, self._parts[start:])]
                self.round_by((left - 1) * (self.rounding - rounding))
                self.grow((left - 1) * (self.size - size))
                return

    def round_by(self, radians: float) -> None:
        """Notes that angles on this line were moved so far, and refuses too much in all."""
        if radians:
            self.rounding += radians
            self.rounded_lines.add(self.line)
        if self.rounding > _MOST_ROUNDING:
            raise InputError(f"small non-Clifford rotations add up to more than {_MOST_ROUNDING:g} rad by here")

    def noise(self, name: object) -> None:
        """Notes noise here. Screening refuses it or sets it aside."""
        self.add(Operation("noise", _label(name), (), self.line))

    def reset(self, qubit: int, letter: str = "Z") -> None:
        self.held.require_settled([qubit])
        self._has_resets = True
        if qubit in self._in_use:  # The proof would refuse too many of these, but only once a loop was unrolled.
            self._discards += 1
            self.limits.check_measurements(self._discards)
        self.add(Operation("reset", f"R{letter}".removesuffix("Z"), (qubit,), self.line, letter))

    def measure(
        self, qubits: Sequence[int], letters: str, key: str | None, *, inverted: bool = False, resets: bool = False
    ) -> Parity:
        """Measures the product of these letters, and returns the outcome. The source calls it `key`."""
        self.held.require_settled(qubits)
        name = "MPP" if len(qubits) > 1 else f"{'MR' if resets else 'M'}{letters}".removesuffix("Z")
        self.add(Operation("measure", name, tuple(qubits), self.line, letters, inverted))
        if self.loops:
            self._looped_lines.add(self.line)
        self.keys.append(f"m{len(self.keys)}" if key is None else key)
        self.limits.check_measurements(len(self.keys))
        return Parity(1 << (len(self.keys) - 1))

    def gate_if(self, condition: Parity, action: GateAction, qubits: Sequence[int], name: object) -> None:
        """Applies the gate where the condition is 1."""
        letters = action.pauli_letters(len(qubits)) if condition.records else None
        if letters is None:
            if condition == ALWAYS or self.conditions.holds(condition, shorten(name)):
                self.gate(action, qubits, name)
            return
        self.held.require_settled(qubits)
        self.feedback(condition, letters, qubits)
        self.round_by(action.rounding)

    def feedback(self, condition: Parity, letters: str, qubits: Sequence[int]) -> None:
        """Applies a Pauli on each qubit where the condition is 1."""
        operation = Operation("feedback", f"the conditional {letters}", tuple(qubits), self.line, letters)
        self.add(operation._replace(is_inverted=bool(condition.constant), records=self._offsets(condition)))

    def detector(self, parity: Parity) -> None:
        self.add(Operation("detector", "DETECTOR", (), self.line, records=self._offsets(parity)))

    def _offsets(self, parity: Parity) -> tuple[int, ...]:
        return tuple(position - len(self.keys) for position in ones(parity.records))

    def finish(
        self,
        width: int,
        claims: Claims,
        qubit_names: Sequence[str] | None = None,
        record_named: Callable[[str], int | None] | None = None,
    ) -> GivenCircuit:
        """The circuit on `width` qubits. It is refused if a non-Clifford gate is still held.

        `record_named` gives the measurement that a key ends with. By default that is the last to use the key.
        """
        ends_with = record_named or {key: position for position, key in enumerate(self.keys)}.get
        lost = frozenset(position for position, key in enumerate(self.keys) if ends_with(key) != position)
        self.held.require_settled(list(self.held.by_qubit))
        self._end_run()
        plain_gates = sum(_gates_in(part) for part in self._parts if isinstance(part, Run))
        self.limits.check_gates(plain_gates)  # In case the reader did not count as it went.
        return GivenCircuit(
            self._parts,
            width,
            claims,
            Names(self.line_word, qubit_names, told_apart(self.keys), lost),
            looped_lines=self._looped_lines,
            has_delays=self.has_delays,
            rounding=self.rounding,
            rounded_lines=sorted(self.rounded_lines),
            warnings=list(self._warnings),
            assumptions=list(self.conditions.assumptions),
        )


def _gates_in(run: Run) -> int:
    """Returns how many of a run's lines are gates. One that a reader has parsed itself has no ticks."""
    return len(run.lines or ()) - (run.stim_text().count(TICK) if run.parsed is None else 0)


def _label(name: object) -> str:
    return shorten(name, _LONGEST_NAME)
