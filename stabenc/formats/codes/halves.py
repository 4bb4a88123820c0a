"""Joining what was read from the two files of a CSS pair."""

from dataclasses import replace

from stabenc.base.errors import InputError
from stabenc.formats.codes.generator_rows import signs_of, with_listed_signs
from stabenc.formats.codes.pairing import is_named_gauge, may_be_named_gauge
from stabenc.formats.codes.parsed import GaugeGuess, MatrixBlock, Parsed


def paired(x_file: Parsed, z_file: Parsed, file_names: tuple[str, str]) -> Parsed:
    """The CSS code whose X checks and Z checks are in two files, or whose gauge operators are."""
    if any(each.paulis or len(each.blocks) != 1 for each in (x_file, z_file)):
        raise InputError("each half of a CSS pair must be one binary matrix")
    if x_file.blocks.keys() & {"hz", "gauge_z"} or z_file.blocks.keys() & {"hx", "gauge_x"}:
        raise InputError("the X and Z checks are given the wrong way round")
    files = list(zip((x_file, z_file), file_names, strict=True))
    are_gauge = [each.has_gauge or is_named_gauge(name) for each, name in files]
    if not all(are_gauge) and (x_file.has_gauge or z_file.has_gauge):
        raise InputError("one half of this pair is marked as gauge operators and the other is not; mark both")
    x_role, z_role = ("gauge_x", "gauge_z") if all(are_gauge) else ("hx", "hz")
    may_be_gauge = not all(are_gauge) and all(each.gauge_guess or may_be_named_gauge(name) for each, name in files)
    warnings = x_file.warnings + z_file.warnings
    if any(are_gauge) and not all(are_gauge):
        warnings.append("only one of the two files is named for gauge operators, so both were read as checks")
    return Parsed(
        blocks={x_role: _signed_half(x_file), z_role: _signed_half(z_file)},
        claim=x_file.claim or z_file.claim,
        gauge_claim=x_file.gauge_claim or z_file.gauge_claim,
        gauge_guess=GaugeGuess("the two matrices") if may_be_gauge else None,
        warnings=warnings,
    )


def _signed_half(parsed: Parsed) -> MatrixBlock:
    (block,) = parsed.blocks.values()
    return replace(block, signs=with_listed_signs(signs_of(block), parsed))
