"""Setting aside what a verdict is not about, such as noise and a closing read-out. Each step says what it took.

Stim's simulator samples noise, measurements and resets without a word, so it only ever sees what has passed here.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten
from stabenc.base.options import option
from stabenc.base.wording import agreeing
from stabenc.circuits.given import GivenCircuit, completed
from stabenc.circuits.injection import without_preparation
from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import Opening, Part, Repeat, Run, qubits_acted_on
from stabenc.gf2.span import mask_of

_PLAIN_PARTS = {Run, Opening}
_UNTAKEN_BRANCHES = "what runs only when a check fails"


class Screened(NamedTuple):
    """The parts that a verdict is about. Only gates are still in a `Repeat`, and a read-out keeps its place."""

    given: GivenCircuit
    parts: list[Part]
    set_aside: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    prepared: frozenset[int] = frozenset()  # Qubits whose first gates were set aside. They must be inputs.
    added: tuple[Operation, ...] = ()  # What allowances put after the last part: measurements, and then a frame.
    kept_on: tuple[int, ...] = ()  # Checks, as masks, that count against faults whatever the file declares.

    def setting_aside(self, what: str, meaning: str) -> "Screened":
        """Lists something as set aside, and warns of what that means."""
        warning = f"{what} was set aside; {meaning}"
        return self._replace(set_aside=(*self.set_aside, what), warnings=(*self.warnings, warning))

    def detached(self) -> "Screened":
        """Returns a copy that shares no Stim circuit with the caller, who may go on to change it."""
        given = replace(self.given, parts=list(map(_detached, self.given.parts)), stim_source=None)
        return self._replace(given=given, parts=list(map(_detached, self.parts)))

    def read_out_positions(self) -> list[int]:
        """Returns the positions of the read-out among the parts."""
        return [index for index, part in enumerate(self.parts) if _is_a(part, "read_out")]


def screen(given: GivenCircuit, n: int, *, ignore_noise: bool = False, resetting_read_out: bool = False) -> Screened:
    """Returns the circuit without what a verdict is not about.

    `n` is the number of the code's qubits. With `resetting_read_out`, a closing MR is taken for M.
    """
    names, set_aside = given.names, []
    if given.rounding:
        set_aside.append(f"how far angles are from Clifford ones, on {names.places(given.rounded_lines)}")
    if _PLAIN_PARTS.issuperset(map(type, given.parts)):
        return Screened(given, given.parts, tuple(set_aside))
    taken: list[Operation] = []
    parts = _without_annotations(given.parts, taken)
    noise = [each for each in taken if each.kind == "noise"]
    if noise and not ignore_noise:
        refusal = InputError(f"{noise[0].name} is noise; give {option('ignore_noise')} to leave noise out")
        raise refusal.at(noise[0].line, names.line_word)
    for kind, what in (("noise", "the noise"), ("observable", "the observables")):
        lines = [each.line for each in taken if each.kind == kind]
        if lines:
            set_aside.append(f"{what} on {names.places(lines)}")
    screened = _without_preparation(_with_assumptions(Screened(given, parts, tuple(set_aside))))
    parts = screened.parts
    read_out = _closing_read_out(parts, completed(given.layout.ends, max(n, given.width))[:n], resetting_read_out)
    if not read_out:
        return screened
    what = f"the closing read-out of the code's qubits on {names.places(each.line for each in read_out.values())}"
    screened = screened._replace(parts=with_read_out(parts, read_out))
    return screened.setting_aside(what, "the verdict is on the state before it")


def _without_preparation(screened: Screened) -> Screened:
    parts, taken = without_preparation(screened.parts)
    if not taken:
        return screened
    names, qubits = screened.given.names, frozenset(qubit for each in taken for qubit in each.qubits)
    inputs = shorten(names.qubit_list(sorted(qubits)))
    places = names.places(each.line for each in taken)
    what = f"the making of the state of {agreeing(len(qubits), 'input')} {inputs} on {places}"
    return screened._replace(parts=parts, prepared=qubits).setting_aside(what, "the verdict is on every input state")


def _with_assumptions(screened: Screened) -> Screened:
    """Lists the branches that the reader left out as set aside. Runs are kept on the checks that would set one off."""
    assumptions = screened.given.assumptions
    if not assumptions:
        return screened
    kept_on = tuple({mask_of(each.check.measurements) for each in assumptions if each.decides})
    return with_branches_set_aside(screened._replace(kept_on=kept_on), {each.line for each in assumptions})


def with_branches_set_aside(screened: Screened, lines: Collection[int]) -> Screened:
    """Returns it with the conditions on just these lines listed as having branches that were not followed."""
    screened = screened._replace(
        set_aside=tuple(each for each in screened.set_aside if not each.startswith(_UNTAKEN_BRANCHES)),
        warnings=tuple(each for each in screened.warnings if not each.startswith(_UNTAKEN_BRANCHES)),
    )
    if not lines:
        return screened
    what = f"{_UNTAKEN_BRANCHES}, under the conditions on {screened.given.names.places(lines)}"
    return screened.setting_aside(what, "the verdict is on the runs in which every check holds")


def _detached(part: Part) -> Part:
    return part._replace(parsed=None) if isinstance(part, Run) and part.text is not None else part


def _is_a(part: Part, *kinds: str) -> bool:
    return isinstance(part, Operation) and part.kind in kinds


def _without_annotations(parts: Iterable[Part], taken: list[Operation]) -> list[Part]:
    """Moves noise and observables to `taken`, and unrolls each block that has more than gates."""
    kept: list[Part] = []
    for part in parts:
        if isinstance(part, Repeat):
            body = _without_annotations(part.parts, taken)
            if any(isinstance(each, Operation) and each.kind != "gate" for each in body):
                kept += body * part.times
            else:
                kept.append(Repeat(part.times, body))
        elif isinstance(part, Operation) and part.kind in ("noise", "observable"):
            taken.append(part)
        else:
            kept.append(part)
    return kept


def _closing_read_out(parts: list[Part], code_qubits: Sequence[int], with_resets: bool) -> dict[int, Operation]:
    """Returns the last operation on each of the code's qubits by position, if all are unused measurements.

    Such measurements commute with all that follows them, so the state before them is well defined.
    """
    if sum(_is_a(part, "measure") for part in parts) < len(code_qubits):
        return {}
    wanted = set(code_qubits)
    last = last_measurements(parts, with_resets=with_resets)
    found = {position: operation for position, operation in last.items() if operation.qubits[0] in wanted}
    return found if len(found) == len(wanted) else {}


def last_measurements(parts: Sequence[Part], *, with_resets: bool = False) -> dict[int, Operation]:
    """Returns, by position, each measurement of one qubit that is the last operation on it and feeds nothing back."""
    found: dict[int, Operation] = {}
    record = 0  # Counted back from the last measurement, as -1.
    fed_back: set[int] = set()
    used_later: set[int] = set()
    first = next((position for position, part in enumerate(parts) if _is_a(part, "measure", "read_out")), len(parts))
    for position in reversed(range(first, len(parts))):
        part = parts[position]
        if isinstance(part, Operation) and part.kind == "feedback":
            fed_back.update(record + offset for offset in part.records)
        if isinstance(part, Operation) and part.has_outcome:
            record -= 1
            is_last = len(part.qubits) == 1 and part.qubits[0] not in used_later
            if is_last and record not in fed_back and (with_resets or not part.resets):
                found[position] = part
        used_later |= qubits_acted_on(part)
    return found


def with_read_out(parts: Sequence[Part], positions: Iterable[int]) -> list[Part]:
    """The parts with the measurements at these positions as the read-out, and no others."""
    marked, chosen = list(parts), set(positions)
    for position, part in enumerate(parts):
        if isinstance(part, Operation) and part.has_outcome:
            marked[position] = part._replace(kind="read_out" if position in chosen else "measure")
    return marked
