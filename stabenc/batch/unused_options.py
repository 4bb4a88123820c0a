"""Warnings of options that a batch has, and that some of its jobs cannot use."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import fields

from stabenc.api.recipe import Recipe
from stabenc.api.submission import Encoded, Submission
from stabenc.base.errors import StabencWarning
from stabenc.base.options import option
from stabenc.base.wording import agreeing
from stabenc.batch.jobs import Job, Settings
from stabenc.formats.codes.entries import Entry
from stabenc.formats.codes.options import ReadOptions

_RECIPE_FOR_ROWS = ("state", "faults", "max_work", "frame")  # The rest of a recipe is only for building.
_NOTHING_ENCODED = Encoded()


def warning_of_unused(jobs: Iterable[Job], settings: Settings) -> Iterator[Job]:
    """Yields the same jobs, and warns at the first that leaves an option unused, even if it is done already."""
    for_codes = _not_used(_checking_options(settings), "for codes that come with no circuit")
    for_rows = _not_used(_building_options(settings), "for a manifest's circuits, which are checked as they are")
    for_unread = _not_used(_changed(settings.reading, ("limits",)), "for codes from the catalogue or from Python")
    warned: set[str] = set()
    for job in jobs:
        messages = for_codes if job.given is None else for_rows + _unused_by_row(job, job.given, settings)
        for message in messages if isinstance(job.code, Entry) else messages + for_unread:
            if message not in warned:
                warned.add(message)
                warnings.warn(message, StabencWarning, stacklevel=2)
        yield job


def cannot_raise(limit: str) -> str:
    """The warning of a row that asks for more than the user has allowed."""
    return f"the column '{limit}' can lower the batch's limit but not raise it; for that, use {option(limit)}"


def _not_used(options: list[str], jobs: str) -> list[str]:
    named = ", ".join(option("code_format" if name == "format" else name) for name in options)
    return [f"{named} {agreeing(len(options), 'is', 'are')} not used {jobs}"] if options else []


def _changed(options: Recipe | ReadOptions, besides: tuple[str, ...]) -> list[str]:
    """The fields that are not at their defaults."""
    chosen = (each.name for each in fields(options) if getattr(options, each.name) != each.default)
    return [name for name in chosen if name not in besides]


def _building_options(settings: Settings) -> list[str]:
    return _changed(settings.recipe, _RECIPE_FOR_ROWS) + (["circuits"] if settings.circuit_format else [])


def _checking_options(settings: Settings) -> list[str]:
    chosen = [name for name in ("layout", "part", "measure_ancillas", "ignore_noise") if getattr(settings, name)]
    return chosen + (["frame"] if settings.frame and not settings.recipe.frame else [])


def _unused_by_row(job: Job, given: Submission, settings: Settings) -> list[str]:
    own, batch, messages = given.encoded, settings.encoded, []
    manifest = "" if job.origin is None else f"{job.origin.short}: "
    if (job.overrides.max_work or 0) > settings.recipe.max_work:
        messages.append(manifest + cannot_raise("max_work"))
    if own == batch == _NOTHING_ENCODED:
        return messages
    asked = own.over(batch)
    if asked.to is None and batch.to is not None:
        messages.append(f"{manifest}{option('to')} is not used for rows that are no gates")
    for name in () if asked.takes_a_codeword else ("blocks", "rounds"):
        if getattr(own, name) is not None:
            messages.append(f"{manifest}the column '{name}' is only a remark in rows that are no gates or rounds")
        if getattr(batch, name) is not None:
            messages.append(f"{manifest}{option(name)} is not used for rows that are no gates or rounds")
    return messages
