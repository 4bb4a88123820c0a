"""What the outcomes of a syndrome round give, and why they fail to give a generator."""

from collections.abc import Iterator
from typing import NamedTuple

from stabenc.errors import InputError
from stabenc.gf2.span import mask_of, ones
from stabenc.verifier.encoded import Passage
from stabenc.verifier.flows import Solver
from stabenc.verifier.verdict import Failure


class Syndrome(NamedTuple):
    """For each generator, the outcomes whose parity gives it, or None."""

    outcomes: list[list[int] | None]
    failures: list[Failure]


def syndrome_of(passage: Passage) -> Syndrome:
    """It holds for every syndrome of the input, and not only for a codeword's."""
    flows, before = passage.flows, passage.stage.before
    _refuse_branches_on_the_syndrome(passage)
    solver = Solver(flows.outcomes, sorted(range(len(flows.outcomes)), key=passage.names.lost.__contains__))
    outcomes = list(map(solver.outcomes_for, passage.syndrome_blurs))
    missing = [index for index, each in enumerate(outcomes) if each is None]
    failures = list(_crossed_checks(passage, set(missing)))
    for index in missing:
        failures.append(Failure("not_measured", index, f"{before.generator_name(index)} is given by no outcomes"))
    return Syndrome(outcomes, failures)


def _refuse_branches_on_the_syndrome(passage: Passage) -> None:
    """A reader leaves out what does not run from |0>. With another syndrome it might run."""
    names = passage.names
    for line, check, _ in passage.stage.given.assumptions:
        is_constant_on_codewords = passage.value_on_codewords(check.measurements) is not None
        if is_constant_on_codewords and passage.flows.of_parity(mask_of(check.measurements)):
            cause = f"the condition reads {names.parity(check.measurements)}, which depends on the syndrome"
            raise InputError(f"{cause}; in a round, only Pauli gates can be under it").at(line, names.line_word)


def _crossed_checks(passage: Passage, missing: set[int]) -> Iterator[Failure]:
    """Pairs of outcomes that would each give a generator, but that are each made random by the other's ancilla."""
    flows, names = passage.flows, passage.names
    generator_with = {blur: index for index, blur in enumerate(passage.syndrome_blurs) if blur}
    meant = [generator_with.get(blur & flows.input_coins) for blur in flows.outcomes]

    def disturbers(position: int) -> set[int | None]:
        return {flows.next_outcome.get(coin) for coin in ones(flows.outcomes[position] & ~flows.input_coins)}

    def described(position: int, index: int) -> str:
        return f"{passage.stage.before.generator_name(index)}, read by {names.where(flows.measurements[position])}"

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
