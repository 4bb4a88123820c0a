"""A code from named fields, as a JSON object or an .npz archive holds them."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import stim

from stabenc.codes.code import sign_bits
from stabenc.codes.matrices import as_binary, css_rows, symplectic_rows
from stabenc.codes.paulis import parse_pauli
from stabenc.errors import InputError, shorten
from stabenc.formats.options import ReadOptions
from stabenc.formats.parsed import Claim, ParsedCode, ParsedMatrix, from_css, from_symplectic
from stabenc.formats.pauli_list import Listed, from_pauli_list
from stabenc.gf2.bits import to_paulis

_SPELLINGS = {
    "generators": "generators stabilizers stabilisers stabilizergenerators paulis checks matrix symplectic h",
    "hx": "hx xchecks",
    "hz": "hz zchecks",
    "logical_x": "logicalx logicalxs logicalsx xlogicals xlogical lx",
    "logical_z": "logicalz logicalzs logicalsz zlogicals zlogical lz",
    "signs": "signs",
    "name": "name",
    "n": "n numqubits",
    "k": "k",
}
_FIELD = {spelling: field for field, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def field_name(key: object) -> str | None:
    return _FIELD.get(re.sub("[^a-z0-9]", "", str(key).lower()))


def from_fields(given: dict[str, Any], options: ReadOptions, line_of: Callable[[str], int | None]) -> ParsedCode:
    """`line_of` finds the line of a Pauli string, in files that have lines."""
    fields = _known_fields(given)
    for key in ("n", "k"):
        if type(fields.get(key, 0)) is not int or fields.get(key, 0) < 0:
            raise InputError(f"'{key}' must be a whole number, not {shorten(repr(fields[key]))}")
    options.limits.check_qubits(fields.get("n", 0))
    has_css = "hx" in fields or "hz" in fields
    if has_css == ("generators" in fields) or ("hx" in fields) != ("hz" in fields):
        found = shorten(", ".join(map(str, given)) or "nothing", 100)
        raise InputError(f"a code needs either 'generators', or both 'hx' and 'hz'; this has {found}")

    def listed(key: str, role: str) -> list[Listed]:
        lines = [line_of(text) for text in fields.get(key, ())]
        return [
            Listed(parse_pauli(text, options.limits, first_index=options.one_based, line=line), line, role)
            for text, line in zip(fields.get(key, ()), lines, strict=True)
        ]

    roles = {"logical_x": "X", "logical_z": "Z"}
    as_text = [item for key, role in roles.items() if _is_text(fields.get(key)) for item in listed(key, role)]
    if _is_text(fields.get("generators")):
        code = from_pauli_list(listed("generators", "") + as_text, options, fields.get("n"))
    else:
        if has_css:
            hx, hz = (ParsedMatrix(as_binary(fields[key], key)) for key in ("hx", "hz"))
            code = from_css(hx, hz, options)
        else:
            code = from_symplectic(ParsedMatrix(as_binary(fields["generators"], "the matrix")), options)
        if as_text:
            logicals = from_pauli_list(as_text, options, code.n)
            code.logical_x, code.logical_z = logicals.logical_x, logicals.logical_z
    for key, role in roles.items():
        if key in fields and not _is_text(fields[key]):
            setattr(code, key, _logicals_from_bits(fields[key], key, role, code.n, options))
    signs = sign_bits(fields.get("signs"), len(code.generators))
    for row in [] if signs is None else np.flatnonzero(signs):
        code.generators[row].sign *= -1
    code.name = str(fields["name"]) if "name" in fields else None
    code.claim = Claim(fields.get("n"), fields.get("k"), None)
    return code


def _known_fields(given: dict[str, Any]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in given.items():
        field = field_name(key)
        if field in fields:
            raise InputError(f"'{shorten(key)}' gives the {field} a second time")
        if field is None and re.search(r"^logical|_logical|^sign$|^phases?$|^gauge", str(key), re.IGNORECASE):
            if not isinstance(value, int | float | None):
                raise InputError(f"cannot tell what '{shorten(key)}' holds; use logical_x, logical_z or signs")
        elif field is not None and value is not None:
            fields[field] = value
    return fields


def _is_text(value: object) -> bool:
    return isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)


def _logicals_from_bits(value: Any, key: str, role: str, n: int, options: ReadOptions) -> list[stim.PauliString]:
    matrix, nothing = as_binary(value, key), np.zeros((0, 0), np.uint8)
    if matrix.shape[1] not in (n, 2 * n):
        raise InputError(f"{key} must have {n} or {2 * n} columns, not {matrix.shape[1]}")
    options.limits.check_rows(matrix.shape[0], n)
    if matrix.shape[1] == 2 * n:
        return to_paulis(*symplectic_rows(matrix, interleaved=options.interleaved))
    return to_paulis(*(css_rows(matrix, nothing) if role == "X" else css_rows(nothing, matrix)))
