"""Taking a group of small jobs through each layer together, which is several times faster than each going alone.

Only a job that is verified, with nothing unusual about it, gets its record here. That record is the one that
`run_job` would give. Every other job drops out, to be run alone.
"""

import time
from typing import NamedTuple

from stabenc.batch.jobs import Job, Loaded, Settings, bound_facts, code_facts
from stabenc.batch.records import Record
from stabenc.batch.small_codes import load_small
from stabenc.batch.stages import each
from stabenc.circuits.counts import tally
from stabenc.circuits.counts_in_bulk import tally_texts
from stabenc.circuits.gates import to_stim
from stabenc.codes.code import StabilizerCode
from stabenc.synthesis.encode import Draft, paper_draft
from stabenc.tasks.plain_circuits import read_plain
from stabenc.tasks.recipe import Recipe
from stabenc.tasks.submission import Submission
from stabenc.verifier.in_bulk import Candidate, Proved, is_simple, proved, simulated


class Progress(NamedTuple):
    """By position in the group: the finished records, and the codes that have been read."""

    records: dict[int, Record]
    loaded: dict[int, Loaded]


def can_go_together(settings: Settings) -> bool:
    """Whether they ask for no more than the paper's encoder, or than a plain verdict on someone's."""
    recipe = settings.recipe
    usual_recipe = Recipe(effort=recipe.effort, seed=recipe.seed)  # These two bear only on searches.
    return settings == Settings(
        usual_recipe, settings.reading, timeout=settings.timeout, ignore_noise=settings.ignore_noise
    )


def run_together(group: list[Job], settings: Settings) -> Progress:
    """For settings that `can_go_together`. Each record's seconds are an equal share of the group's."""
    start = time.perf_counter()
    jobs = {position: job for position, job in enumerate(group) if _asks_nothing_more(job.given)}
    loaded = load_small(jobs, settings.reading)
    codes = {position: found.code for position, found in loaded.items() if is_simple(found.code)}
    given = {position: row for position in codes if (row := jobs[position].given) is not None}
    facts = _built({position: code for position, code in codes.items() if position not in given})
    facts |= _checked(given, codes, settings)

    records = {}
    for position, found in facts.items():
        job = jobs[position]
        records[position] = job.blank_record(settings) | code_facts(job, loaded[position]) | found
    seconds = round((time.perf_counter() - start) / len(group), 6)
    for record in records.values():
        record.update(status="verified", seconds=seconds)
    return Progress(records, loaded)


def _asks_nothing_more(given: Submission | None) -> bool:
    return given is None or given == Submission(given.circuit, given.inputs)


def _built(codes: dict[int, StabilizerCode]) -> dict[int, Record]:
    drafts = each(lambda code: paper_draft(code, "packed"), codes)
    candidates = each(_as_candidate, drafts, codes)
    return each(_built_facts, _proofs(candidates), drafts, codes)


def _as_candidate(draft: Draft, code: StabilizerCode) -> Candidate:
    return Candidate(code, to_stim(draft.gates, code.n), draft.inputs, draft.basis)


def _built_facts(proof: Proved, draft: Draft, code: StabilizerCode) -> Record:
    return {
        **_count_facts(*map(int, tally(draft.gates, code.n))),
        "bound": draft.bounds.total,
        "two_qubit_bound": draft.bounds.two_qubit,
        "lower_bound": draft.bounds.lower,
        "inputs": proof.inputs,
        "proved": proof.proved,
    }


def _checked(given: dict[int, Submission], codes: dict[int, StabilizerCode], settings: Settings) -> dict[int, Record]:
    circuits = each(lambda row, code: read_plain(code, row, settings.reading.limits), given, codes)
    proofs = _proofs({position: circuit.candidate for position, circuit in circuits.items()})
    if not proofs:
        return {}
    counts = dict(zip(proofs, tally_texts([circuits[position].text for position in proofs]), strict=True))
    return each(_checked_facts, proofs, counts, codes)


def _checked_facts(proof: Proved, counts: tuple[int, int, int], code: StabilizerCode) -> Record:
    return {**_count_facts(*counts), **bound_facts(code), "inputs": proof.inputs, "proved": proof.proved}


def _count_facts(one_qubit: int, two_qubit: int, depth: int) -> Record:
    return {"one_qubit": one_qubit, "two_qubit": two_qubit, "depth": depth}


def _proofs(candidates: dict[int, Candidate]) -> dict[int, Proved]:
    inverses = each(simulated, candidates)
    return each(lambda inverse, candidate: proved(candidate, inverse), inverses, candidates)
