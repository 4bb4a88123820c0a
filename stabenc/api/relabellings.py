"""The results of `equivalence` and `symmetries`."""

from dataclasses import dataclass
from typing import Any

import stim

from stabenc.base.copies import hands_out_copies
from stabenc.base.views import lines, view
from stabenc.base.wording import counted

_MOST_DIGITS_IN_AN_ORDER = 4000  # Python refuses to write out an integer that is much longer.


@hands_out_copies("permutation", "circuit")
@dataclass(frozen=True)
class Equivalence:
    """A relabelling that turns one code into another.

    Attributes:
        permutation: Qubit q of the first code is qubit `permutation[q]` of the second.
        circuit: Takes each codeword of the first to one of the second, signs included. It has any one-qubit Cliffords,
            then SWAPs, and then any Paulis.

    Examples:
        >>> import stabenc
        >>> found = stabenc.equivalence(stabenc.StabilizerCode(["XZ"]), stabenc.StabilizerCode(["ZX"]))
        >>> found.permutation, str(found.circuit)
        ([1, 0], 'SWAP 0 1')
    """

    permutation: list[int]
    circuit: stim.Circuit


@hands_out_copies("permutation", "circuit", "logical")
@dataclass(frozen=True)
class Symmetry:
    """A permutation with one-qubit Cliffords that keeps a code.

    Attributes:
        permutation: Qubit q goes to `permutation[q]`.
        circuit: One-qubit Cliffords, then SWAPs, and then the Paulis that make every sign right.
        logical: What the circuit does to the logical qubits, with exact signs, in the pinned or standard basis.

    Examples:
        >>> import stabenc, stim
        >>> found = stabenc.symmetries(stabenc.named_code("steane"))
        >>> any(each.logical == stim.Tableau.from_named_gate("H") for each in found.generators)
        True
    """

    permutation: list[int]
    circuit: stim.Circuit
    logical: stim.Tableau

    def __str__(self) -> str:
        return f"{_on_one_line(self.circuit)}\n  logical gate: {_action_of(self.logical)}"


@hands_out_copies("generators")
@dataclass(frozen=True)
class Symmetries:
    """A code's group of permutations with one-qubit Cliffords. Two that differ only by Paulis count as one.

    Attributes:
        order: How many there are or, unless the group is complete, a lower bound on that.
        is_complete: Whether it is proved that there are no others.
        generators: Every symmetry that was found is a product of these.

    Examples:
        >>> import stabenc
        >>> found = stabenc.symmetries(stabenc.named_code("five"))
        >>> found.order, found.is_complete
        (360, True)
    """

    order: int
    is_complete: bool
    generators: list[Symmetry]

    def _headline(self) -> str:
        generators = counted(len(self.generators), "generator")
        if self.is_complete:
            return f"symmetries: a group of order {self._order_text()}, proved complete, with {generators}"
        return f"symmetries: at least {self._order_text()}, with {generators}; the search for others met its limit"

    def _order_text(self) -> str:
        if self.order < 10**_MOST_DIGITS_IN_AN_ORDER:
            return str(self.order)
        return f"about 2^{self.order.bit_length() - 1}"

    def __str__(self) -> str:
        return "\n  ".join([self._headline(), *(str(each).replace("\n", "\n  ") for each in self.generators)])

    def _repr_html_(self) -> str:
        rows = [(str(index), lines(str(each).split("\n"))) for index, each in enumerate(self.generators)]
        return view(self._headline(), rows)

    def to_dict(self) -> dict[str, Any]:
        """Gives the group as plain values.

        Returns:
            What `stabenc info --symmetries --json` prints under "symmetries". A logical gate is the images of each
            logical X and Z.

        Examples:
            >>> import stabenc
            >>> stabenc.symmetries(stabenc.StabilizerCode(["XX", "ZZ"])).to_dict()["order"]
            12
        """
        generators = [
            {
                "permutation": each.permutation,
                "circuit": str(each.circuit),
                "logical_x": list(map(str, _images(each.logical)[0])),
                "logical_z": list(map(str, _images(each.logical)[1])),
            }
            for each in self.generators
        ]
        order = self.order if self.order < 10**_MOST_DIGITS_IN_AN_ORDER else self._order_text()
        return {"order": order, "is_complete": self.is_complete, "generators": generators}


def _on_one_line(circuit: stim.Circuit) -> str:
    return "; ".join(map(str, circuit))


def _images(gate: stim.Tableau) -> tuple[list[stim.PauliString], list[stim.PauliString]]:
    return list(map(gate.x_output, range(len(gate)))), list(map(gate.z_output, range(len(gate))))


def _action_of(gate: stim.Tableau) -> str:
    """Returns a gate in words: Stim's name if it has one, or else the image of each operator that changes."""
    if gate == stim.Tableau(len(gate)):
        return "identity"
    for name, data in stim.gate_data().items():
        if data.is_unitary and not data.takes_pauli_targets and data.tableau == gate:
            return f"{name} {' '.join(map(str, range(len(gate))))}"
    changes = []
    for letter, images in zip("XZ", _images(gate), strict=True):
        for qubit, image in enumerate(images):
            text = "*".join(f"{'IXYZ'[image[each]]}{each}" for each in image.pauli_indices())
            if image.sign == -1 or text != f"{letter}{qubit}":
                changes.append(f"{letter}{qubit} -> {'-' if image.sign == -1 else ''}{text}")
    return ", ".join(changes)
