"""Choosing which variables of an .npz or .mat file to load, from their names and shapes alone."""

from collections.abc import Sequence
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten
from stabenc.base.wording import listed
from stabenc.formats.codes.leftovers import MOST_NAMED
from stabenc.formats.codes.syntax.fields import field_name
from stabenc.formats.codes.syntax.keys import CHECKS, CHECKS_OR_GAUGE, GAUGE_FIELDS, bare, may_change_the_code


class Listing(NamedTuple):
    """A variable's name and kind, as known before it is loaded."""

    name: str
    is_readable: bool  # It is of a kind that can hold a field: numbers or text.
    may_be_checks: bool  # It is a matrix, or a list of strings.


def keys_to_load(listings: Sequence[Listing]) -> dict[str, str]:
    """For the name of each variable that is used, the key to read it under."""
    readable = [each for each in listings if each.is_readable]
    if len(readable) == 1:
        return {readable[0].name: readable[0].name}
    spellings = {each.name.lower() for each in readable}
    matrices = [each.name for each in readable if each.may_be_checks]
    has_gauge = any(field_name(name) in GAUGE_FIELDS for name in matrices)
    may_be_gauge = CHECKS_OR_GAUGE if set(map(bare, matrices)) >= set(CHECKS_OR_GAUGE) and not has_gauge else ()
    keys: dict[str, str] = {}
    for name in (each.name for each in readable):
        field = field_name(name)
        is_outranked = field in CHECKS and field in spellings and field != name.lower()  # As Gx is beside Hx.
        if name in keys:
            raise InputError(f"there are two variables named '{shorten(name)}'")
        is_about_gauge = bare(name) in may_be_gauge or (has_gauge and name == "r" and name not in matrices)
        if (field and not is_outranked) or is_about_gauge or may_change_the_code(name):
            keys[name] = name
    if has_gauge or any(field_name(key) in CHECKS for key in keys):
        return keys
    candidates = [each.name for each in readable if each.may_be_checks and each.name not in keys]
    if len(candidates) != 1:
        found = quoted([each.name for each in listings]) or "nothing"
        raise InputError(f"a code needs either 'generators', or both 'hx' and 'hz'; this has {found}")
    return keys | {candidates[0]: "generators"}


def unused_warnings(names: Sequence[str], used: Sequence[str]) -> list[str]:
    """One warning that names the variables that were not used, or none."""
    unused = [name for name in names if name not in used]
    return [f"passed over {quoted(unused)}; the code was read from {quoted(used)}"] if unused else []


def quoted(names: Sequence[str]) -> str:
    """The first few names, for a message."""
    return listed([f"'{shorten(name)}'" for name in names], MOST_NAMED)
