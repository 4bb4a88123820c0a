"""The ways through a circuit whose conditions read the syndrome, as a look-up table's do.

A reader follows only the branches that run for one syndrome. So the circuit is read again for each other syndrome that
its conditions can tell apart. An *input error* is a mask of the input's coins.
"""

from collections.abc import Callable, Iterator, Sequence

from stabenc.base.errors import InputError
from stabenc.circuits.given import Assumption
from stabenc.circuits.operations import Operation
from stabenc.gf2.span import Span, mask_of
from stabenc.verifier.encoded import ChannelProof, EncodedCircuit

_PAULI_GATES = frozenset(["I", "II", "X", "Y", "Z"])
_MOST_READINGS = 4096
_MOST_CONDITION_BITS = 10**6  # Read by the conditions, over all the readings.
_ONLY_PAULIS = "in a round, only Pauli gates can be under it"


class Branches:
    """`first` is the way that a codeword takes. `read_again` reads the circuit for a mask of generators that are -1."""

    def __init__(self, first: ChannelProof, read_again: Callable[[int], EncodedCircuit] | None) -> None:
        self.first, self._read_again = first, read_again
        self.conditions = [
            each
            for each in first.stage.given.assumptions
            if _sensitivity_of(first, each) and first.value_on_codewords(each.check.measurements) is not None
        ]
        self.most_readings = min(_MOST_READINGS, _MOST_CONDITION_BITS // max(len(self.conditions), 1))
        self._sensitivities = {_sensitivity_of(first, each) for each in self.conditions}
        self._taken: dict[int, ChannelProof] = {}

    def refusal(self, cause: str, condition: Assumption | None = None) -> InputError:
        """Returns the error for a condition on the syndrome, by default the first, that cannot be followed."""
        line, check, _ = condition or self.conditions[0]
        reads = f"the condition reads {self.first.names.parity(check.measurements)}, which depends on the syndrome"
        return InputError(f"{reads}; {cause}").at(line, self.first.names.line_word)

    def is_set_off_by(self, error: int) -> bool:
        """Returns whether any condition reads otherwise than on a codeword."""
        return any(_parity(sensitivity & error) for sensitivity in self._sensitivities)

    def taken_with(self, error: int) -> ChannelProof:
        """Returns the way that is taken with this input error. It differs from the first by Pauli gates at most."""
        if not self.is_set_off_by(error):
            return self.first
        syndrome = mask_of(
            index for index, sensitivity in enumerate(self.first.syndrome_sensitivities) if _parity(sensitivity & error)
        )
        if syndrome not in self._taken:
            self._taken[syndrome] = self._read(syndrome, error)
        return self._taken[syndrome]

    def _read(self, syndrome: int, error: int) -> ChannelProof:
        if self._read_again is None:
            raise self.refusal("here, only Pauli gates under one parity of outcomes can depend on that")
        blamed = next(each for each in self.conditions if _parity(_sensitivity_of(self.first, each) & error))
        try:
            stage = self._read_again(syndrome)
        except InputError as refusal:
            raise self.refusal(f"{_ONLY_PAULIS}, and on another syndrome, {refusal}", blamed) from None
        theirs, own = _without_paulis(stage.operations), _without_paulis(self.first.stage.operations)
        if theirs != own or stage.given.names != self.first.names:
            raise self.refusal(_ONLY_PAULIS, self._before_any_of(set(theirs) ^ set(own)) or blamed)
        channel = ChannelProof(stage)
        for condition in stage.given.assumptions:
            value = channel.value_on_codewords(condition.check.measurements)
            if value is None or value ^ _parity(_sensitivity_of(channel, condition) & error) != condition.check.value:
                raise self.refusal("on another syndrome, the way that it goes was not proved", blamed)
        return channel

    def _before_any_of(self, operations: set[Operation]) -> Assumption | None:
        """Returns the last condition that is no later than the first of these operations."""
        line = min((each.line for each in operations), default=0)
        return max((each for each in self.conditions if each.line <= line), key=lambda each: each.line, default=None)

    def others(self) -> Iterator[ChannelProof]:
        """Yields every way but the first, so that each syndrome takes one of them or the first.

        A case is a list of equations on the input error, each a blur with its value as a last bit. An error either
        meets all the equations of the way that its case takes, or breaks one first, which makes a further case.
        """
        too_many = f"its conditions tell more than {self.most_readings:,} syndromes apart, which is too many to follow"
        if 1 << len(Span((sensitivity, 0) for sensitivity in self._sensitivities)) > self.most_readings:
            raise self.refusal(too_many)
        waiting: list[list[int]] = [[]]
        while waiting:
            equations = waiting.pop()
            error = _solution_of(equations)
            channel = self.taken_with(error)
            if len(self._taken) > self.most_readings:
                raise self.refusal(too_many)
            if channel is not self.first:
                yield channel
            fixed = Span((each >> 1, 0) for each in equations)
            for sensitivity in dict.fromkeys(
                _sensitivity_of(channel, each) for each in channel.stage.given.assumptions
            ):
                if fixed.add(sensitivity)[0]:
                    equation = sensitivity << 1 | _parity(sensitivity & error)
                    waiting.append([*equations, equation ^ 1])
                    equations = [*equations, equation]


def _sensitivity_of(channel: ChannelProof, condition: Assumption) -> int:
    return channel.tracker.of_parity(mask_of(condition.check.measurements))


def _parity(mask: int) -> int:
    return mask.bit_count() & 1


def _solution_of(equations: Sequence[int]) -> int:
    """Returns an input error that meets these independent equations."""
    basis = Span((each, 0) for each in equations).reduced_basis()
    return mask_of((each >> 1).bit_length() - 1 for each in basis if each & 1)


def _is_pauli(operation: Operation) -> bool:
    is_gate = operation.kind == "gate" and not operation.is_unsettled
    return is_gate and all(each.name in _PAULI_GATES for each in operation.stim_gates())


def _without_paulis(operations: Sequence[Operation]) -> list[Operation]:
    return [each for each in operations if not _is_pauli(each)]
