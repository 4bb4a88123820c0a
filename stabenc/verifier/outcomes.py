"""What a circuit's measurements, resets and ancillas do: its checks, and why an operator fails because of them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import stim

from stabenc.circuits.basis import Operators
from stabenc.circuits.given import Check, GivenCircuit, check_text
from stabenc.circuits.operations import Operation
from stabenc.gf2.span import Span, mask_of, ones, relations
from stabenc.verifier.diagnosis import Pulled, one_by_one
from stabenc.verifier.dilation import Dilation
from stabenc.verifier.proof import Images, pull_back
from stabenc.verifier.verdict import Failure


class _OutsideOperator(NamedTuple):
    """An output operator beside the code's qubits. Its owner is a measurement, a reset, or an ancilla's number."""

    kind: str
    owner: Operation | int
    sensitivity: int


class Outcomes:
    """A circuit's measurements, resets and ancillas, as operators on the output of its dilation.

    An output operator's *sensitivity* is the Xs, and the Zs on inputs, that it pulls back to. It has one fixed value
    exactly when that is 0. Sensitivities add, so each question here is whether one is a sum of others.
    """

    def __init__(
        self, given: GivenCircuit, dilation: Dilation, inverse: Images, ancillas: Sequence[int], inputs: list[int]
    ) -> None:
        self._given, self._names = given, given.names
        self._dilation, self._inverse, self._ancillas = dilation, inverse, ancillas
        self._inputs = mask_of(inputs)
        self._on_inputs = self._inputs << dilation.size | self._inputs
        # The state is judged before the read-out, so nothing is put down to that.
        self._records = [
            0 if each.is_read_out else self._output_sensitivity("Z", each.qubit) for each in dilation.records
        ]

    def sensitivity(self, pulled: Pulled) -> int:
        return pulled.xs << self._dilation.size | pulled.zs & self._inputs

    def _output_sensitivity(self, letter: str, qubit: int) -> int:
        row = qubit if letter == "X" else qubit + self._dilation.size
        return self.sensitivity(
            one_by_one(Images(self._inverse.words[row : row + 1], self._inverse.phases[row : row + 1]))[0]
        )

    def parity_operator(self, mask: int) -> stim.PauliString:
        """The output operator whose value is the parity of these outcomes."""
        product = stim.PauliString(self._dilation.size)
        for position in ones(mask):
            record = self._dilation.records[position]
            product[record.qubit] = record.letter
            if record.is_negative:
                product.sign = -product.sign
        return product

    def pulled(self, paulis: Sequence[stim.PauliString]) -> list[Pulled]:
        return one_by_one(pull_back(self._inverse, Operators.of(paulis, self._dilation.size)))

    def checks(self) -> tuple[list[Check], list[Failure]]:
        """Returns a basis of the constant parities, the file's own first, and the failures of those that it states.

        Parities of the read-out count only where the file states them.
        """
        records, detectors, claimed = self._dilation.records, self._dilation.detectors, self._given.claims.checks
        for check in claimed:
            if not all(0 <= position < len(records) for position in check.measurements):
                return [], [Failure("detector", None, f"the check {check} reads a measurement that is not made")]
        pads = mask_of(position for position, each in enumerate(records) if not each.operation.qubits)
        read_out = mask_of(position for position, each in enumerate(records) if each.is_read_out)
        masks = [detector.mask for detector in detectors] + [mask_of(check.measurements) for check in claimed]
        masks += [mask for mask in relations(self._records) if mask & ~pads & ~read_out]
        span = Span((1 << pad, 0) for pad in ones(pads))
        checks, failures = [], []
        for index, pulled in enumerate(self.pulled(list(map(self.parity_operator, masks)))):
            check, claim = Check(tuple(ones(masks[index])), int(pulled.negative)), index - len(detectors)
            if claim < 0 and self.sensitivity(pulled):
                place = self._names.place(detectors[index].line)
                failures.append(Failure("detector", index, f"DETECTOR {index} on {place} is not constant"))
            elif 0 <= claim < len(claimed) and (self.sensitivity(pulled) or check.value != claimed[claim].value):
                stated = check_text(claimed[claim], self._names)
                failures.append(Failure("detector", claim, f"the file's check {stated} does not always hold"))
            elif span.add(masks[index])[0]:
                checks.append(check)
        return checks, failures

    def false_assumptions(self) -> list[Failure]:
        """Returns the failures of conditions that vary with the inputs, which their reader took to start in |0>."""
        assumptions = list(dict.fromkeys((each.line, each.check) for each in self._given.assumptions))
        parities = [self.parity_operator(mask_of(check.measurements)) for _, check in assumptions]
        failures = []
        for (line, check), pulled in zip(assumptions, self.pulled(parities) if parities else (), strict=True):
            if self.sensitivity(pulled) or pulled.negative != check.value:
                cause = f"reads {self._names.parity(check.measurements)}, which varies with the inputs"
                message = f"the condition on {self._names.place(line)} {cause}"
                failures.append(Failure("input_measured", None, message))
        return failures

    @cached_property
    def _causes(self) -> list[_OutsideOperator]:
        """The operators beside the code's qubits, from the most harmless. The outcomes come first, in order."""
        records = self._dilation.records
        causes = [
            _OutsideOperator("frame", each.operation, sensitivity)
            for each, sensitivity in zip(records, self._records, strict=True)
        ]
        for qubit in self._ancillas:
            causes += [_OutsideOperator("entangled", qubit, self._output_sensitivity(letter, qubit)) for letter in "XZ"]
        for qubit, reset in self._dilation.discards:
            causes += [_OutsideOperator("discarded", reset, self._output_sensitivity(letter, qubit)) for letter in "XZ"]
        for record in records:
            if not record.is_read_out:
                causes.append(
                    _OutsideOperator("disturbed", record.operation, self._output_sensitivity("X", record.qubit))
                )
        return causes

    @cached_property
    def _by_sensitivity(self) -> Span:
        """The span of the causes, in which an outcome that the file overwrites is used only where no other will do."""
        made, lost = len(self._records), self._names.lost
        order = [*sorted(range(made), key=lost.__contains__), *range(made, len(self._causes))]
        return Span((self._causes[position].sensitivity, 1 << position) for position in order)

    def outcomes_that_give(self, letter: str, qubit: int) -> int | None:
        """Returns the mask of the outcomes whose parity is this output operator, up to a sign, or None."""
        sensitivity = self._output_sensitivity("X" if letter == "Y" else letter, qubit)
        if letter == "Y":
            sensitivity ^= self._output_sensitivity("Z", qubit)
        left, outcomes = self._by_sensitivity.reduce(sensitivity)
        return None if left or outcomes >> len(self._records) else outcomes

    @cached_property
    def _outcomes_from_zero(self) -> Span:
        return Span((sensitivity >> self._dilation.size, 0) for sensitivity in self._records)

    def is_known_from_zero(self, pulled: Pulled) -> bool:
        """Whether the outcomes give an operator's value, where the inputs too start in |0>."""
        return not self._outcomes_from_zero.reduce(pulled.xs)[0]

    def leak(self) -> Failure | None:
        """Returns the failure for anything beside the code's qubits that holds part of the inputs' state."""
        names, span = self._names, Span()
        # X on a record is no observable: an outcome is classical.
        for kind, owner, sensitivity in (cause for cause in self._causes if cause.kind != "disturbed"):
            left, total = span.add(sensitivity & ~self._on_inputs, sensitivity & self._on_inputs)
            if left or not total:
                continue
            qubit = names.qubit(next(ones(total)) % self._dilation.size)
            if isinstance(owner, int):
                message = f"input {qubit} is left entangled with ancilla qubit {names.qubit(owner)}, or lost to it"
                return Failure("entangled", None, message)
            if kind == "discarded":
                return Failure("input_lost", None, f"input {qubit} is lost at the reset {names.where(owner)}")
            return Failure("input_measured", None, f"input {qubit} is measured by {names.where(owner)}")
        return None

    def failure(self, name: str, index: int, sensitivity: int) -> Failure | None:
        """Returns the failure of an operator with this sensitivity, if the cause lies beside the code's qubits."""
        left, subset = self._by_sensitivity.reduce(sensitivity)
        if left or not subset:
            return None
        kind, owner, _ = self._causes[subset.bit_length() - 1]
        if kind == "frame":
            cause = f"its sign depends on outcome {self._names.parity(ones(subset))}"
            return Failure(kind, index, f"{name} is right only up to a Pauli frame: {cause}")
        if isinstance(owner, int):
            cause = f"ancilla qubit {self._names.qubit(owner)} is left entangled with the code"
        elif kind == "discarded":
            kind = "entangled"
            cause = f"a qubit is still entangled with the code at the reset {self._names.where(owner)}"
        else:
            cause = f"the measurement {self._names.where(owner)} disturbs the state"
        return Failure(kind, index, f"{name} is not stabilized: {cause}")

    @cached_property
    def _by_sensitivity_off_inputs(self) -> Span:
        return Span((each.sensitivity & ~self._on_inputs, each.sensitivity & self._on_inputs) for each in self._causes)

    def free_sensitivity(self, pulled: Pulled) -> int:
        """The sensitivity of a logical operator that is free on the inputs, less what records put there."""
        sensitivity = self.sensitivity(pulled) & ~self._on_inputs
        return sensitivity | self._by_sensitivity_off_inputs.reduce(sensitivity)[1]

    def frame_of(self, sensitivity: int) -> int:
        """The outcomes on which the sign of an operator with this sensitivity depends, as a mask."""
        return self._by_sensitivity.reduce(sensitivity)[1] & ((1 << len(self._records)) - 1)
