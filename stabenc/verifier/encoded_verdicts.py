"""The verdicts on a logical gate and on a syndrome round."""

from dataclasses import dataclass, field
from functools import cache
from typing import ClassVar

import stim

from stabenc.base.copies import hands_out_copies
from stabenc.base.wording import listed
from stabenc.circuits.given import Check
from stabenc.verifier.encoded import signed_text
from stabenc.verifier.reporting import CircuitVerdict, SourceNames, feedback_terms
from stabenc.verifier.verdict import Failure

_MOST_LINES = 12  # Of each kind.


def _cut(items: list[str]) -> list[str]:
    more = len(items) - _MOST_LINES
    return items if more <= 1 else [*items[:_MOST_LINES], f"and {more:,} more"]


@cache
def _named_gates() -> dict[str, str]:
    """Returns Stim's unitary gates with their targets, by the text of their tableaus."""
    gates = (gate for gate in stim.gate_data().values() if gate.is_unitary and not gate.takes_pauli_targets)
    return {repr(gate.tableau): f"{gate.name} {'0 1' if gate.is_two_qubit_gate else '0'}" for gate in gates}


def action_text(logical: stim.Tableau) -> str:
    """Returns a logical gate's name in Stim if it has one, or else the operators that it changes."""
    if logical == stim.Tableau(len(logical)):
        return "the identity"
    if len(logical) <= 2 and repr(logical) in _named_gates():
        return _named_gates()[repr(logical)]
    images = {
        f"{letter}{qubit}": signed_text(image(qubit))
        for qubit in range(len(logical))
        for letter, image in (("X", logical.x_output), ("Z", logical.z_output))
    }
    return listed([f"{name} -> {image}" for name, image in images.items() if image != f"+{name}"], _MOST_LINES)


@hands_out_copies("failures", "repair", "frame", "checks", "warnings", "set_aside")
@dataclass(frozen=True, kw_only=True)
class EncodedVerdict(CircuitVerdict):
    """A verdict on a circuit whose input is a codeword."""

    failures: list[Failure]
    repair: stim.Circuit | None = None
    frame: stim.Circuit | None = None
    checks: list[Check] = field(default_factory=list, repr=False)
    hint: str | None = None
    warnings: list[str] = field(default_factory=list, repr=False)
    set_aside: list[str] = field(default_factory=list, repr=False)
    _has_gauge: bool = field(default=False, repr=False)
    _source: SourceNames = field(default=SourceNames(), repr=False)
    _GAUGE_CLAIM = "the gauge qubits may start and end in any state"
    _OWN_ATTRIBUTES: ClassVar[tuple[str, ...]]

    def _own_lines(self) -> list[str]:
        raise NotImplementedError

    def _pauli_lines(self, layer: stim.Circuit) -> list[str]:
        """Returns a line for the Paulis on each outcome."""
        factors: dict[int | None, list[tuple[str, int]]] = {}
        for outcome, factor in feedback_terms(layer, range(self._source.measurements)):
            factors.setdefault(outcome, []).append(factor)
        return [self._feedback_line(outcome, own) for outcome, own in factors.items()]

    def _findings(self) -> list[str]:
        text = [f"proved: {self.proved}"] if self.ok else _cut(list(map(str, self.failures)))
        text += self._own_lines()
        if self.frame is not None:
            text += ["frame: apply these Paulis at the end, or track them in software", *self._pauli_lines(self.frame)]
        if self.repair is not None:
            text += ["repair: apply these Paulis after the circuit", *self._pauli_lines(self.repair)]
        return text + self._set_aside_lines()

    def _json_attributes(self) -> list[str]:
        names = {"qubit_names": self._source.names.qubits, "measurement_names": self._source.names.measurements}
        shared = ["checks", "failures", "repair", "frame", "hint", "warnings", "set_aside"]
        return ["proved", *self._OWN_ATTRIBUTES, *shared, *(key for key, own in names.items() if own is not None)]


@hands_out_copies("logical")
@dataclass(frozen=True, kw_only=True)
class GateVerdict(EncodedVerdict):
    """The verdict on a gate: true exactly when it takes codewords to codewords, by the gate asked for, if any.

    Attributes:
        logical: What it does to the logical qubits, with exact signs. It is None unless that is one Clifford gate.
        failures: What is wrong, if anything.
        repair: Paulis, some perhaps on outcomes, with which the circuit has been proved right when they follow it.
        frame: Where signs were allowed to depend on outcomes and do, the feedback that undoes that.
        checks: A basis of the parities of outcomes that are constant on a codeword.
        hint: What else the circuit has been proved to be, if it failed.
        warnings: What deserves a look.
        set_aside: What the file has that the verdict is not about.

    Examples:
        >>> import stabenc
        >>> print(stabenc.verify_gate(stabenc.named_code("steane"), "S 0 1 2 3 4 5 6"))
        verified: a logical gate
          proved: it takes every codeword to a codeword, in the code's standard logical basis
          logical action: S_DAG 0
    """

    logical: stim.Tableau | None = field(default=None, repr=False)
    _basis: str = field(default="", repr=False)
    _is_compared: bool = field(default=False, repr=False)
    _OWN_ATTRIBUTES = ("logical",)

    def _subject(self) -> str:
        return "a logical gate"

    def _claim(self) -> str:
        gate = " by the gate asked for" if self._is_compared else ""
        return f"it takes every codeword to a codeword{gate}, in {self._basis}"

    def _own_lines(self) -> list[str]:
        action = [] if self.logical is None else [f"logical action: {action_text(self.logical)}"]
        return action + (self._check_lines("on a codeword:", _MOST_LINES) if self.ok else [])


@hands_out_copies("outcomes", "inverted", "flags", "dependence")
@dataclass(frozen=True, kw_only=True)
class RoundVerdict(EncodedVerdict):
    """The verdict on a round: true exactly when its outcomes give every generator, and it changes no codeword.

    Attributes:
        outcomes: For each generator, the positions of the measurements whose parity gives it, or None if none do.
        inverted: The generators for which that parity is 1 on a codeword. For the others it is 0.
        flags: The measurements that are constant whatever the syndrome.
        checks: A basis of the parities that are, which includes the flags.
        dependence: Sentences on how the output depends on the syndrome of the input, as it does where the round
            corrects. There are none if it leaves every error as it is.
        failures: What is wrong, if anything.
        repair: Paulis, some perhaps on outcomes, with which the circuit has been proved right when they follow it.
        frame: Where signs were allowed to depend on outcomes and do, the feedback that undoes that.
        hint: What else the circuit has been proved to be, if it failed.
        warnings: What deserves a look.
        set_aside: What the file has that the verdict is not about.

    Examples:
        >>> import stabenc
        >>> verdict = stabenc.verify_round(stabenc.StabilizerCode(["ZZI", "ZIZ"]), "CX 0 3 1 3 1 4 2 4\\nM 3 4")
        >>> verdict.ok, verdict.outcomes
        (True, [[0], [0, 1]])
    """

    outcomes: list[list[int] | None] = field(default_factory=list)
    inverted: list[int] = field(default_factory=list, repr=False)
    flags: list[int] = field(default_factory=list, repr=False)
    dependence: list[str] = field(default_factory=list, repr=False)
    _OWN_ATTRIBUTES = ("outcomes", "inverted", "flags", "dependence")

    def _subject(self) -> str:
        return "a syndrome round"

    def _claim(self) -> str:
        kept = "the logical qubits as they were" if self._has_gauge else "every codeword as it was"
        return f"its outcomes give every generator, and it leaves {kept}"

    def _own_lines(self) -> list[str]:
        if not self.ok:
            return []
        inverted, names = set(self.inverted), self._source.names
        given = [
            f"{index} = {names.parity(outcomes or ()) or 0}{'^1' if index in inverted else ''}"
            for index, outcomes in enumerate(self.outcomes)
        ]
        text = [f"generators: {listed(given, _MOST_LINES)}"] if given else []
        if self.flags:
            text.append(f"flags: {listed(list(map(names.measurement, self.flags)), _MOST_LINES)}")
        text += self._check_lines("whatever the syndrome:", _MOST_LINES)
        if not self.dependence:
            return [*text, "errors on the input are left as they are"]
        return [
            *text,
            "the output depends on the syndrome (Paulis are up to stabilizers):",
            *(f"  {each}" for each in self.dependence),
        ]
