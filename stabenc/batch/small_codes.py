"""Reading and validating the small codes of a group of jobs."""

from dataclasses import replace

from stabenc.batch.jobs import Job, LoadedCode, load
from stabenc.batch.stages import each
from stabenc.codes.code import code_from_rows
from stabenc.codes.in_bulk import are_bases
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.in_bulk import MOST_QUBITS, PlainCode, packed, plain_entry, plain_strings
from stabenc.formats.codes.options import ReadOptions
from stabenc.gf2.bits import Bits, Words

_LONGEST_TEXT = 1 << 15
_LONGEST_LIST = 1 << 10
# Under a lower limit on qubits, their readers give the same or refuse. That of alists might turn the matrix instead.
_FORMATS = ("paulis", "table", "matrix", "json", "jsonl")


def load_small(jobs: dict[int, Job], options: ReadOptions) -> dict[int, LoadedCode]:
    """Returns what `load` would, for those jobs whose codes are small and valid."""
    limits = options.limits
    short = {position: job for position, job in jobs.items() if _is_short(job)}
    loaded: dict[int, LoadedCode] = {}
    if options == ReadOptions(limits=limits) and limits.max_qubits >= MOST_QUBITS:
        loaded = _load_plain(each(_plain, short), jobs)
    if (options.qubits or 0) <= MOST_QUBITS:
        # A large code is refused by this before any time is spent on it.
        strict = replace(options, limits=replace(limits, max_qubits=min(limits.max_qubits, MOST_QUBITS)))
        others = {position: job for position, job in short.items() if position not in loaded}
        loaded |= each(lambda job: load(job, strict), others)
    return {position: found for position, found in loaded.items() if _is_sure(found)}


def _is_sure(loaded: LoadedCode) -> bool:
    """Whether the code is small and has no warnings. Under the user's own limits, a reader might not have warned."""
    return loaded.code.n <= MOST_QUBITS and not loaded.warnings


def _is_short(job: Job) -> bool:
    code = job.code
    if isinstance(code, Entry):
        return code.content is not None and _is_short_text(code.content) and (not code.hz or _is_short_text(code.hz))
    return not isinstance(code, list) or len(code) <= _LONGEST_LIST


def _is_short_text(content: Content) -> bool:
    """Whether it is short text in a format that groups take. Text that mentions gauge operators is read alone."""
    text = content.data
    is_short = content.format in _FORMATS and len(text) <= _LONGEST_TEXT
    return is_short and isinstance(text, str) and "gauge" not in text.lower()


def _plain(job: Job) -> PlainCode | None:
    return plain_entry(job.code) if isinstance(job.code, Entry) else plain_strings(job.code)


def _load_plain(plain: dict[int, PlainCode], jobs: dict[int, Job]) -> dict[int, LoadedCode]:
    """Returns the valid codes. Those with a circuit to check are validated in numpy, and the rest by the kernel."""
    generators = dict(zip(plain, packed(list(plain.values())), strict=True))
    few = {
        position: generators[position]
        for position, code in plain.items()
        if jobs[position].given is not None and len(code.signs) <= code.n
    }
    is_basis = dict.fromkeys(plain, False) | dict(zip(few, are_bases(list(few.values())), strict=True))
    return each(_validated, plain, generators, is_basis)


def _validated(plain: PlainCode, generators: tuple[Words, Bits], is_basis: bool) -> LoadedCode | None:
    """Returns the code, or None if its header is wrong, since the reader then has a warning to give."""
    code = code_from_rows(*generators, plain.n, plain.name, is_basis=is_basis)
    return LoadedCode(code) if plain.claimed_k in (None, code.k) else None
