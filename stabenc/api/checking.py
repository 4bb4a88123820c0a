"""`verify`: from a circuit in any accepted form to a verdict."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import cast

from stabenc.api.accepted import AnyCircuit
from stabenc.api.reading import Opened, read_any, request_for, stated_inputs
from stabenc.api.verdict_warnings import warn_of
from stabenc.base.arguments import check_switches
from stabenc.base.copies import Deferred
from stabenc.base.errors import InputError, NonCliffordError, StabencError, check_work
from stabenc.base.limits import DEFAULT_LIMITS, MOST_WORK, Limits
from stabenc.base.options import keeping_spelling, option
from stabenc.circuits.screening import screen
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.formats.circuits.request import Request
from stabenc.verifier.judgement import Judgement, judge
from stabenc.verifier.question import Asked
from stabenc.verifier.verdict import Verdict


def verify(
    code: StabilizerCode,
    circuit: AnyCircuit,
    inputs: Iterable[int] | None = None,
    *,
    state: str | None = None,
    qubits: Sequence[object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
    frame: bool = False,
    measure_ancillas: bool = False,
    max_work: float = MOST_WORK,
) -> Verdict:
    """Proves that a circuit encodes the code for every input state and every outcome, or says how it does not.

    The code's pinned logical operators are checked, and any that the circuit claims.

    Args:
        code: The code to hold it to.
        circuit: Anything that stabenc builds, a Stim, Cirq or Qiskit circuit, a tableau, a path, or a file's text. It
            may have ancillas, resets, measurements and Pauli feedback.
        inputs: The qubit of each logical qubit at the start, counted along `qubits`. By default they are those that
            the circuit states, or else they are inferred.
        state: A logical state that the circuit must prepare, with no inputs: "zero", "one", "plus", "minus", or one
            of 0 1 + - r l for each logical qubit.
        qubits: The circuit's qubits in the code's order, where they are not its first. It may be a register's name, or
            text such as "3..9". With "find" they are searched for, `inputs` are the circuit's own qubit numbers, and
            the verdict's `layout` has the answer.
        limits: The sizes past which the circuit is refused.
        ignore_noise: Whether to leave noise out instead of refusing it.
        frame: Whether to accept signs that depend on outcomes. The verdict's `frame` then undoes them.
        measure_ancillas: Whether to measure each unmeasured ancilla that ends in a known state, for more `checks`.
        max_work: The search for a layout takes up to a quarter of so many steps, of some 10 ns each.

    Returns:
        A verdict that is true if the circuit is right, and otherwise has its failures and any repair.

    Examples:
        >>> import stabenc
        >>> code = stabenc.StabilizerCode(["ZZI", "IZZ"])
        >>> print(stabenc.verify(code, "CX 0 1 0 2"))
        verified: input 0 (inferred)
          proved: an encoder on input 0, for every input state, in some logical basis
        >>> stabenc.verify(code, "H 5\\nCX 5 3 5 4", state="plus", qubits=[3, 4, 5]).ok
        True
    """
    check_is_code(code)
    request = request_for(code.n, limits, qubits, ignore_noise)
    if request.finds_layout or max_work is not None:
        check_work(max_work)
    check_switches(frame=frame, measure_ancillas=measure_ancillas)
    asked = Asked(stated_inputs(inputs), state, limits, bool(frame), bool(measure_ancillas))
    verdict = checked(code, circuit, request, asked, max_work=max_work).verdict
    warn_of(verdict)
    return verdict


def checked(
    code: StabilizerCode,
    circuit: object,
    request: Request,
    asked: Asked,
    *,
    max_work: float = MOST_WORK,
    progress: Callable[[float], object] | None = None,
) -> Judgement:
    """Reads the circuit and judges it. An error names the file, if there is one."""
    with Opened(circuit, request.limits) as content:
        try:
            screened = screen(read_any(content, request), code.n, ignore_noise=request.ignore_noise)
        except NonCliffordError as refusal:
            request = request._replace(keeps_non_clifford=True)
            judged = _with_injection(code, content, request, asked, refusal)
        else:
            judged = judge(code, screened, asked)
        if judged.verdict and request.finds_layout and judged.screened.read_out_positions():
            from stabenc.api.layout_finding import with_no_read_out

            return with_no_read_out(judged, max_work)
        return judged if judged.verdict else _reconsidered(judged, content, request, max_work, progress)


def _with_injection(
    code: StabilizerCode, circuit: object, request: Request, asked: Asked, refusal: NonCliffordError
) -> Judgement:
    """Judges a circuit whose non-Clifford gates only make the states of stated inputs, or raises the refusal."""
    if asked.state is not None or not code.k:
        raise refusal from None
    try:
        screened = screen(read_any(circuit, request), code.n, ignore_noise=request.ignore_noise)
        if len(screened.prepared) > code.k:
            raise refusal from None
        judged = judge(code, screened, asked)
    except InputError as error:
        raise (refusal if asked.inputs is None or isinstance(error, NonCliffordError) else error) from None
    if judged.verdict.inputs_inferred and judged.verdict:
        inputs = option("inputs", judged.verdict.inputs)
        raise InputError(f"{refusal}; if it only makes an input's state, the rest verifies with {inputs}")
    if judged.verdict.inputs_inferred or not screened.prepared <= set(judged.proof.inputs):
        raise refusal from None
    return judged


def _reconsidered(
    failed: Judgement, circuit: object, request: Request, max_work: float, progress: Callable[[float], object] | None
) -> Judgement:
    """Returns the judgement of a failed circuit in a layout that is found, or with its notes as written, or a hint.

    The search for layouts is imported only where it is used, so that other verdicts do not wait for it.
    """
    if failed.verdict.failures[0].kind == "noted_frame":  # All else is right, so no other layout is called for.
        return failed
    if request.finds_layout:
        from stabenc.api.layout_finding import with_layout_found

        return with_layout_found(failed, max_work, progress)
    if request.layout is not None and failed.screened.given.claims.count_along_layout:
        from stabenc.api.relaying import with_notes_as_written

        with suppress(StabencError):  # The notes may make sense only along the layout.
            again = with_notes_as_written(failed, read_any(circuit, request._replace(layout=None, finds_layout=True)))
            if again is not None and again.verdict:
                return again
    return failed if failed.verdict.repair_at else _with_deferred_hint(failed)


def _kind_hint(failed: Judgement) -> str | None:
    """Returns the hint that a circuit is a gate or a round, where nothing says that it is an encoder or a state."""
    from stabenc.api.encoded import kind_hint

    proof = failed.proof
    if proof.question.inputs is not None or failed.verdict.state is not None or failed.screened.prepared:
        return None
    with suppress(StabencError):
        kind = kind_hint(proof.code, proof.screened.given)
        return kind and "; or, ".join(filter(None, [kind, failed.verdict.hint]))
    return None


def _with_deferred_hint(failed: Judgement) -> Judgement:
    """Returns the judgement with a hint that is sought when it is read, as that takes far longer than the verdict."""
    failed.proof.screened = failed.screened.detached()

    def hint() -> str | None:
        from stabenc.api.layout_finding import hint_after_a_search

        return _kind_hint(failed) or hint_after_a_search(failed)

    return failed._replace(verdict=replace(failed.verdict, hint=cast(str, Deferred(keeping_spelling(hint)))))
