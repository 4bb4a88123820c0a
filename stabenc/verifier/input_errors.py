"""What a right gate or round does to an input that is no codeword: to each error on one qubit, and on each syndrome.

The *signature* of an error is the mask of the output's generators, and then of its logical operators, that it flips.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

import stim

from stabenc.base.errors import InputError, shorten
from stabenc.base.wording import agreeing, counted, listed
from stabenc.circuits.operations import Operation
from stabenc.gf2.span import Span, combine, mask_of, transposed
from stabenc.verifier.branches import Branches
from stabenc.verifier.encoded import ChannelProof, signed_text
from stabenc.verifier.gate import LogicalAction, flipping
from stabenc.verifier.layers import as_operations

Fate = Literal["corrected", "single", "larger", "logical"]

_LETTER_MASKS = {"X": 1, "Z": 2, "Y": 3}  # Of one input qubit.
_FATES: dict[Fate, str] = {
    "corrected": "corrected",
    "single": "left on one qubit",
    "larger": "made larger",
    "logical": "made a logical error",
}
_MOST_GENERATORS_SHOWN = 8
_MOST_RANDOM_OUTCOMES = 12  # Independent ones that change what becomes of one error.


class SyndromeDependence(NamedTuple):
    """Sentences on how the output depends on the syndrome, and warnings of what that does to single errors."""

    dependence: list[str]
    warnings: list[str]


class _Followed(NamedTuple):
    """An error on one input qubit, its fate, and the signature of any logical error that it ends with."""

    name: str
    fate: Fate
    logical: int = 0
    is_random: bool = False  # The fate is the worst of several, among which random outcomes choose.


class _PathEffect(NamedTuple):
    """The signatures that one path gives the output, beside what the first path makes of a codeword."""

    by_input: list[int]  # Of X and of Z on each input qubit.
    always: int
    at_random: list[int]  # A basis of those that random outcomes add.


class _OutputBlocks:
    """The blocks that a verified circuit leaves, once any frame has been applied."""

    def __init__(self, action: LogicalAction, branches: Branches) -> None:
        self._action, self._branches = action, branches
        self.channel, self.has_frame = action.framed or action.channel, action.frame is not None
        self._after = after = self.channel.stage.after
        self._paths: dict[ChannelProof, _PathEffect] = {}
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

    def _effect_of(self, taken: ChannelProof) -> _PathEffect:
        if taken is self._branches.first:
            taken = self.channel
        elif self._action.frame is not None:
            frame = as_operations(self._action.frame, len(taken.tracker.outcomes))
            taken = ChannelProof(taken.stage._replace(operations=taken.stage.operations + frame))
        signed, usual = taken.signed(), self.channel.signed()

        def signature_for(flips: int) -> int:
            is_flipped = [bool(flips >> place & 1) for place in range(len(signed))]
            return self.signature_of(flipping(signed, is_flipped, taken.stage.width)) if flips else 0

        inputs, tracker = 2 * len(taken.stage.before.qubits), taken.tracker
        at_end = (tracker.at_end(each) % (1 << inputs) for each in self._after.generators + self._after.logicals)
        pairs = enumerate(zip(signed, usual, strict=True))
        negated = mask_of(place for place, (each, other) in pairs if each.is_negative != other.is_negative)
        by_outcome = Span((each, 0) for each in transposed((each.outcomes for each in signed), len(tracker.outcomes)))
        at_random = list(map(signature_for, by_outcome.reduced_basis()))
        return _PathEffect(transposed(at_end, inputs), signature_for(negated), at_random)

    def _signatures_after(self, error: int) -> list[int]:
        """Returns each signature with which an input error can come out."""
        taken = self._branches.taken_with(error)
        if taken not in self._paths:
            self._paths[taken] = self._effect_of(taken)
        by_input, always, at_random = self._paths[taken]
        if len(at_random) > _MOST_RANDOM_OUTCOMES:
            raise self._branches.refusal(f"its corrections depend on more than {_MOST_RANDOM_OUTCOMES} random outcomes")
        signature = combine(by_input, error) ^ always
        return [signature ^ combine(at_random, subset) for subset in range(1 << len(at_random))]

    def _blocks(self) -> Iterator[tuple[int, dict[int, set[int]]]]:
        """Yields each block's bits of a signature, and by syndrome the signatures of its errors on up to one qubit."""
        after, code = self._after, self._after.code
        generators = len(after.generators) // after.count
        for block in range(after.count):
            logicals = ((1 << code.k) - 1) << len(after.generators) + block * code.k
            bits = ((1 << generators) - 1) << block * generators | logicals | logicals << after.k
            singles = defaultdict(set, {0: {0}})
            for qubit in after.qubits[block * code.n : (block + 1) * code.n]:
                for signature in (self._signatures[letter, qubit] for letter in _LETTER_MASKS):
                    singles[signature & self._generators].add(signature)
            yield bits, dict(singles)

    def single_errors(self) -> tuple[list[_Followed], list[str]]:
        """Returns the fate of each error on one input qubit that the code detects, and a warning of any it lacks."""
        before, blocks = self.channel.stage.before, list(self._blocks())
        syndromes = transposed(self.channel.syndrome_sensitivities, 2 * len(before.qubits))
        followed, refused = [], {}
        for place, qubit in enumerate(before.qubits):
            for letter, paulis in _LETTER_MASKS.items():
                error, name = paulis << 2 * place, self.channel.names.product([(letter, qubit)])
                if not combine(syndromes, error):
                    continue
                try:
                    fates = [self._followed(name, each, blocks) for each in self._signatures_after(error)]
                except InputError as refusal:
                    refused[name] = refusal
                    continue
                worst = max(fates, key=lambda each: list(_FATES).index(each.fate))
                followed.append(worst._replace(is_random=any(each.fate != worst.fate for each in fates)))
        if not refused:
            return followed, []
        errors = f"the single {agreeing(len(refused), 'error')} {listed(list(refused))}"
        return followed, [_not_followed(errors, next(iter(refused.values())))]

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


def _not_followed(errors: str, refusal: InputError) -> str:
    return f"{errors} on the input could not be followed, and may come out as a logical error: {refusal}"


def _signatures_against(operators: Sequence[Operation]) -> dict[tuple[str, int], int]:
    """Returns the signature of each letter on each qubit."""
    signatures: dict[tuple[str, int], int] = defaultdict(int)
    for index, operator in enumerate(operators):
        for own, qubit in zip(operator.letters, operator.qubits, strict=True):
            for letter in _LETTER_MASKS.keys() - {own}:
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
    followed, unfollowed = output.single_errors()
    # Feedback that runs on some syndromes only is no rule for a generator.
    dependence = [] if branches.has_conditional_feedback() else _feedback_lines(output, changes)
    if branches.conditions:
        places = channel.names.places(each.line for each in branches.conditions)
        dependence.append(f"the conditions on {places} choose Pauli gates by the syndrome")
    counts = Counter(each.fate for each in followed)
    shares = ", ".join(f"{counts[fate]:,} {words}" for fate, words in _FATES.items() if counts[fate])
    if followed:
        which = " and that could be followed" if unfollowed else ""
        worst = ", on the worst outcomes" if any(each.is_random for each in followed) else ""
        errors = f"{counted(len(followed), 'error')} on one qubit that the code detects{which}{worst}"
        dependence.append(f"of {errors}: {shares}")
    warnings = _warnings(output, followed, "logical") or _warnings(output, followed, "larger")
    return SyndromeDependence(dependence, warnings + unfollowed)


def errors_through_a_gate(action: LogicalAction, branches: Branches) -> list[str]:
    """Returns the warnings for a verified gate. Without feedback of its own, its fault distance tells all."""
    encoded = action.channel.stage
    if not branches.conditions and not any(each.kind == "feedback" for each in encoded.operations):
        return []
    if branches.conditions and len(_LETTER_MASKS) * len(encoded.before.qubits) > branches.most_readings:
        return [_not_followed("single errors", branches.refusal("the circuit is too large to read again for each"))]
    output = _OutputBlocks(action, branches)
    followed, unfollowed = output.single_errors()
    return _warnings(output, followed, "logical") + unfollowed


def _feedback_lines(output: _OutputBlocks, changes: list[int]) -> list[str]:
    """Returns sentences on the Pauli that the output gets where each generator is -1.

    `changes` has, for each generator and logical operator, the sensitivity by which its value changes.
    """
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
    when = ", on some outcomes" if any(each.is_random for each in culprits) else ""
    result = f"a logical error, with {output.logical_text(first.logical)}" if first.logical else "a larger one"
    rest = f"; so {agreeing(len(others), 'does', 'do')} {listed([each.name for each in others])}" if others else ""
    return [f"the single error {first.name} on the input comes out as {result}{framed}{when}{rest}"]
