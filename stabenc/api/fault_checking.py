"""`check_faults`: the proof that a state circuit tolerates faults."""

from collections.abc import Sequence

from stabenc.api.accepted import AnyCircuit
from stabenc.api.checking import checked
from stabenc.api.reading import request_for
from stabenc.api.verdict_warnings import warn_of
from stabenc.base.arguments import as_whole_number, check_callback, check_switches
from stabenc.base.limits import DEFAULT_LIMITS, MOST_WORK, Limits
from stabenc.base.options import inside
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.faults.tolerance import check_request, tolerance
from stabenc.faults.verdict import FaultVerdict
from stabenc.faults.weighing import Progress
from stabenc.verifier.question import Asked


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
    frame: bool = False,
    measure_ancillas: bool = False,
) -> FaultVerdict:
    """Proves that a state circuit is right and tolerates so many faults, or gives a smallest set that breaks it.

    Where the circuit declares detectors or checks, only those count.

    Args:
        code: The code whose state it is.
        circuit: In any form that `verify` takes.
        faults: How many it must tolerate.
        state: The logical state, as for `verify`. It may be left out if the circuit states it, or if k = 0.
        part: "X", "Z" or "whole", to weigh that part of an error. By default the X and Z parts are weighed apart
            where both the code and the state are CSS, and otherwise the whole error is.
        qubits: The circuit's qubits in the code's order, as for `verify`.
        limits: The sizes past which the circuit is refused.
        ignore_noise: Whether to leave the circuit's own noise out instead of refusing it.
        max_work: Work past so many steps, of some 10 ns each, is refused before it starts.
        progress: Is called with the share of the work that is done.
        frame: Whether to accept signs that depend on outcomes. A fault that flips an outcome then changes the frame.
        measure_ancillas: Whether to measure each unmeasured ancilla that ends in a known state, and keep runs on that.

    Returns:
        A verdict that is true if the circuit tolerates the faults.

    Examples:
        >>> import stabenc
        >>> cat = stabenc.StabilizerCode(["XXXX", "ZZII", "IZZI", "IIZZ"])
        >>> print(stabenc.check_faults(cat, "H 0\\nCX 0 1 1 2 2 3\\nCX 0 4 3 4\\nM 4", 1))
        fault tolerant: it tolerates 1 fault, weighing the X part and the Z part of the error
    """
    check_is_code(code)
    faults = as_whole_number("faults", faults)
    check_request(faults, part, max_work)
    check_callback("progress", progress)
    check_switches(frame=frame, measure_ancillas=measure_ancillas)
    asked = Asked(None, state, limits, bool(frame), bool(measure_ancillas))
    with inside("check_faults"):
        judged = checked(code, circuit, request_for(code.n, limits, qubits, ignore_noise), asked, max_work=max_work)
    warn_of(judged.verdict)
    return tolerance(judged, faults, part=part, max_work=max_work, progress=progress)
