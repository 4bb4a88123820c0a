"""`code_of`: from a circuit in any accepted form to the code that it makes."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace

from stabenc.api.accepted import AnyCircuit
from stabenc.api.reading import Opened, read_any, request_for, stated_inputs
from stabenc.api.relaying import layout_option
from stabenc.base.arguments import check_switches
from stabenc.base.errors import InputError, NonCliffordError, StabencError, StabencWarning, shorten
from stabenc.base.limits import DEFAULT_LIMITS, Limits
from stabenc.base.options import inside
from stabenc.base.wording import agreeing
from stabenc.build.built import Built
from stabenc.circuits.given import Claims, GivenCircuit, Layout, completed
from stabenc.circuits.screening import screen
from stabenc.codes.code import StabilizerCode
from stabenc.formats.circuits.request import Request
from stabenc.inference.code import code_on, unmeasured
from stabenc.inference.output import OutputState
from stabenc.verifier.dilation import dilate
from stabenc.verifier.judgement import judge
from stabenc.verifier.proof import inverse_images
from stabenc.verifier.question import Asked, check_inputs


def code_of(
    circuit: AnyCircuit,
    inputs: Iterable[int] | None = None,
    *,
    qubits: Sequence[object] | None = None,
    frame: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
) -> StabilizerCode:
    """Gives the code that a circuit encodes, or the state that it prepares, once the verifier has proved that it does.

    Args:
        circuit: In any form that `verify` takes.
        inputs: The qubit of each logical qubit at the start, counted along `qubits`. By default they are those that
            the circuit states. With none, every qubit starts in |0>, and the code has k = 0.
        qubits: The code's qubits, as for `verify`. By default they are those that the circuit states, or else all but
            the ancillas that end measured or reset, which a warning names.
        frame: Whether to accept signs that depend on outcomes. They are then those of one of the runs.
        limits: The sizes past which the circuit is refused.
        ignore_noise: Whether to leave noise out instead of refusing it.

    Returns:
        The code, with what X and Z on the inputs become as its pinned logical operators.

    Examples:
        >>> import stabenc
        >>> code = stabenc.code_of("CX 0 1 0 2", inputs=[0])
        >>> code.generators, code.logical_x
        ([stim.PauliString("+ZZ_"), stim.PauliString("+Z_Z")], [stim.PauliString("+XXX")])
    """
    check_switches(frame=frame)
    request = request_for(circuit.code.n if isinstance(circuit, Built) else 0, limits, qubits, ignore_noise)
    if request.finds_layout:
        raise StabencError("a layout can be found only for a code, and there is none here")
    if request.layout is not None and not list(request.layout):
        raise StabencError("qubits must name at least one qubit, or be left out")
    stated = stated_inputs(inputs)
    with inside("code_of"), Opened(circuit, limits) as content:
        try:
            code, remarks = _extracted(read_any(content, request), request, stated, frame=frame)
        except NonCliffordError as refusal:
            try:
                given = read_any(content, request._replace(keeps_non_clifford=True))
                code, remarks = _extracted(given, request, stated, frame=frame)
            except NonCliffordError:
                raise refusal from None
    for remark in remarks:
        warnings.warn(remark, StabencWarning, stacklevel=2)
    return code


def _code_qubits(given: GivenCircuit, request: Request) -> tuple[list[int], list[str]]:
    """Returns the circuit's qubits that hold the code, and a remark on any that were taken for ancillas."""
    ends = given.layout.ends
    listed = list(ends[: len(ends) - given.claims.helpers]) if ends else list(range(request.n or given.width))
    if request.layout is not None or request.n:
        return listed, []
    chosen = unmeasured(screen(given, given.width + 1, ignore_noise=request.ignore_noise).parts, listed)
    if chosen == listed:
        return chosen, []
    others = shorten(given.names.qubit_list(sorted(set(listed) - set(chosen))), 200)
    taken = agreeing(
        len(listed) - len(chosen), "qubit {} was taken for an ancilla", "qubits {} were taken for ancillas"
    )
    return chosen, [f"{taken.format(others)}, as with {layout_option(given, chosen)}"]


def _extracted(
    given: GivenCircuit, request: Request, stated: list[int] | None, *, frame: bool
) -> tuple[StabilizerCode, list[str]]:
    qubits, remarks = _code_qubits(given, request)
    if not qubits:
        raise InputError("the circuit has no qubits, or none but ancillas that end reset")
    positions, width = (given.claims.inputs or []) if stated is None else stated, max(given.width, max(qubits) + 1)
    check_inputs(positions, width)
    inputs = [completed(given.layout.starts, width)[position] for position in positions]
    given = replace(given, claims=Claims(checks=given.claims.checks), layout=Layout(qubits, inputs), width=width)
    screened = screen(given, len(qubits), ignore_noise=request.ignore_noise)
    if not screened.prepared <= set(inputs):
        raise NonCliffordError("a non-Clifford gate makes no input's state")
    dilation = dilate(screened, width, request.limits)
    code = code_on(OutputState(dilation, inverse_images(dilation.unitary, dilation.size)), qubits, inputs)
    if code is None:
        subject = f"{agreeing(len(qubits), 'qubit')} {shorten(given.names.qubit_list(qubits), 200)}"
        lost = f", or {agreeing(len(qubits), 'has', 'have')} lost an input" if inputs else ""
        cause = f"{agreeing(len(qubits), 'is', 'are')} entangled with others{lost}"
        raise InputError(f"it makes no code: {subject} {cause}")
    verdict = judge(code, screened, Asked(list(range(len(inputs))), None, request.limits, frame)).verdict
    if not verdict:
        raise InputError("; ".join(filter(None, [f"it makes no one code: {verdict.failures[0]}", verdict.hint])))
    if verdict.frame is not None:
        remarks.append("signs depend on outcomes, and are given for one of the runs")
    return code, remarks + verdict.warnings
