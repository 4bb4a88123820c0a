"""What the outcomes of a syndrome round give, and why they fail to give a generator."""

from collections.abc import Iterator
from typing import NamedTuple

from stabenc.circuits.frame_tracker import Solver
from stabenc.circuits.given import Check
from stabenc.gf2.span import combine, mask_of, ones, relations
from stabenc.verifier.branches import BranchCase, Branches
from stabenc.verifier.encoded import ChannelProof
from stabenc.verifier.verdict import Failure


class Syndrome(NamedTuple):
    """The outcomes whose parity gives each generator, or None, and a basis of the constant parities."""

    outcomes: list[list[int] | None]
    checks: list[Check]
    failures: list[Failure]


def syndrome_of(branches: Branches) -> Syndrome:
    """Returns what holds for every syndrome of the input, and not only for a codeword's."""
    channel = branches.first
    tracker, before = channel.tracker, channel.stage.before
    solver = Solver(tracker.outcomes, sorted(range(len(tracker.outcomes)), key=channel.names.lost.__contains__))
    outcomes = list(map(solver.outcomes_for, channel.syndrome_sensitivities))
    checks = channel.constant_parities(for_any_syndrome=True)
    for other in branches.others():
        _check_gives_the_same(branches, other, outcomes)
        checks = _holding_in(other, channel, checks)
    missing = [index for index, each in enumerate(outcomes) if each is None]
    failures = list(_crossed_checks(channel, set(missing)))
    for index in missing:
        failures.append(Failure("not_measured", index, f"{before.generator_name(index)} is given by no outcomes"))
    return Syndrome(outcomes, checks, failures)


def _check_gives_the_same(branches: Branches, other: BranchCase, outcomes: list[list[int] | None]) -> None:
    """Refuses a correction that comes before the outcomes of a generator that it flips."""
    first = branches.first
    for index, parity in enumerate(outcomes):
        if parity and other.change_in(parity, first):
            changed = f"{first.names.parity(parity)}, which should give {first.stage.before.generator_name(index)}"
            raise branches.refusal(f"on some syndromes, the Pauli gates under the conditions change {changed}")


def _holding_in(other: BranchCase, first: ChannelProof, checks: list[Check]) -> list[Check]:
    """Returns a basis of the sums of these checks that hold on another path through the circuit too."""
    masks = [mask_of(check.measurements) for check in checks]
    for shift in (1, 0):  # Only a sum that is constant on that path has a value to compare.
        changes = [other.change_in(list(ones(mask)), first) >> shift for mask in masks]
        masks = [combine(masks, subset) for subset in relations(changes)]
    parities = (tuple(ones(mask)) for mask in masks)
    return [Check(parity, first.value_on_codewords(parity) or 0) for parity in parities]


def _crossed_checks(channel: ChannelProof, missing: set[int]) -> Iterator[Failure]:
    """Yields a failure for each two outcomes that would give generators, but whose ancillas disturb each other."""
    tracker, names = channel.tracker, channel.names
    generator_with = {
        sensitivity: index for index, sensitivity in enumerate(channel.syndrome_sensitivities) if sensitivity
    }
    meant = [generator_with.get(sensitivity & tracker.input_paulis) for sensitivity in tracker.outcomes]

    def disturbers(position: int) -> set[int | None]:
        return {tracker.next_outcome.get(each) for each in ones(tracker.outcomes[position] & ~tracker.input_paulis)}

    def described(position: int, index: int) -> str:
        return f"{channel.stage.before.generator_name(index)}, read by {names.where(tracker.measurements[position])}"

    for position, index in enumerate(meant):
        if index not in missing:
            continue
        for other in sorted(each for each in disturbers(position) if each is not None and each != position):
            rival = meant[other]
            if rival is None or position not in disturbers(other) or (other < position and rival in missing):
                continue
            assert index is not None
            pair = f"{described(position, index)}, and {described(other, rival)}"
            cause = "each reaches an odd number of the qubits on which they differ first"
            yield Failure("checks_cross", index, f"the checks of {pair}, disturb each other: {cause}")
