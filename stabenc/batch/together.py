"""Taking a group of small jobs through each layer together, which is several times faster than each going alone.

Only a job that is verified, with nothing unusual about it, gets its record here. That record is the one that
`run_job` would give. Every other job drops out, to be run alone.
"""

from functools import partial
from typing import NamedTuple

from stabenc.api.plain_circuits import read_plain
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Submission
from stabenc.base.limits import Limits
from stabenc.batch.jobs import Job, LoadedCode, Settings, code_facts
from stabenc.batch.records import Record
from stabenc.batch.small_codes import load_small
from stabenc.batch.stages import each
from stabenc.build.encoders.in_bulk import BareEncoder, bare_encoder
from stabenc.circuits.bounds import paper_bounds
from stabenc.circuits.counts_in_bulk import tally_texts
from stabenc.codes.code import StabilizerCode
from stabenc.codes.in_bulk import stack_of
from stabenc.gf2.stacks import ranks
from stabenc.kernels.waiting import WAITS
from stabenc.verifier.given_in_bulk import proved_together
from stabenc.verifier.in_bulk import ClaimedEncoder, Proved, is_simple, proved, simulated


class Progress(NamedTuple):
    """A group's finished records and the codes that have been read, each by its position in the group."""

    records: dict[int, Record]
    loaded: dict[int, LoadedCode]


def can_go_together(settings: Settings) -> bool:
    """Whether the settings ask for no more than the paper's encoder, or than a plain verdict on someone's."""
    recipe = settings.recipe
    usual_recipe = Recipe(effort=recipe.effort, seed=recipe.seed)  # These two bear only on searches.
    return settings == Settings(
        usual_recipe, settings.reading, timeout=settings.timeout, ignore_noise=settings.ignore_noise
    )


def run_together(group: list[Job], settings: Settings, *, is_fused: bool) -> Progress:
    """Runs a group whose settings `can_go_together`. Each record's seconds are an equal share of the group's.

    With `is_fused`, building an encoder and proving it each take one call, to kernels that may have to be compiled.
    """
    start = WAITS.working_time()
    jobs = {position: job for position, job in enumerate(group) if _asks_nothing_more(job)}
    loaded = load_small(jobs, settings.reading)
    codes = {position: found.code for position, found in loaded.items() if is_simple(found.code)}
    given = {position: row for position in codes if (row := jobs[position].given) is not None}
    facts = _built({position: code for position, code in codes.items() if position not in given}, is_fused)
    facts |= _checked(given, codes, settings.reading.limits)

    records = {}
    for position, found in facts.items():
        job = jobs[position]
        records[position] = job.blank_record(settings) | code_facts(job, loaded[position]) | found
    seconds = round((WAITS.working_time() - start) / len(group), 6)
    for record in records.values():
        record.update(status="verified", seconds=seconds)
    return Progress(records, loaded)


def _asks_nothing_more(job: Job) -> bool:
    given = job.given
    return given is None or (given == Submission(given.circuit, given.inputs) and job.overrides.reading is None)


def _built(codes: dict[int, StabilizerCode], is_fused: bool) -> dict[int, Record]:
    encoders = each(partial(bare_encoder, is_fused=is_fused), codes)
    candidates = {
        position: ClaimedEncoder(codes[position], encoder.circuit, encoder.inputs, encoder.logicals)
        for position, encoder in encoders.items()
    }
    proofs = each(partial(proved, is_fused=is_fused), each(simulated, candidates), candidates)
    return {position: _built_facts(proof, encoders[position]) for position, proof in proofs.items()}


def _built_facts(proof: Proved, encoder: BareEncoder) -> Record:
    return {
        **_count_facts(*encoder.tally),
        "bound": encoder.bounds.total,
        "two_qubit_bound": encoder.bounds.two_qubit,
        "lower_bound": encoder.bounds.lower,
        "inputs": proof.inputs,
        "proved": proof.proved,
    }


def _checked(given: dict[int, Submission], codes: dict[int, StabilizerCode], limits: Limits) -> dict[int, Record]:
    circuits = each(lambda row, code: read_plain(code, row, limits), given, codes)
    found = proved_together([circuit.encoder for circuit in circuits.values()])
    proofs = {position: proof for position, proof in zip(circuits, found, strict=True) if proof is not None}
    if not proofs:
        return {}
    counts = dict(zip(proofs, tally_texts([circuits[position].text for position in proofs]), strict=True))
    _, x_ranks = ranks(stack_of([codes[position] for position in proofs]))
    return each(_checked_facts, proofs, counts, codes, dict(zip(proofs, x_ranks.tolist(), strict=True)))


def _checked_facts(proof: Proved, counts: tuple[int, int, int], code: StabilizerCode, x_rank: int) -> Record:
    bound, two_qubit_bound = paper_bounds(code.n, code.d, x_rank)
    return {
        **_count_facts(*counts),
        "bound": bound,
        "two_qubit_bound": two_qubit_bound,
        "inputs": proof.inputs,
        "proved": proof.proved,
    }


def _count_facts(one_qubit: int, two_qubit: int, depth: int) -> Record:
    return {"one_qubit": int(one_qubit), "two_qubit": int(two_qubit), "depth": int(depth)}
