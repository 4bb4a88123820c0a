"""What a reader found, and turning it into a code with errors that name the file's lines."""

from dataclasses import dataclass, field

import stim

from stabenc.codes.code import StabilizerCode
from stabenc.codes.matrices import Matrix, css_rows, symplectic_rows
from stabenc.errors import CodeError, InputError, shorten
from stabenc.formats.options import ReadOptions
from stabenc.gf2.bits import Bits, to_paulis


@dataclass
class Claim:
    """The n and k that a header gives."""

    n: int | None
    k: int | None
    line: int | None


@dataclass
class ParsedMatrix:
    """A binary matrix that may be [X|Z] or half of a CSS pair. `columns` is its order, where the file says."""

    matrix: Matrix
    lines: list[int] = field(default_factory=list)
    columns: str | None = None  # "halves" or "interleaved"
    signs: Bits | None = None
    claim: Claim | None = None
    warnings: list[str] = field(default_factory=list)
    half: str | None = None  # "X" or "Z", where the file says that it is that half of a CSS pair.


@dataclass
class ParsedCode:
    generators: list[stim.PauliString]
    n: int
    lines: list[int] = field(default_factory=list)
    name: str | None = None
    logical_x: list[stim.PauliString] | None = None
    logical_z: list[stim.PauliString] | None = None
    claim: Claim | None = None
    warnings: list[str] = field(default_factory=list)
    hint: str = ""  # Other readings to suggest if the generators anticommute.
    options_used: frozenset[str] = frozenset()


def from_symplectic(parsed: ParsedMatrix, options: ReadOptions) -> ParsedCode:
    height, width = parsed.matrix.shape
    first_line = parsed.lines[0] if parsed.lines else None
    if parsed.half:
        raise InputError(
            f"these are only the {parsed.half} checks of a CSS code; give the Z checks with --hz", first_line
        )
    if width == 0:
        raise InputError("the matrix is empty", first_line or 1)
    if width % 2:
        raise InputError(
            f"the rows have {width} columns, but [X|Z] has an even number; "
            "if these are the X checks of a CSS code, give its Z checks with --hz",
            first_line,
        )
    options.limits.check_rows(height, width // 2, first_line)
    if options.interleaved and parsed.columns == "halves":
        raise InputError("the file marks its X and Z halves, which contradicts --interleaved", first_line)
    rows, n = symplectic_rows(parsed.matrix, interleaved=options.interleaved or parsed.columns == "interleaved")
    hint = "" if parsed.columns else "; if the matrix is not [X|Z], see --interleaved and --hz"
    code = ParsedCode(to_paulis(rows, n, parsed.signs), n, parsed.lines, claim=parsed.claim, hint=hint)
    code.warnings, code.options_used = parsed.warnings, frozenset({"interleaved"})
    return code


def from_css(hx: ParsedMatrix, hz: ParsedMatrix, options: ReadOptions) -> ParsedCode:
    (x_checks, x_width), (z_checks, z_width) = hx.matrix.shape, hz.matrix.shape
    options.limits.check_rows(x_checks + z_checks, max(x_width, z_width))
    if hx.half == "Z" or hz.half == "X":
        raise InputError("the X and Z checks are given the wrong way round")
    if hx.columns or hz.columns:
        raise InputError("a half of a CSS pair cannot have both X and Z columns")
    rows, n = css_rows(hx.matrix, hz.matrix)
    generators = to_paulis(rows, n)
    for half, start in ((hx, 0), (hz, x_checks)):
        for row, negative in enumerate([] if half.signs is None else half.signs):
            generators[start + row].sign = -1 if negative else 1
    lines = hx.lines + hz.lines if len(hx.lines) + len(hz.lines) == len(rows) else []
    return ParsedCode(generators, n, lines, claim=hx.claim, warnings=hx.warnings + hz.warnings)


def build_code(parsed: ParsedCode, name: str, options: ReadOptions) -> StabilizerCode:
    """Validates the code. A header that disagrees with it, and an option that did nothing, add to the warnings."""
    if options.qubits is not None and options.qubits < parsed.n:
        raise InputError(f"the generators are on {parsed.n} qubits, but --qubits is {options.qubits}")
    if options.y_is_xz:
        for row, pauli in enumerate([*parsed.generators, *(parsed.logical_x or ()), *(parsed.logical_z or ())]):
            _convert_ys(pauli, parsed.lines[row] if row < len(parsed.lines) else None)
    try:
        code = StabilizerCode(
            parsed.generators,
            name=parsed.name or name,
            logical_x=parsed.logical_x,
            logical_z=parsed.logical_z,
            n=options.qubits or parsed.n,
            limits=options.limits,
        )
    except CodeError as error:
        raise CodeError(_place(error.rows, parsed.lines) + str(error) + _advice(error, parsed), error.rows) from None
    claim = parsed.claim
    if claim and (claim.n not in (None, parsed.n, code.n) or claim.k not in (None, parsed.n - code.d, code.k)):
        said = " and ".join(f"{key} = {value}" for key, value in (("n", claim.n), ("k", claim.k)) if value is not None)
        cause = (
            f"the header says {said}, but the generators give n = {code.n} and k = {code.k}; going by the generators"
        )
        parsed.warnings.append(str(InputError(cause, claim.line)))
    for option in ("one_based", "qiskit_order", "interleaved"):
        if getattr(options, option) and option not in parsed.options_used:
            parsed.warnings.append(
                f"--{option.replace('_', '-')} does not apply to this kind of file, and had no effect"
            )
    return code


def _convert_ys(pauli: stim.PauliString, line: int | None) -> None:
    """XZ is -i times our Y."""
    ys = len(pauli.pauli_indices("Y"))
    if ys % 2:
        raise InputError(f"with Y = XZ, {shorten(pauli)} has an odd number of Ys and so squares to -I", line)
    pauli.sign *= -1 if ys % 4 else 1


def _place(rows: tuple[int, ...], lines: list[int]) -> str:
    numbers = list(dict.fromkeys(str(lines[row]) for row in rows if row < len(lines)))
    if len(numbers) < 2:
        return "".join(f"line {number}: " for number in numbers)
    return f"lines {shorten(', '.join(numbers[:-1]))} and {numbers[-1]}: "


def _advice(error: CodeError, parsed: ParsedCode) -> str:
    if str(error).endswith("anticommute"):
        return parsed.hint
    has_ys = any(parsed.generators[row].pauli_indices("Y") for row in error.rows)
    return ", or see --y-is-xz" if has_ys and "multiply to -I" in str(error) else ""
