"""Judging a circuit again in another layout. Its notes count along the old one, so they move with their qubits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from stabenc.base.errors import StabencError
from stabenc.base.options import option
from stabenc.circuits.basis import Operators
from stabenc.circuits.given import Claims, GivenCircuit, Layout, completed
from stabenc.circuits.screening import screen
from stabenc.codes.code import StabilizerCode
from stabenc.inference.layouts import Proposal
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.judgement import Judgement, judge
from stabenc.verifier.question import Asked

_NOTES_SET_ASIDE = "what the circuit notes of its inputs, helpers, frames and logical operators"


class TriedAdvice(NamedTuple):
    """A judgement, and the options of `verify` that give it."""

    judged: Judgement
    options: dict[str, object]


def _along(layout: Sequence[int], width: int, qubits: Sequence[int]) -> list[int]:
    positions = {qubit: position for position, qubit in enumerate(completed(layout, width))}
    return [positions[qubit] for qubit in qubits]


def moved_along(given: GivenCircuit, layout: list[int], n: int) -> GivenCircuit | None:
    """The circuit in this layout, with the same claims about the same qubits. None if they are not about these."""
    claims = given.claims
    width = max(given.width, n + claims.helpers, max(layout) + 1)
    ends, starts = completed(given.layout.ends, width), completed(given.layout.starts, width)
    whole = [*layout, *ends[n : n + claims.helpers]]
    operators = [claims.logical_x, claims.logical_z, claims.fixed_by]
    if set(ends[:n]) != set(layout) and (claims.helpers or operators != [None] * len(operators)):
        return None
    if max(claims.inputs or [0]) >= width or any(each is not None and each.n != n for each in operators):
        return None

    def moved(claimed: Operators | None) -> Operators | None:
        return None if claimed is None else claimed.moved_to(_along(layout, width, ends[:n]), n)

    inputs = None if claims.inputs is None else _along(whole, width, [starts[each] for each in claims.inputs])
    logical_x, logical_z, fixed_by = map(moved, operators)
    claims = claims._replace(inputs=inputs, logical_x=logical_x, logical_z=logical_z, fixed_by=fixed_by)
    return replace(given, claims=claims, layout=Layout(whole, whole), width=width)


def judged_afresh(code: StabilizerCode, given: GivenCircuit, asked: Asked, set_aside: str = "") -> Judgement:
    """Screens and judges a circuit again. It has been screened before, so any noise may be left out."""
    screened = screen(given, code.n, ignore_noise=True)
    if set_aside:
        screened = screened.setting_aside(set_aside, "it does not hold in this layout")
    return judge(code, screened, asked)


def with_notes_as_written(failed: Judgement, as_written: GivenCircuit) -> Judgement | None:
    """Returns the judgement in the layout that was asked for, with the claims that the circuit makes when none is."""
    code, names = failed.proof.code, as_written.names
    numbers = {name: number for number, name in enumerate(names.qubits or ())}
    layout = [qubit if isinstance(qubit, int) else numbers.get(qubit, -1) for qubit in failed.verdict.layout]
    if min(layout) < 0 or names.are_numbers_own != failed.proof.names.are_numbers_own:
        return None
    moved = moved_along(as_written, layout, code.n)
    if moved is None:
        return None
    judged = judged_afresh(code, moved, failed.proof.asked)
    allowances = ["counting the circuit's notes in its own order of qubits, and not along the layout"]
    return judged._replace(verdict=replace(judged.verdict, allowances=allowances + judged.verdict.allowances))


def trials(first: EncoderProof, proposal: Proposal) -> Iterator[TriedAdvice]:
    """Yields the judgement in a layout with the circuit's claims if they can be moved, and then without them.

    Those claims that no layout touches are kept.
    """
    code, given, asked, layout = first.code, first.screened.given, first.asked, proposal.layout
    width = max(given.width, first.own, max(layout) + 1)
    options: dict[str, object] = {"layout": _as_typed(given, layout)}
    moved = moved_along(given, layout, code.n)
    if moved is not None:
        own = asked._replace(inputs=asked.inputs and _along(moved.layout.ends, width, first.inputs))
        yield TriedAdvice(judged_afresh(code, moved, own), options | _inputs_option(own))
    is_bare = not given.claims.count_along_layout
    if is_bare and (asked.inputs is not None or proposal.inputs is None):
        return
    bare = replace(given, claims=Claims(checks=given.claims.checks), layout=Layout(layout, layout), width=width)
    state = first.question.state
    inputs: list[int] | None
    if asked.inputs is not None:  # Advice cannot take back what the caller stated.
        inputs = _along(layout, width, first.inputs)
    else:
        inputs = None if state else proposal.inputs and _along(layout, width, proposal.inputs)
    own = asked._replace(inputs=inputs, state=state)
    options |= _inputs_option(own) | ({} if state == asked.state else {"state": state})
    yield TriedAdvice(judged_afresh(code, bare, own, "" if is_bare else _NOTES_SET_ASIDE), options)


def needs_notes_removed(trial: TriedAdvice, first: EncoderProof) -> bool:
    """Whether the trial left out notes with which its options would not verify the circuit."""
    proof = trial.judged.proof
    if _NOTES_SET_ASIDE not in proof.screened.set_aside:
        return False
    noted = replace(proof.screened.given, claims=first.screened.given.claims)
    try:
        return not judged_afresh(proof.code, noted, proof.asked).verdict
    except StabencError:
        return True


def _inputs_option(asked: Asked) -> dict[str, object]:
    return {"inputs": asked.inputs} if asked.inputs else {}


def _as_typed(given: GivenCircuit, layout: Sequence[int]) -> list[int] | list[str]:
    """Returns the qubits' numbers, or their names if the circuit gives them no numbers."""
    return list(layout) if given.names.are_numbers_own else list(map(given.names.qubit, layout))


def layout_option(given: GivenCircuit, layout: Sequence[int]) -> str:
    """Returns the option that asks for this layout."""
    return option("layout", _as_typed(given, layout))
