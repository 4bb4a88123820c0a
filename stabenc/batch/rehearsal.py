"""Loading libraries and compiling kernels before a job starts, so that neither counts against its time."""

import contextlib
import importlib
import re
from dataclasses import replace

from stabenc.batch.jobs import Job, Settings, run_job
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError
from stabenc.formats.circuits.reading import reader_name, reader_named
from stabenc.formats.codes.entries import Entry
from stabenc.formats.codes.loading import reader_of
from stabenc.kernels.jit import always_compile
from stabenc.kernels.uncompiled import IS_JIT_DISABLED
from stabenc.tasks.checking import CircuitFile
from stabenc.tasks.recipe import Recipe
from stabenc.tasks.submission import Submission

_LIBRARIES = {"yaml": "yaml", "mat": "scipy.io", "npz": "scipy.sparse"}
_LEAKY_CAT = Submission(CircuitFile("", "H 0\nCX 0 1 1 2 2 3 3 4 4 5 0 6 1 6\nM 6"), faults=2)


class Rehearsal:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._done: set[object] = set()

    def _is_first(self, need: object) -> bool:
        is_first = need not in self._done
        self._done.add(need)
        return is_first

    def prepare_for(self, jobs: list[Job]) -> None:
        settings = self.settings
        if settings.timeout is None and not settings.recipe.searches:
            return  # Nothing is timed but the records' seconds, and a short batch is done sooner without kernels.
        always_compile()
        brief = replace(settings, recipe=replace(settings.recipe, effort="default", placement=None))
        if IS_JIT_DISABLED:  # Nothing is compiled, and a search would take minutes.
            brief = replace(brief, recipe=Recipe(settings.recipe.engine), circuit_format=None)
        for job in jobs:
            if job.given is None and self._is_first("building"):
                for code in ("five", "steane", StabilizerCode(["ZZ"], logical_x=["XX"], logical_z=["ZI"])):
                    run_job(Job("", "", "", code), replace(brief, recipe=brief.recipe.for_rehearsal()))
            if job.given is not None:
                self._prepare_to_check(job.given)
            for content in filter(None, (job.code.content, job.code.hz) if isinstance(job.code, Entry) else ()):
                reader_of(content.format)
                _load(_LIBRARIES.get(content.format, "stim"))

    def _prepare_to_check(self, given: Submission) -> None:
        if self._is_first("checking"):
            run_job(Job("", "", "", "repetition:2", Submission(CircuitFile("", "CX 0 1"))), Settings())
        if (given.faults or self.settings.recipe.faults) and self._is_first("faults"):
            cat = ["XXXXXX", *("I" * qubit + "ZZ" + "I" * (4 - qubit) for qubit in range(5))]
            run_job(Job("", "", "", cat, _LEAKY_CAT), Settings())
        with contextlib.suppress(StabencError):
            reader = reader_name(given.circuit.text)
            reader_named(reader)
            if reader == "cirq_json":
                reader_named("cirq_circuits")
                _load("cirq_google" if re.search('Sycamore|Tag"|cirq.google', given.circuit.text) else "cirq")


def _load(module: str) -> None:
    with contextlib.suppress(ImportError):  # The job itself says which extra is missing.
        importlib.import_module(module)
