"""Checking someone's circuit file, as the `verify` command and a manifest's rows ask for it."""

from typing import TYPE_CHECKING, NamedTuple

from stabenc.circuits.counts import tally_parts
from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import qubits_acted_on
from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError, located
from stabenc.limits import MOST_WORK, Limits
from stabenc.tasks.checking import checked
from stabenc.tasks.reading import CircuitFile, request_for
from stabenc.verifier.question import Asked
from stabenc.verifier.verdict import Verdict

if TYPE_CHECKING:
    from stabenc.faults.verdict import FaultVerdict
    from stabenc.faults.weighing import Progress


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


class Findings(NamedTuple):
    verdict: Verdict
    tolerance: "FaultVerdict | None"
    screened: Screened

    @property
    def ok(self) -> bool:
        return self.verdict.ok and (self.tolerance is None or self.tolerance.ok)

    def counts(self) -> dict[str, int]:
        """Of the file's own gates, without what was set aside."""
        given, parts = self.screened.given, self.screened.parts
        if not given.has_gates:
            return {}
        counts = dict(zip(("one_qubit", "two_qubit", "depth"), tally_parts(parts), strict=True))
        measurements = sum(isinstance(part, Operation) and part.kind == "measure" for part in parts)
        if not measurements:
            return counts
        qubits = len(set(given.layout.ends).union(*map(qubits_acted_on, parts))) if given.layout.ends else given.width
        return counts | {"measurements": measurements, "total_qubits": qubits}


def examine(code: StabilizerCode, given: Submission, limits: Limits, progress: "Progress | None" = None) -> Findings:
    """Verifies the circuit, and checks its faults too if the submission asks."""
    request = request_for(code.n, limits, given.layout, given.ignore_noise)
    asked = Asked(given.inputs, given.state, limits, bool(given.frame), bool(given.measure_ancillas))
    if given.faults is None and given.part is not None:
        raise StabencError("--part goes with --faults")
    if given.faults is None:
        verdict, screened, _ = checked(code, given.circuit, request, asked, max_work=given.max_work, progress=progress)
        return Findings(verdict, None, screened)
    from stabenc.faults.tolerance import check_request, tolerance

    check_request(given.faults, given.part, given.max_work)
    judged = checked(code, given.circuit, request, asked, max_work=given.max_work, progress=progress)
    try:
        found = tolerance(judged, given.faults, part=given.part, max_work=given.max_work, progress=progress)
    except StabencError as error:
        raise located(error, given.circuit.source) from None
    return Findings(judged.verdict, found, judged.screened)
