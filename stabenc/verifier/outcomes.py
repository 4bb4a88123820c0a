"""What a circuit's measurements, resets and ancillas do: its checks, and why an operator fails because of them."""

from collections.abc import Sequence
from functools import cached_property

import stim

from stabenc.circuits.basis import Operators
from stabenc.circuits.given import Check
from stabenc.circuits.operations import Operation
from stabenc.circuits.screening import Screened
from stabenc.gf2.span import Span, mask_of, ones, relations
from stabenc.verifier.diagnosis import Pulled, one_by_one, sign_repair
from stabenc.verifier.dilation import Dilation
from stabenc.verifier.proof import Images, pull_back
from stabenc.verifier.verdict import Failure


class Outcomes:
    """An output operator has one fixed value exactly when its *blur* is 0: the Xs, and Zs on inputs, that it pulls
    back to. Blurs add up, so each question here is whether some blur is a sum of others."""

    def __init__(self, screened: Screened, dilation: Dilation, inverse: Images, n: int, inputs: list[int]) -> None:
        self._screened, self._dilation, self._inverse, self._n = screened, dilation, inverse, n
        self._inputs = mask_of(inputs)
        self._records = [self._output_blur("Z", qubit) for qubit, _ in dilation.records]

    def blur(self, pulled: Pulled) -> int:
        return pulled.xs << self._dilation.size | pulled.zs & self._inputs

    def _output_blur(self, letter: str, qubit: int) -> int:
        row = qubit + self._dilation.size * (letter == "Z")
        return self.blur(one_by_one(Images(self._inverse.words[row : row + 1], self._inverse.phases[row : row + 1]))[0])

    def _record_products(self, masks: Sequence[int]) -> list[stim.PauliString]:
        products = [stim.PauliString(self._dilation.size) for _ in masks]
        for product, mask in zip(products, masks, strict=True):
            for position in ones(mask):
                product[self._dilation.records[position][0]] = "Z"
        return products

    def _pulled(self, paulis: Sequence[stim.PauliString]) -> list[Pulled]:
        return one_by_one(pull_back(self._inverse, Operators.of(paulis, self._dilation.size)))

    def _where(self, operation: Operation) -> str:
        given = self._screened.given
        return f"{operation} on {given.line_word} {given.source_line(operation.line)}"

    def checks(self) -> tuple[list[Check], list[Failure]]:
        """A basis of the constant parities that starts with the file's own, and those of its own that are not."""
        given, failures = self._screened.given, []
        claimed = given.claims.checks
        stated = [mask for _, mask in self._dilation.detectors] + [mask_of(check.measurements) for check in claimed]
        pads = mask_of(i for i, (_, operation) in enumerate(self._dilation.records) if not operation.qubits)
        masks = stated + [mask for mask in relations(self._records) if mask & ~pads]
        span, checks = Span((1 << pad, 0) for pad in ones(pads)), []
        for index, (mask, pulled) in enumerate(zip(masks, self._pulled(self._record_products(masks)), strict=True)):
            check, claim = Check(tuple(ones(mask)), int(pulled.negative)), index - len(self._dilation.detectors)
            if self.blur(pulled) and claim < 0:
                place = f"{given.line_word} {given.source_line(self._dilation.detectors[index][0])}"
                failures.append(Failure("detector", index, f"DETECTOR {index} on {place} is not constant"))
            elif 0 <= claim < len(claimed) and (self.blur(pulled) or check.value != claimed[claim].value):
                failures.append(Failure("detector", claim, f"the file's check {claimed[claim]} does not always hold"))
            elif span.add(mask)[0]:
                checks.append(check)
        return checks, failures

    @cached_property
    def _causes(self) -> list[tuple[str, Operation | int, int]]:
        """Output operators beside the code's qubits, from the most harmless: each one's kind, owner and blur."""
        dilation = self._dilation
        causes: list[tuple[str, Operation | int, int]] = [
            ("frame", operation, blur) for (_, operation), blur in zip(dilation.records, self._records, strict=True)
        ]
        ancillas = [(qubit, qubit) for qubit in range(self._n, dilation.width)]
        for kind, owners, letters in (
            ("entangled", ancillas, "XZ"),
            ("discarded", dilation.discards, "XZ"),
            ("disturbed", dilation.records, "X"),
        ):
            causes += [(kind, owner, self._output_blur(letter, qubit)) for qubit, owner in owners for letter in letters]
        return causes

    @cached_property
    def _by_blur(self) -> Span:
        return Span((blur, 1 << position) for position, (_, _, blur) in enumerate(self._causes))

    def leak(self) -> Failure | None:
        """Something beside the code's qubits that holds part of the inputs' state."""
        size, span = self._dilation.size, Span()
        on_inputs = self._inputs << size | self._inputs
        # X on a record is no observable: an outcome is classical.
        for kind, owner, blur in (cause for cause in self._causes if cause[0] != "disturbed"):
            left, total = span.add(blur & ~on_inputs, blur & on_inputs)
            if not left and total:
                qubit = next(ones(total)) % size
                if isinstance(owner, int):
                    return Failure(
                        "entangled", None, f"input {qubit} is left entangled with ancilla qubit {owner}, or lost to it"
                    )
                if kind == "discarded":
                    return Failure("input_lost", None, f"input {qubit} is lost at the reset {self._where(owner)}")
                return Failure("input_measured", None, f"input {qubit} is measured by {self._where(owner)}")
        return None

    def failure(self, name: str, index: int, blur: int) -> Failure | None:
        """Why an operator has this blur, if what lies beside the code's qubits is to blame."""
        left, subset = self._by_blur.reduce(blur)
        if left or not subset:
            return None
        kind, owner, _ = self._causes[subset.bit_length() - 1]
        if kind == "frame":
            outcomes = "^".join(f"m{position}" for position in ones(subset))
            return Failure(
                kind, index, f"{name} is right only up to a Pauli frame: its sign depends on outcome {outcomes}"
            )
        if isinstance(owner, int):
            return Failure(
                kind, index, f"{name} is not stabilized: ancilla qubit {owner} is left entangled with the code"
            )
        if kind == "discarded":
            cause = f"a qubit is still entangled with the code at the reset {self._where(owner)}"
            return Failure("entangled", index, f"{name} is not stabilized: {cause}")
        return Failure(
            kind, index, f"{name} is not stabilized: the measurement {self._where(owner)} disturbs the state"
        )

    def free_blur(self, pulled: Pulled) -> int:
        """The blur of a logical operator that may become anything on the inputs, less what records put there."""
        on_inputs = self._inputs << self._dilation.size | self._inputs
        span = Span((blur & ~on_inputs, blur & on_inputs) for _, _, blur in self._causes)
        blur = self.blur(pulled) & ~on_inputs
        return blur | span.reduce(blur)[1]

    def feedback(self, wanted: Sequence[tuple[stim.PauliString, int, bool]]) -> stim.Circuit:
        """What to append so that each operator is right, given its blur and whether its sign matters."""
        masks = [self._by_blur.reduce(blur)[1] for _, blur, _ in wanted]
        products = [
            pauli * records for (pauli, _, _), records in zip(wanted, self._record_products(masks), strict=True)
        ]
        supports = [(mask_of(pauli.pauli_indices("XY")), mask_of(pauli.pauli_indices("ZY"))) for pauli, _, _ in wanted]
        signed = [
            (Pulled(*support, pulled.negative), each[2])
            for support, pulled, each in zip(supports, self._pulled(products), wanted, strict=True)
        ]
        layers = [("{}", sign_repair([operator for operator, matters in signed if matters], self._dilation.width))]
        for position in sorted({position for mask in masks for position in ones(mask)}):
            flips = [
                Pulled(*support, bool(mask >> position & 1)) for support, mask in zip(supports, masks, strict=True)
            ]
            layers.append((f"C{{}} rec[{position - len(self._records)}]", sign_repair(flips, self._dilation.width)))
        return stim.Circuit(
            "\n".join(f"{gate.format('IXYZ'[pauli[q]])} {q}" for gate, pauli in layers for q in pauli.pauli_indices())
        )
