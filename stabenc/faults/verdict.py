"""The verdict on fault tolerance, and what the results of the searches for distances share."""

from dataclasses import dataclass, field

import stim

from stabenc.base.copies import hands_out_copies
from stabenc.base.wording import counted
from stabenc.circuits.diagram import timeline_svg
from stabenc.verifier.reporting import MOST_LETTERS_DRAWN, BaseVerdict
from stabenc.verifier.verdict import Verdict

PART_NAMES = {"X": "the X part", "Z": "the Z part", "whole": "the whole Pauli"}


@dataclass(frozen=True)
class Fault:
    """One fault, in the words of the circuit's source.

    Attributes:
        line: Where it strikes, or None before the first gate and in a measurement that was added. A Cirq circuit's
            moments, and a Qiskit circuit's instructions, are counted from 1.
        gate: The operation that it follows, or None before the first.
        pauli: The error, such as "X3*Z7", on the circuit's own qubit numbers or names. It is None where the
            operation's outcome is flipped.

    Examples:
        >>> import stabenc
        >>> cat = stabenc.StabilizerCode(["XXXX", "ZZII", "IZZI", "IIZZ"])
        >>> (fault,) = stabenc.check_faults(cat, "H 0\\nCX 0 1\\nCX 1 2\\nCX 2 3", 1).faults
        >>> fault.line, fault.gate, fault.pauli
        (3, 'CX 1 2', 'X2')
    """

    line: int | None
    gate: str | None
    pauli: str | None
    _line_word: str = field(default="line", repr=False, compare=False)
    _is_unsettled: bool = field(default=False, repr=False, compare=False)

    def __str__(self) -> str:
        if self.gate is None:
            return f"at the start: {self.pauli}"
        what = f"{self.pauli} after {self.gate}" if self.pauli else f"the outcome of {self.gate} is flipped"
        if self._is_unsettled:
            what += ", as seen with the non-Clifford rotation that is under way there undone"
        return f"at the end: {what}" if self.line is None else f"{self._line_word} {self.line}: {what}"


@hands_out_copies("orders", "faults", "witness", "error")
@dataclass(frozen=True)
class FaultVerdict(BaseVerdict):
    """The verdict on a circuit's fault tolerance.

    It is true exactly when the circuit is right, and any s ≤ `asked` faults break a check or leave weight at most s.

    Attributes:
        verdict: That of `verify`.
        asked: The number of faults that was asked for.
        orders: The most faults that are tolerated, up to that number, for each part weighed: "X" and "Z", or "whole".
        faults: A smallest set that breaks the circuit, if one does.
        witness: The circuit with those faults as Pauli gates.
        error: That part of what they leave, made as light as stabilizers allow, on the circuit's own qubit numbers.
        least_weight: A proved bound on the error's `weight`. It equals that unless the error is too heavy to settle.
        hint: What would help, and has been tried: checks that did not count, or an allowance.

    Examples:
        >>> import stabenc
        >>> cat = stabenc.StabilizerCode(["XXXX", "ZZII", "IZZI", "IIZZ"])
        >>> found = stabenc.check_faults(cat, "H 0\\nCX 0 1\\nCX 1 2\\nCX 2 3", 1)
        >>> found.ok, found.orders, found.error
        (False, {'X': 0, 'Z': 1}, stim.PauliString("+__XX"))
    """

    verdict: Verdict
    asked: int
    orders: dict[str, int] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    witness: stim.Circuit | None = field(default=None, repr=False)
    error: stim.PauliString | None = None
    least_weight: int | None = None
    hint: str | None = None
    _marked: stim.Circuit | None = field(default=None, repr=False)  # The witness, with the faults as noise.
    _all_checks_count: bool = field(default=True, repr=False)

    @property
    def order(self) -> int:
        """The most faults tolerated, up to the number asked; 0 too for a circuit that is wrong without any."""
        return min(self.orders.values(), default=0)

    @property
    def ok(self) -> bool:
        """Whether the circuit is right, and tolerates the faults asked."""
        return self.verdict.ok and self.order == self.asked

    @property
    def broken(self) -> list[str]:
        """The parts that do not tolerate the number of faults asked."""
        return [part for part, order in self.orders.items() if order < self.asked]

    @property
    def weight(self) -> int | None:
        """The weight of the `error`, if there is one."""
        return None if self.error is None else self.error.weight

    def _title(self) -> str:
        if not self.verdict:
            return "NOT FAULT TOLERANT: the circuit is wrong even without faults"
        if self.error is not None:
            return f"NOT FAULT TOLERANT: it tolerates {counted(self.order, 'fault')}, not {self.asked}"
        weighed = " and ".join(PART_NAMES[part] for part in self.orders)
        return f"fault tolerant: it tolerates {counted(self.asked, 'fault')}, weighing {weighed} of the error"

    def _findings(self) -> list[str]:
        if self.error is None:
            return [f"allowed: {what}" for what in self.verdict.allowances] if self.verdict else []
        lines = []
        for part, order in self.orders.items():
            lines.append(
                f"{PART_NAMES[part]} " + (f"breaks at {counted(order + 1, 'fault')}" if order < self.asked else "holds")
            )
        weight = self.weight if self.weight == self.least_weight else f"{self.least_weight} to {self.weight}"
        part = PART_NAMES[min(self.orders, key=self.orders.__getitem__)]
        error = self.verdict._source.names.pauli(self.error)
        checks = "every check" if self._all_checks_count else "every check that counts"
        lines.append(f"{checks} holds, but {part} of the error is {error}, of weight {weight}, after")
        return lines + [f"  {fault}" for fault in self.faults]

    def _after_verdict(self) -> str:
        """Returns its text, without the lines that the verdict's own text has."""
        said = set(str(self.verdict).split("\n"))
        return "\n".join(line for line in str(self).split("\n") if line not in said)

    def _notebook_lines(self) -> list[str]:
        return f"{self._after_verdict()}\n{self.verdict}".split("\n")

    def _notebook_picture(self) -> str | None:
        if self._marked and len(str(self._marked)) < MOST_LETTERS_DRAWN:
            return timeline_svg(self._marked, 0, [], names=self.verdict._source.names)
        return None

    def _json_attributes(self) -> list[str]:
        return ["asked", "order", "orders", "broken", "faults", "error", "weight", "least_weight", "hint"]


class BoundedDistance:
    """A distance that is known to lie between a lower and an upper bound."""

    lower: int | float
    upper: int | float

    @property
    def is_exact(self) -> bool:
        """Whether the bounds meet, so that both are the distance."""
        return self.lower == self.upper

    def _bounds_text(self) -> str:
        if self.is_exact:
            return f"distance {self.upper}"
        return f"distance not settled: at least {self.lower}, at most {self.upper}"
