"""Checking someone's circuit file, as the `verify` command and a manifest's rows ask for it."""

from typing import TYPE_CHECKING, Literal, NamedTuple

from stabenc.api.checking import checked
from stabenc.api.reading import CircuitFile, request_for
from stabenc.base.errors import StabencError, located
from stabenc.base.limits import MOST_WORK, Limits
from stabenc.base.options import argument_name, option
from stabenc.circuits.counts import tally_parts
from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import qubits_acted_on
from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode
from stabenc.verifier.question import Asked
from stabenc.verifier.verdict import Verdict

if TYPE_CHECKING:
    from stabenc.faults.circuit_distance import FaultDistance
    from stabenc.faults.verdict import FaultVerdict
    from stabenc.faults.weighing import Progress


class Encoded(NamedTuple):
    """The options for a gate, a round and a fault distance. None leaves one to the batch, or to its default."""

    gate: str | Literal[False] | None = None  # Empty for any gate. False in a row that says it is none.
    is_round: bool | None = None
    blocks: int | None = None
    to: StabilizerCode | None = None
    distance: bool | None = None
    rounds: int | None = None

    @property
    def is_gate(self) -> bool:
        return self.gate is not None and self.gate is not False

    @property
    def takes_a_codeword(self) -> bool:
        return self.is_gate or bool(self.is_round)

    def over(self, defaults: "Encoded") -> "Encoded":
        """Returns what a row asks, given the batch's defaults.

        Those that do not suit its kind of circuit do not count.
        """
        if self.takes_a_codeword:
            defaults = defaults._replace(gate=None, is_round=None)
        if self.distance is False:
            defaults = defaults._replace(rounds=None)
        asked = Encoded._make(default if own is None else own for own, default in zip(self, defaults, strict=True))
        if not asked.is_gate:  # The row's own `to` is a question, so it stays, to be refused.
            asked = asked._replace(gate=None, to=self.to)
        return asked if asked.takes_a_codeword else asked._replace(blocks=None, rounds=None)

    def key(self) -> list[object]:
        """Returns the options as plain values, for a digest."""
        to = self.to and [
            list(map(str, each or ())) for each in (self.to.generators, self.to.logical_x, self.to.logical_z)
        ]
        if to and self.to and self.to.gauge_qubits:  # Stored digests of other codes have no such list.
            to.append(list(map(str, self.to.gauge)))
        return list(self._replace(gate=self.gate if self.is_gate else None, to=None)) + [to]


class Submission(NamedTuple):
    """A circuit file, and the options of `verify` for it."""

    circuit: CircuitFile
    inputs: list[int] | None = None
    state: str | None = None
    layout: tuple[object, ...] | None = None
    faults: int | None = None
    part: str | None = None
    ignore_noise: bool = False
    max_work: float = MOST_WORK
    frame: bool | None = None  # None where a manifest's row leaves it to the batch.
    measure_ancillas: bool | None = None
    encoded: Encoded = Encoded()


class Findings(NamedTuple):
    """The verdict on an encoder or a state, any checks of its faults, and the circuit that they are about."""

    verdict: Verdict
    tolerance: "FaultVerdict | None"
    screened: Screened
    distance: "FaultDistance | None" = None

    @property
    def ok(self) -> bool:
        return self.verdict.ok and (self.tolerance is None or self.tolerance.ok)


def counts_of(screened: Screened) -> dict[str, int]:
    """Returns the counts of the file's own gates, without what was set aside."""
    given, parts = screened.given, screened.parts
    if not given.has_gates:
        return {}
    counts = dict(zip(("one_qubit", "two_qubit", "depth"), tally_parts(parts), strict=True))
    measurements = sum(isinstance(part, Operation) and part.kind == "measure" for part in parts)
    if not measurements:
        return counts
    qubits = len(set(given.layout.ends).union(*map(qubits_acted_on, parts))) if given.layout.ends else given.width
    return counts | {"measurements": measurements, "total_qubits": qubits}


def check_options(given: Submission) -> None:
    """Refuses options that do not go together."""
    asked = given.encoded
    if given.faults is None and given.part is not None:
        raise StabencError(f"{option('part')} goes with {option('faults')}")
    if asked.is_gate and asked.is_round:
        raise StabencError(f"a circuit is held to {option('gate')} or to {option('round')}, and not to both")
    if asked.to is not None and not asked.is_gate:
        raise StabencError(f"{option('to')} goes with {option('gate')}")
    if asked.rounds is not None and not (asked.distance and asked.takes_a_codeword):
        raise StabencError(
            f"{option('rounds')} goes with {option('distance')}, and with {option('round')} or {option('gate')}"
        )
    if asked.blocks is not None and not asked.takes_a_codeword:
        raise StabencError(f"{option('blocks')} goes with {option('gate')} or {option('round')}")
    is_for_others = (given.inputs, given.state, given.faults) != (None, None, None) or given.measure_ancillas
    if asked.takes_a_codeword and is_for_others:
        others = ", ".join(map(argument_name, ("inputs", "state", "faults")))
        raise StabencError(
            f"the input of a gate or a round is a codeword, so {others} and {argument_name('measure_ancillas')} do "
            f"not apply; {option('distance')} gives the faults that it survives"
        )


def check_submission(
    code: StabilizerCode, given: Submission, limits: Limits, progress: "Progress | None" = None
) -> Findings:
    """Verifies an encoder or a state, and checks its faults and its fault distance too if the submission asks."""
    request = request_for(code.n, limits, given.layout, given.ignore_noise)
    asked = Asked(given.inputs, given.state, limits, bool(given.frame), bool(given.measure_ancillas))
    check_options(given)
    if given.faults is not None:
        from stabenc.faults.tolerance import check_request

        check_request(given.faults, given.part, given.max_work)
    judged = checked(code, given.circuit, request, asked, max_work=given.max_work, progress=progress)
    found = distance = None
    try:
        if given.encoded.distance and judged.verdict:
            from stabenc.api.fault_distance import state_distance

            judged, distance = state_distance(judged, request, given.max_work, progress)
        if given.faults is not None:
            from stabenc.faults.tolerance import tolerance

            found = tolerance(judged, given.faults, part=given.part, max_work=given.max_work, progress=progress)
    except StabencError as error:
        raise located(error, given.circuit.source) from None
    return Findings(judged.verdict, found, judged.screened, distance)
