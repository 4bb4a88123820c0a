"""Joining what was read from the two files of a CSS pair."""

from dataclasses import replace

from stabenc.errors import InputError
from stabenc.formats.codes.generator_rows import signs_of, with_listed_signs
from stabenc.formats.codes.parsed import Block, Parsed


def paired(x_file: Parsed, z_file: Parsed) -> Parsed:
    """The CSS code whose X checks and Z checks are in two files."""
    if any(each.paulis or len(each.blocks) != 1 for each in (x_file, z_file)):
        raise InputError("each half of a CSS pair must be one binary matrix")
    if "hz" in x_file.blocks or "hx" in z_file.blocks:
        raise InputError("the X and Z checks are given the wrong way round")
    blocks = {"hx": _signed_half(x_file), "hz": _signed_half(z_file)}
    return Parsed(blocks=blocks, claim=x_file.claim or z_file.claim, warnings=x_file.warnings + z_file.warnings)


def _signed_half(parsed: Parsed) -> Block:
    (block,) = parsed.blocks.values()
    return replace(block, signs=with_listed_signs(signs_of(block), parsed))
