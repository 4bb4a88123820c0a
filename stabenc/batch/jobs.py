"""One job of a batch, and the record that running it gives."""

import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from stabenc.batch.checking import check_circuit_text
from stabenc.batch.recipe import Recipe, describe, verified_text
from stabenc.batch.records import Record, new_record
from stabenc.circuits.counts import paper_bounds, tally_circuit
from stabenc.codes.catalogue import named_code
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.errors import StabencError, SynthesisError, shorten
from stabenc.formats.entries import Entry
from stabenc.formats.options import ReadOptions
from stabenc.gf2.reduction import reduce_generators
from stabenc.verifier.verdict import Verdict

_MOST_FAILURES_LISTED = 20


@dataclass(frozen=True)
class Settings:
    recipe: Recipe = field(default_factory=Recipe)
    reading: ReadOptions = field(default_factory=ReadOptions)
    circuit_format: str | None = None  # Where set, each circuit's text comes back with its record.
    timeout: float | None = None


class GivenCircuit(NamedTuple):
    source: str
    text: str
    inputs: list[int] | None


class Job(NamedTuple):
    """Holds all that it needs, so that a worker reads no files. `code` may be a catalogue name or Pauli strings."""

    id: str
    name: str
    family: str
    code: StabilizerCode | Entry | str | list[Any]
    given: GivenCircuit | None = None
    origin: str | None = None  # The file that lists the job.
    digest: str | None = None

    def blank_record(self, settings: Settings) -> Record:
        method = settings.recipe.method if self.given is None else "given"
        return new_record(self.id, self.name, self.family, method, self.origin, self.digest)


class Outcome(NamedTuple):
    record: Record
    circuit: str | None = None


def run_job(job: Job, settings: Settings) -> Outcome:
    start, record, text = time.perf_counter(), job.blank_record(settings), None
    try:
        code = _load(job, settings, record)
        if job.given is not None:
            _check_given(code, job.given, settings, record)
        else:
            encoder = settings.recipe.build(code, workers=1)
            text = verified_text(encoder, settings.circuit_format) if settings.circuit_format else None
            record.update(describe(encoder), status="verified")
    except StabencError as error:
        record.update(status="failed" if isinstance(error, SynthesisError) else "invalid", message=str(error))
    except Exception as error:  # Whatever goes wrong with one code, the rest go on.
        record.update(status="error", message=f"{type(error).__name__}: {shorten(error, 500)}")
    record["seconds"] = round(time.perf_counter() - start, 6)
    return Outcome(record, text)


def _load(job: Job, settings: Settings, record: Record) -> StabilizerCode:
    code = job.code
    if isinstance(code, Entry):
        entry = code
        code, warnings = entry.read(settings.reading)
        if job.name == entry.name:
            record["name"] = code.name
        if warnings:
            record["warnings"] = warnings
    elif isinstance(code, str):
        code = named_code(code, limits=settings.reading.limits)
    elif not isinstance(code, StabilizerCode):
        code = StabilizerCode(code, limits=settings.reading.limits)
    record.update(n=code.n, k=code.k, d=code.d)
    return code


def _check_given(code: StabilizerCode, given: GivenCircuit, settings: Settings, record: Record) -> None:
    limits = settings.reading.limits
    verdict, circuit = check_circuit_text(code, given.text, given.source, given.inputs, settings.recipe.state, limits)
    b = reduce_generators(*packed_generators(code), code.n, "packed").b
    record.update(
        zip(("one_qubit", "two_qubit", "depth"), tally_circuit(circuit.circuit, code.n + circuit.helpers), strict=True)
    )
    record.update(zip(("bound", "two_qubit_bound"), paper_bounds(code.n, code.d, b), strict=True))
    record.update(inputs=verdict.inputs, status="verified" if verdict else "failed")
    if not verdict:
        record.update(_diagnosis(verdict))


def _diagnosis(verdict: Verdict) -> Record:
    found = verdict.to_dict()
    more = f" (and {len(verdict.failures) - 1} more)" if len(verdict.failures) > 1 else ""
    return {
        "message": f"{verdict.failures[0]}{more}",
        "failures": found["failures"][:_MOST_FAILURES_LISTED],
        "repair": found["repair"],
    }
