"""From a circuit in memory, and what is asked of it, to a verdict."""

from dataclasses import replace

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.screening import Screened, screen
from stabenc.codes.code import StabilizerCode
from stabenc.errors import SynthesisError
from stabenc.states import letters_of, name_of
from stabenc.verifier.examination import Examination
from stabenc.verifier.hints import layout_hint, named_state, read_out_hint, state_hint
from stabenc.verifier.question import Asked
from stabenc.verifier.repairs import tried_repair
from stabenc.verifier.verdict import Source, Verdict


def judge(code: StabilizerCode, screened: Screened, asked: Asked) -> Verdict:
    """The verdict, with a repair or a hint where one has been tried and holds."""
    examined = Examination(code, screened, asked)
    verdict = _findings(examined)
    if examined.failures:
        return _with_advice(verdict, examined)
    return verdict if examined.question.is_state_the_codes else _with_state_renamed(verdict, examined)


def certify(code: StabilizerCode, given: GivenCircuit) -> Verdict:
    """The last step before a circuit of our own is handed out."""
    verdict = judge(code, screen(given, code.n), Asked())
    if not verdict:
        raise SynthesisError(f"a circuit failed verification and was withheld; this is a bug in stabenc\n{verdict}")
    return verdict


def _findings(examined: Examination) -> Verdict:
    screened, question, dilation = examined.screened, examined.question, examined.dilation
    given, inputs = screened.given, examined.inputs
    return Verdict(
        [examined.positions[qubit] for qubit in inputs] if given.layout.starts else inputs,
        examined.causes(),
        inputs_inferred=question.inputs is None,
        state=question.state,
        fixed_by=question.logicals[0].operators.paulis() if question.state else [],
        checks=examined.checks,
        rounding=given.rounding,
        warnings=[*given.warnings, *screened.warnings],
        set_aside=[*screened.set_aside, *question.set_aside],
        _letters="".join(sorted({demand.letter for demand in question.logicals})) if question.logicals else "",
        _source=Source(given.names, dilation.width, len(dilation.records), inputs, has_resets=bool(dilation.marked)),
    )


def _with_advice(verdict: Verdict, examined: Examination) -> Verdict:
    repair = tried_repair(examined)
    if repair is None:
        return replace(verdict, hint=read_out_hint(examined) or state_hint(examined) or layout_hint(examined))
    # An encoder that a repair mends needs no word on the states that it also prepares.
    hint = None if verdict.state is None else state_hint(examined)
    return replace(verdict, repair=repair.after, repair_before=repair.before, hint=hint, _site=repair.site)


def _with_state_renamed(verdict: Verdict, examined: Examination) -> Verdict:
    """Where only the circuit's own claim says which operators fix its state, the code says what that state is."""
    claimed, state = verdict.state, named_state(examined) or "logical"
    if claimed is None or state == name_of(letters_of(claimed, examined.code.k)):
        return verdict
    warning = f"the circuit calls its state {claimed}, but it is not this code's {claimed}"
    return replace(verdict, state=state, warnings=[*verdict.warnings, warning])
