"""What a right gate or round does to an input that is no codeword: to each error on one qubit, and on each syndrome.

The *signature* of an error is the mask of the output's generators, and then of its logical operators, that it flips.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Literal, NamedTuple

import stim

from stabenc.base.errors import InputError, shorten
from stabenc.base.wording import agreeing, counted, listed
from stabenc.circuits.operations import Operation
from stabenc.gf2.span import Span, combine, transposed
from stabenc.verifier.branches import Branches
from stabenc.verifier.encoded import ChannelProof, signed_text
from stabenc.verifier.gate import LogicalAction, flipping
from stabenc.verifier.layers import as_operations

Fate = Literal["corrected", "single", "larger", "logical"]

_COINS = {"X": 1, "Z": 2, "Y": 3}  # Of one input qubit.
_FATES: dict[Fate, str] = {
    "corrected": "corrected",
    "single": "left on one qubit",
    "larger": "made larger",
    "logical": "made a logical error",
}
_MOST_GENERATORS_SHOWN = 8


class SyndromeDependence(NamedTuple):
    """Sentences on how the output depends on the syndrome, and warnings of what that does to single errors."""

    dependence: list[str]
    warnings: list[str]


class _Followed(NamedTuple):
    """An error on one input qubit, its fate, and the signature of any logical error that it ends with."""

    name: str
    fate: Fate
    logical: int = 0


class _OutputBlocks:
    """The blocks that a verified circuit leaves, once any frame has been applied."""

    def __init__(self, action: LogicalAction, branches: Branches) -> None:
        self._action, self._branches = action, branches
        self.channel, self.has_frame = action.framed or action.channel, action.frame is not None
        self._after = after = self.channel.stage.after
        self._sensitivities = list(map(self.channel.tracker.at_end, after.generators + after.logicals))
        self._signatures = _signatures_against(after.generators + after.logicals)
        self._generators = (1 << len(after.generators)) - 1

    def signature_of(self, pauli: stim.PauliString) -> int:
        signature = 0
        for qubit in pauli.pauli_indices():
            signature ^= self._signatures["IXYZ"[pauli[qubit]], qubit]
        return signature

    def logical_text(self, signature: int) -> str:
        """Returns the name of the logical operator with this signature. What flips a logical X is a logical Z."""
        k = self._after.k
        zs, xs = (signature >> len(self._after.generators)) % (1 << k), signature >> len(self._after.generators) + k
        return f"logical {signed_text(self._after.logical_of(xs | zs << k))[1:]}"

    def is_logical(self, signature: int) -> bool:
        return not signature & self._generators

    def _added_by(self, taken: ChannelProof) -> int:
        """Returns the signature of the Pauli gates by which another way through the circuit differs from the first."""
        if taken is self._branches.first:
            return 0
        if self._action.frame is not None:
            frame = as_operations(self._action.frame, len(taken.tracker.outcomes))
            taken = ChannelProof(taken.stage._replace(operations=taken.stage.operations + frame))
        signed, usual = taken.signed(), self.channel.signed()
        flips = [each.is_negative != other.is_negative for each, other in zip(signed, usual, strict=True)]
        return self.signature_of(flipping(signed, flips, taken.stage.width))

    def _blocks(self) -> Iterator[tuple[int, dict[int, set[int]]]]:
        """Yields each block's bits of a signature, and by syndrome the signatures of its errors on up to one qubit."""
        after, code = self._after, self._after.code
        generators = len(after.generators) // after.count
        for block in range(after.count):
            logicals = ((1 << code.k) - 1) << len(after.generators) + block * code.k
            bits = ((1 << generators) - 1) << block * generators | logicals | logicals << after.k
            singles = defaultdict(set, {0: {0}})
            for qubit in after.qubits[block * code.n : (block + 1) * code.n]:
                for signature in (self._signatures[letter, qubit] for letter in _COINS):
                    singles[signature & self._generators].add(signature)
            yield bits, dict(singles)

    def single_errors(self) -> Iterator[_Followed]:
        """Yields the fate of each error on one input qubit that the code detects."""
        before, blocks = self.channel.stage.before, list(self._blocks())
        by_coin, syndromes = (
            transposed(each, 2 * len(before.qubits))
            for each in (self._sensitivities, self.channel.syndrome_sensitivities)
        )
        for place, qubit in enumerate(before.qubits):
            for letter, coins in _COINS.items():
                error = coins << 2 * place
                if combine(syndromes, error):
                    signature = combine(by_coin, error) ^ self._added_by(self._branches.taken_with(error))
                    yield self._followed(self.channel.names.product([(letter, qubit)]), signature, blocks)

    def _followed(self, name: str, signature: int, blocks: list[tuple[int, dict[int, set[int]]]]) -> _Followed:
        logical, is_larger = 0, False
        for bits, singles in blocks:
            own = signature & bits
            alike = singles.get(own & self._generators)
            if alike is None:
                is_larger = True
            elif own not in alike:
                logical |= own ^ min(alike)
        if logical:
            return _Followed(name, "logical", logical)
        return _Followed(name, "larger" if is_larger else "single" if signature else "corrected")


def _signatures_against(operators: Sequence[Operation]) -> dict[tuple[str, int], int]:
    """Returns the signature of each letter on each qubit."""
    signatures: dict[tuple[str, int], int] = defaultdict(int)
    for index, operator in enumerate(operators):
        for own, qubit in zip(operator.letters, operator.qubits, strict=True):
            for letter in _COINS.keys() - {own}:
                signatures[letter, qubit] |= 1 << index
    return signatures


def errors_through_a_round(action: LogicalAction, branches: Branches) -> SyndromeDependence:
    """Returns the findings for a verified round. There are none if it leaves every error as it is."""
    channel = action.framed or action.channel
    before, after, tracker = channel.stage.before, channel.stage.after, channel.tracker
    pairs = zip(before.generators + before.logicals, after.generators + after.logicals, strict=True)
    changes = [tracker.at_start(start) ^ tracker.at_end(end) for start, end in pairs]
    if not any(changes) and not branches.conditions:
        return SyndromeDependence([], [])
    output = _OutputBlocks(action, branches)
    dependence = _feedback_lines(output, changes)
    if branches.conditions:
        places = channel.names.places(each.line for each in branches.conditions)
        dependence.append(f"the conditions on {places} choose Pauli gates by the syndrome")
    followed = list(output.single_errors())
    counts = Counter(each.fate for each in followed)
    shares = ", ".join(f"{counts[fate]:,} {words}" for fate, words in _FATES.items() if counts[fate])
    if followed:
        dependence.append(f"of {counted(len(followed), 'error')} on one qubit that the code detects: {shares}")
    return SyndromeDependence(
        dependence, _warnings(output, followed, "logical") or _warnings(output, followed, "larger")
    )


def errors_through_a_gate(action: LogicalAction, branches: Branches) -> list[str]:
    """Returns the warnings for a verified gate. Without feedback of its own, its fault distance tells all."""
    stage = action.channel.stage
    has_feedback = any(each.kind == "feedback" for each in stage.operations)
    too_many = branches.conditions and len(_COINS) * len(stage.before.qubits) > branches.most_readings
    if too_many or not (has_feedback or branches.conditions):
        return []
    output = _OutputBlocks(action, branches)
    with suppress(InputError):  # A gate may branch in any way, and the verdict says that this was set aside.
        return _warnings(output, list(output.single_errors()), "logical")
    return []


def _feedback_lines(output: _OutputBlocks, changes: list[int]) -> list[str]:
    """`changes` has, for each generator and logical operator, the blur by which its value changes."""
    channel = output.channel
    before, names = channel.stage.before, channel.names
    syndromes = Span((sensitivity, 1 << index) for index, sensitivity in enumerate(channel.syndrome_sensitivities))
    signatures = transposed((syndromes.reduce(change)[1] for change in changes), len(before.generators))
    acting = {index: signature for index, signature in enumerate(signatures) if signature}
    lines = []
    for index, signature in islice(acting.items(), _MOST_GENERATORS_SHOWN):
        flips = [bool(signature >> place & 1) for place in range(len(changes))]
        pauli = shorten(names.pauli(flipping(channel.signed(), flips, channel.stage.width)))
        meaning = f", which is {output.logical_text(signature)}" if output.is_logical(signature) else ""
        lines.append(f"where {before.generator_name(index)} is -1, the output gets {pauli}{meaning}")
    if len(acting) > len(lines):
        lines.append(f"and likewise for {counted(len(acting) - len(lines), 'more generator')}")
    return lines


def _warnings(output: _OutputBlocks, followed: list[_Followed], fate: Fate) -> list[str]:
    culprits = [each for each in followed if each.fate == fate]
    if not culprits:
        return []
    first, *others = culprits
    framed = ", once the frame is applied" if output.has_frame else ""
    result = f"a logical error, with {output.logical_text(first.logical)}" if first.logical else "a larger one"
    rest = f"; so {agreeing(len(others), 'does', 'do')} {listed([each.name for each in others])}" if others else ""
    return [f"the single error {first.name} on the input comes out as {result}{framed}{rest}"]
