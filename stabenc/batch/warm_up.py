"""Loading libraries before a job starts, so that this does not count against its time.

Most kernels are loaded on the way. It does no harm to miss one, since a job's clock stops while it waits for any.
"""

import contextlib
import importlib
import re
from dataclasses import replace

from stabenc.api.reading import CircuitFile
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Encoded, Submission
from stabenc.base.errors import StabencError
from stabenc.batch.jobs import Job, JobCode, Settings, run_job
from stabenc.codes.code import StabilizerCode
from stabenc.formats.circuits.reading import reader_name, reader_named
from stabenc.formats.codes.entries import Entry
from stabenc.formats.codes.loading import reader_of
from stabenc.kernels.jit import always_compile
from stabenc.kernels.uncompiled import IS_JIT_DISABLED

_LIBRARIES = {"yaml": "yaml", "mat": "scipy.io", "npz": "scipy.sparse"}
_HADAMARD = Submission(CircuitFile("", "H 0 1 2 3 4 5 6"), encoded=Encoded(gate="", distance=True))
_LEAKY_CAT = Submission(CircuitFile("", "H 0\nCX 0 1 1 2 2 3 3 4 4 5 0 6 1 6\nM 6"), faults=2)


class WarmUp:
    """A worker's warm-up, which runs small jobs of each kind that it meets, once, and throws their records away."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._done: set[object] = set()

    def _is_first(self, need: object) -> bool:
        is_first = need not in self._done
        self._done.add(need)
        return is_first

    def prepare_for(self, jobs: list[Job]) -> None:
        """Loads and compiles what these jobs need, where that would count against a time limit or a search."""
        settings = self.settings
        if settings.timeout is None and not settings.recipe.searches:
            return  # Nothing is timed but the records' seconds, and a short batch is done sooner without kernels.
        always_compile()
        effort = "default" if settings.recipe.faults is None else "quick"  # The least that uses all its kernels.
        brief = replace(settings, recipe=replace(settings.recipe, effort=effort, placement=None))
        if IS_JIT_DISABLED:  # Nothing is compiled, and a search would take minutes.
            brief = replace(brief, recipe=Recipe(settings.recipe.engine), circuit_format=None)
        for job in jobs:
            if job.given is not None:
                self._prepare_to_check(job.given)
            elif self._is_first("building"):
                for code in ("five", "steane", StabilizerCode(["ZZ"], logical_x=["XX"], logical_z=["ZI"])):
                    _run_sample(code, replace(brief, recipe=brief.recipe.for_warm_up()))
            if isinstance(job.code, Entry):
                _prepare_to_read(job.code)

    def _prepare_to_check(self, given: Submission) -> None:
        if self._is_first("checking"):
            _run_sample("repetition:2", Settings(), Submission(CircuitFile("", "CX 0 1")))
        if (given.faults or self.settings.recipe.faults) and self._is_first("faults"):
            _run_sample(["XXXXXX", "ZZIIII", "IZZIII", "IIZZII", "IIIZZI", "IIIIZZ"], Settings(), _LEAKY_CAT)
        asked = given.encoded.over(self.settings.encoded)
        if (asked.takes_a_codeword or asked.distance) and self._is_first("encoded"):
            _run_sample("steane", Settings(), _HADAMARD)
            _run_sample("surface:3", Settings(), _HADAMARD._replace(circuit=CircuitFile("", "I 0")))
        with contextlib.suppress(StabencError):
            reader = reader_name(given.circuit.text)
            reader_named(reader)
            if reader == "cirq_json":
                reader_named("cirq_circuits")
                _load("cirq_google" if re.search('Sycamore|Tag"|cirq.google', given.circuit.text) else "cirq")


def _run_sample(code: JobCode, settings: Settings, given: Submission | None = None) -> None:
    run_job(Job(id="", name="", family="", code=code, given=given), settings)


def _prepare_to_read(entry: Entry) -> None:
    for content in filter(None, (entry.content, entry.hz)):
        reader_of(content.format)
        if content.format in _LIBRARIES:
            _load(_LIBRARIES[content.format])


def _load(module: str) -> None:
    with contextlib.suppress(ImportError):  # The job itself says which extra is missing.
        importlib.import_module(module)
