"""The paths through a circuit whose conditions read the syndrome, as a look-up table's do.

A reader follows only the branches that run for one syndrome. So the circuit is read again for each other syndrome that
its conditions can tell apart. An *input error* is a mask of the input's random Paulis.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from stabenc.base.errors import InputError
from stabenc.circuits.given import Assumption
from stabenc.circuits.operations import Operation
from stabenc.gf2.span import Span, combine, mask_of, ones, relations
from stabenc.verifier.encoded import ChannelProof, EncodedCircuit

_PAULI_GATES = frozenset(["I", "II", "X", "Y", "Z"])
_MOST_READINGS = 4096
_MOST_WORK = 250_000  # Operations, and bits that the conditions read, over all the readings.
_ONLY_PAULIS = "for every syndrome to be followed, only Pauli gates can be under it"


class Rereader(NamedTuple):
    """The means of reading a circuit's source again."""

    with_syndrome: Callable[[int], EncodedCircuit]  # For a mask of the generators that are -1.
    statement_starts: Callable[[], Sequence[int]]  # The first line of each statement that stands on its own.


class BranchCase(NamedTuple):
    """A path, and the input errors that take it: those that agree with `error` on every sensitivity in `fixed`."""

    channel: ChannelProof
    fixed: Span
    error: int

    def change_in(self, outcomes: Sequence[int], first: ChannelProof) -> int:
        """Returns 0 just where these errors give a parity, constant on codewords, the value that the first path would.

        Otherwise bit 0 is a constant change, and the higher bits are the sensitivity of one that varies.
        """
        mask = mask_of(outcomes)
        difference = self.channel.tracker.of_parity(mask) ^ first.tracker.of_parity(mask)
        if varying := self.fixed.reduce(difference)[0]:
            return varying << 1
        is_flipped = self.channel.value_on_codewords(outcomes) != first.value_on_codewords(outcomes)
        return is_flipped ^ _parity(difference & self.error)


class _ConditionGroup(NamedTuple):
    """Some statements, and the sensitivities that their conditions read."""

    statements: set[int]
    sensitivities: set[int]


class Branches:
    """The paths through a gate or a round. `first` is the one that a codeword takes."""

    def __init__(self, first: ChannelProof, rereader: Rereader | None) -> None:
        self.first, self._rereader = first, rereader
        assumptions = first.stage.given.assumptions
        self.conditions = [
            each
            for each in assumptions
            if _sensitivity_of(first, each) and first.value_on_codewords(each.check.measurements) is not None
        ]
        size = len(first.stage.operations) + len(assumptions)
        self.most_readings = min(_MOST_READINGS, _MOST_WORK // max(size, 1))
        self._sensitivities = {_sensitivity_of(first, each) for each in self.conditions}
        self._taken: dict[int, ChannelProof] = {}

    def refusal(self, cause: str, condition: Assumption | None = None) -> InputError:
        """Returns the error for a condition on the syndrome, by default the first, that cannot be followed."""
        line, check, _ = condition or self.conditions[0]
        reads = f"the condition reads {self.first.names.parity(check.measurements)}, which depends on the syndrome"
        return InputError(f"{reads}; {cause}").at(line, self.first.names.line_word)

    def _too_many(self) -> InputError:
        """Returns the error for conditions that need more readings than the limit on the work allows."""
        told_apart = f"its conditions tell more than {self.most_readings:,} syndromes apart"
        return self.refusal(f"{told_apart}, which is too many to follow in a circuit of this size")

    def taken_with(self, error: int) -> ChannelProof:
        """Returns the path that this input error takes. It differs from the first only by Pauli gates and feedback."""
        if not any(_parity(sensitivity & error) for sensitivity in self._sensitivities):
            return self.first
        syndrome = mask_of(
            index for index, sensitivity in enumerate(self.first.syndrome_sensitivities) if _parity(sensitivity & error)
        )
        if syndrome not in self._taken:
            self._taken[syndrome] = self._read(syndrome, error)
        return self._taken[syndrome]

    def _read(self, syndrome: int, error: int) -> ChannelProof:
        if self._rereader is None:
            raise self.refusal("here, only Pauli gates under one parity of outcomes can depend on that")
        blamed = next(each for each in self.conditions if _parity(_sensitivity_of(self.first, each) & error))
        try:
            circuit = self._rereader.with_syndrome(syndrome)
        except InputError as refusal:
            raise self.refusal(f"on another syndrome, {refusal}", blamed) from None
        theirs, own = _without_paulis(circuit.operations), self._skeleton
        if theirs != own or circuit.given.names != self.first.names:
            raise self.refusal(_ONLY_PAULIS, self._before_any_of(set(theirs) ^ set(own)) or blamed)
        channel = ChannelProof(circuit)
        for check in {each.check for each in circuit.given.assumptions}:
            value = channel.value_on_codewords(check.measurements)
            is_flipped = _parity(channel.tracker.of_parity(mask_of(check.measurements)) & error)
            if value is None or value ^ is_flipped != check.value:
                raise self.refusal("on another syndrome, the way that it goes was not proved", blamed)
        return channel

    @cached_property
    def _skeleton(self) -> list[Operation]:
        return _without_paulis(self.first.stage.operations)

    def _before_any_of(self, operations: set[Operation]) -> Assumption | None:
        """Returns the last condition that is no later than the first of these operations."""
        line = min((each.line for each in operations), default=0)
        return max((each for each in self.conditions if each.line <= line), key=lambda each: each.line, default=None)

    def others(self) -> Iterator[BranchCase]:
        """Follows every syndrome, and yields each path on which an outcome may differ from the first's."""
        if self.conditions and not self._are_harmless_apart():
            self._check_work([self._sensitivities])
            yield from self._cases([])

    def _check_work(self, groups: Iterable[set[int]]) -> None:
        if sum(1 << _rank(each) for each in groups) > self.most_readings:
            raise self._too_many()

    def _cases(self, given: list[int]) -> Iterator[BranchCase]:
        """Yields every path but the first that an input error which meets these equations can take.

        An equation is a sensitivity with its value as a last bit. An error either meets all the equations of the path
        that its case takes, or breaks one first, which makes a further case.
        """
        waiting = [given]
        while waiting:
            equations = waiting.pop()
            error = _solution_of(equations)
            channel = self.taken_with(error)
            if len(self._taken) > self.most_readings:
                raise self._too_many()
            fixed = Span((each >> 1, 0) for each in equations)
            for sensitivity in dict.fromkeys(
                _sensitivity_of(channel, each) for each in channel.stage.given.assumptions
            ):
                if fixed.add(sensitivity)[0]:
                    equation = sensitivity << 1 | _parity(sensitivity & error)
                    waiting.append([*equations, equation ^ 1])
                    equations = [*equations, equation]
            if channel is not self.first:
                yield BranchCase(channel, fixed, error)

    @cached_property
    def _statement_starts(self) -> Sequence[int]:
        return [] if self._rereader is None else self._rereader.statement_starts()

    def _statement_of(self, condition: Assumption) -> int:
        return bisect_right(self._statement_starts, condition.line)

    def _groups(self) -> list[_ConditionGroup]:
        """Returns the statements in groups, of which no two read a common part of the syndrome."""
        read = defaultdict(set)
        for condition in self.conditions:
            read[self._statement_of(condition)].add(_sensitivity_of(self.first, condition))
        groups: list[_ConditionGroup] = []
        for statement, sensitivities in read.items():
            joined, apart = _ConditionGroup({statement}, sensitivities), []
            for group in groups:
                both = group.sensitivities | joined.sensitivities
                if _rank(both) < _rank(group.sensitivities) + _rank(joined.sensitivities):
                    joined = _ConditionGroup(group.statements | joined.statements, both)
                else:
                    apart.append(group)
            groups = [*apart, joined]
        return groups

    def _are_harmless_apart(self) -> bool:
        """Whether there are independent groups of statements, and each changes no outcome on any of its syndromes.

        A statement's Paulis depend only on the outcomes that it reads, and Paulis add. So the groups then change no
        outcome together either, and their syndromes need not be combined.
        """
        groups, first = self._groups(), self.first
        if len(groups) == 1 or sum(_rank(each.sensitivities) for each in groups) != _rank(self._sensitivities):
            return False
        self._check_work(each.sensitivities for each in groups)
        checks = first.constant_parities(for_any_syndrome=False)
        for statements, sensitivities in groups:
            own = Span((each, 0) for each in sensitivities)
            rest = Span((each, 0) for each in self._sensitivities - sensitivities)
            for channel, _, _ in self._cases([each << 1 for each in rest.reduced_basis()]):
                read = (each for each in channel.stage.given.assumptions if self._statement_of(each) in statements)
                if (
                    channel.tracker.outcomes != first.tracker.outcomes
                    or any(channel.value_on_codewords(each.measurements) != each.value for each in checks)
                    or any(own.reduce(_sensitivity_of(channel, each))[0] for each in read)
                ):
                    return False
        return True

    def has_conditional_feedback(self) -> bool:
        """Whether any path that has been read has other feedback than the first."""
        own = _feedback_in(self.first)
        return any(_feedback_in(channel) != own for channel in self._taken.values())

    def unfollowed_lines(self) -> set[int]:
        """Returns the lines of the conditions that can go a way that no syndrome takes, once `others` has been run.

        They are those that read a parity which only a fault can change, such as a flag or a repeated measurement.
        """
        lines: set[int] = set()
        for channel in (self.first, *self._taken.values()):
            statements = defaultdict(list)
            for each in channel.stage.given.assumptions:
                statements[self._statement_of(each)].append((each.line, mask_of(each.check.measurements)))
            for read in statements.values():
                masks = list({mask for _, mask in read})
                silent = (combine(masks, subset) for subset in relations(map(channel.tracker.of_parity, masks)))
                outcomes = mask_of(position for mask in silent for position in ones(mask))
                lines.update(line for line, mask in read if mask & outcomes)
        return lines


def _sensitivity_of(channel: ChannelProof, condition: Assumption) -> int:
    return channel.tracker.of_parity(mask_of(condition.check.measurements))


def _parity(mask: int) -> int:
    return mask.bit_count() & 1


def _rank(vectors: Iterable[int]) -> int:
    return len(Span((each, 0) for each in vectors))


def _solution_of(equations: Sequence[int]) -> int:
    """Returns an input error that meets these independent equations."""
    basis = Span((each, 0) for each in equations).reduced_basis()
    return mask_of((each >> 1).bit_length() - 1 for each in basis if each & 1)


def _is_pauli(operation: Operation) -> bool:
    """Whether it is a Pauli gate. A reader makes one feedback on the syndromes that leave its condition one parity."""
    if operation.kind != "gate" or operation.is_unsettled:
        return operation.kind == "feedback"
    return all(each.name in _PAULI_GATES for each in operation.stim_gates())


def _without_paulis(operations: Sequence[Operation]) -> list[Operation]:
    return [each for each in operations if not _is_pauli(each)]


def _feedback_in(channel: ChannelProof) -> list[Operation]:
    return [each for each in channel.stage.operations if each.kind == "feedback"]
