"""One job of a batch, and the record that running it gives."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from warnings import catch_warnings

import stim

from stabenc.api.exporting import verified_text
from stabenc.api.facts import allowance_facts, describe, proof_facts
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Encoded, Submission, check_submission, counts_of
from stabenc.base.errors import StabencError, StabencWarning, SynthesisError, shorten
from stabenc.base.options import Caller, option, spelling_for
from stabenc.base.wording import counted
from stabenc.batch.identity import Origin
from stabenc.batch.records import Record, new_record
from stabenc.build.built import Built
from stabenc.circuits.bounds import paper_bounds
from stabenc.codes.catalogue import named_code
from stabenc.codes.code import StabilizerCode, gauge_fixed, packed_generators
from stabenc.formats.codes.entries import Entry
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.source import display_name
from stabenc.gf2.reduction import reduce_generators
from stabenc.kernels.waiting import WAITS
from stabenc.verifier.verdict import Failure, Verdict, has_guessed_inputs

# A string is a catalogue name, and a list has the generators.
JobCode = StabilizerCode | Entry | str | list[str | stim.PauliString]

_MOST_FAILURES_LISTED = 20
_NOT_IN_A_RECORD = ("ok", "hint", "warnings", "set_aside")  # Of a verdict's keys. The record has them in other forms.


@dataclass(frozen=True)
class Settings:
    """The options that all the jobs of a batch share."""

    recipe: Recipe = field(default_factory=Recipe)
    reading: ReadOptions = field(default_factory=ReadOptions)
    circuit_format: str | None = None  # Where set, each circuit's text comes back with its record.
    timeout: float | None = None
    ignore_noise: bool = False
    part: str | None = None
    layout: tuple[object, ...] | None = None
    frame: bool = False
    measure_ancillas: bool = False
    encoded: Encoded = field(default_factory=Encoded)
    caller: Caller = field(default="run_batch", compare=False)  # It only words messages, so no digest holds it.


class Overrides(NamedTuple):
    """The settings that a manifest's row has of its own, beside those in its `Submission`."""

    reading: ReadOptions | None = None
    ignore_noise: bool | None = None
    max_work: float | None = None


NO_OVERRIDES = Overrides()


class Job(NamedTuple):
    """A code to build a circuit for, or with `given` one to check. It holds all its input, so workers read no files."""

    id: str
    name: str
    family: str
    code: JobCode
    given: Submission | None = None
    origin: Origin | None = None
    digest: str | None = None
    source: str | None = None  # What a results file knows the origin by.
    circuit_file: str | None = None  # As the manifest has it.
    overrides: Overrides = NO_OVERRIDES

    @property
    def circuit_path(self) -> str | None:
        """The path of a row's circuit, seen from where its id is."""
        if self.circuit_file is None:
            return None
        folder = "" if self.origin is None else os.path.dirname(self.origin.short)
        return display_name(os.path.join(folder, self.circuit_file))

    def blank_record(self, settings: Settings) -> Record:
        """The job's record before it has run, whose status is "error"."""
        method = settings.recipe.method if self.given is None else "given"
        origin = None if self.origin is None else self.origin.short
        record = new_record(self.id, self.name, family=self.family, method=method, origin=origin, digest=self.digest)
        if self.source is not None:
            record["source"] = self.source
        if self.circuit_file is not None:
            record["circuit_path"] = self.circuit_path
        return record


class Outcome(NamedTuple):
    """A job's record, and its circuit's text if the settings ask for that."""

    record: Record
    circuit: str | None = None


class LoadedCode(NamedTuple):
    """A job's code, and what its reader warns of."""

    code: StabilizerCode
    warnings: Sequence[str] = ()


def run_job(job: Job, settings: Settings, loaded: LoadedCode | None = None) -> Outcome:
    """Returns the job's outcome, in whose record is whatever went wrong. The code may have been `loaded` already."""
    with spelling_for(settings.caller):
        outcome, _ = _run(job, settings, loaded)
        own = job.overrides.reading
        if own is not None and own.qubits != settings.reading.qubits and isinstance(job.code, Entry):
            return Outcome(_with_qubits_column_explained(job, job.code, own, settings, outcome.record))
    return outcome


def _with_qubits_column_explained(
    job: Job, entry: Entry, own: ReadOptions, settings: Settings, record: Record
) -> Record:
    """Returns the record of a row whose column `qubits` may count the circuit's qubits, and not the code's.

    The column is a remark if the code states its own size, and the circuit is wider and right only for that size.
    """
    without = replace(own, qubits=settings.reading.qubits)
    try:
        unpadded = load(job, without)
        is_stated = entry.content is not None and _states_its_size(entry.content.parse(without))
    except Exception:  # The code needs the column, or the record says what is wrong with it.
        return record
    n = unpadded.code.n
    if n == own.qubits:
        return record
    remark = f"the column 'qubits' gives the code {counted(own.qubits or 0, 'qubit')}, where it has {n} without it"
    if record["status"] != "verified":
        if is_stated:
            other, width = _run(job._replace(overrides=job.overrides._replace(reading=without)), settings, unpadded)
            if other.record["status"] == "verified" and n < (own.qubits or 0) <= width:
                record = other.record
                remark = (
                    f"the column 'qubits' is taken to count the circuit's qubits, since the code states its own {n}"
                )
        if record["status"] != "verified":
            record["message"] = f"{remark}; {record['message']}"
    if is_stated:
        record["warnings"] = [*record.get("warnings", ()), f"{job.id}: {remark}"]
    return record


def _states_its_size(parsed: Parsed) -> bool:
    """Whether the code's text fixes its number of qubits, which sparse strings alone do not."""
    return parsed.n is not None or bool(parsed.blocks) or not all(each.pauli.is_sparse for each in parsed.paulis)


def _run(job: Job, settings: Settings, loaded: LoadedCode | None) -> tuple[Outcome, int]:
    """Returns the outcome, and the width of any given circuit that could be checked."""
    start = WAITS.working_time()
    record = job.blank_record(settings)
    text, width = None, 0
    if job.overrides.reading is not None:
        settings = replace(settings, reading=job.overrides.reading)
    try:
        loaded = loaded or load(job, settings.reading)
        record.update(code_facts(job, loaded))
        code = loaded.code
        if job.given is not None:
            width = _check_given(code, _with_settings(job.given, job.overrides, settings), settings, record)
        elif settings.encoded != Encoded():
            options = f"{option('gate')}, {option('round')} and {option('distance')}"
            raise StabencError(f"{options} are for a manifest's circuits, and this is a code alone")
        else:
            made, verdict = _built(code, settings.recipe, record)
            text = verified_text(made, settings.circuit_format) if settings.circuit_format else None
            record.update(describe(made, verdict), status="verified")
    except StabencError as error:
        record.update(status="failed" if isinstance(error, SynthesisError) else "invalid", message=str(error))
    except Exception as error:  # Whatever goes wrong with one code, the rest go on.
        record.update(status="error", message=f"{type(error).__name__}: {shorten(error, 500)}")
    record["seconds"] = round(WAITS.working_time() - start, 6)
    return Outcome(record, text), width


def _built(code: StabilizerCode, recipe: Recipe, record: Record) -> tuple[Built, Verdict]:
    """Returns the circuit and its verdict. The warnings of a fault-tolerant state or a device go into the record."""
    if recipe.faults is None and recipe.device is None:
        return recipe.build(code, workers=1)
    with catch_warnings(record=True, action="always", category=StabencWarning) as caught:
        built = recipe.build(code, workers=1)
    for each in (each for each in caught if each.category is StabencWarning):
        record.setdefault("warnings", []).append(f"{shorten(record['name'])}: {each.message}")
    return built


def load(job: Job, options: ReadOptions) -> LoadedCode:
    """Reads and validates the job's code."""
    code = job.code
    if isinstance(code, Entry):
        return LoadedCode(*code.read(options))
    if isinstance(code, str):
        return LoadedCode(named_code(code, limits=options.limits))
    return LoadedCode(code if isinstance(code, StabilizerCode) else StabilizerCode(code, limits=options.limits))


def code_facts(job: Job, loaded: LoadedCode) -> Record:
    """Returns the fields of a record that describe the code itself."""
    code, warnings = loaded
    facts: Record = {"n": code.n, "k": code.k, "d": code.d}
    if isinstance(job.code, Entry) and job.name == job.code.name:
        facts["name"] = code.name
    if warnings:
        facts["warnings"] = list(warnings)
    if code.gauge_qubits:
        facts["gauge_qubits"] = code.gauge_qubits
    return facts


def _bound_facts(code: StabilizerCode) -> Record:
    """The paper's bounds, to set beside the counts of someone's circuit."""
    fixed = gauge_fixed(code)
    b = int(reduce_generators(*packed_generators(fixed), code.n, "packed").b)
    bound, two_qubit_bound = paper_bounds(code.n, fixed.d, b)
    return {"bound": bound, "two_qubit_bound": two_qubit_bound}


def _with_settings(row: Submission, own: Overrides, settings: Settings) -> Submission:
    """Returns the row with the batch's options where it has none. It cannot raise the batch's limit on work."""
    recipe = settings.recipe
    return row._replace(
        state=row.state or recipe.state,
        faults=recipe.faults if row.faults is None else row.faults,
        max_work=min(recipe.max_work, own.max_work or recipe.max_work),
        ignore_noise=settings.ignore_noise if own.ignore_noise is None else own.ignore_noise,
        part=row.part or settings.part,
        layout=settings.layout if row.layout is None else row.layout,
        frame=settings.frame if row.frame is None else row.frame,
        measure_ancillas=settings.measure_ancillas if row.measure_ancillas is None else row.measure_ancillas,
        encoded=row.encoded.over(settings.encoded),
    )


def _check_given(code: StabilizerCode, given: Submission, settings: Settings, record: Record) -> int:
    """Puts the verdict into the record, and returns the circuit's width."""
    if given.encoded.takes_a_codeword:
        return _check_encoded(code, given, settings, record)
    findings = check_submission(code, given, settings.reading.limits)
    verdict, tolerance, screened, distance = findings
    record.update(_bound_facts(code), **counts_of(screened))
    record.update(inputs=verdict.inputs, status="verified" if findings.ok else "failed")
    _add_remarks(record, given, verdict.warnings, verdict.set_aside)
    if distance is not None:
        record["fault_distance"] = distance.to_dict()
    record.update(allowance_facts(verdict))
    record.update(proof_facts(verdict) if verdict else _diagnosis(verdict))
    if tolerance is not None and verdict:
        found = tolerance.to_dict()
        record.update(faults=tolerance.asked, order=tolerance.order, orders=found["orders"])
        if not tolerance:
            record.update(message=_on_one_line(str(tolerance)), fault_set=found["faults"])
    return screened.given.width


def _check_encoded(code: StabilizerCode, given: Submission, settings: Settings, record: Record) -> int:
    from stabenc.api.encoded_submission import check_encoded_submission

    record["method"] = "given round" if given.encoded.is_round else "given gate"
    verdict, distance, screened = check_encoded_submission(code, given, settings.reading.limits)
    record.update(status="verified" if verdict else "failed", **counts_of(screened))
    _add_remarks(record, given, verdict.warnings, verdict.set_aside)
    found = verdict.to_dict()
    found["failures"] = found["failures"][:_MOST_FAILURES_LISTED]
    record.update({key: value for key, value in found.items() if value and key not in _NOT_IN_A_RECORD})
    if not verdict:
        record["message"] = _first_failure(verdict.failures, verdict.hint)
    if distance is not None:
        record["fault_distance"] = distance.to_dict()
    return screened.given.width


def _add_remarks(record: Record, given: Submission, warnings: list[str], set_aside: list[str]) -> None:
    if warnings:
        record["warnings"] = [*record.get("warnings", ()), *(f"{given.circuit.source}: {each}" for each in warnings)]
    if set_aside:
        record["set_aside"] = set_aside


def _first_failure(failures: list[Failure], hint: str | None) -> str:
    message = str(failures[0])
    if len(failures) > 1:
        message += f" (and {len(failures) - 1} more)"
    return f"{message}; {hint}" if hint else message


def _on_one_line(report: str) -> str:
    """Returns the report as one line. The line that ends in "after" runs on into the list of faults."""
    return " ".join(report.replace("\n", ";").split()).replace("after;", "after")


def _diagnosis(verdict: Verdict) -> Record:
    message = _first_failure(verdict.failures, verdict.hint)
    if has_guessed_inputs(verdict):
        message += "; the inputs are a guess, and a column `inputs` states them"
    found = verdict.to_dict()
    diagnosis = {"message": message, "failures": found["failures"][:_MOST_FAILURES_LISTED], "repair": found["repair"]}
    if found["repair"]:
        diagnosis |= {key: found[key] for key in ("repair_at", "qubit_names") if key in found}
    return diagnosis
