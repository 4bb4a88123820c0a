"""The proof that a circuit is an encoder or prepares a state. Every qubit here has the circuit's own number."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import stim

from stabenc.base.errors import InputError
from stabenc.base.states import check_state
from stabenc.base.wording import counted
from stabenc.circuits.basis import Operators, basis_of
from stabenc.circuits.given import Check, Claims, completed
from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode, has_pinned_xs, packed_generators
from stabenc.codes.paulis import brief
from stabenc.gf2.span import Span, mask_of
from stabenc.verifier import diagnosis
from stabenc.verifier.dilation import dilate
from stabenc.verifier.encoder import encoder_question
from stabenc.verifier.layers import PauliLayers, as_unitary
from stabenc.verifier.outcomes import Outcomes
from stabenc.verifier.proof import Images, inverse_images, offenders, pull_back, untouched_qubits
from stabenc.verifier.question import Asked, Demand, Question, check_inputs
from stabenc.verifier.state import asked_state_question, claimed_state_question
from stabenc.verifier.verdict import Failure

FREE = "logical operator"  # The role of a basis that need only arrive whole, in any form.


def _question(code: StabilizerCode, claims: Claims, asked: Asked) -> Question:
    if asked.state is not None:
        check_state(asked.state)
        return asked_state_question(code, claims, asked.inputs, asked.state)
    inputs = claims.inputs if asked.inputs is None else asked.inputs
    if claims.state is not None:
        return claimed_state_question(code, claims, inputs, claims.state)
    return encoder_question(code, claims, inputs)


class EncoderProof:
    """The proof of one circuit as an encoder or a state. It is right exactly when there are no `failures`.

    A `frame` acts on the state that the circuit leaves, and changes none of its outcomes, not even a read-out's.
    """

    def __init__(
        self, code: StabilizerCode, screened: Screened, asked: Asked, frame: PauliLayers | None = None
    ) -> None:
        given, self.frame = screened.given, frame
        self.code, self.screened, self.asked, self.names = code, screened, asked, given.names
        self.own = code.n + given.claims.helpers
        self.dilation = dilate(screened, self.own, asked.limits)
        self.ends = completed(given.layout.ends, self.dilation.size)
        self.starts = completed(given.layout.starts, self.dilation.size)
        self.question = _question(code, given.claims, asked)
        if self.question.inputs:
            check_inputs(self.question.inputs, self.dilation.width)
        self.k = 0 if self.question.state else code.k
        self.is_closed = self.dilation.size == self.own  # Then nothing can leave the code's qubits.
        try:
            self.inverse = inverse_images(self.dilation.unitary, self.dilation.size)
        except (ValueError, IndexError) as error:
            raise InputError(f"Stim cannot run the circuit: {str(error).splitlines()[0]}") from None
        self.framed_inverse = self.inverse
        if frame is not None:
            framed = self.dilation.unitary + as_unitary(frame, self.dilation.records)
            self.framed_inverse = inverse_images(framed, self.dilation.size)
        self.demands = [(demand, self.pull_back(demand.operators)) for demand in self._demands()]
        stated = self.question.inputs
        self.inputs = self._inferred_inputs() if stated is None else [self.starts[position] for position in stated]
        self.checks: list[Check] = []
        self.failures = self.question.failures + self._input_failures() + self._operator_failures()
        if self.dilation.records or self.dilation.detectors or given.claims.checks:
            self.checks, broken = self.outcomes.checks()
            self.failures += broken + self.outcomes.false_assumptions()

    def on_circuit(self, operators: Operators) -> Operators:
        """Returns operators on the code's qubits, moved to where the layout puts those."""
        if not self.screened.given.layout.ends:
            return operators
        return operators.moved_to(self.ends[: operators.n], self.dilation.width)

    def pull_back(self, operators: Operators) -> Images:
        return pull_back(self.framed_inverse, self.on_circuit(operators))

    def _demands(self) -> list[Demand]:
        code = self.code
        demands = [Demand("generator", "", Operators(*packed_generators(code), code.n))]
        if self.own > code.n:
            at_rest = [stim.PauliString(f"Z{qubit}") * stim.PauliString(self.own) for qubit in range(code.n, self.own)]
            demands.append(Demand("Z on helper", "", Operators.of(at_rest, self.own)))
        demands += self.question.logicals
        if self.k and self._may_lose_inputs(demands):
            xs, zs = basis_of(code)
            both = Operators(np.vstack([xs.rows, zs.rows]), np.concatenate([xs.signs, zs.signs]), code.n)
            demands.append(Demand(FREE, "", both))
        return demands

    def _may_lose_inputs(self, demands: list[Demand]) -> bool:
        """Whether all these could hold while part of an input ends somewhere other than the logical qubits."""
        if self.code.gauge_qubits:  # Operators that only the circuit claims might be those of gauge qubits.
            return not has_pinned_xs(self.code)
        return not self.is_closed and not {"X", "Z"} <= {demand.letter for demand in demands}

    def _inferred_inputs(self) -> list[int]:
        if not self.k:
            return []
        dilation = self.dilation
        if len(self.demands) == 1:
            inputs = untouched_qubits(self.demands[0][1].words, dilation.size).tolist()
            if len(inputs) == self.k and dilation.marked.keys().isdisjoint(inputs):
                return inputs if isinstance(self.starts, range) else sorted(inputs, key=self.positions.__getitem__)
        by_role = [(demand, diagnosis.one_by_one(pulled)) for demand, pulled in self.demands]
        stabilizers = [each for demand, listed in by_role if not demand.role.startswith("logical") for each in listed]
        ordered = next((listed for demand, listed in by_role if demand.letter), [])
        ancillas = mask_of(dilation.marked)
        if not self.is_closed or self.code.gauge_qubits:
            logicals = [each for demand, listed in by_role if demand.role.startswith("logical") for each in listed]
            unmarked = [qubit for qubit in self.starts[: dilation.width] if qubit not in dilation.marked]
            likely = diagnosis.likely_inputs(stabilizers, logicals, unmarked, set(self.starts[: self.code.n]))
            if len(likely) < self.k:  # An input that is teleported, with no feedback, shows only in the outcomes.
                measured = diagnosis.one_by_one(self._pulled_outcomes())
                likely = diagnosis.likely_inputs(stabilizers, logicals + measured, unmarked, set(likely))
            ancillas = ((1 << dilation.size) - 1) & ~mask_of(likely[: self.k])
        return diagnosis.infer_inputs(stabilizers, ordered, self.starts, dilation.size - self.k, ancillas)

    def _pulled_outcomes(self) -> Images:
        rows = [self.dilation.size + record.qubit for record in self.dilation.records if not record.is_read_out]
        return Images(self.inverse.words[rows], self.inverse.phases[rows])

    @cached_property
    def positions(self) -> dict[int, int]:
        """The position of each qubit along the layout, which is how `inputs` arguments and results count it."""
        return {qubit: position for position, qubit in enumerate(self.starts)}

    @cached_property
    def outcomes(self) -> Outcomes:
        ancillas = self.ends[self.code.n : self.dilation.width]
        return Outcomes(self.screened.given, self.dilation, self.inverse, ancillas, self.inputs)

    def _input_failures(self) -> list[Failure]:
        failures = []
        for qubit in self.inputs:
            if qubit in self.dilation.marked:
                message = f"qubit {self.names.qubit(qubit)} is given as an input, but the circuit resets it"
                failures.append(Failure("inputs", None, message))
        for qubit in sorted(self.screened.prepared.difference(self.inputs)):
            message = f"qubit {self.names.qubit(qubit)} has a non-Clifford gate, or leads to one, and is no input"
            failures.append(Failure("inputs", None, message))
        if len(self.inputs) != self.k:
            cause = "its resets leave room for" if self.question.inputs is None else "it is given"
            message = f"the circuit needs {counted(self.k, 'input')}, but {cause} {len(self.inputs)}"
            failures.append(Failure("inputs", None, message))
        return failures

    def _operator_failures(self) -> list[Failure]:
        failures: list[Failure] = []
        for demand, pulled in self.demands:
            if len(self.inputs) == self.k or not (demand.letter or demand.role == FREE):
                wrong = self._offenders(demand, pulled)
                if wrong:
                    failures += self._explained(demand, pulled, wrong)
        return failures

    def _offenders(self, demand: Demand, pulled: Images) -> list[int]:
        if demand.role != FREE:
            letter = "XZ".index(demand.letter) if demand.letter else -1
            return offenders(*pulled, np.array(self.inputs, np.int64), letter).tolist()
        # The inputs arrive whole if these become operators on them alone, and all 2k are still independent there.
        mask, listed = mask_of(self.inputs), diagnosis.one_by_one(pulled)
        wrong = [index for index, each in enumerate(listed) if each.xs & ~mask]
        if not wrong and len(Span((self.outcomes.sensitivity(each), 0) for each in listed)) < 2 * self.k:
            return [0]
        return wrong

    def sensitivity(self, demand: Demand, index: int, pulled: diagnosis.Pulled) -> int:
        """Returns the sensitivity of one of a demand's operators, less that of what it should pull back to."""
        if demand.role == FREE:
            return self.outcomes.free_sensitivity(pulled)
        own = 1 << self.inputs[index] if demand.letter else 0
        return self.outcomes.sensitivity(pulled) ^ (own << self.dilation.size if demand.letter == "X" else own)

    def _explained(self, demand: Demand, images: Images, wrong: list[int]) -> Iterator[Failure]:
        operators, pulled = demand.operators.paulis(), diagnosis.one_by_one(images)
        explainer = diagnosis.Explainer(self.inputs, self.names)
        for index in wrong:
            name = f"{demand.role} {index} ({brief(operators[index])})"
            if demand.operators.n > self.code.n:
                name = f"{demand.role} qubit {self.names.qubit(self.ends[self.code.n + index])}"
            beside = None
            if not self.is_closed:
                beside = self.outcomes.failure(name, index, self.sensitivity(demand, index, pulled[index]))
            if beside is not None:
                yield beside
            elif demand.role == FREE:
                yield Failure(
                    "logical_wrong", index, f"{name} does not come from the inputs alone{self._gauge_cause()}"
                )
            elif demand.letter:
                yield explainer.logical_failure(name, index, pulled[index], demand.letter)
            else:
                yield explainer.stabilizer_failure(name, index, pulled[index])

    def _gauge_cause(self) -> str:
        """Returns the clause that blames the gauge qubits, if the inputs end in the code and can go nowhere else."""
        if self.is_closed and self.code.gauge_qubits and not self._offenders(*self.demands[0]):
            return ": they end in the gauge qubits, at least in part"
        return ""

    def causes(self) -> list[Failure]:
        """The failures, with a leak of the inputs in place of all that it does to the logical operators."""
        leak = self.outcomes.leak() if self.failures and self.k and not self.is_closed else None
        if leak is None:
            return self.failures
        return [leak, *(each for each in self.failures if not each.message.startswith("logical"))]
