"""Other libraries' and papers' ways to print a Pauli string, rewritten as the plain ones, line for line."""

import re
from collections.abc import Callable

_REWRITES: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"\b(?:cirq\.)?([IXYZ])(?:\.on)?\((?:q|(?:cirq\.)?LineQubit)\(([0-9]+)\)\)", r"\1\2"),  # Cirq
    (r"\((-?)1[+-]0j\)\*", r"\1"),
    (
        r"\b(?:qml\.)?(?:Pauli)?([IXYZ])\((?:wires=)?\[?([0-9]+)\]?\)(\s*@\s*)?",
        lambda m: m[1] + m[2] + ("*" if m[3] else ""),
    ),  # PennyLane
    (r"(?<!\w)[SP]\"([^\"]*)\"", r"  \1 "),  # QuantumClifford.jl
    (r"\\(?:math(?:bf|bb|ds|bbm)|bm|mathbbm)\{[1I]\}|\\openone|\\id\b|𝟙|𝟏|𝕀", "I"),
    (r"\\sigma[_^]\{?([xyz])\}?(?:[_^]\{?\(?([0-9]+)\)?\}?)?", lambda m: m[1].upper() + (m[2] or "")),
    (r"\\sigma_\{?([0-9]+)\}?\^\{?([xyz])\}?", lambda m: m[2].upper() + m[1]),
    (r"(?<![\w{+-])1(?=\s*(?:⊗|\\otimes))|(?<=⊗ )1\b|(?<=⊗)1\b|(?<=\\otimes )1\b", "I"),
    (r"\{\\displaystyle", ""),  # Wikipedia. The closing brace goes as that of a list does.
]
_BULLET = re.compile(r"^([ \t]*)•", re.MULTILINE)
_DOTTED = re.compile(r"(?:^|(?<=[=:\s\"'\[,+-]))[XYZxyz.][XYZxyz. ]*", re.MULTILINE)
_ROW_END = re.compile(r"\t*(?:$|[\"',\]#])", re.MULTILINE)


def in_plain_notation(text: str) -> tuple[str, list[str]]:
    """The text, and warnings about whatever could be read in another way."""
    if re.search(r"[(\\\"⊗𝟙𝟏𝕀]", text):
        for pattern, replacement in _REWRITES:
            text = re.sub(pattern, replacement, text)
    if "•" in text and len(_BULLET.findall(text)) == text.count("•"):  # Anywhere else it may be the identity.
        text = _BULLET.sub(r"\1", text)
    return _dots_as_identities(text) if "." in text else (text, [])


def _dots_as_identities(text: str) -> tuple[str, list[str]]:
    matches = [match for match in _DOTTED.finditer(text) if _is_row(match)]
    rows = [match[0].replace(" ", "") for match in matches]
    dotted = [row for row in rows if "." in row]
    if not dotted:
        return text, []
    line = text.count("\n", 0, matches[rows.index(dotted[0])].start()) + 1
    doubt = f"line {line}: the last dot of a row was read as a full stop; write I if it is a qubit"
    if len(set(map(len, rows))) > 1:
        has_both_kinds = any("." in row[:-1] for row in dotted) and any(row[-1] == "." for row in dotted)
        return text, [doubt] if has_both_kinds else []
    if all("." not in row[:-1] and row[-1] == "." for row in rows):
        has_other_identity = re.search(r"[XYZ] ?[I_]|[I_] ?[XYZ]|\b[xyz]*i[ixyz]*\.", text)
        return text, [] if has_other_identity else [doubt]
    if all(re.fullmatch(r"[XYZ]+\.\.\.[XYZ]+", row.upper()) for row in dotted):
        return text, []  # An ellipsis, which is refused.
    return _DOTTED.sub(lambda match: _with_identities(match[0]) if _is_row(match) else match[0], text), []


def _is_row(match: re.Match[str]) -> bool:
    is_whole = _ROW_END.match(match.string, match.end()) is not None
    return is_whole and len(match[0].rstrip()) > 1 and bool(match[0].strip(". "))


def _with_identities(row: str) -> str:
    return row.replace(".", "I").upper()
