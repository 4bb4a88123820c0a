"""Reaching a verdict on a circuit in memory, as an encoder or a state."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from stabenc.base.errors import SynthesisError
from stabenc.base.states import letters_of, name_of
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.names import Names
from stabenc.circuits.operations import Operation
from stabenc.circuits.screening import Screened, screen
from stabenc.codes.code import StabilizerCode
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.framing import prove_encoder
from stabenc.verifier.hints import frame_hint, named_state, read_out_hint, state_hint
from stabenc.verifier.layers import PauliLayers, as_circuit, as_operations
from stabenc.verifier.open_ancillas import with_ancillas_measured
from stabenc.verifier.question import Asked
from stabenc.verifier.repairs import tried_repair
from stabenc.verifier.reporting import SourceNames
from stabenc.verifier.verdict import Verdict


class Judgement(NamedTuple):
    """A verdict, the circuit that it is about with all that allowances added, and how it was reached."""

    verdict: Verdict
    screened: Screened
    proof: EncoderProof


def judge(code: StabilizerCode, screened: Screened, asked: Asked) -> Judgement:
    """Returns the judgement of a circuit. Its verdict has a repair or a hint where one has been tried and holds."""
    proof = prove_encoder(code, screened, asked)
    verdict = _findings(proof)
    if proof.failures:
        return Judgement(_with_advice(verdict, proof), screened, proof)
    if not proof.question.is_state_the_codes:
        verdict = _with_state_renamed(verdict, proof)
    judged = _with_frame(Judgement(verdict, screened, proof))
    return measuring_ancillas(judged) if asked.measure_ancillas else judged


def _with_frame(judged: Judgement) -> Judgement:
    """Returns the judgement with any frame added to its circuit, after every measurement, added ones too."""
    verdict, screened, proof = judged
    if proof.frame is None:
        return judged
    made = len(proof.dilation.records) + len(screened.added)
    return judged._replace(screened=screened._replace(added=(*screened.added, *as_operations(proof.frame, made))))


def measuring_ancillas(judged: Judgement) -> Judgement:
    """Proves a right circuit again with its open ancillas measured, which gives it more checks."""
    verdict, _, proof = judged
    screened = with_ancillas_measured(proof)
    if screened is None:
        return judged
    whole = screened._replace(parts=[*screened.parts, *screened.added], added=())
    again = EncoderProof(proof.code, whole, proof.asked._replace(inputs=verdict.inputs), proof.frame)
    names = screened.given.names
    verdict = replace(
        verdict,
        failures=again.failures,
        checks=again.checks,
        allowances=[*verdict.allowances, f"measuring open ancillas at the end: {_in_words(screened.added, names)}"],
        _source=verdict._source._replace(names=names, measurements=len(again.dilation.records)),
    )
    return _with_frame(Judgement(verdict, screened, proof))


def _in_words(measurements: Sequence[Operation], names: Names) -> str:
    return ", ".join(f"{each.letters} on {names.qubit(each.qubits[0])}" for each in measurements)


def certified(code: StabilizerCode, given: GivenCircuit) -> Judgement:
    """Returns the judgement of a circuit of our own, or withholds it. It is allowed any frame that it claims."""
    judged = judge(code, screen(given, code.n), Asked(frame=bool(given.claims.frame)))
    verdict = judged.verdict
    if not verdict:
        raise SynthesisError(f"a circuit failed verification and was withheld; this is a bug in stabenc\n{verdict}")
    return judged


def certify(code: StabilizerCode, given: GivenCircuit) -> Verdict:
    """Returns the verdict on a circuit of our own, as `certified` reaches it."""
    return certified(code, given).verdict


def _findings(proof: EncoderProof) -> Verdict:
    screened, question, dilation = proof.screened, proof.question, proof.dilation
    given, inputs = screened.given, proof.inputs
    verdict = Verdict(
        [proof.positions[qubit] for qubit in inputs] if given.layout.starts else inputs,
        proof.causes(),
        inputs_inferred=question.inputs is None,
        state=question.state,
        fixed_by=question.logicals[0].operators.paulis() if question.state else [],
        checks=proof.checks,
        rounding=given.rounding,
        warnings=[*given.warnings, *screened.warnings],
        set_aside=[*screened.set_aside, *question.set_aside],
        _letters="".join(sorted({demand.letter for demand in question.logicals})) if question.logicals else "",
        _has_gauge=proof.code.gauge_qubits > 0,
        _source=SourceNames(
            given.names,
            dilation.width,
            len(dilation.records),
            inputs,
            has_resets=bool(dilation.marked),
            layout=proof.ends[: proof.code.n],
        ),
    )
    return verdict if proof.frame is None else _allowing_frame(verdict, proof.frame, proof)


def _allowing_frame(verdict: Verdict, frame: PauliLayers, proof: EncoderProof) -> Verdict:
    warnings = verdict.warnings + proof.names.overwritten("the frame", frame.by_outcome)
    feedback = as_circuit(frame, range(len(proof.dilation.records)))
    source = verdict._source._replace(frame_reads=range(len(proof.dilation.records)))
    return replace(
        verdict, frame=feedback, allowances=["signs that depend on outcomes"], warnings=warnings, _source=source
    )


def _with_advice(verdict: Verdict, proof: EncoderProof) -> Verdict:
    repair = tried_repair(proof)
    if repair is None:
        return replace(verdict, hint=read_out_hint(proof) or frame_hint(proof) or state_hint(proof))
    # An encoder that a repair mends needs no word on the states that it also prepares.
    hint = frame_hint(proof) or (None if verdict.state is None else state_hint(proof))
    return replace(verdict, repair=repair.after, repair_before=repair.before, hint=hint, _site=repair.site)


def _with_state_renamed(verdict: Verdict, proof: EncoderProof) -> Verdict:
    """Returns the verdict with the code's name for a state whose operators only the circuit's claim gives."""
    claimed, state = verdict.state, named_state(proof) or "logical"
    if claimed is None or state == name_of(letters_of(claimed, proof.code.k)):
        return verdict
    warning = f"the circuit calls its state {claimed}, but it is not this code's {claimed}"
    return replace(verdict, state=state, warnings=[*verdict.warnings, warning])
