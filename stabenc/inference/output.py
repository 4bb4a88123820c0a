"""The stabilizers of the state that a circuit leaves."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stabenc.circuits.basis import Operators
from stabenc.circuits.operations import Operation
from stabenc.gf2.bits import Bits, Y, Z, from_letters, product, unpack, word_count
from stabenc.gf2.span import Span, as_words, mask_of
from stabenc.symmetry.group import as_bits
from stabenc.symmetry.meter import CALL
from stabenc.verifier.diagnosis import one_by_one
from stabenc.verifier.dilation import Dilation
from stabenc.verifier.proof import Images, pull_back

_QUBITS_THAT_DOUBLE_A_ROW = 1000  # At this size, adding two rows takes twice as long.


def work_to_eliminate(size: int) -> float:
    """The steps that `OutputState.fixed` may take, on a dilation of this size."""
    return 100 * CALL + size * (3 * CALL + 5 * size * (1 + size / _QUBITS_THAT_DOUBLE_A_ROW))


def _as_matrix(vectors: Sequence[int], columns: int) -> Bits:
    return unpack(as_words(vectors, max(1, word_count(columns))), columns)


class Fixed(NamedTuple):
    """Independent stabilizers. Their signs are those of the run in which each outcome that is free is 0."""

    letters: Bits
    signs: Bits


class OutputState:
    """The state that a circuit leaves.

    An operator on it has a known value if, with some outcomes, it pulls back to Zs on qubits in |0>.
    """

    def __init__(self, dilation: Dilation, inverse: Images) -> None:
        self.dilation, self._inverse = dilation, inverse
        self._pulled = one_by_one(inverse)
        self._records = [record.qubit for record in dilation.records if not record.is_read_out]

    @cached_property
    def may_be_inputs(self) -> list[int]:
        """The qubits that neither start with a reset nor are needed in |0> by a check, which would measure an input."""
        ruled_out, outcomes = mask_of(self.dilation.marked), Span()
        for pulled in (self._pulled[self.dilation.size + qubit] for qubit in self._records):
            varies, needed = outcomes.add(pulled.xs, pulled.zs)
            if not varies:
                ruled_out |= needed
        return [qubit for qubit in range(self.dilation.width) if not ruled_out >> qubit & 1]

    def measured_at_random(self) -> set[int]:
        """The qubits that are measured alone, other than in a read-out, with an outcome that varies."""
        size = self.dilation.size
        records = (each for each in self.dilation.records if not each.is_read_out and len(each.operation.qubits) == 1)
        return {each.operation.qubits[0] for each in records if self._pulled[size + each.qubit].xs}

    def is_a_probe(self, read_out: Operation) -> bool:
        """Whether the qubit only gathers a parity: then a letter that would flip its outcome has met no other qubit."""
        x, z = (self._pulled[offset + read_out.qubits[0]] for offset in (0, self.dilation.size))
        supports = {"X": x.xs | x.zs, "Z": z.xs | z.zs, "Y": (x.xs ^ z.xs) | (x.zs ^ z.zs)}
        return any(support.bit_count() == 1 for letter, support in supports.items() if letter != read_out.letters)

    def fixed(self, qubits: Sequence[int], inputs: Sequence[int] = (), references: str = "") -> Fixed:
        """The stabilizers on these qubits, for every state of the inputs.

        With `references` of "Z" or "XZ", each input has a further column, after those of the qubits. A row with one of
        those letters there is what that letter on the input becomes.
        """
        size, on_inputs = self.dilation.size, mask_of(inputs)
        sensitivities = [each.xs << size | each.zs & on_inputs for each in self._pulled]
        columns = len(qubits) + (len(inputs) if references else 0)
        tagged = [(sensitivities[size + qubit], 2 * columns + index) for index, qubit in enumerate(self._records)]
        for half, letter in enumerate("XZ"):
            tagged += [
                (sensitivities[half * size + qubit], half * columns + index) for index, qubit in enumerate(qubits)
            ]
            if letter in references:
                own = (1 << (qubit + (size if letter == "X" else 0)) for qubit in inputs)
                tagged += [(sensitivity, half * columns + index) for index, sensitivity in enumerate(own, len(qubits))]
        span = Span()
        sums = [span.add(sensitivity, 1 << place) for sensitivity, place in tagged][len(self._records) :]
        bits = _as_matrix([tag for left, tag in sums if not left], 2 * columns + len(self._records))
        letters = bits[:, :columns] | bits[:, columns : 2 * columns] << 1
        whole = np.zeros((len(bits), size), np.uint8)
        whole[:, qubits] = letters[:, : len(qubits)]
        whole[:, self._records] = Z * bits[:, 2 * columns :]
        phases = pull_back(self._inverse, Operators(from_letters(whole), np.zeros(len(bits), np.uint8), size)).phases
        # A Bell pair has -YY, where it has +XX and +ZZ.
        signs = (phases // 2 + (letters[:, len(qubits) :] == Y).sum(axis=1)) % 2
        return Fixed(letters, signs.astype(np.uint8))

    @cached_property
    def _origins(self) -> tuple[Bits, Bits]:
        """The Xs and the Zs that X on each qubit, and then Z, pulls back to, once outcomes have cancelled Xs."""
        size, width = self.dilation.size, self.dilation.width
        outcomes = Span((self._pulled[size + qubit].xs, self._pulled[size + qubit].zs) for qubit in self._records)
        own = [*self._pulled[:width], *self._pulled[size : size + width]]
        xs, zs = zip(*(outcomes.reduce(each.xs, each.zs) for each in own), strict=True)
        return _as_matrix(xs, size)[:, :width], _as_matrix(zs, size)[:, :width]

    def origins(self, letters: Bits, qubits: Sequence[int], half: str) -> Bits:
        """Returns where at the start each operator on these qubits has its "X" or its "Z" half."""
        rows = [*qubits, *(self.dilation.width + qubit for qubit in qubits)]
        return product(as_bits(letters), self._origins["XZ".index(half)][rows])
