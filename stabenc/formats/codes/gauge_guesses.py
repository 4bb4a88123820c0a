"""Matrices named Gx and Gz, which may be checks, gauge operators or neither. Their algebra settles which."""

from dataclasses import replace

from stabenc.base.errors import CodeError, InputError, LimitError
from stabenc.codes.code import StabilizerCode
from stabenc.formats.codes.build import build_code
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, GaugeGuess, Parsed

_AS_GAUGE = {"hx": "gauge_x", "hz": "gauge_z"}
_TO_CONFIRM = "name them gauge_x and gauge_z to confirm"


def build_with_guess(parsed: Parsed, name: str, options: ReadOptions) -> StabilizerCode:
    """Returns the code as `build_code` does, but tries the reader's guess of gauge operators, if it has one."""
    guess = parsed.gauge_guess
    if guess is None:
        return build_code(parsed, name, options)
    if guess.operators is None:
        return _checks_or_gauge(parsed, guess, name, options)
    return _with_gauge_if_it_fits(parsed, guess, name, options)


def _checks_or_gauge(parsed: Parsed, guess: GaugeGuess, name: str, options: ReadOptions) -> StabilizerCode:
    as_gauge = replace(
        parsed,
        paulis=[item._replace(role=item.role or GAUGE) for item in parsed.paulis],
        blocks={_AS_GAUGE.get(role, role): block for role, block in parsed.blocks.items()},
        warnings=list(parsed.warnings),
    )
    try:
        return build_code(parsed, name, options)
    except CodeError as error:
        if "anticommute;" not in str(error):
            raise
        code = build_code(as_gauge, name, options)
        if not _is_likely(code):
            raise
    parsed.warnings = [*as_gauge.warnings, f"{guess.names} do not commute, so {_reading(code)}"]
    return code


def _with_gauge_if_it_fits(parsed: Parsed, guess: GaugeGuess, name: str, options: ReadOptions) -> StabilizerCode:
    assert guess.operators is not None
    with_gauge = replace(
        parsed,
        paulis=parsed.paulis + guess.operators.paulis,
        blocks=parsed.blocks | guess.operators.blocks,
        warnings=parsed.warnings + guess.operators.warnings,
        options_used=set(parsed.options_used),
    )
    try:
        code = build_code(with_gauge, name, options)
    except LimitError:
        raise
    except (CodeError, InputError) as error:
        parsed.warnings.append(f"{guess.names} cannot be gauge operators: {error}")
        return build_code(parsed, name, options)
    if not _is_likely(code):
        return build_code(parsed, name, options)
    parsed.left = [each for each in parsed.left if each not in guess.operators.left]
    parsed.warnings = [*with_gauge.warnings, f"{guess.names} stand beside the checks, so {_reading(code)}"]
    return code


def _is_likely(code: StabilizerCode) -> bool:
    """Whether reading Gx and Gz as gauge operators gave both gauge qubits and logical qubits.

    G also names the generator matrices of the two classical codes, which would leave no logical qubit.
    """
    return code.gauge_qubits > 0 and code.k > 0


def _reading(code: StabilizerCode) -> str:
    return f"they were read as gauge operators, which gives k = {code.k}; {_TO_CONFIRM}"
