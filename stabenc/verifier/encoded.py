"""The proof for a circuit whose input is a codeword: whether it keeps the code, and what it does to the data.

A `FrameTracker` says which products are constant. One run of Stim's simulator, on a codeword whose logical qubits are
entangled with references, then gives their signs. Nothing is taken to be known of gauge qubits, so a proof holds for
any state of theirs.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import stim

from stabenc.base.errors import shorten
from stabenc.circuits.basis import basis_of
from stabenc.circuits.frame_tracker import FrameTracker, local_parities
from stabenc.circuits.given import Check, GivenCircuit, check_text, completed
from stabenc.circuits.operations import Operation, measuring
from stabenc.codes.code import StabilizerCode
from stabenc.codes.paulis import brief, sparse_text
from stabenc.gf2.span import Span, mask_of, ones
from stabenc.verifier.verdict import Failure


class Blocks:
    """Copies of a code, side by side on some of a circuit's qubits. Logical qubits are numbered block by block."""

    def __init__(self, code: StabilizerCode, count: int, qubits: Sequence[int]) -> None:
        self.code, self.count, self.k, self.qubits = code, count, count * code.k, qubits[: count * code.n]
        self._own = code.generators
        self.generators, self.gauge = self._on_each_block(self._own), self._on_each_block(code.gauge)
        self.basis = basis_of(code)
        self._basis = [side.paulis() for side in self.basis]
        singles = [stim.PauliString(f"{letter}{qubit}") for letter in "XZ" for qubit in range(self.k)]
        self.logicals = list(map(self.logical, singles))  # Every X, and then every Z.

    def _on_each_block(self, operators: list[stim.PauliString]) -> list[Operation]:
        n = self.code.n
        blocks = [self.qubits[block * n : (block + 1) * n] for block in range(self.count)]
        return [measuring(each, block) for block in blocks for each in operators]

    def logical(self, pauli: stim.PauliString) -> Operation:
        """The operator that a signed Pauli on the logical qubits stands for."""
        n, product = self.code.n, stim.PauliString(len(self.qubits)) * pauli.sign
        for index in pauli.pauli_indices():
            block, qubit = divmod(index, self.code.k)
            x, z = self._basis[0][qubit], self._basis[1][qubit]
            product *= stim.PauliString(block * n) + (x, 1j * x * z, z)[pauli[index] - 1]
        return measuring(product, self.qubits)

    def logical_of(self, mask: int) -> stim.PauliString:
        """The product of some of `logicals`, as a Pauli on the logical qubits with a plus sign."""
        return stim.PauliString(
            ["IXZY"[(mask >> each & 1) + 2 * (mask >> self.k + each & 1)] for each in range(self.k)]
        )

    def generator_name(self, index: int) -> str:
        block, own = divmod(index, len(self._own))
        name = f"generator {own} ({brief(self._own[own])})"
        return name if self.count == 1 else f"{name} of block {block}"

    def logical_name(self, index: int) -> str:
        return f"logical {'XZ'[index // self.k]}{index % self.k}"


def signed_text(pauli: stim.PauliString) -> str:
    """Returns a Pauli with its sign, as in -Y0*Z2."""
    return f"{'-' if pauli.sign == -1 else '+'}{shorten(sparse_text(pauli))}"


def with_reference(operator: Operation, index: int, k: int, first_reference: int) -> Operation:
    """Returns the operator times the letter of logical operator `index` on its qubit's reference.

    The index counts every X, and then every Z.
    """
    qubits = (*operator.qubits, first_reference + index % k)
    return operator._replace(qubits=qubits, letters=operator.letters + "XZ"[index // k])


class EncodedCircuit(NamedTuple):
    """A circuit, with the blocks that it takes and those that it must leave."""

    given: GivenCircuit
    operations: list[Operation]
    before: Blocks
    after: Blocks
    width: int


def on_blocks(
    given: GivenCircuit, operations: list[Operation], code: StabilizerCode, to: StabilizerCode, blocks: int
) -> EncodedCircuit:
    """Returns the circuit with so many blocks of `code` where its layout starts, and of `to` where it ends."""
    width = max(given.width, blocks * max(code.n, to.n))
    before, after = completed(given.layout.starts, width), completed(given.layout.ends, width)
    entering = Blocks(code, blocks, before)
    leaving = entering if to is code and after == before else Blocks(to, blocks, after)
    return EncodedCircuit(given, operations, entering, leaving, width)


class Signed(NamedTuple):
    """An operator at the end. On a codeword it has the value that it should, but for its sign and these outcomes."""

    operator: Operation
    is_negative: bool
    outcomes: int


class ChannelProof:
    """The proof of what a circuit makes of a codeword. With no `failures`, `generators` and `images` are complete."""

    def __init__(self, encoded: EncodedCircuit) -> None:
        self.stage, self.names = encoded, encoded.given.names
        self.tracker = FrameTracker(encoded.operations, encoded.width, encoded.before.qubits, self.names)
        self.syndrome_sensitivities = list(map(self.tracker.at_start, encoded.before.generators))
        self._logical_sensitivities = list(map(self.tracker.at_start, encoded.before.logicals))
        # Tags have the generators' bits, and then the outcomes'.
        self._first_outcome = len(self.syndrome_sensitivities)
        self._first_logical = self._first_outcome + len(self.tracker.outcomes)
        self._simulate()
        self.generators: list[Signed] = []
        self.images: list[tuple[stim.PauliString, Signed]] = []  # Of each logical X, and then of each Z.
        self.failures = list(self._measured_logicals())
        self.failures += self._follow_generators()
        if not self.failures:
            self.failures += self._follow_logicals()
        self.failures += self._false_checks()

    def signed(self) -> list[Signed]:
        """Returns the output's generators, and then the images of the logical operators."""
        return self.generators + [signed for _, signed in self.images]

    def _simulate(self) -> None:
        """Runs the circuit once.

        Its codeword is made by measuring, so each sign is later corrected for its syndrome.
        """
        _, operations, before, after, width = self.stage
        pairs = [with_reference(each, index, before.k, width) for index, each in enumerate(before.logicals)]
        body = (each for each in operations if each.kind != "detector")
        self._simulator = stim.TableauSimulator(seed=0)
        self._simulator.do(stim.Circuit("\n".join(map(str, [*pairs, *before.generators, *body, *after.generators]))))
        record = self._simulator.current_measurement_record()
        self._pair_values, record = record[: len(pairs)], record[len(pairs) :]
        self._values = int("0" + "".join("01"[value] for value in record[: self._first_logical][::-1]), 2)
        self._final_values = record[self._first_logical :]

    def _known(self) -> Span:
        """Returns the span of what a codeword fixes, and then of what the outcomes show."""
        span, seen = Span(), {0}
        for tag, sensitivity in enumerate(self.syndrome_sensitivities + self.tracker.outcomes):
            if sensitivity not in seen:
                seen.add(sensitivity)
                span.add(sensitivity, 1 << tag)
        return span

    def _outcomes_in(self, tags: int) -> int:
        return (tags & ((1 << self._first_logical) - 1)) >> self._first_outcome

    def _parity(self, tags: int) -> bool:
        return bool((tags & self._values).bit_count() & 1)

    @cached_property
    def _syndromes(self) -> Span:
        return Span((sensitivity, 1 << tag) for tag, sensitivity in enumerate(self.syndrome_sensitivities))

    def value_on_codewords(self, outcomes: Sequence[int]) -> int | None:
        """Returns the parity of these outcomes on a codeword, or None if it varies."""
        mask = mask_of(outcomes)
        left, generators = self._syndromes.reduce(self.tracker.of_parity(mask))
        return None if left else int(self._parity(generators | mask << self._first_outcome))

    def constant_parities(self, *, for_any_syndrome: bool) -> list[Check]:
        """Returns a basis of the constant parities of outcomes. Padding, which measures nothing, is left out."""
        first = 0 if for_any_syndrome else self._first_outcome
        checks = []
        for parity in local_parities(self.syndrome_sensitivities[:first] + self.tracker.outcomes, first).values():
            outcomes = tuple(each - first for each in parity if each >= first)
            if self.tracker.measurements[outcomes[-1]].qubits:
                checks.append(Check(outcomes, self.value_on_codewords(outcomes) or 0))
        return checks

    def _measured_logicals(self) -> Iterator[Failure]:
        span, before = self._known(), self.stage.before
        for sensitivity in map(self.tracker.at_start, before.gauge):
            span.add(sensitivity)
        what = "it, up to gauge operators" if before.code.gauge_qubits else "it"
        for index, sensitivity in enumerate(self._logical_sensitivities):
            left, tags = span.add(sensitivity, 1 << self._first_logical + index)
            if not left:
                operator = signed_text(before.logical_of(tags >> self._first_logical))[1:]
                outcomes = list(ones(self._outcomes_in(tags)))
                parity, last = self.names.parity(outcomes), self.names.where(self.tracker.measurements[outcomes[-1]])
                message = f"logical {operator} is measured: {shorten(parity)} gives {what}, with {last}"
                yield Failure("logical_measured", index % before.k, message)

    def _follow_generators(self) -> Iterator[Failure]:
        after, span = self.stage.after, self._known()
        for index, sensitivity in enumerate(self._logical_sensitivities):
            span.add(sensitivity, 1 << self._first_logical + index)
        for index, (generator, value) in enumerate(zip(after.generators, self._final_values, strict=True)):
            left, tags = span.reduce(self.tracker.at_end(generator))
            if left:
                cause = "is not kept: measuring it afterwards gives a random result"
                yield Failure("not_stabilized", index, f"{after.generator_name(index)} {cause}")
            elif tags >> self._first_logical:
                operator = signed_text(self.stage.before.logical_of(tags >> self._first_logical))[1:]
                cause = f"is not kept: afterwards it depends on the input's logical {operator}"
                yield Failure("input_dependent", index, f"{after.generator_name(index)} {cause}")
            else:
                self.generators.append(Signed(generator, value != self._parity(tags), self._outcomes_in(tags)))

    def _follow_logicals(self) -> Iterator[Failure]:
        (_, _, before, after, width), span = self.stage, self._known()
        for index, operator in enumerate(after.logicals):
            span.add(self.tracker.at_end(operator), 1 << self._first_logical + index)
        for index, sensitivity in enumerate(self._logical_sensitivities):
            left, tags = span.reduce(sensitivity)
            if left:
                cause = "does not reach the output: it is lost at a reset, or left on other qubits"
                if before.code.gauge_qubits or after.code.gauge_qubits:
                    cause += ", or mixed with gauge qubits"
                yield Failure("logical_lost", index % before.k, f"{before.logical_name(index)} {cause}")
                continue
            image = after.logical_of(tags >> self._first_logical)
            operator = after.logical(image)
            joint = with_reference(operator, index, before.k, width)
            product = stim.PauliString("*".join(map("{}{}".format, joint.letters, joint.qubits)))
            is_flipped = (self._simulator.peek_observable_expectation(product) == -1) != operator.is_inverted
            is_negative = is_flipped ^ self._pair_values[index] ^ self._parity(tags)
            self.images.append((image, Signed(operator, is_negative, self._outcomes_in(tags))))

    def _false_checks(self) -> Iterator[Failure]:
        """Yields the failures of the file's detectors and notes, and of the conditions that its reader decided."""
        given = self.stage.given
        for index, (line, mask) in enumerate(self.tracker.detectors):
            if self.value_on_codewords(list(ones(mask))) is None:
                yield Failure("detector", index, f"DETECTOR {index} on {self.names.place(line)} is not constant")
        for index, check in enumerate(given.claims.checks):
            if self.value_on_codewords(check.measurements) != check.value:
                yield Failure(
                    "detector", index, f"the file's check {check_text(check, self.names)} does not always hold"
                )
        for line, check in dict.fromkeys((each.line, each.check) for each in given.assumptions):
            if self.value_on_codewords(check.measurements) != check.value:
                cause = (
                    f"reads {self.names.parity(check.measurements)}, which is not always {check.value} on a codeword"
                )
                yield Failure("detector", None, f"the condition on {self.names.place(line)} {cause}")
