"""From a circuit in memory, and what is asked of it, to a verdict."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
import stim

from stabenc.circuits.basis import Operators, basis_of
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.screening import Screened, screen
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.errors import InputError, SynthesisError, shorten
from stabenc.gf2.span import Span, mask_of
from stabenc.limits import NO_LIMITS, Limits
from stabenc.verifier import diagnosis
from stabenc.verifier.dilation import dilate
from stabenc.verifier.outcomes import Outcomes
from stabenc.verifier.proof import Images, inverse_images, offenders, pull_back, untouched_qubits
from stabenc.verifier.question import Demand, question_for
from stabenc.verifier.states import named_state, state_hint
from stabenc.verifier.verdict import Failure, Verdict

_FREE = "logical operator"  # The role of a basis that need only arrive whole, in any form.


def judge(
    code: StabilizerCode, screened: Screened, inputs: Iterable[int] | None, state: str | None, limits: Limits
) -> Verdict:
    return _Proof(code, screened, inputs, state, limits).verdict()


def certify(code: StabilizerCode, given: GivenCircuit) -> Verdict:
    """The last step before a circuit of our own is handed out."""
    verdict = judge(code, screen(given, code.n, NO_LIMITS), None, None, NO_LIMITS)
    if not verdict:
        raise SynthesisError(f"a circuit failed verification and was withheld; this is a bug in stabenc\n{verdict}")
    return verdict


class _Proof:
    def __init__(
        self, code: StabilizerCode, screened: Screened, inputs: Iterable[int] | None, state: str | None, limits: Limits
    ) -> None:
        self.code, self.screened = code, screened
        claims = screened.given.claims
        own = code.n + claims.helpers
        self.dilation = dilate(screened, own, limits)
        self.question = question_for(code, claims, inputs, state, self.dilation.width)
        self.k = 0 if self.question.state else code.k
        self.is_closed = self.dilation.size == own  # Then nothing can leave the code's qubits.
        try:
            self.inverse = inverse_images(self.dilation.unitary, self.dilation.size)
        except (ValueError, IndexError) as error:
            raise InputError(f"Stim cannot run the circuit: {str(error).splitlines()[0]}") from None
        demands = [Demand("generator", "", Operators(*packed_generators(code), code.n))]
        if claims.helpers:
            at_rest = [stim.PauliString(f"Z{qubit}") * stim.PauliString(own) for qubit in range(code.n, own)]
            demands.append(Demand("Z on helper", "", Operators.of(at_rest, own)))
        demands += self.question.logicals
        if self.k and not self.is_closed and not {"X", "Z"} <= {demand.letter for demand in demands}:
            xs, zs = basis_of(code)
            both = Operators(np.vstack([xs.rows, zs.rows]), np.concatenate([xs.signs, zs.signs]), code.n)
            demands.append(Demand(_FREE, "", both))
        self.demands = [(demand, pull_back(self.inverse, demand.operators)) for demand in demands]
        stated = self.question.inputs
        self.inputs = stated if stated is not None else self._inferred_inputs() if self.k else []

    def _inferred_inputs(self) -> list[int]:
        dilation = self.dilation
        if len(self.demands) == 1:
            inputs = untouched_qubits(self.demands[0][1].words, dilation.size).tolist()
            if len(inputs) == self.k and dilation.marked.isdisjoint(inputs):
                return inputs
        by_role = [(demand, diagnosis.one_by_one(pulled)) for demand, pulled in self.demands]
        stabilizers = [each for demand, listed in by_role if not demand.role.startswith("logical") for each in listed]
        ordered = next((listed for demand, listed in by_role if demand.letter), [])
        marked = mask_of(dilation.marked)
        if not self.is_closed:
            logicals = [each for demand, listed in by_role if demand.role.startswith("logical") for each in listed]
            marked |= diagnosis.evident_ancillas(
                stabilizers, logicals, self.k, marked, self.code.n, dilation.width, dilation.size
            )
        return diagnosis.infer_inputs(stabilizers, ordered, dilation.size, dilation.size - self.k, marked)

    @cached_property
    def outcomes(self) -> Outcomes:
        return Outcomes(self.screened, self.dilation, self.inverse, self.code.n, self.inputs)

    def verdict(self) -> Verdict:
        given, question = self.screened.given, self.question
        failures = question.failures + self._input_failures()
        input_array = np.array(self.inputs, np.int64)
        for demand, pulled in self.demands:
            if len(self.inputs) == self.k or not (demand.letter or demand.role == _FREE):
                failures += self._failures(demand, pulled, input_array)
        details: dict[str, Any] = {"state": question.state, "warnings": [*given.warnings, *self.screened.warnings]}
        if self.dilation.records or self.dilation.detectors:
            details["checks"], broken = self.outcomes.checks()
            failures += broken
        if question.state:
            details["fixed_by"] = question.logicals[0].operators.paulis()
        if failures:
            leak = self.outcomes.leak() if self.k and not self.is_closed else None
            if leak is not None:  # It is the cause of whatever is wrong with the logical operators.
                failures = [leak, *(each for each in failures if not each.message.startswith("logical"))]
            details |= self._repair(failures)
            is_mended = "repair" in details and question.state is None
            hint = None if is_mended else state_hint(self.code, self.inverse, self.demands[0][1], question.state)
            details["hint"] = hint or self._layout_hint()
        elif not question.is_state_the_codes:
            details["state"] = named_state(self.code, self.inverse) or "logical"
            if details["state"] != question.state:
                details["warnings"].append(
                    f"the circuit calls its state {question.state}, but it is not this code's {question.state}"
                )
        letters = "".join(sorted({demand.letter for demand in question.logicals}))
        return Verdict(
            self.inputs, failures, question.inputs is None, rounding=given.rounding, _letters=letters, **details
        )

    def _input_failures(self) -> list[Failure]:
        failures = [
            Failure("inputs", None, f"qubit {qubit} is given as an input, but the circuit resets it")
            for qubit in sorted(self.dilation.marked.intersection(self.inputs))
        ]
        if len(self.inputs) != self.k:
            cause = "its resets leave room for" if self.question.inputs is None else "it is given"
            failures.append(
                Failure("inputs", None, f"the circuit needs {self.k} inputs, but {cause} {len(self.inputs)}")
            )
        return failures

    def _failures(self, demand: Demand, pulled: Images, inputs: np.ndarray) -> list[Failure]:
        if demand.role != _FREE:
            wrong = offenders(*pulled, inputs, "XZ".index(demand.letter) if demand.letter else -1).tolist()
            return list(self._explained(demand, pulled, wrong)) if wrong else []
        # The inputs arrive whole if these become operators on them alone, and all 2k are still independent there.
        mask, listed = mask_of(self.inputs), diagnosis.one_by_one(pulled)
        wrong = [index for index, each in enumerate(listed) if each.xs & ~mask]
        if not wrong and len(Span((self.outcomes.blur(each), 0) for each in listed)) < 2 * self.k:
            wrong = [0]
        return list(self._explained(demand, pulled, wrong))

    def _blur(self, demand: Demand, index: int, pulled: diagnosis.Pulled) -> int:
        if demand.role == _FREE:
            return self.outcomes.free_blur(pulled)
        own = 1 << self.inputs[index] if demand.letter else 0
        return self.outcomes.blur(pulled) ^ (own << self.dilation.size if demand.letter == "X" else own)

    def _explained(self, demand: Demand, images: Images, wrong: list[int]) -> Iterator[Failure]:
        operators, pulled, mask = demand.operators.paulis(), diagnosis.one_by_one(images), mask_of(self.inputs)
        for index in wrong:
            name = f"{demand.role} {index} ({shorten(operators[index])})"
            beside = (
                None if self.is_closed else self.outcomes.failure(name, index, self._blur(demand, index, pulled[index]))
            )
            if beside is not None:
                yield beside
            elif demand.role == _FREE:
                yield Failure("logical_wrong", index, f"{name} does not come from the inputs alone")
            elif demand.letter:
                yield diagnosis.logical_failure(name, index, pulled[index], mask, demand.letter, self.inputs[index])
            else:
                yield diagnosis.stabilizer_failure(name, index, pulled[index], mask)

    def _repair(self, failures: list[Failure]) -> dict[str, Any]:
        kinds = {failure.kind.removeprefix("logical_") for failure in failures}
        if not kinds <= {"sign", "frame"}:
            return {}
        # One set of logical operators is enough to fix the Paulis; a second could only contradict it.
        demands = list({demand.role: (demand, pulled) for demand, pulled in reversed(self.demands)}.values())[::-1]
        if self.is_closed:
            listed = [each for _, pulled in demands for each in diagnosis.one_by_one(pulled)]
            repair = diagnosis.sign_repair(listed, self.dilation.size)
            after, before = repair.after(self.dilation.unitary), repair.after(stim.Circuit(self.dilation.preparation))
            after.sign = before.sign = 1
            return {"repair": after, "repair_before": before}
        wanted = [
            (pauli, self._blur(demand, index, each), demand.role != _FREE)
            for demand, pulled in demands
            for index, (pauli, each) in enumerate(
                zip(demand.operators.paulis(), diagnosis.one_by_one(pulled), strict=True)
            )
        ]
        feedback = self.outcomes.feedback(wanted)
        if "frame" in kinds:
            return {"repair": feedback}
        layer = stim.PauliString(self.code.n) * (feedback.to_tableau().to_pauli_string())
        layer.sign = 1
        return {"repair": layer}

    def _layout_hint(self) -> str | None:
        width, n = self.dilation.width, self.code.n
        if width > n + self.screened.given.claims.helpers and not self.dilation.records:
            return f"the circuit has {width} qubits, and the code was taken to be on the first {n}; see --layout"
        return None
