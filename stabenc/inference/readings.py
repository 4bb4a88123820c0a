"""The ways to take a circuit's last measurements. Which of them are a read-out depends on the layout."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import qubits_acted_on
from stabenc.circuits.screening import last_measurements, with_read_out
from stabenc.gf2.bits import Ints, from_letters
from stabenc.inference.output import OutputState, work_to_eliminate
from stabenc.symmetry.group import PauliGroup
from stabenc.symmetry.matching import Component, blocks_of
from stabenc.symmetry.meter import Meter
from stabenc.verifier.dilation import dilate
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.proof import inverse_images

_MOST_BLIND_READINGS = 500
# How unlikely a qubit is to be the code's, where another would do as well.
_UNUSED, _MEASURED, _NOT_READ_OUT, _RANDOM = range(1, 5)


class Interpretation:
    """The circuit with some of its last measurements, or none, taken for a read-out."""

    def __init__(self, output: OutputState, used: set[int], last: Sequence[Operation]) -> None:
        self.output, self.width = output, output.dilation.width
        self._reluctance = np.where(np.isin(np.arange(self.width), list(used)), 0, _UNUSED)
        read_out = [record.qubit for record in output.dilation.records if record.is_read_out]
        self._reluctance[[each.qubits[0] for each in last]] = _MEASURED
        if read_out:
            self._reluctance[:] = _NOT_READ_OUT
            self._reluctance[read_out] = 0
        self._random = output.measured_at_random()
        self._known: dict[tuple[tuple[int, ...], str], tuple[PauliGroup, list[Component]]] = {}

    def group(
        self, inputs: Sequence[int], references: str, kinds: Ints, meter: Meter
    ) -> tuple[PauliGroup, list[Component]]:
        """Returns the group of `OutputState.fixed` on every qubit, with references of these kinds, and its blocks."""
        key = tuple(inputs), references
        if key not in self._known:
            meter.spend(work_to_eliminate(self.output.dilation.size))
            letters, signs = self.output.fixed(range(self.width), inputs, references)
            all_kinds = np.concatenate([np.zeros(self.width, np.int64), kinds if references else kinds[:0]])
            group = PauliGroup(from_letters(letters), signs, len(all_kinds), all_kinds)
            self._known[key] = group, blocks_of(group)
        return self._known[key]

    def reluctance(self, blocks: list[Component]) -> Ints:
        """Returns, for each qubit of these blocks, how unlikely it is to be the code's."""
        reluctance = np.zeros(sum(len(block.qubits) for block in blocks), np.int64)
        reluctance[: self.width] = self._reluctance
        lone = [block.qubits[0] for block in blocks if len(block.qubits) == 1]
        reluctance[list(self._random.intersection(lone))] = _RANDOM
        return reluctance


def used_qubits(proof: EncoderProof) -> set[int]:
    """Returns the qubits on which some operation acts. No loop is unrolled to find them."""
    return set().union(*map(qubits_acted_on, proof.screened.parts))


def readings_of(first: EncoderProof, used: set[int]) -> Iterator[Interpretation]:
    """Yields the ways to take the last measurements, from the likeliest.

    A state that is left unmeasured comes first, as a measured one may only be its check.
    """
    last, n = last_measurements(first.screened.parts), first.code.n
    if len(last) < n:
        yield Interpretation(OutputState(first.dilation, first.inverse), used, list(last.values()))
        return

    def output_with(read_out: Sequence[int]) -> OutputState:
        screened = first.screened._replace(parts=with_read_out(first.screened.parts, read_out))
        dilation = dilate(screened, first.own, first.asked.limits)
        return OutputState(dilation, inverse_images(dilation.unitary, dilation.size))

    positions, unmeasured = sorted(last), output_with(sorted(last))
    no_read_out: list[list[int]] = [[]] if len(used) > len(last) else []
    choices = [*no_read_out, positions, positions[-n:], positions[:n]]
    choices.append([each for each in positions if not unmeasured.is_a_probe(last[each])])
    for register in first.screened.given.registers.values():
        choices.append([each for each in positions if last[each].qubits[0] in register])
    if first.asked.frame and math.comb(len(positions), n) <= _MOST_BLIND_READINGS:
        choices += map(list, combinations(positions, n))
    for read_out in dict.fromkeys(tuple(each) for each in [*choices, []] if not 0 < len(each) < n):
        output = unmeasured if len(read_out) == len(positions) else output_with(read_out)
        yield Interpretation(output, used, list(last.values()))
