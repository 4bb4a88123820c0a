"""`check_faults`."""

from collections.abc import Sequence

from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.faults.tolerance import check_request, tolerance
from stabenc.faults.verdict import FaultVerdict
from stabenc.faults.weighing import Progress
from stabenc.formats.circuits.request import Request
from stabenc.limits import DEFAULT_LIMITS, MOST_WORK, Limits
from stabenc.tasks.accepted import AnyCircuit
from stabenc.tasks.checking import checked, warn_of


def check_faults(
    code: StabilizerCode,
    circuit: AnyCircuit,
    faults: int,
    *,
    state: str | None = None,
    part: str | None = None,
    qubits: Sequence[object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
    max_work: float = MOST_WORK,
    progress: Progress | None = None,
) -> FaultVerdict:
    """Proves that a state circuit is right and tolerates so many faults, or gives a smallest set that breaks it.

    The X and Z parts are weighed apart where both the code and the state are CSS, and otherwise the whole error; `part`
    asks for "X", "Z" or "whole" instead. Where the circuit declares detectors or checks, only those count. Work past
    `max_work` steps, of some 10 ns each, is refused before it starts. `progress` is called with the share that is done.
    The other arguments are those of `verify`.
    """
    check_is_code(code)
    check_request(faults, part, max_work)
    verdict, screened = checked(code, circuit, None, state, Request(code.n, limits, qubits, ignore_noise))
    warn_of(verdict)
    return tolerance(code, screened, verdict, int(faults), part=part, max_work=max_work, progress=progress)
