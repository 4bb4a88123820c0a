"""The reader of Stim circuits and Stim text. As in Stim, only a line feed ends a line."""

import re

import stim

from stabenc.base.errors import InputError, NonCliffordError, shorten
from stabenc.base.limits import Limits
from stabenc.circuits.from_stim import DEEPEST_NESTING, from_stim
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.notes import Notes, claims_in, parse_notes, unread_notes
from stabenc.circuits.steps import end_of_line
from stabenc.formats.circuits.request import Request, laid_out

_NON_CLIFFORD = re.compile(r"(T|T_DAG|TDG|CCX|CCZ|CS|CH|TOFFOLI|U3|R_[XYZ])\b", re.IGNORECASE)
_ONE_QUBIT_ROTATION = re.compile(
    r"^[ \t]*(T|T_DAG|TDG|U3|R_[XYZ])(\([^)\n]*\))?(?=[ \t])", re.IGNORECASE | re.MULTILINE
)
_TAG_OR_COMMENT = re.compile(r"\[[^\]\n]*\]?|#([^\n]*)")
_OTHER_LINE_END = re.compile("[\r\v\f\x1c-\x1e\x85\u2028\u2029]")
_UNSEEN = "\u200b\u200e\u200f\u2060"


def read(source: str | stim.Circuit, request: Request) -> GivenCircuit:
    if isinstance(source, stim.Circuit):
        return laid_out(
            from_stim(source, None, request.limits, keeps_non_clifford=request.keeps_non_clifford), request, {}
        )
    if not source.isascii():
        source = as_stim_takes_it(source)
    if request.keeps_non_clifford:
        source = _ONE_QUBIT_ROTATION.sub(lambda match: f"I[{match[1].upper()}]", source)
    circuit = parsed(source, request.limits)
    given = from_stim(circuit, source, request.limits, keeps_non_clifford=request.keeps_non_clifford)
    head = source[: end_of_line(source, source.rfind("#"))]
    return laid_out(given, request, _take_comments(head, given, circuit.num_measurements) if head else {})


def parsed(text: str, limits: Limits) -> stim.Circuit:
    """Returns the circuit of text that `as_stim_takes_it` would leave as it is. An error names its line."""
    _check_nesting(text)
    try:
        circuit = stim.Circuit(text if text.endswith("\n") else text + "\n")
        limits.check_qubits(circuit.num_qubits)
    except (ValueError, IndexError, InputError) as error:
        _raise_at_line(text, limits)
        raise InputError(f"Stim cannot read this: {shorten(error, 200)}") from None
    return circuit


def _check_nesting(text: str) -> None:
    """Refuses blocks nested too deeply, since Stim's parser recurses and would overflow the stack."""
    if "{" not in text:
        return
    depth = 0
    for brace in re.finditer("[{}]", _TAG_OR_COMMENT.sub("", text)):
        depth += 1 if brace[0] == "{" else -1
        if depth > DEEPEST_NESTING:
            raise InputError(f"REPEAT blocks are nested more than {DEEPEST_NESTING} deep")


def _take_comments(text: str, given: GivenCircuit, measurements: int) -> Notes:
    """Gives the circuit the claims and the warnings that its comments hold."""

    def record_named(name: str) -> int | None:
        return int(name[1:]) if re.fullmatch("m[0-9]{1,9}", name) and int(name[1:]) < measurements else None

    matches = [match for match in _TAG_OR_COMMENT.finditer(text) if match[1]]
    hiding = next((match for match in matches if _OTHER_LINE_END.search(match[1].rstrip())), None)
    if hiding is not None:
        line = text.count("\n", 0, hiding.start()) + 1
        cause = f"Stim ends a line only at a line feed, so '{shorten(hiding[0])}' is all comment"
        given.warnings.append(f"line {line}: {cause}")
    comments = [match[1] for match in matches]
    notes = parse_notes(comments)
    given.claims = claims_in(notes, record_named)
    given.warnings += unread_notes(comments, notes)
    return notes


def as_stim_takes_it(text: str) -> str:
    """Returns the text without the unseen spaces and marks that pasting leaves.

    None of them could end a line or join two numbers.
    """
    text = re.sub(rf"(?m)^[\ufeff{_UNSEEN}]+|(?<![{_UNSEEN}])[{_UNSEEN}]+(?=\s|$)", "", text)
    return re.sub("[\xa0\u2009\u202f\u3000]", " ", text).encode("utf-8", "replace").decode()


def _raise_at_line(text: str, limits: Limits) -> None:
    """Reads a faulty circuit again, a line at a time, to find where the fault is."""
    for number, line in enumerate(text.split("\n"), 1):
        bare = _TAG_OR_COMMENT.sub(lambda match: "" if match[0][0] == "#" else match[0], line).strip()
        if _NON_CLIFFORD.match(bare):
            raise NonCliffordError(f"{bare.split()[0]} is a non-Clifford gate, which the verifier cannot check", number)
        if bare and "{" not in bare and "}" not in bare:
            try:
                limits.check_qubits(stim.Circuit(line + "\n").num_qubits, number)
            except (ValueError, IndexError) as error:
                cause = "Stim ends a line only at a line feed" if _OTHER_LINE_END.search(bare) else shorten(error, 200)
                raise InputError(f"Stim cannot read '{shorten(bare)}': {cause}", number) from None
